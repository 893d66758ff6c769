# The checks that every family shares. A suite dot-sources this inside its Describe block.
# A check with -Skip gives the reason as its tag.

BeforeAll {
    $ErrorActionPreference = 'Stop'
    $ProgressPreference = 'SilentlyContinue'
    if ($Radio.WhyUnreached) { throw $Radio.WhyUnreached }
    $port = $Radio.Port
    $device = @{ Port = $port }
    if ($Radio.Node) { $device.Node = $Radio.Node }
    if ($Radio.Address) { $device += @{ Address = $Radio.Address; Via = $Radio.Via } }

    # A plain sentence reads better in a table, and to a customer, than Should's comparison.
    function Assert-That([bool] $Holds, [string] $Otherwise) {
        if (-not $Holds) { throw $Otherwise }
    }

    # Skips a check that the user may believe was made, and so also warns.
    function Set-Gap([string] $Reason) {
        $Radio.Gaps += @($Reason)
        Set-ItResult -Skipped -Because $Reason
    }

    # For a check that a replayed trace may not hold, which is then not checked. Every new check on the wire uses it.
    function Invoke-Precaution([scriptblock] $Check) {
        try { . $Check }
        catch [RadioTools.RadioException] {
            if (-not $_.Exception.IsMissingFromTrace) { throw }
            Set-Gap 'The trace does not hold this check.'
        }
    }

    # Notes a value for the record. Its outcome there is that of the check which holds it against the limit.
    function Add-Measurement([string] $Name, $Value, $Unit, [string] $Rule, $Limit, [string] $Check) {
        $measured = @{ Name = $Name; Value = $Value; Unit = $Unit; Rule = $Rule; Limit = $Limit; Check = $Check }
        $Radio.Measurements += @($measured)
    }

    # What the radio says of itself. It is asked until it has answered once.
    function Get-Identity {
        if ($Radio.Info) { return $Radio.Info }
        $Radio.Info = if ($Radio.Node) {
            $node = Get-DpaNode @device -Detailed
            Assert-That ($node.Responded -eq $true) "Node $($Radio.Node) did not answer."
            @{ Identity = $node.ModuleId; Firmware = $node.DpaVersion }
        }
        elseif ($Radio.Address) {
            @{ Identity = (Get-WavecardDevice @device).Address }
        }
        else {
            Get-RadioInfo -Port $port
        }
        $Radio.Info
    }

    # Writes whichever of two values the setting does not have, and always puts the old one back.
    function Assert-SettingIsKept([string] $Name, [object[]] $Value) {
        $old = (Get-RadioConfiguration $Name @device).Value
        $new = @($Value | Where-Object { $_ -ne $old })[0]
        try {
            $change = Set-RadioConfiguration @{ $Name = $new } @device
            Assert-That ($change.Status -eq 'Changed') "$Name did not change to $new."
        }
        finally {
            $null = Set-RadioConfiguration @{ $Name = $old } @device
        }
    }
}

$ifWriting = @{ Skip = -not $Radio.AllowWrite; Tag = 'Writing was not allowed. That takes -AllowWrite.' }

It 'answers' {
    Assert-That ($null -ne (Get-Identity)) 'The radio told nothing about itself.'
}

It 'has the expected identity' -Skip:(-not $Radio.Identity) -Tag 'No identity was given.' {
    $identity = (Get-Identity).Identity
    Add-Measurement Identity $identity -Rule equals -Limit $Radio.Identity -Check 'has the expected identity'
    Assert-That ($identity -eq $Radio.Identity) "The identity is '$identity', not '$($Radio.Identity)'."
}

It 'runs the expected firmware' -Skip:(-not $Radio.Firmware) -Tag 'No -Firmware was given.' {
    $firmware = (Get-Identity).Firmware
    Add-Measurement Firmware $firmware -Rule like -Limit $Radio.Firmware -Check 'runs the expected firmware'
    $isExpected = $firmware -and $firmware -like $Radio.Firmware
    Assert-That $isExpected "The firmware is '$firmware', not '$($Radio.Firmware)'."
}

It 'conforms to its profile' -Skip:(-not $Radio.CheckProfile) -Tag 'No profile or setting was given.' {
    $verdict = $Radio.CheckProfile.Invoke()
    if ($verdict.Outcome -eq 'NotChecked') { return Set-Gap $verdict.Message }
    Assert-That ($verdict.Outcome -eq 'Passed') $verdict.Message
}

It 'keeps within the loss limit' {
    $link = $Radio.Link = if ($Radio.FrcLink) { $Radio.FrcLink } else { Test-RadioLink @device -Count $Radio.Samples }
    Add-Measurement Loss $link.LossPercent '%' max $Radio.MaxLossPercent -Check 'keeps within the loss limit'
    Add-Measurement LatencyP95 $link.P95Ms ms max $Radio.MaxLatencyMs -Check 'keeps within the latency limit'
    if ($null -ne $link.Signal) { Add-Measurement Signal $link.Signal $link.SignalUnit }
    $tries = if ($Radio.FrcLink) { 'FRC rounds' } else { 'requests' }
    $loss = "$($link.Lost) of $($link.Sent) $tries were lost ($($link.LossPercent)%)"

    # The percentage is rounded, which could hide one loss among many requests.
    $isWithin = 100 * $link.Lost -le $Radio.MaxLossPercent * $link.Sent
    Assert-That $isWithin "$loss, and the limit is $($Radio.MaxLossPercent)%."
    Assert-That ($link.Lost -lt $link.Sent) "$loss."
}

It 'keeps within the latency limit' -Skip:(-not $Radio.MaxLatencyMs) -Tag 'No -MaxLatencyMs was given.' {
    if ($Radio.FrcLink) { return Set-Gap 'An FRC measures no latency. Use -Method Auto to judge that of every node.' }
    $latency = $Radio.Link.P95Ms
    $limit = $Radio.MaxLatencyMs
    Assert-That ($null -ne $latency) 'No request was answered.'
    Assert-That ($latency -le $limit) "The 95th percentile is $latency ms, and the limit is $limit ms."
}
