BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $quiet = @{ ErrorAction = 'SilentlyContinue'; Count = 1 }

    function Get-Check([string] $Name) { $input | Where-Object Check -Like $Name }
}

Describe 'An acceptance verdict' {
    AfterEach { Reset-Radio }

    It 'is a failure with its cause when <Case>' -ForEach @(
        @{ Case = 'nothing is piped in'; Cause = 'piped in'; Run = { @() | Invoke-RadioAcceptance @quiet @args } }
        @{ Case = 'no port is open'; Cause = 'No port is open'; Run = { Invoke-RadioAcceptance @quiet @args } }
        @{
            Case  = 'one of two ports does not open'
            Cause = 'no serial port'
            Run   = {
                Open-RadioPort sim://dpa, /dev/no-such-port Dpa -ErrorAction SilentlyContinue |
                    Invoke-RadioAcceptance @quiet @args
            }
        }
        @{
            Case  = 'the profile is missing'
            Cause = 'no such file'
            Run   = { Open-RadioPort sim://dpa | Invoke-RadioAcceptance -Profile $TestDrive/no.psd1 @quiet @args }
        }
        @{
            Case  = 'the output folder is missing'
            Cause = 'folder does not exist'
            Run   = { Open-RadioPort sim://dpa | Invoke-RadioAcceptance -OutputPath $TestDrive/no/a.xml @quiet @args }
        }
        @{
            Case  = 'the manifest is missing'
            Cause = 'no such file'
            Run   = { Invoke-RadioAcceptance $TestDrive/no.csv @quiet @args }
        }
    ) {
        $result = & $Run | Get-Check 'was tested'
        $result.Passed | Should -Be $false
        $result.Message | Should -BeLike "Nothing was tested.*$Cause*"
        Reset-Radio
        { & $Run -Assert } | Should -Throw "*$Cause*" -ErrorId 'VerifyFailed,*'
    }

    It 'gives a result and the XML before a bad manifest ends the command' {
        'Port,Protocol', 'COM3,Zigbee' | Set-Content "$TestDrive/bad.csv"
        $seen = [Collections.ArrayList]::new()
        $run = { Invoke-RadioAcceptance "$TestDrive/bad.csv" -OutputPath "$TestDrive/bad.xml" @args }
        { & $run | ForEach-Object { $seen.Add($_) } } | Should -Throw -ErrorId 'InvalidManifest,*'
        $seen.Passed | Should -Be $false
        (Select-Xml //failure "$TestDrive/bad.xml").Node.message | Should -BeLike '*Zigbee*'
        { & $run -Assert } | Should -Throw -ErrorId 'VerifyFailed,*'
    }

    It 'fails a loopback plug as <_>' -ForEach @(
        'dpa?', 'dpa?variant=cdc&', 'wavecard?', 'nivis-modem?', 'nivis-board?', 'avisaro?'
    ) {
        $results = Open-RadioPort "sim://${_}lineEcho&silent" | Invoke-RadioAcceptance -Count 1 -MaxLossPercent 100
        $results.Passed | Should -Not -Contain $true
        ($results | Get-Check answers).Message | Should -BeLike '*echo*'
    }

    It 'says what it did not check, and -Assert lets that pass' {
        $results = Open-RadioPort 'sim://dpa?unreachable=2' |
            Invoke-RadioAcceptance -Count 1 -Assert -WarningVariable warnings
        ($results | Get-Check answers).Result | Should -Be Passed
        $identity = $results | Get-Check 'has the expected identity'
        $identity.Result, $identity.Passed, $identity.Message | Should -Be Skipped, $null, 'No identity was given.'
        ($results | Get-Check '*node*').Result | Should -Be Skipped
        "$warnings" | Should -BeLike '*Only the coordinator was tested, not its 5 node(s)*'
        $results | Where-Object Result -EQ Skipped | Where-Object Message -EQ '' | Should -BeNullOrEmpty
    }

    It 'is <Result> under the name that 0.1 had for the answer and the identity, on <Radio>' -ForEach @(
        @{ Radio = 'wavecard'; With = @{}; Result = 'Passed' }
        @{ Radio = 'wavecard'; With = @{ Identity = '011804C00001' }; Result = 'Passed' }
        @{ Radio = 'wavecard'; With = @{ Identity = '011804C00099' }; Result = 'Failed' }
        @{ Radio = 'wavecard?silent'; With = @{}; Result = 'Failed' }
    ) {
        $results = Open-RadioPort "sim://$Radio" | Invoke-RadioAcceptance @With -Count 1 -OutputPath $TestDrive/a.xml
        ($results | Get-Check 'answers, with the expected identity').Result | Should -Be $Result
        $case = Select-Xml '//testcase[contains(@name, "answers, with")]' $TestDrive/a.xml
        $case.Node.status | Should -Be $Result
    }

    It 'counts a wrong identity once in the warning, the record and the report' {
        $options = @{ Identity = '011804C00099'; Count = 1; RecordPath = "$TestDrive/once.jsonl" }
        $results = Open-RadioPort sim://wavecard | Invoke-RadioAcceptance @options -WarningVariable warnings
        "$warnings" | Should -BeLike '1 of *'
        (Get-Content $options.RecordPath | ConvertFrom-Json).checks.outcome -eq 'Failed' | Should -HaveCount 1
        $null = $results | Export-RadioReport "$TestDrive/once.html"
        "$TestDrive/once.html" | Should -Not -FileContentMatch 'answers, with'
        $null = $results | Where-Object Check -NE 'has the expected identity' | Export-RadioReport "$TestDrive/old.html"
        "$TestDrive/old.html" | Should -FileContentMatch 'Failed the check “answers, with'
    }

    It 'is <Result> for a profile with <Text>, and names that' -ForEach @(
        @{ Radio = 'dpa?version=3.03'; Node = 1; Text = 'LocalFrc = $true; TxPower = 7'; Result = 'Failed' }
        @{ Radio = 'nivis-modem'; Text = 'PollingPeriod = 1000; BaudRate = 38400'; Result = 'Skipped' }
        @{ Radio = 'avisaro'; Text = "Dhcp = 'OFF'; StopSequence = 'abc'"; Result = 'Failed' }
    ) {
        "@{ $Text }" | Set-Content "$TestDrive/p.psd1"
        $check = Open-RadioPort "sim://$Radio" |
            Invoke-RadioAcceptance -Node $_.Node -Profile "$TestDrive/p.psd1" -Count 1 |
            Get-Check '*its profile'
        $check.Result | Should -Be $Result
        $check.Message | Should -BeLike "*$($Text.Split()[0])*"
    }

    It 'finds the baud rate that the manifest has just set' {
        'Port,Protocol,BaudRate,UartBaudRate', 'sim://nivis-modem?id=rate,Nivis,38400,9600' |
            Set-Content "$TestDrive/rate.csv"
        (Invoke-RadioProvisioning "$TestDrive/rate.csv").Status | Should -Be Changed
        (Invoke-RadioAcceptance "$TestDrive/rate.csv" -Count 1 | Get-Check '*its profile').Result | Should -Be Passed
    }

    It 'writes whole <Format> with each name and cause' -ForEach @(
        @{ Format = 'JUnitXml'; Failures = '//testcase[failure]' }
        @{ Format = 'NUnitXml'; Failures = '//test-case[failure]' }
    ) {
        'Name,Port,Protocol', "Pump`v<1> `$(2),sim://dpa?defect=IgnoresHwpid,", 'Cellar,/dev/no-such-port,Dpa' |
            Set-Content "$TestDrive/names.csv"
        $output = @{ OutputPath = "$TestDrive/n.xml"; OutputFormat = $Format }
        $results = Invoke-RadioAcceptance "$TestDrive/names.csv" -Count 1 @output
        $failed = (Select-Xml $Failures "$TestDrive/n.xml").Node
        $failed.name |
            Should -Be 'Pump\u000B<1> $(2).refuses a request for another hardware profile', 'Cellar.was tested'
        $failed[1].InnerText | Should -BeLike '*no serial port*'
        $results.Where{ -not $_.IsDerived }.Passed -eq $false | Should -HaveCount 2
    }

    It 'keeps its results and fails when the disk is full' -Skip:(-not $IsLinux) {
        $results = Open-RadioPort sim://wavecard |
            Invoke-RadioAcceptance -OutputPath /dev/full @quiet -ErrorVariable failure
        $results.Passed | Should -Contain $true
        ($results | Get-Check 'was saved').Passed | Should -Be $false
        "$failure" | Should -BeLike 'Cannot write /dev/full*'
    }

    It 'is a failure where there is no Pester' {
        $copy = New-Item "$TestDrive/bare" -ItemType Directory
        Copy-Item "$Repository/out/net8.0", "$Repository/out/Acceptance" $copy -Recurse
        $script = {
            Import-Module "$args/net8.0/RadioTools.Cmdlets.dll"
            $env:PSModulePath = "$PSHOME/Modules"
            $result = Open-RadioPort sim://dpa | Invoke-RadioAcceptance -ErrorAction SilentlyContinue 3>$null
            "$($result.Passed) $($result.Message)"
        }
        Invoke-Pwsh -Command "& { $script } '$copy'" | Should -BeLike 'False Nothing was tested.*need Pester*'
    }
}

Describe 'The recipes of the manual' {
    It 'exit with 0 only when all passed: <Recipe> for <Port>' -ForEach @(
        @{ Recipe = 'gate.ps1'; Port = 'sim://wavecard'; Code = 0; Leaves = 'acceptance.xml' }
        @{ Recipe = 'gate.ps1'; Port = '/dev/no-such-port'; Code = 1; Leaves = 'acceptance.xml' }
        @{ Recipe = 'nightly.ps1'; Port = 'sim://wavecard'; Code = 0; Leaves = 'site-*.html' }
        @{ Recipe = 'nightly.ps1'; Port = 'sim://wavecard?defect=NoAck'; Code = 1; Leaves = 'site-*.html' }
    ) {
        $folder = New-Item "$TestDrive/$(New-Guid)" -ItemType Directory
        $manual = Get-Content "$Repository/docs/acceptance.md" -Raw
        $text = [regex]::Match($manual, "(?s)# $Recipe\n.+?(?=``````)").Value
        $text.Replace('Import-Module RadioTools', "Import-Module '$Manifest'") | Set-Content "$folder/$Recipe"
        'Port,Protocol', "$Port,Wavecard" | Set-Content "$folder/fleet.csv"

        $program, [string[]] $first = Get-PwshCommand
        $null = & $program @first -NoProfile -NonInteractive -WorkingDirectory $folder -File "$folder/$Recipe" 2>&1
        $LASTEXITCODE | Should -Be $Code
        "$folder/$Leaves" | Should -Exist
    }
}
