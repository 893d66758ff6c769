BeforeAll {
    . "$PSScriptRoot/ReportCommon.ps1"

    function Test-Air([string] $Unit) {
        Open-RadioPort "sim://$Unit" | Invoke-RadioAcceptance -Count 1 -WarningAction Ignore @args |
            Where-Object Check -EQ 'works over the air'
    }

    function Invoke-Bench { Invoke-RadioBench $sheet -PingCount 1 -RecordPath $recordPath @args 6>$null }

    function Get-Signal { (Get-Content $recordPath | ConvertFrom-Json).measurements | Where-Object name -Like Signal?* }

    function Get-Bond($Port) { "$((Send-DpaRequest 0 Coordinator BondedNodes -Port $Port).Nodes)" }
}

Describe 'The check over the air' {
    BeforeEach {
        $folder = New-Item "$TestDrive/$(New-Guid)" -ItemType Directory
        $sheet, $recordPath = "$folder/units.csv", "$folder/records.jsonl"
        $node = 'dpa?role=node&bonded=false&air=lab'
    }
    AfterEach { Reset-Radio }

    It 'gives <Result> for <Unit> against <Reference>' -ForEach @(
        @{ Unit = 'wavecard'; Reference = '051606304A44'; Result = 'Passed' }
        @{ Unit = 'wavecard?defect=DeafRadio'; Reference = '051606304A44'; Result = 'Failed' }
        @{ Unit = 'dpa'; Reference = 1; Result = 'Passed' }
        @{ Unit = 'dpa?defect=DeafRadio'; Reference = 1; Result = 'Failed' }
        @{ Unit = 'avisaro?air=lab'; Reference = '192.0.2.1'; Result = 'Passed' }
        @{ Unit = 'avisaro?air=lab&defect=DeafRadio'; Reference = '192.0.2.1'; Result = 'Failed' }
        @{ Unit = 'nivis-modem?air=lab'; Reference = 'sim://hart?air=lab'; Result = 'Passed' }
        @{ Unit = 'nivis-modem?air=lab&defect=DeafRadio'; Reference = 'sim://hart?air=lab'; Result = 'Failed' }
        @{ Unit = 'dpa?role=node&bonded=false&air=lab'; Reference = 'sim://dpa?air=lab'; Result = 'Skipped' }
    ) {
        $check = Test-Air $Unit -Reference $Reference
        $check.Result | Should -Be $Result -Because $check.Message
    }

    It 'leaves a gap with no reference, and for a limit that no signal can meet' {
        (Test-Air wavecard).IsGap | Should -BeTrue
        (Test-Air 'avisaro?air=lab' -Reference 192.0.2.1 -MinSignal -80).IsGap | Should -BeTrue
        (Test-Air nivis-board).IsGap | Should -BeFalse
    }

    It 'takes no ping that an Avisaro module could answer itself as proof' {
        $served = Start-RadioSimulator 'avisaro?air=lab' -Tcp 0
        $port = Open-RadioPort $served.Endpoint Avisaro
        $checks = '127.0.0.1', '0.0.0.0', '224.0.0.1', '192.0.2.1' |
            ForEach-Object { Invoke-RadioAcceptance -Port $port -Reference $_ -Count 1 -WarningAction Ignore } |
            Where-Object Check -EQ 'works over the air'
        "$($checks.Result)" | Should -Be 'Skipped Skipped Skipped Passed'
        (Test-Air avisaro -Reference 127.0.0.1).Result | Should -Be Passed

        'Name,Protocol,IpAddress', 'A,Avisaro,192.0.2.7' | Set-Content $sheet
        $null = Invoke-Bench -Simulate 'avisaro?air=lab' -Reference 192.0.2.7 -WarningAction Ignore
        $check = (Get-Content $recordPath | ConvertFrom-Json).checks | Where-Object name -EQ 'works over the air'
        $check.outcome | Should -Be NotChecked
    }

    It 'reports the value at the gateway, and that its device calls it bad' {
        $modem = Open-RadioPort 'sim://nivis-modem?air=lab'
        $gateway = Open-RadioPort 'sim://hart?air=lab'
        $null = Invoke-NivisReadData -Value @{ 5 = 145 } -Port $modem
        $reading = Get-HartDevice -Port $gateway | Get-HartVariable -Code 5
        foreach ($form in $reading, ($reading | ConvertTo-Csv | ConvertFrom-Csv)) {
            $page = $form | Get-Page
            Get-RowText $page Readings | Should -BeLike "*$($reading.Address)*145*"
            $page | Should -BeLike '*Variable 5: the device gives its status as Bad*'
            Get-Verdict $page | Should -BeLike 'Not fully checked*'
        }
    }

    It 'passes a node that was reached, and its coordinator, and holds each to the limit' {
        "$((Test-Air dpa -Node 0, 1).Result)" | Should -Be 'Passed Passed'
        "$((Test-Air 'dpa?weak=2' -Node 0, 1, 2 -MinSignal -90).Result)" | Should -Be 'Passed Passed Failed'
    }

    It 'records both directions to a second card, and fails a weak one' {
        'Name,Protocol', 'A,Wavecard', 'B,Wavecard' | Set-Content $sheet
        $units = 'wavecard?air=lab', 'wavecard?air=lab&defect=WeakRadio&address=011804C00009'
        $results = Invoke-Bench -Simulate $units -Reference 'sim://wavecard?air=lab&id=golden' -MinSignal 30
        $results.IsFullyChecked | Should -Be $true, $false
        Get-Signal | ForEach-Object { "$($_.name) $($_.limit.min) $($_.outcome)" } |
            Should -Be 'SignalOut 30 Passed', 'SignalIn 30 Passed', 'SignalOut 30 Failed', 'SignalIn 30 Failed'
    }

    It 'bonds a node with DPA <_> for the test only, and leaves it on its own channel' -ForEach '3.02', '4.16' {
        'Name,Protocol,Channel,TxPower', 'A,Dpa,20,5', 'B,Dpa,20,5' | Set-Content $sheet
        $reference = Open-RadioPort "sim://dpa?air=lab&version=$_"
        $units = "$node&version=$_&moduleId=81000010&defect=DeafRadio", "$node&version=$_&id=good"
        $results = Invoke-Bench -Simulate $units -Reference $reference -AllowWrite
        $results.Passed | Should -Be $false, $true -Because "$($results.Message)"
        (Get-Signal).unit | Should -Be dBm, dBm
        Get-Bond $reference | Should -Be '1 2 3 4 5'
        $unit = Open-RadioPort "sim://$($units[1])"
        (Send-DpaRequest 252 Node Read -Port $unit).IsBonded | Should -BeFalse
        (Get-RadioConfiguration Channel -Node 252 -Port $unit).Value | Should -Be 20
    }

    It 'keeps the bond that a node has' {
        $unit = 'dpa?role=node&air=lab&moduleId=81000010'
        (Test-Air $unit -Reference 'sim://dpa?air=lab' -AllowWrite).Message | Should -BeLike '*bond of its own*'
        (Send-DpaRequest 252 Node Read).IsBonded | Should -BeTrue
    }

    It 'removes the bond that a killed run left' -Skip:(-not $IsLinux) {
        $usual, $env:XDG_DATA_HOME = $env:XDG_DATA_HOME, "$folder"
        try {
            $reference = Open-RadioPort 'sim://dpa?air=lab&nodes=0&unbonded=0&pace=real'
            $unit = Open-RadioPort "sim://$node&pace=real"
            $null = Send-DpaRequest 0 Coordinator BondNode -Data 239, 0 -Port $reference
            $notes = '8100A000-8100E001', '8100E001-8100A000' |
                ForEach-Object { New-Item "$folder/RadioTools/test-bonds/$_-239-52-52.bond" -Force }
            $null = Invoke-RadioAcceptance -Port $unit -Reference $reference -Count 1 -WarningAction Ignore
            Get-Bond $reference | Should -Be ''
            (Send-DpaRequest 252 Node Read -Port $unit).IsBonded | Should -BeFalse
            Test-Path $notes | Should -Be $false, $false
        }
        finally { $env:XDG_DATA_HOME = $usual }
    }

    It 'gives the row of a failed unit to a spare only when asked, also in a later run' {
        'Name,Protocol,PollingTime', 'A,Wavecard,1100', 'B,Wavecard,1200' | Set-Content $sheet
        (Invoke-Bench -Name 'sim://wavecard?defect=IgnoresWrites' -Count 1).Passed | Should -BeFalse
        $spares = 'wavecard?address=011804C00002', 'wavecard?address=011804C00003'
        (Invoke-Bench -Simulate $spares[0]).Name | Should -Be B
        (Invoke-Bench -Simulate $spares -ReuseFailedRows).Name | Should -Be A, B
    }
}
