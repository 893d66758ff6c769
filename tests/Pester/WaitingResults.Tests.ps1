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
}
