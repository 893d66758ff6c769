# The checks that every family shares. A suite dot-sources this inside its Describe block.

BeforeAll {
    $ErrorActionPreference = 'Stop'
    $port = $Radio.Port
    if (-not $port) { $port = Open-RadioPort $Radio.Endpoint $Radio.Protocol -Variant $Radio.Variant -BaudRate $Radio.BaudRate }
    $device = @{ Port = $port }
    if ($Radio.Node) { $device.Node = $Radio.Node }

    function Get-Identity {
        if (-not $Radio.Node) { return Get-RadioInfo -Port $port }
        $node = Get-DpaNode @device -Detailed
        @{ Identity = $node.ModuleId; Model = $node.Model; Firmware = $node.DpaVersion }
    }

    # Writes whichever of two values the setting does not have, and always puts the old one back.
    function Assert-SettingIsKept([string] $Name, [object[]] $Value) {
        $old = (Get-RadioConfiguration $Name @device).Value
        $new = @($Value | Where-Object { $_ -ne $old })[0]
        try { (Set-RadioConfiguration @{ $Name = $new } @device).Status | Should -Be Changed }
        finally { $null = Set-RadioConfiguration @{ $Name = $old } @device }
    }
}

AfterAll {
    if ($port -and -not $Radio.Port) { Close-RadioPort $port }
}

It 'answers, with the expected identity' {
    $info = Get-Identity
    if ($Radio.Identity) { $info.Identity | Should -Be $Radio.Identity } else { $info | Should -Not -BeNullOrEmpty }
}

It 'runs the expected firmware' -Skip:(-not $Radio.Firmware) {
    (Get-Identity).Firmware | Should -BeLike $Radio.Firmware
}

It 'conforms to its profile' -Skip:($Radio.Setting.psbase.Count -eq 0) {
    $differences = @(Test-RadioConfiguration $Radio.Setting @device)
    $drift = $differences | Where-Object Status -EQ Drift | ForEach-Object { "$($_.Name) is $($_.Actual), not $($_.Expected)" }
    $drift | Should -BeNullOrEmpty
    if ($differences.Count -eq $Radio.Setting.psbase.Count) { Set-ItResult -Skipped -Because 'none of the settings can be read' }
}

It 'keeps within the loss limit' {
    $link = $Radio.Link = Test-RadioLink @device -Count $Radio.Samples
    $link.LossPercent | Should -BeLessOrEqual $Radio.MaxLossPercent -Because "$($link.Lost) of $($link.Sent) requests were lost"
}

It 'keeps within the latency limit' -Skip:(-not $Radio.MaxLatencyMs) {
    $Radio.Link.P95Ms | Should -Not -BeNullOrEmpty -Because 'some request must be answered'
    $Radio.Link.P95Ms | Should -BeLessOrEqual $Radio.MaxLatencyMs -Because 'that is the limit for 95 in 100 answers, in ms'
}
