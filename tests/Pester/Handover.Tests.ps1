BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Handover.ps1"

    function Measure-Air([scriptblock] $Work) {
        $before = Get-SimulatedState AirTimeMs
        $null = & $Work
        ((Get-SimulatedState AirTimeMs) - $before) / 1000
    }
}

Describe 'The hand-over of 239 nodes' {
    It 'keeps to its air time, and finds every device sound' {
        $steps = Measure-Handover -Nodes 239 -Folder $TestDrive
        $export, $health, $acceptance, $sensors = $steps
        ($steps | Measure-Object AirSeconds -Sum).Sum | Should -BeLessThan 9200
        @($health.Results | Where-Object Status -EQ Healthy).Count | Should -Be 240
        @($acceptance.Results | Where-Object Passed -EQ $false).Count | Should -Be 0
        foreach ($check in 'has the expected identity', 'conforms to its profile', 'keeps within the loss limit') {
            @($acceptance.Results | Where-Object Check -EQ $check | Where-Object Passed).Count | Should -Be 240
        }
        $sensors.Results.Count | Should -Be (3 * 239)
    }
}

Describe 'Acceptance by FRC' {
    AfterEach { Reset-Radio }

    It 'says how each figure was got, and judges latency only where it was measured' {
        $null = Open-RadioPort 'sim://dpa?nodes=5'
        $options = @{ Node = 1..5; Count = 3; MaxLatencyMs = 5000; RecordPath = "$TestDrive/frc.jsonl" }
        $results = Invoke-RadioAcceptance @options -Method Frc -WarningAction SilentlyContinue -WarningVariable warned
        "$(($results | Where-Object Check -Like '*loss limit').Method)" | Should -Be 'Frc Frc Frc Unicast Unicast'
        $latency = $results | Where-Object Check -Like '*latency limit'
        "$($latency.Result)" | Should -Be 'Skipped Skipped Skipped Passed Passed'
        "$($latency.IsGap)" | Should -Be 'True True True False False'
        "$warned" | Should -BeLike '*An FRC measures no latency*'

        $records = Get-Content $options.RecordPath | ConvertFrom-Json
        "$(($records.measurements | Where-Object name -EQ Loss).method)" | Should -Be 'Frc Frc Frc Unicast Unicast'
        $unmeasured = $records[0].measurements | Where-Object name -EQ LatencyP95
        $unmeasured.value | Should -BeNullOrEmpty
        $unmeasured.outcome | Should -Be NotChecked
    }

    It 'fails "<Check>" on <Radio>' -ForEach @(
        @{ Radio = 'airLoss=0.2'; Check = 'keeps within the loss limit'; Method = 'Frc' }
        @{ Radio = 'unreachable=4'; Check = 'answers'; Method = 'Unicast' }
        @{ Radio = 'defect=IgnoresHwpid'; Check = '*hardware profile'; Method = 'Unicast' }
        @{ Radio = 'nodeVersions=2:3.03'; Check = '*expected firmware'; Method = 'Frc' }
    ) {
        $null = Open-RadioPort "sim://dpa?nodes=4&$Radio"
        $results = Invoke-RadioAcceptance -Node (1..4) -Firmware '4.*' -Method Frc -WarningAction Ignore
        ($results | Where-Object Check -Like $Check | Where-Object Result -EQ Failed).Method | Should -Contain $Method
    }

    It 'measures loss and latency by unicast unless it is told otherwise' {
        $null = Open-RadioPort 'sim://dpa?nodes=12'
        $results = Invoke-RadioAcceptance -Node (1..12) -Count 2 -MaxLatencyMs 5000 | Where-Object Check -Like '*limit'
        $results | ForEach-Object { "$($_.Result) $($_.Method)" } | Sort-Object -Unique | Should -Be 'Passed Unicast'
    }
}

Describe 'Rows of a large network' {
    BeforeEach {
        $port = Open-RadioPort 'sim://dpa?nodes=60&unbonded=0'
        $null = $port | Export-RadioManifest "$TestDrive/rows.csv" -WarningAction Ignore
        $rows = Import-RadioManifest "$TestDrive/rows.csv" | Where-Object Node
    }
    AfterEach { Reset-Radio; Remove-Item "$TestDrive/rows.csv" }

    It 'are identified together by <Name>' -ForEach @(
        @{ Name = 'Test-RadioConfiguration'; Work = { $rows | Test-RadioConfiguration @{ TxPower = 7 } } }
        @{ Name = 'Set-RadioConfiguration'; Work = { $rows | Set-RadioConfiguration @{ TxPower = 5 } } }
        @{ Name = 'Restart-DpaNode'; Work = { $rows | Restart-DpaNode } }
        @{ Name = 'Test-RadioHealth'; Work = { $rows | Test-RadioHealth } }
    ) {
        # Asking each of these nodes who it is takes 189 s alone.
        Measure-Air $Work | Should -BeLessThan 180
    }

    It 'are interviewed as the nodes of their port are' {
        $ofPort = Measure-Air { $port | Get-DpaNode -Detailed }
        Measure-Air { $rows | Get-DpaNode -Detailed } | Should -BeLessOrEqual $ofPort
    }

    It 'leave a stranger unwritten, and the others written' {
        $rows[49].Identity = '8100FFFF'
        $changes = $rows | Set-RadioConfiguration @{ TxPower = 5 } -ErrorAction SilentlyContinue -ErrorVariable refused
        "$refused" | Should -BeLike '*At node 50, * answers in the place of 8100FFFF*'
        $changes.Count | Should -Be 59
        Get-SimulatedState StoredTxPower -Target 50 | Should -Be 7
    }

    It 'give sensors that say they are unverified, with -SkipVerify' {
        $once = $rows | Get-DpaSensor -SkipVerify
        $twice = $rows | Get-DpaSensor
        "$once" | Should -Be "$twice"
        $once[-1].IsUnverified | Should -BeTrue
        $twice.IsUnverified | Should -Not -Contain $true
        ($rows | Get-DpaSensor -Quantity CO2 -SkipVerify).IsUnverified | Should -Not -Contain $false
    }
}
