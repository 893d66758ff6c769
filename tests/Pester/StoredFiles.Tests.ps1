# Release 0.2.0 wrote the files in tests/Samples/0.2.0, from the sheets site.csv and cards.csv beside them.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $Stored = "$Samples/0.2.0"

    function Copy-Stored([string[]] $Name) {
        $folder = New-Item "$TestDrive/$(New-Guid)" -ItemType Directory
        $Name | ForEach-Object { (Copy-Item "$Stored/$_" $folder -PassThru).FullName }
    }
}

# One run moved the mill to channel 25, left the barn door owing a restart and found the barn roof silent.
# A rollback then undid the card alone.
Describe 'A journal of release 0.2.0' {
    BeforeEach {
        $journal = Copy-Stored journal.jsonl
        $rows = Import-RadioManifest "$Stored/site.csv"
        $null = $rows | Where-Object Name -NotIn 'Barn roof', 'Card' | Invoke-RadioProvisioning
    }
    AfterEach { Reset-Radio }

    It 'resumes, and still owes the restart' {
        $results = $rows | Invoke-RadioProvisioning -JournalPath $journal
        $results | Where-Object Status -NE Unchanged | Sort-Object Name | ForEach-Object { "$($_.Name) $($_.Status)" } |
            Should -Be 'Barn roof Changed', 'Card Changed'
        ($results | Where-Object RestartRequired).Name | Should -Be 'Barn door', 'Barn roof'
    }

    It 'rolls back the channel move, the node and the meter, and leaves what was undone' {
        $null = $rows | Where-Object Name -EQ Card | Invoke-RadioProvisioning
        $results = Invoke-RadioProvisioning -Rollback -JournalPath $journal
        $results | Sort-Object Name | ForEach-Object { "$($_.Name) $($_.Changes.NewValue)" } |
            Should -Be 'Barn door 7', 'Cold store False', 'Mill 52', 'Mill loft 52', 'Mill wheel 52'
        (Open-RadioPort $rows[0].Port | Get-RadioSimulator).Devices[0..2].State.Channel | Should -Be 52, 52, 52
        (Open-RadioPort 'sim://wavecard?id=well' | Get-RadioConfiguration TxPower).Value | Should -Be 11
    }

    It 'keeps its lines when it is added to' {
        $null = $rows | Invoke-RadioProvisioning -JournalPath $journal
        $before = Get-Content "$Stored/journal.jsonl"
        Get-Content $journal -TotalCount $before.Count | Should -Be $before
    }

    # It comes last, since the process remembers a restart.
    It 'gets the restart that it owes, and no other' {
        $results = $rows | Where-Object Name -NE 'Barn roof' | Invoke-RadioProvisioning -JournalPath $journal -Restart
        ($results | Where-Object Restarted).Name | Should -Be 'Barn door'
    }
}

