# The checks that every family shares. A suite dot-sources this inside its Describe block.

BeforeAll {
    $ErrorActionPreference = 'Stop'
    $port = $Radio.Port
    if (-not $port) { $port = Open-RadioPort $Radio.Endpoint $Radio.Protocol -Variant $Radio.Variant -BaudRate $Radio.BaudRate }
    $device = @{ Port = $port }
    if ($Radio.Node) { $device.Node = $Radio.Node }

    # A plain sentence reads better in a table, and to a customer, than Should's comparison.
    function Assert-That([bool] $Holds, [string] $Otherwise) {
        if (-not $Holds) { throw $Otherwise }
    }

    function Get-Identity {
        if (-not $Radio.Node) { return Get-RadioInfo -Port $port }
        $node = Get-DpaNode @device -Detailed
        @{ Identity = $node.ModuleId; Model = $node.Model; Firmware = $node.DpaVersion }
    }

    # Writes whichever of two values the setting does not have, and always puts the old one back.
    function Assert-SettingIsKept([string] $Name, [object[]] $Value) {
        $old = (Get-RadioConfiguration $Name @device).Value
        $new = @($Value | Where-Object { $_ -ne $old })[0]
        try { Assert-That ((Set-RadioConfiguration @{ $Name = $new } @device).Status -eq 'Changed') "$Name did not change to $new." }
        finally { $null = Set-RadioConfiguration @{ $Name = $old } @device }
    }
}

AfterAll {
    if ($port -and -not $Radio.Port) { Close-RadioPort $port }
}

It 'answers, with the expected identity' {
    $info = Get-Identity
    Assert-That ($null -ne $info) 'The radio told nothing about itself.'
    if ($Radio.Identity) { Assert-That ($info.Identity -eq $Radio.Identity) "The identity is '$($info.Identity)', not '$($Radio.Identity)'." }
}

It 'runs the expected firmware' -Skip:(-not $Radio.Firmware) {
    $firmware = (Get-Identity).Firmware
    Assert-That ($firmware -and $firmware -like $Radio.Firmware) "The firmware is '$firmware', not '$($Radio.Firmware)'."
}

It 'conforms to its profile' -Skip:($Radio.Setting.psbase.Count -eq 0) {
    $differences = @(Test-RadioConfiguration $Radio.Setting @device)
    $drift = $differences | Where-Object Status -EQ Drift | ForEach-Object { "$($_.Name) is $($_.Actual), not $($_.Expected)" }
    Assert-That (-not $drift) "$($drift -join '; ')."
    if ($differences.Count -eq $Radio.Setting.psbase.Count) { Set-ItResult -Skipped -Because 'none of the settings can be read' }
}

It 'keeps within the loss limit' {
    $link = $Radio.Link = Test-RadioLink @device -Count $Radio.Samples
    Assert-That ($link.LossPercent -le $Radio.MaxLossPercent) "$($link.Lost) of $($link.Sent) requests were lost ($($link.LossPercent)%), and the limit is $($Radio.MaxLossPercent)%."
}

It 'keeps within the latency limit' -Skip:(-not $Radio.MaxLatencyMs) {
    Assert-That ($null -ne $Radio.Link.P95Ms) 'No request was answered.'
    Assert-That ($Radio.Link.P95Ms -le $Radio.MaxLatencyMs) "The 95th percentile is $($Radio.Link.P95Ms) ms, and the limit is $($Radio.MaxLatencyMs) ms."
}
