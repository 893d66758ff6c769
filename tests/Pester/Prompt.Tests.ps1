BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'What a user types' {
    AfterEach { Reset-Radio }

    It 'filters nodes by the headings that it saw' {
        $nodes = Open-RadioPort 'sim://dpa?lowBattery=3' | Get-DpaNode -Detailed
        ($nodes | Where-Object Volts -LT 2.8).Node | Should -Be 3
        $nodes.Signal | Should -Be $nodes.Rssi
    }

    It 'filters and sorts link tests as it does nodes' {
        $links = Open-RadioPort 'sim://dpa?nodes=11&weak=10' | Test-RadioLink 11..9, 2 -Count 1
        ($links | Sort-Object Node).Target | Should -Be 2, 9, 10, 11
        ($links | Where-Object Rssi -LT -100).Node | Should -Be 10
    }

    It 'selects a sensor by the index that it saw' {
        $null = Open-RadioPort sim://dpa
        (Get-DpaSensor 1 -Quantity CO2 -Index 2).Quantity | Should -Be CO2
        (Get-DpaSensor 1 -Quantity CO2 -Index 0).Index | Should -Be 2
        (Get-DpaSensor 1, 2 -Index 1).Quantity | Should -Be RelativeHumidity, RelativeHumidity
        { Get-DpaSensor 1 -Index 9 } | Should -Throw '*no sensor at index 9*'
    }

    It 'gives nodes as a range without parentheses' {
        $null = Open-RadioPort sim://dpa
        (Get-DpaNode 1..3).Node | Should -Be 1, 2, 3
        (Get-DpaNode 1, 4..5).Node | Should -Be 1, 4, 5
        { Get-DpaNode 1..x } | Should -Throw '*not a whole number*'
    }

    It 'is told the remedy for <Typed>' -ForEach @(
        @{ Radio = 'dpa'; Typed = { Get-DpaNode 1 | Send-DpaRequest LEDG Pulse }; Remedy = '-Peripheral LEDG -Command' }
        @{ Radio = 'dpa'; Typed = { Get-DpaNode 1 | Read-DpaMemory RAM 0 1 }; Remedy = 'other arguments by name' }
        @{ Radio = 'avisaro'; Typed = { Send-AvisaroData 101 fw.bin }; Remedy = 'use -Path' }
    ) {
        $null = Open-RadioPort "sim://$Radio"
        $Typed | Should -Throw "*$Remedy*"
    }

    It 'gets one error for half a channel move, with a line that works' {
        $nodes = Open-RadioPort sim://dpa | Get-DpaNode
        $failures = @($nodes | Set-RadioConfiguration @{ ChannelA = 10 } -ErrorAction Continue 2>&1) |
            Where-Object { $_ -is [Management.Automation.ErrorRecord] }
        @($failures).Count | Should -Be 1
        $line = "$failures" -replace '.*To move them all: '
        (& ([scriptblock]::Create($line))).Status | Should -Be (@('Changed') * 6)
    }

    It 'keeps the address and the route of <_>' -ForEach @(
        'Get-WavecardReading', 'Get-WavecardDevice', 'Test-RadioLink'
    ) {
        $null = Open-RadioPort sim://wavecard
        $results = @(& $_ 051606300301 -Via 051506300201)
        $results.RadioAddress | Select-Object -Unique | Should -Be '051606300301'
        ($results[0] | Get-WavecardDevice).Route | Should -Be '051506300201'
        ($results[0] | ConvertTo-Csv | ConvertFrom-Csv | Get-WavecardDevice).Route | Should -Be '051506300201'
    }

    It 'is told that the port to search is open in this session' -Skip:(-not $IsLinux) {
        $port = Start-RadioSimulator dpa -Pty | Open-RadioPort
        { Find-RadioDevice $port.Name } | Should -Throw 'You have*Close-RadioPort*' -ErrorId 'PortBusy,*'
    }

    It 'is told what Ctrl+C left of AutoNetwork' {
        $job = Start-Runspace { Open-RadioPort 'sim://dpa?pace=real' | Invoke-DpaAutoNetwork -Verbose } @()
        Wait-Until { $job.Shell.Streams.Verbose.Count -gt 2 }
        $job.Shell.Stop()
        "$($job.Shell.Streams.Warning)" | Should -BeLike '*was stopped*Get-DpaNode*'
        Get-RadioSimulator | Stop-RadioSimulator
        $job.Shell.Dispose()
    }
}
