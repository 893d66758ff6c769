BeforeAll {
    . "$PSScriptRoot/ReportCommon.ps1"

    function Get-Card([int] $Number, [string] $Options) { "sim://wavecard?address=011804C0000$Number$Options" }

    function Invoke-Bench { Invoke-RadioBench $sheet -PingCount 1 -RecordPath $recordPath @args 6>$null }

    function Get-Record { Get-Content $recordPath | ConvertFrom-Json }

    # Runs a bench beside the test, which plays the operator. The lines of the display show how far it has come.
    function Start-Bench([string] $Port, [int] $Count) {
        $script = { Invoke-RadioBench $args[0] $args[1] -Count $args[2] -PingCount 1 -RecordPath $args[3] }
        Start-Runspace $script $sheet, $Port, $Count, $recordPath
    }

    function Wait-Line($Bench, [string] $Pattern) {
        $lines = $Bench.Shell.Streams.Information

        # Enumerating a stream that is still open would wait for its end.
        Wait-Until { @(for ($i = 0; $i -lt $lines.Count; $i++) { "$($lines[$i])" }) -match $Pattern }
    }
}

Describe 'Invoke-RadioBench' {
    BeforeEach {
        $folder = New-Item "$TestDrive/$(New-Guid)" -ItemType Directory
        $sheet, $recordPath = "$folder/units.csv", "$folder/records.jsonl"
        'Name,Protocol,PollingTime', 'A,Wavecard,1100', 'B,Wavecard,1200' | Set-Content $sheet
    }
    AfterEach { Reset-Radio }

    It 'gives a unit its own row again, fails one with no row, and uses up nothing in a rehearsal' {
        $results = Invoke-Bench -Simulate (Get-Card 1 '&defect=IgnoresWrites'), (Get-Card 2), (Get-Card 3), (Get-Card 1)
        $results | ForEach-Object { "$($_.Identity) $($_.Name) $($_.Passed)" } |
            Should -Be '011804C00001 A False', '011804C00002 B True', '011804C00003  False', '011804C00001 A True'
        (Get-Record).verdict | Should -Be Failed, Passed, Failed, Passed
        "$sheet.bench.jsonl" | Should -Not -Exist
        Get-RowText ($results | Get-Page) Problems | Should -BeLike '011804C00003 Failed on the bench. No row*'
    }

    It 'keeps a name from overwriting its verdict on the display' {
        'Name,Protocol', "`"A`rB`",Wavecard" | Set-Content $sheet
        $null = Invoke-RadioBench $sheet -Simulate (Get-Card 1) -PingCount 1 -InformationVariable lines 6>$null
        $lines -like 'PASS*' | Should -BeLike '*A\x0DB*'
    }

    It 'keeps rows taken from run to run, also a row that changed nothing and a sheet that was sorted' {
        'Name,Protocol', 'A,Wavecard', 'B,Wavecard' | Set-Content $sheet
        (Invoke-Bench (Get-Card 1) -Count 1).Name | Should -Be A
        'Name,Protocol,Identity', 'Kept,Wavecard,011804C00009', 'A,Wavecard,', 'B,Wavecard,' | Set-Content $sheet
        $results = Invoke-Bench (Get-Card 2), (Get-Card 1) -Count 2 | Sort-Object Identity
        $results.Name | Should -Be A, B
        $results.Passed | Should -Be $true, $true
    }

    It 'does not pass "was provisioned" for <Setting>, which is only written' -ForEach @(
        @{ Protocol = 'Avisaro'; Setting = 'Gateway'; Value = '192.0.2.1'; Cause = 'cannot be read back' }
        @{ Protocol = 'Dpa'; Setting = 'TxPower'; Value = 3; Cause = 'is not in force until a restart' }
    ) {
        "Name,Protocol,$Setting", "A,$Protocol,$Value" | Set-Content $sheet
        $result = Invoke-Bench -Simulate $Protocol.ToLower() 3>$null
        ($result.Checks | Where-Object Check -EQ 'was provisioned').Result | Should -Be Skipped
        $result.Passed, $result.IsFullyChecked | Should -Be $true, $false
        $result.Message | Should -Be "$Setting was written, and $Cause."
    }

    It 'fails one of two units that have one identity' {
        $results = Invoke-Bench (Get-Card 1 '&id=left'), (Get-Card 1 '&id=right') -Count 2
        $results.Name | Should -Be A, $null
        $results[1].Message | Should -BeLike '*has the same identity*'
    }

    It 'waits for a port that comes and goes with its unit' {
        $number = Get-FreePort
        $bench = Start-Bench "tcp://127.0.0.1:$number" 2
        Wait-Line $bench 'Ready.*not there'
        $first = Start-RadioSimulator 'wavecard?address=011804C00001' -Tcp $number
        Wait-Line $bench '^PASS'
        $first | Stop-RadioSimulator
        $second = Start-RadioSimulator 'wavecard?address=011804C00002' -Tcp $number
        $bench.Shell.EndInvoke($bench.Running).Name | Should -Be A, B
        Get-SimulatedState PollingTime -Simulator $second | Should -Be 1200
    }

    It 'takes a unit with no identity as new after a silence, on a port that stays' {
        'Name,Protocol,StopSequence', 'A,Avisaro,+-+', 'B,Avisaro,-+-', 'C,Avisaro,---' | Set-Content $sheet
        $unit = Start-RadioSimulator avisaro
        $bench = Start-Bench $unit.Endpoint 2
        Wait-Line $bench '^PASS'
        Set-RadioSimulator $unit -Silent $true
        Wait-Line $bench 'Ready.*nothing answers'
        Get-Record | Should -HaveCount 1
        Set-RadioSimulator $unit -Silent $false
        $bench.Shell.EndInvoke($bench.Running).Name | Should -Be A, B
        $bench.Shell.Streams.Warning | Should -BeLike '*reports no identity*'
        ((Get-Record).checks | Where-Object name -EQ 'stayed on the bench').outcome | Should -Be NotChecked, NotChecked
    }

    It 'refuses <Case> before it writes to a unit' -ForEach @(
        @{ Case = 'two rows of one name'; Id = 'InvalidManifest'; Spoil = { Add-Content $sheet 'a,Wavecard,1300' } }
        @{ Case = 'a record file of another kind'; Id = 'InvalidArgument'; Spoil = { Copy-Item $sheet $recordPath } }
        @{ Case = 'a port that is open'; Id = 'PortBusy'; Spoil = { Open-RadioPort $unit.Endpoint } }
    ) {
        $unit = Start-RadioSimulator wavecard
        $null = & $Spoil
        { Invoke-Bench $unit.Endpoint -Count 1 } | Should -Throw -ErrorId "$Id,*"
        $unit.Writes | Should -Be 0
    }
}

