BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Results that wait for a possible channel move' {
    AfterEach { Reset-Radio }

    It 'come before an error that stops the run' {
        $null = Open-RadioPort 'sim://dpa?unreachable=3'
        $told = [Collections.Generic.List[int]]::new()
        {
            Set-RadioConfiguration @{ ChannelA = 52; TxPower = 2 } -Node 1, 2, 3, 4 -Method Unicast -ErrorAction Stop |
                ForEach-Object { $told.Add($_.Node) }
        } | Should -Throw '*node 3*'
        $told | Should -Be 1, 2
        (Get-RadioConfiguration -Name TxPower -Node 1, 2, 4).Value | Should -Be 2, 2, 7
    }

    It 'are owned up to after Ctrl+C in <Work>' -ForEach @(
        @{ Work = 'Set-RadioConfiguration @{ ChannelA = 52 } -Node (1..30)'; Left = 'Devices that were not shown' }
        @{ Work = 'Invoke-RadioProvisioning -InputObject $rows'; Left = 'Rows that were not shown' }
    ) {
        $line = '$port = Open-RadioPort "sim://dpa?pace=real&nodes=30"; ' +
        '$rows = 1..30 | ForEach-Object { @{ Port = $port.Name; Node = $_; ChannelA = 52 } }; ' +
        "$Work -Method Unicast -Verbose"
        $job = Start-Runspace ([scriptblock]::Create($line)) @()
        Wait-Until { @($job.Shell.Streams.Verbose.ReadAll() -match ' TX ') }
        $job.Shell.Stop()
        "$($job.Shell.Streams.Warning)" | Should -BeLike "*was stopped. $Left*"
        $job.Shell.Dispose()
    }
}
