BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Invoke-RadioAcceptance' {
    AfterEach { Reset-Radio }

    It 'passes a sound <_>, writes only when allowed, and restores what it wrote' -ForEach @(
        'dpa', 'wavecard', 'nivis-modem', 'nivis-board', 'avisaro'
    ) {
        $port = Open-RadioPort "sim://$_"
        function Get-Setting {
            if ($port.Protocol -eq 'Nivis') { Get-SimulatedState Analog1 } else { "$((Get-RadioConfiguration).Value)" }
        }
        $before = Get-Setting
        (Invoke-RadioAcceptance -MaxLatencyMs 5000 3>$null).Result | Sort-Object -Unique | Should -Be Passed, Skipped
        (Get-RadioSimulator).Writes | Should -Be 0
        (Invoke-RadioAcceptance -AllowWrite 3>$null).Passed | Should -Not -Contain $false
        Get-Setting | Should -Be $before
    }

    It 'fails "<Check>" on <Radio>' -ForEach @(
        @{ Radio = 'wavecard'; Check = '*identity'; With = @{ Identity = '011804C00099' } }
        @{ Radio = 'dpa?version=3.03'; Check = '*expected firmware'; With = @{ Firmware = '4.*'; Node = 1 } }
        @{ Radio = 'wavecard'; Check = '*profile'; With = @{ Profile = "$PSScriptRoot/../Samples/v1/profile.psd1" } }
        @{ Radio = 'dpa?drop=0.1'; Check = '*loss limit'; With = @{ Count = 50; MaxLossPercent = 2 } }
        @{ Radio = 'dpa?delay=300'; Check = '*latency limit'; With = @{ MaxLatencyMs = 250 } }
        @{ Radio = 'dpa?defect=IgnoresHwpid'; Check = '*hardware profile' }
        @{ Radio = 'dpa?defect=IgnoresWrites'; Check = '*written setting' }
        @{ Radio = 'wavecard?defect=NoAck'; Check = 'acknowledges*' }
        @{ Radio = 'wavecard?defect=NoAck&delay=1100'; Check = 'acknowledges*' }
        @{ Radio = 'wavecard?defect=IgnoresWrites'; Check = '*written setting' }
        @{ Radio = 'nivis-modem?api=Full'; Check = '*Simple API*' }
        @{ Radio = 'nivis-board'; Check = '*attributes'; With = @{ Attribute = 1, 9 } }
        @{ Radio = 'nivis-board?defect=NoEscape'; Check = 'escapes*' }
        @{ Radio = 'nivis-board?defect=Slow'; Check = '*250 ms' }
        @{ Radio = 'nivis-board?defect=WrongId'; Check = '*message id' }
        @{ Radio = 'nivis-board?defect=AnswersBadCrc'; Check = '*bad CRC' }
        @{ Radio = 'nivis-board?defect=IgnoresWrites'; Check = '*written value' }
        @{ Radio = 'avisaro?defect=NoCrc'; Check = '*with a CRC' }
        @{ Radio = 'avisaro?defect=IgnoresWrites'; Check = '*written setting' }
    ) {
        $options = $_.With ?? @{}
        $results = Open-RadioPort "sim://$Radio" | Invoke-RadioAcceptance @options -AllowWrite -WarningAction Ignore
        $result = $results | Where-Object Check -Like $Check | Select-Object -First 1
        $result.Result | Should -Be Failed
        $result.Message | Should -Match '^[^\n]+$' -Because 'it must fit a table cell'
    }

    It 'tests a manifest on Pester <Version>, and writes <Format>' -ForEach @(
        @{ Version = '5.9.1'; Format = 'JUnitXml'; Failures = '//testcase[failure]' }
        @{ Version = '6.2.0'; Format = 'NUnitXml'; Failures = '//test-case[failure]' }
    ) {
        @(
            'Name,Port,Protocol,TxPower'
            'a,sim://dpa,,7'
            'b,sim://wavecard,,11'
            'c,sim://nivis-board,,'
            'd,sim://avisaro,,'
            'e,sim://nivis-modem,,'
        ) | Set-Content "$TestDrive/fleet.csv"
        $script = {
            param($Pester, $Manifest, $Folder, $Format)
            Import-Module "$Pester/Pester.psd1", $Manifest
            Invoke-RadioAcceptance $Folder/fleet.csv -AllowWrite -OutputPath $Folder/out.xml -OutputFormat $Format |
                Where-Object Result -EQ Failed |
                ForEach-Object { $_.Name, $_.Check }
        }
        $arguments = "'$(Get-PesterPath $Version)' '$Manifest' '$TestDrive' $Format"
        $failed = Invoke-Pwsh -Command "& { $script } $arguments 3>`$null"
        $failed | Should -Be b, 'conforms to its profile'
        @(Select-Xml $Failures "$TestDrive/out.xml").Count | Should -Be 1
        Get-Content "$TestDrive/out.xml" -Raw | Should -Match '(?s)"b.conforms to its profile".*TxPower is 14, not 11'
        Get-Content "$TestDrive/out.xml" -Raw | Should -Match '[">]No identity was given'
        Get-Content "$TestDrive/out.xml" -Raw | Should -Match '[">]The device is a modem'
    }

    It 'fails every check of a port that does not open' {
        'Port,Protocol', '/dev/no-such-port,Dpa' | Set-Content "$TestDrive/missing.csv"
        $results = Invoke-RadioAcceptance "$TestDrive/missing.csv" -WarningAction Ignore
        $results.Result | Should -Not -Contain Passed
        $results[0].Message | Should -BeLike '*no serial port*'
        foreach ($name in 'answers, with the expected identity', 'keeps within the loss limit') {
            ($results | Where-Object Check -EQ $name).Result | Should -Be Failed
        }
    }
}
