BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Get-Copy($Item) {
        [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($Item))
    }
}

Describe 'A sheet' {
    BeforeEach {
        Push-Location (New-Item "$TestDrive/$(New-Guid)" -ItemType Directory)
        @(
            '# Room,Name,Port,Node,Address,Via,TxPower,HighThresholdA,# Status'
            'cellar,Hub,sim://dpa?id=hall,,,,5,,new'
            'hall,Door,sim://dpa?id=hall,1,,,4,,'
            'roof,=Mast [2],sim://dpa?id=hall,2,,,4,,'
            'office,Card,sim://wavecard?id=card,,,,11,,'
            'kitchen,Fridge,sim://wavecard?id=card,,051906300302,051506300201 051506300202,,8,'
        ) | Set-Content site.csv
        $rows = Import-RadioManifest site.csv
    }
    AfterEach { Reset-Radio; Pop-Location }

    It 'is exported from mixed firmware so that provisioning it writes nothing' {
        $ports = Open-RadioPort 'sim://dpa?mixed', sim://wavecard, sim://nivis-modem, sim://avisaro
        $null = $ports[1] | Set-RadioConfiguration @{ TxPower = -0.3 }
        $null = $ports + (Get-WavecardDevice 0519063028B5) | Export-RadioManifest found.csv
        $writes = (Get-RadioSimulator).Writes

        (Invoke-RadioProvisioning found.csv).Status | Should -Be (@('Unchanged') * 10)
        (Import-Csv found.csv | Invoke-RadioProvisioning).Status | Should -Be (@('Unchanged') * 10)
        (Get-RadioSimulator).Writes | Should -Be $writes
        (Import-Csv found.csv)[-1].StopSequence | Should -BeExactly "'+++"
    }

    It 'keeps a row for a node that is silent when it is exported' {
        $null = Open-RadioPort 'sim://dpa?nodes=2&unreachable=2' |
            Export-RadioManifest found.csv -ErrorAction SilentlyContinue -ErrorVariable failures
        "$((Import-RadioManifest found.csv).TxPower) $($failures.Count)" | Should -Be '7 7  1'
    }

    It 'keeps its names and notes when its rows are exported' {
        $null = $rows | Export-RadioManifest found.csv
        $again = Import-RadioManifest found.csv
        "$($again.Name) $($again.Room) $($again[4].Via)" | Should -Be "$($rows.Name) $($rows.Room) $($rows[4].Via)"
    }

    It 'opens the ports of piped rows for as long as the pipeline runs, as <Kind>' -ForEach @(
        @{ Kind = 'they are'; Copy = { $input } }
        @{ Kind = 'CSV copies'; Copy = { $input | ConvertTo-Csv | ConvertFrom-Csv | Where-Object Node } }
        @{ Kind = 'remote copies'; Copy = { $input | ForEach-Object { Get-Copy $_ } } }
    ) {
        $settings = $rows[0..2] | & $Copy | Get-RadioConfiguration TxPower | ConvertTo-Csv | ConvertFrom-Csv
        $settings | ForEach-Object { "$($_.Node) $($_.DeviceName) $($_.Room)" } |
            Should -Be '0 Hub cellar', '1 Door hall', '2 =Mast [2] roof'
        ($rows[0..2] | & $Copy | Invoke-RadioProvisioning).Room | Should -Be cellar, hall, roof
        Get-RadioPort | Should -BeNullOrEmpty
    }

    It 'passes its names on from result to result, also to a remote copy' {
        $nodes = $rows[1, 2] | Get-DpaNode
        $reading = Get-Copy ($nodes | Get-DpaSensor)[-1]
        "$($reading.Node) $($reading.DeviceName) $($reading.Room)" | Should -Be '2 =Mast [2] roof'
        ($rows[4] | Get-WavecardReading)[0].Room | Should -Be kitchen
        ($rows | Test-RadioLink -Count 1)[4].Target | Should -Be 051906300302
    }

    It 'never lets a note hide a result' {
        $health = $rows | Test-RadioHealth
        "$($health[0].Status) $($health[0].StatusNote) $($health[4].Address) $($health[4].Room)" |
            Should -Be 'Healthy new 051906300302 kitchen'
        (Test-RadioHealth -Path site.csv).Room | Should -Be $rows.Room
    }

    It 'opens and closes each port once' {
        ($rows | Open-RadioPort).Protocol | Should -Be Dpa, Wavecard
        (Get-RadioPort).Count | Should -Be 2
        $rows | Close-RadioPort
        Get-RadioPort | Should -BeNullOrEmpty
    }

    It 'has no row that falls back to the radio on the cable' {
        { $rows[1] | Get-RadioInfo } | Should -Throw '*node 1*'
        { $rows[4] | Get-WavecardParameter TxPower } | Should -Throw '*051906300302*'
        { $rows[3] | Invoke-DpaDiscovery } | Should -Throw '*is a Wavecard device*'
        $rows[1].Identity = '8100A005'
        { $rows[1] | Set-RadioConfiguration @{ TxPower = 1 } } | Should -Throw '*8100A001 answers in the place*'
    }

    It 'reads, tests, sets and accepts a meter' {
        $meter = @{ Address = '051906300302'; Via = '051506300201', '051506300202' }
        $null = Open-RadioPort 'sim://wavecard?id=card'
        $checks = $rows[4] | Invoke-RadioAcceptance -Count 1 -WarningAction Ignore
        ($checks | Where-Object Result -EQ Failed).Message | Should -Be 'HighThresholdA is 26, not 8.'

        $drift = Test-RadioConfiguration @{ HighThresholdA = 8 } @meter
        ($drift | Set-RadioConfiguration @{ HighThresholdA = 8 }).Address | Should -Be $meter.Address
        (Get-RadioConfiguration HighThresholdA @meter).Value | Should -Be 8
        { Get-RadioConfiguration -Via 051506300201 } | Should -Throw '*with -Address*'
        { Get-RadioConfiguration -Address $null } | Should -Throw '*at least one device*'
    }

    It 'tries failed and skipped results again, as <Kind>' -ForEach @(
        @{ Kind = 'they are'; Copy = { $input } }
        @{ Kind = 'CSV copies'; Copy = { $input | ConvertTo-Csv | ConvertFrom-Csv } }
    ) {
        $null = $rows[0] | Get-RadioInfo
        $mesh = Get-RadioSimulator
        Set-RadioSimulator $mesh -Target 1 -Value @{ Reachable = $false }
        $results = Invoke-RadioProvisioning site.csv -MaxFailures 1 -ErrorAction SilentlyContinue
        $results.Status | Should -Be Changed, Failed, Skipped, Skipped, Skipped

        Set-RadioSimulator $mesh -Target 1 -Value @{ Reachable = $true }
        $again = $results | Where-Object Status -NE Changed | & $Copy | Invoke-RadioProvisioning
        "$($again.Row) $($again.Status) $($again[0].Room)" | Should -Be '3 4 5 6 Changed Changed Changed Changed hall'
    }

    It 'is run and rolled back by name' {
        $journal = @{ JournalPath = 'run.jsonl' }
        (Invoke-RadioProvisioning site.csv @journal -Name 'd*', '=Mast [2]').Node | Should -Be 1, 2
        { Invoke-RadioProvisioning site.csv -Name Door, Dor } | Should -Throw "*named 'Dor'*"
        { Invoke-RadioProvisioning -Rollback @journal -Name Hub } | Should -Throw "*journal is named 'Hub'*"
        (Invoke-RadioProvisioning -Rollback @journal -Name Door).Node | Should -Be 1
        ($rows[1, 2] | Get-RadioConfiguration TxPower).Value | Should -Be 7, 4
    }

    It 'keeps the password back for a Code row that a pipeline filters out' {
        $port = Open-RadioPort 'sim://dpa?id=new&nodes=0&unbonded=1'
        $code = (Get-RadioSimulator $port).Devices[1].State.Code
        'Name,Port,Node,Code,AccessPassword', "Gateway,$port,0,,pump", "Tank,$port,1,$code,pump" | Set-Content new.csv
        $gateway = Import-RadioManifest new.csv | Where-Object Name -EQ Gateway
        ($gateway | Invoke-RadioProvisioning -WarningVariable warned 3>$null).Status | Should -Be Skipped
        $warned | Should -BeLike '*must bond first: Tank*'
        (Invoke-RadioProvisioning new.csv).Status | Should -Be Unverified, Changed
        ($gateway | Invoke-RadioProvisioning).Status | Should -Be Unverified
    }

    It 'does not roll part of a channel move back' {
        0..2 | ForEach-Object { @{ Name = "n$_"; Port = 'sim://dpa?id=m&nodes=2'; Node = $_; ChannelA = 9 } } |
            Invoke-RadioProvisioning -JournalPath run.jsonl | Out-Null
        { Invoke-RadioProvisioning -Rollback -JournalPath run.jsonl -Name n0 } | Should -Throw '*left behind*'
        Get-SimulatedState Channel | Should -Be 9
    }

    It 'takes a code after the address, where PowerShell would quote a stray argument' {
        $port = Open-RadioPort sim://dpa
        $code = @((Get-RadioSimulator $port).Devices.State.Code -ne $null)[0]
        ($port | Add-DpaNode 9 $code).Node | Should -Be 9
    }

    It 'shows no key or code in any stream or file' {
        $port = Open-RadioPort 'sim://dpa?id=keys' -TracePath keys.pcapng
        $code = @((Get-RadioSimulator).Devices.State.Code -ne $null)[0]
        'Port,Node,Code,UserKey', "sim://dpa?id=keys,9,$code,hunter2" | Set-Content keys.csv
        $secure = @{ Port = $port.Name; AccessPassword = ConvertTo-SecureString hunter2 -AsPlainText }
        $seen = & {
            Import-RadioManifest keys.csv
            Invoke-RadioProvisioning keys.csv -WhatIf
            Import-RadioManifest keys.csv | Add-DpaNode
            @(Import-RadioManifest keys.csv) + $secure | Invoke-RadioProvisioning -JournalPath keys.jsonl -Verbose
        } *>&1
        Close-RadioPort $port

        @($seen | Where-Object Status -EQ Changed).Count | Should -Be 2
        $texts = ($seen | Format-List * | Out-String -Width 999), (Get-Content keys.jsonl, keys.pcapng -Raw)
        "$($texts[0]) $($texts[1])" | Should -Not -Match "hunter2|68 ?75 ?6E ?74|$code"
    }

    It 'takes the guide''s site from the box to a report with no problem and no secret' {
        $guide = Get-Content "$Repository/docs/site-guide.md" -Raw
        $blocks = [regex]::Matches($guide, '(?s)```powershell\n(.+?)```') | ForEach-Object { $_.Groups[1].Value }
        $null = . ([scriptblock]::Create($blocks -join "`n"))

        $results.Status | Should -Be Changed, Changed, Changed, Changed, Unchanged
        $results.RestartRequired | Should -Not -Contain $true
        Get-Content hand-over.html -Raw | Should -Match '(?s)No problems found.*Boiler.*Cellar'
        "$(Get-Content hand-over.html, as-built.csv, site.jsonl)" | Should -Not -Match "pump-house|$($labels[0])"
    }

    It 'is read from a workbook, an asset list and a legacy code page' {
        (Import-RadioManifest "$Samples/site.xlsx").Identity | Should -Be 8100A001, '011804C00001', '051906300302'
        'Name;Owner;Port;Node', 'Říčka;Ann;sim://dpa;0' | Set-Content old.csv -Encoding 1250
        (Invoke-RadioProvisioning old.csv -Encoding 1250 -IgnoreUnknownColumns).Name | Should -BeExactly 'Říčka'
    }
}
