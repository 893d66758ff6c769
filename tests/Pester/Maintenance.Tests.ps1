BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Maintenance' {
    AfterEach { Reset-Radio }

    It 'checks piped nodes together, and no others' {
        $port = Open-RadioPort 'sim://dpa?weak=4'
        $results = Get-DpaNode 4, 2, 3 | Test-RadioHealth -Method Frc
        $results | ForEach-Object { "$($_.Node) $($_.Status)" } | Should -Be '4 Weak', '2 Healthy', '3 Healthy'
        (Get-RadioSimulator $port).Devices[0].State['FrcRounds'] | Should -Be 6
    }

    It 'checks a piped meter along its route, also after a trip through CSV' {
        $null = Open-RadioPort sim://wavecard
        $device = Get-WavecardDevice 051906300302 -Via '051506300201', '051506300202'
        $result = $device | ConvertTo-Csv | ConvertFrom-Csv | Test-RadioHealth
        "$($result.Status) $($result.Route)" | Should -Be 'Healthy 051506300201 051506300202'
    }

    It 'opens the ports of manifest rows, and gives a row whose port is missing a result too' {
        'Name,Port,Protocol,Node', 'Hall,sim://dpa?lowBattery=2,Dpa,2', 'Logger,sim://avisaro,Avisaro,',
        "Gone,$TestDrive/none,Dpa,1" | Set-Content "$TestDrive/site.csv"
        $piped = Import-Csv "$TestDrive/site.csv" | Test-RadioHealth -ErrorAction Ignore
        $read = Test-RadioHealth -Path "$TestDrive/site.csv" -ErrorAction Ignore
        foreach ($results in $piped, $read) {
            $results | ForEach-Object { "$($_.Name) $($_.Status)" } |
                Should -Be 'Hall Weak', 'Logger Healthy', 'Gone NotChecked'
        }
        Get-RadioPort | Should -BeNullOrEmpty
    }

    It 'refuses a result that has lost its node' {
        $null = Open-RadioPort sim://dpa
        { Get-DpaNode 1 | Select-Object Port | Test-RadioHealth -ErrorAction Stop } | Should -Throw '*lost its Node*'
    }

    It 'has a section in the report' {
        $html = Open-RadioPort 'sim://dpa?weak=2&unreachable=5' | Test-RadioHealth |
            Export-RadioReport "$TestDrive/health.html" | Get-Content -Raw
        $html | Should -Match '<b>2 of 6</b>Health'
        $html | Should -Match 'class="bad".*Weak signal: -101 dBm'
    }

    It 'plans a repair, and carries it out only when told to' {
        $null = Open-RadioPort 'sim://dpa?wrongId=2'
        (Get-Command Repair-DpaNetwork).ImplementingType.GetCustomAttributes($true).ConfirmImpact |
            Should -Contain 'High'
        (Repair-DpaNetwork -WhatIf).Status | Should -Be WouldRepair
        (Get-DpaNode 2).ModuleId | Should -Be 8100FFF0
        (Repair-DpaNetwork -Confirm:$false).Status | Should -Be Repaired
        (Get-DpaNode 2).ModuleId | Should -Be 8100A002
    }

    It 'measures noise at piped nodes' {
        $null = Open-RadioPort sim://dpa
        Set-RadioSimulator -Target 2 -Value @{ Noise = @{ 10 = 50 } }
        (Get-DpaNode 1, 2 | Measure-DpaChannel 10, 11).Noise | Should -Be 0, 66, 0, 0
    }

    It 'replaces the node that a health check found dead' {
        $null = Open-RadioPort 'sim://dpa?unreachable=5'
        $new = Test-RadioHealth | Where-Object Status -EQ Unreachable | Add-DpaNode -Replace
        "$($new.Node) $($new.ModuleId)" | Should -Be '5 8100A006'
        { Add-DpaNode -Replace -ErrorAction Stop } | Should -Throw '*dead node*'
    }
}