Describe 'The other files of release 0.2.0' {
    AfterEach { Reset-Radio }

    # Unit 1 passed with the first row, and unit 2 failed with the second.
    It 'let the bench go on: unit <Unit> takes <Row>' -ForEach @(
        @{ Unit = '011804C00002'; Row = 'Card 2' }
        @{ Unit = '011804C00009'; Row = 'Card 3' }
    ) {
        $sheet, $null = Copy-Stored cards.csv, cards.csv.bench.jsonl
        $result = Invoke-RadioBench $sheet -Name "sim://wavecard?address=$Unit" -Count 1 -PingCount 1 6>$null
        $result.Name, $result.Passed | Should -Be $Row, $true
    }

    It 'let a bench journal be rolled back' {
        $card = Open-RadioPort 'sim://wavecard?address=011804C00001'
        $null = $card | Set-RadioConfiguration @{ PollingTime = 1100 }
        $null = Invoke-RadioProvisioning -Rollback -JournalPath (Copy-Stored cards.csv.bench.jsonl) -Name 'Card 1'
        ($card | Get-RadioConfiguration PollingTime).Value | Should -Be 1000
    }

    It 'let a test record be added to, with all of its members' {
        $path = Copy-Stored records.jsonl
        $null = Open-RadioPort sim://dpa | Invoke-RadioAcceptance -Node 1 -Count 1 -RecordPath $path
        Get-Content $path -TotalCount 3 | Should -Be (Get-Content "$Stored/records.jsonl")
        $old, $new = (Get-Content $path | ConvertFrom-Json)[2, 3]
        $old.PSObject.Properties.Name | Should -BeIn $new.PSObject.Properties.Name
        $old.checks.name | Should -BeIn $new.checks.name
        $old.measurements.name | Should -BeIn $new.measurements.name
    }

    It 'provision the exported site as unchanged' {
        $rows = Import-RadioManifest "$Stored/exported.csv" -WarningAction Stop
        $rows.Identity | Should -Be ((Import-Csv "$Stored/exported.csv").Identity.TrimStart("'"))
        (Invoke-RadioProvisioning "$Stored/exported.csv").Status | Should -Be (@('Unchanged') * 9)
    }

    It 'give every setting of card.<_>' -ForEach 'json', 'psd1' {
        $results = Open-RadioPort sim://wavecard | Test-RadioConfiguration "$Stored/card.$_" -IncludeEqual
        $results | Should -HaveCount 18
        "$(($results | Where-Object Status -EQ Drift | Sort-Object Name).Expected)" |
            Should -Be '051606304A44 0519063028B5 2500'
    }

    It 'give every setting of node.<_>' -ForEach 'json', 'psd1' {
        $results = Open-RadioPort sim://dpa | Test-RadioConfiguration "$Stored/node.$_" -Node 1 -IncludeEqual
        $results | Should -HaveCount 28
        $results | Where-Object Status -EQ Drift | ForEach-Object { "$($_.Name) $($_.Expected)" } |
            Should -Be 'TxPower 5'
    }

    It 'restore a coordinator from the backup' {
        $null = Open-RadioPort 'sim://dpa?nodes=0' |
            Restore-DpaNetwork "$Stored/network.iqrfbkp" -Confirm:$false 3>$null
        (Get-DpaNode).Node | Should -Be (1..5)
    }

    It 'restore a node from the backup' {
        $null = Open-RadioPort sim://dpa
        (Restore-DpaNetwork "$Stored/network.iqrfbkp" -Node 2 -Confirm:$false).Node | Should -Be 2
        (Send-DpaRequest 2 Node Read).Address | Should -Be 2
    }

    # An update was killed while it held the FRC parameters at 0x30, in place of the user's 0x10.
    It 'put back the FRC response time of a killed update' -Skip:(-not $IsLinux) {
        $notes = New-Item "$TestDrive/data/RadioTools" -ItemType Directory
        Copy-Item "$Stored/8100A000.frc" $notes
        Set-Content "$TestDrive/idle.hex" ':06744000640003100800C7', ':00000001FF'
        $null = Open-RadioPort 'sim://dpa?nodes=1&pace=real' | Send-DpaRequest 0 FRC SetParams '30'

        $usersFolder, $env:XDG_DATA_HOME = $env:XDG_DATA_HOME, "$TestDrive/data"
        try { $null = Update-DpaFirmware "$TestDrive/idle.hex" -Node 1 -WhatIf }
        finally { $env:XDG_DATA_HOME = $usersFolder }
        (Send-DpaRequest 0 FRC SetParams '00').Data | Should -Be 0x10
        "$notes/8100A000.frc" | Should -Not -Exist
    }

    It 'import the trace <Name> whole' -ForEach @(
        @{ Name = 'dpa-first-steps'; Frames = 36 }
        @{ Name = 'dpa-cdc'; Frames = 10 }
        @{ Name = 'dpa-spi'; Frames = 28 }
        @{ Name = 'dpa-gateway'; Frames = 12 }
        @{ Name = 'wavecard-card'; Frames = 52 }
        @{ Name = 'nivis-modem'; Frames = 16 }
        @{ Name = 'nivis-spi'; Frames = 16 }
        @{ Name = 'avisaro-manual'; Frames = 18 }
    ) {
        Import-RadioTrace "$Stored/calls/$Name.pcapng" -WarningAction Stop | Should -HaveCount $Frames
    }
}
