BeforeAll {
    . "$PSScriptRoot/ReportCommon.ps1"

    function Import-Sheet { $args | Set-Content sheet.csv; Import-RadioManifest sheet.csv }

    # Node 2 is really 8100A002.
    function Import-Swapped { Import-Sheet 'Name,Port,Node,Identity' 'X,sim://dpa?id=t,2,8100A001' }

    function Get-Warning([scriptblock] $Script) {
        & $Script 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] } | ForEach-Object Message
    }
}

Describe 'A sheet''s guards' {
    BeforeEach { Push-Location (New-Item "$TestDrive/$(New-Guid)" -ItemType Directory) }
    AfterEach { Reset-Radio; Pop-Location }

    It 'never ignore <Column>, which looks like <Meant>' -ForEach @(
        @{ Column = 'Nodes'; Meant = 'Node' }
        @{ Column = 'Node No'; Meant = 'Node' }
        @{ Column = 'Adress'; Meant = 'Address' }
        @{ Column = 'Meter address'; Meant = 'Address' }
        @{ Column = 'Vias'; Meant = 'Via' }
        @{ Column = 'Identiy'; Meant = 'Identity' }
        @{ Column = 'IQRF Code'; Meant = 'Code' }
    ) {
        "Port,$Column,TxPower", 'sim://dpa,2,3' | Set-Content sheet.csv
        $options = @{ IgnoreUnknownColumns = $true; WarningAction = 'Ignore' }
        { Invoke-RadioProvisioning sheet.csv @options } | Should -Throw "*looks like '$Meant'*"
        { Import-Csv sheet.csv | Invoke-RadioProvisioning @options } | Should -Throw "*looks like '$Meant'*"
    }

    It 'ignore honest columns, and a look-alike beside the real one' {
        'Node name,Serial No,Note,Post code,Port,Node', 'a,7,b,c,sim://dpa,1' | Set-Content sheet.csv
        (Import-RadioManifest sheet.csv -IgnoreUnknownColumns).Node | Should -Be 1
    }

    It 'warn of the lines that end before their device' {
        $lines = 'Name,Port,Node,TxPower,Address', 'A,sim://dpa', 'B,sim://dpa,1', 'C,sim://dpa,,3,'
        Get-Warning { Import-Sheet @lines } | Should -BeLike 'Row(s) 2 end before*radio on the cable*'
    }

    It 'keep the expected identity of a swapped node in an export' {
        $null = Import-Swapped | Export-RadioManifest out.csv -ErrorAction SilentlyContinue -ErrorVariable failed
        "$failed" | Should -BeLike '*node 2, 8100A002 answers in the place of 8100A001*'
        (Import-RadioManifest out.csv).Identity | Should -Be 8100A001
    }

    It 'pass no swapped node as equal or healthy' {
        $row = Import-Swapped
        { $row | Test-RadioConfiguration -Setting @{ TxPower = 7 } } | Should -Throw '*in the place of 8100A001*'
        Get-RowText ($row | Test-RadioHealth | Get-Page) Problems | Should -BeLike 'X *Wrong device*8100A002*'
        $row.Identity = '8100A002'
        $row | Test-RadioConfiguration -Setting @{ TxPower = 7 } -Quiet | Should -BeTrue
    }

    It 'fail a swapped node by name in an acceptance, and write nothing to it' {
        $results = Import-Swapped | Invoke-RadioAcceptance -Count 1 -AllowWrite -WarningAction Ignore
        $results | Where-Object Result -EQ Failed | ForEach-Object { "$($_.DeviceName) $($_.Node) $($_.Check)" } |
            Should -Be 'X 2 has the expected identity', 'X 2 answers, with the expected identity'
        ($results | Where-Object Check -EQ 'keeps a written setting').Result | Should -Be Skipped
    }

    It 'give out a bench''s row once through a link, and warn of rows with no name' -Skip:($env:OS -eq 'Windows_NT') {
        'Protocol,PollingTime', 'Wavecard,1100', 'Wavecard,1200' | Set-Content cards.csv
        $null = New-Item link.csv -ItemType SymbolicLink -Target "$PWD/cards.csv"
        $options = @{ Count = 1; PingCount = 1; WarningAction = 'SilentlyContinue'; WarningVariable = 'warned' }
        (Invoke-RadioBench cards.csv 'sim://wavecard?address=011804C00001' @options 6>$null).Name | Should -Be 'Row 2'
        (Invoke-RadioBench link.csv 'sim://wavecard?address=011804C00002' @options 6>$null).Name | Should -Be 'Row 3'
        @($warned -like '2 row(s)*by their number only*').Count | Should -Be 1
    }

    It 'say that a pending restart takes a journal' {
        $rows = Import-Sheet 'Port,Node,TxPower' 'sim://dpa?id=r,1,2'
        Get-Warning { $rows | Invoke-RadioProvisioning -Restart } | Should -BeNullOrEmpty
        Get-Warning { $rows | Invoke-RadioProvisioning -Restart } | Should -BeLike '1 unchanged*Without a journal*'
        Get-Warning { $rows | Invoke-RadioProvisioning -Restart -JournalPath run.jsonl } | Should -BeNullOrEmpty
    }

    It 'name a silent device in the report' {
        $rows = Import-Sheet 'Name,Port,Node,# Room' 'Dead,sim://dpa?id=u&unreachable=2,2,Roof'
        $piped = $rows | Get-DpaSensor -ErrorAction Continue 2>&1 | Get-Page
        $unpiped = $rows | Get-DpaSensor -ErrorAction SilentlyContinue | Export-RadioReport r.html | Get-Content -Raw
        $piped, $unpiped | ForEach-Object { Get-RowText $_ Problems | Should -BeLike 'Dead *Roof*Did not answer*' }
    }

    It 'take no column of a logged reading for a note' {
        Import-Sheet 'Name,Port,Node,# Room' 'A,sim://dpa,1,Roof' | Get-DpaSensor | Export-Csv log.csv
        $page = Import-Csv log.csv | Get-Page
        $page | Should -Match '>Room<'
        $page | Should -Not -Match '>(Index|Quantity|Source)<'
    }

    It 'leave a board that has no settings unchanged, and export it' {
        $rows = Import-Sheet 'Name,Port' 'Board,sim://nivis-board'
        ($rows | Invoke-RadioProvisioning).Status | Should -Be Unchanged
        Get-Warning { $rows | Export-RadioManifest out.csv } | Should -BeLike '*its row has none*'
        (Invoke-RadioProvisioning out.csv).Status | Should -Be Unchanged
        { @{ Port = 'sim://nivis-board'; PollingPeriod = 1000 } | Invoke-RadioProvisioning } | Should -Throw '*NACK*'
    }
}
