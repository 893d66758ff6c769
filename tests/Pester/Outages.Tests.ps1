BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'An outage' {
    BeforeAll {
        function Suspend-Link([int] $AfterMs, [int] $ForMs) {
            Set-RadioSimulator -Unplugged $true -AfterMs $AfterMs
            Set-RadioSimulator -Unplugged $false -AfterMs ($AfterMs + $ForMs)
        }
    }
    AfterEach { Reset-Radio }

    It 'is outlived by <Name>' -ForEach @(
        @{ Name = 'a health check'; Device = 'dpa'; Call = { (Test-RadioHealth).Status } }
        @{ Name = 'a sweep of sensors'; Device = 'dpa'; Call = { (Get-DpaSensor).Node } }
        @{ Name = 'piped nodes'; Device = 'dpa'; Call = { (Get-DpaNode | Get-RadioConfiguration).Value } }
        @{ Name = 'a backup'; Device = 'dpa'; Call = { (Backup-DpaNetwork "$TestDrive/$(New-Guid)").Node } }
        @{ Name = 'a poll'; Device = 'wavecard'; Call = { (Invoke-WavecardPolling 011804C0004F -Data 0x20).Hex } }
    ) {
        $null = Open-RadioPort "sim://$Device"
        $expected = & $Call
        Reset-Radio

        $port = Open-RadioPort "sim://$Device"
        Suspend-Link -AfterMs 400 -ForMs 10000
        & $Call 3>$null | Should -Be $expected
        $port.Statistics.Reconnects | Should -Be 1
    }

    It 'fails a single call at once, and a job after -ReconnectMs' {
        $null = Open-RadioPort sim://dpa -ReconnectMs 4000
        Set-RadioSimulator -Unplugged $true
        { Get-RadioInfo } | Should -Throw '*is not back: *' -ErrorId 'PortLost,*'
        { Get-DpaNode -Detailed } | Should -Throw '*is not back after 4000 ms*' -ErrorId 'PortLost,*'
    }
}

Describe 'A closed port' {
    It 'is let go at once' {
        function Open-AndClose {
            $port = Open-RadioPort sim://dpa
            $port.Dispose()
            [WeakReference]::new($port)
        }
        $ports = 1..20 | ForEach-Object { Open-AndClose }
        [GC]::Collect()
        @($ports | Where-Object IsAlive).Count | Should -BeLessThan 5
    }
}