Describe 'The record' {
    BeforeEach { $recordPath = "$TestDrive/$(New-Guid).jsonl" }
    AfterEach { Reset-Radio }

    It 'has a line for each radio of an acceptance run, with each measurement and its limit' {
        $limits = @{ Node = 1, 2; Count = 2; Firmware = '4.*'; MaxLatencyMs = 1; RecordPath = $recordPath }
        $null = Open-RadioPort 'sim://dpa?unreachable=2' | Invoke-RadioAcceptance @limits 3>$null
        $slow, $dead = Get-Record
        "$($slow.format) $($slow.verdict) $($slow.identity) $($slow.firmware)" | Should -Be '1 Failed 8100A001 4.16'
        $slow.station | Should -Be ([Environment]::MachineName)
        $slow.measurements | ForEach-Object { "$($_.name) $($_.limit | ConvertTo-Json -Compress) $($_.outcome)" } |
            Should -Be 'Firmware {"like":"4.*"} Passed', 'Loss {"max":0} Passed', 'LatencyP95 {"max":1} Failed',
                'Signal null NotChecked'
        "$($dead.verdict) $($dead.identity)" | Should -Be 'Failed '
    }

    It 'is added to a file of format 1 that ends in half a line, with all of its members' {
        $sample = Get-Content "$Samples/v1/records.jsonl"
        Set-Content $recordPath (($sample + '{"format":1,"ki') -join "`n") -NoNewline
        $null = Open-RadioPort sim://wavecard | Invoke-RadioAcceptance -Count 1 -RecordPath $recordPath
        $lines = Get-Content $recordPath
        $lines | Should -HaveCount ($sample.Count + 2)
        $members = ($lines[-1] | ConvertFrom-Json).PSObject.Properties.Name
        ($sample[0] | ConvertFrom-Json).PSObject.Properties.Name | Should -BeIn $members
    }
}
