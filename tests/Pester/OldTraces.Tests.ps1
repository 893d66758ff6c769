# To run some recordings only, set RADIOTOOLS_RECORDING to a name or a pattern: 'mesh-health', '0.1.0/accept-*'.
BeforeDiscovery {
    . "$PSScriptRoot/RecordedCalls.ps1"
    $wanted = $env:RADIOTOOLS_RECORDING ? $env:RADIOTOOLS_RECORDING : '*'
    $recordings = Get-Recording | Where-Object { $_.Name -like $wanted -or "$($_.Release)/$($_.Name)" -like $wanted }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/RecordedCalls.ps1"

    # A later release may add acceptance checks, but none that fails a radio which was accepted.
    function Test-AddedCheck([string] $Line, [string[]] $Recorded) {
        if ($Line -notmatch '^(Check=.*) Passed=(?!False)') { return $false }
        $check = "$($Matches[1]) Passed="
        -not $Recorded.Where({ $_.StartsWith($check) })
    }

    # The releases give their checks in different orders, so no order of checks is promised.
    function Join-Line([string[]] $Line) {
        @($Line -notlike 'Check=*') + ($Line -like 'Check=*' | Sort-Object) -join '; '
    }
}

Describe 'A trace' {
    AfterEach { Reset-Radio }

    It 'replays under the same calls: <Release>/<Name>' -ForEach $recordings {
        $recorded = Get-Content $Output
        $port = Open-RadioPort "replay://$Trace"
        $lines = Invoke-RecordedCalls $Calls $port "$TestDrive/$Release-$Name"
        $lines = $lines | Where-Object { -not (Test-AddedCheck $_ $recorded) }
        Join-Line $lines | Should -BeExactly (Join-Line $recorded)
    }

    It 'of the second sequence of exchanges imports and replays' {
        (Import-RadioTrace "$Samples/v2/dpa.pcapng").Name | Should -Be 'OS.Read', 'OS.Read'
        $null = Open-RadioPort "replay://$Samples/v2/dpa.pcapng"
        (Send-DpaRequest 0 OS Read).Status | Should -Be Ok
    }
}
