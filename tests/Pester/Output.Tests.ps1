BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Views that are chosen by an added type name. A manifest's row is all note properties, and has a test of its own.
    $Stands = @{
        'RadioTools.EncodedFrame'  = 'RadioTools.RadioMessage'
        'RadioTools.TracedMessage' = 'RadioTools.Dpa.DpaMessage'
    }
    $RowType = 'RadioTools.RadioManifestRow'

    function Get-Column {
        $file = [xml] (Get-Content "$Repository/src/Module/RadioTools.Format.ps1xml" -Raw)
        foreach ($view in $file.SelectNodes('//View')) {
            $headers = $view.SelectNodes('.//TableColumnHeader')
            $index = 0
            foreach ($item in $view.SelectNodes('.//TableColumnItem | .//ListItem | GroupBy')) {
                $label = if ($item.LocalName -eq 'TableColumnItem') { $headers[$index++].Label } else { $item.Label }
                [pscustomobject]@{
                    Type     = $view.ViewSelectedBy.TypeName
                    Heading  = $label ?? $item.PropertyName
                    Property = $item.PropertyName
                    Script   = $item.ScriptBlock
                }
            }
        }
    }

    function Get-Property([string] $TypeName, [string] $Name) {
        $type = [type] ($Stands[$TypeName] ?? $TypeName)
        $found = foreach ($owner in @($type) + $type.GetInterfaces().Where{ $_.IsPublic }) { $owner.GetProperty($Name) }
        @($found) -ne $null | Select-Object -First 1
    }

    function Get-ResultType {
        $named = (Get-Command -Module RadioTools).OutputType.Type.Where{ $_.Namespace -like 'RadioTools*' }
        $all = $named.Assembly | Select-Object -Unique | ForEach-Object GetExportedTypes
        @($named) + $all.Where{ $_.IsSubclassOf([RadioTools.RadioResult]) } | Select-Object -Unique
    }
}

Describe 'Every view' {
    AfterEach { Reset-Radio }

    It 'shows under each heading the property of that name' {
        # A row's name and notes are added to a result, so its type does not have them.
        $ofRow = '[RadioTools.ViewText]::Of($_.DeviceName)', '[RadioTools.ViewText]::Notes($_)'
        $wrong = foreach ($column in Get-Column | Where-Object { $_.Type -ne $RowType -and $_.Script -notin $ofRow }) {
            $name = $column.Heading
            $scripts = 'Of', 'Lines', 'Product' | ForEach-Object { "[RadioTools.ViewText]::$_(`$_.$name)" }
            $isExplained = $name -eq 'BytesHex' -and $column.Script -eq '[RadioTools.ViewText]::Explained($_)'
            $showsIt = $column.Property -eq $name -or $column.Script -in $scripts -or $isExplained
            if (-not ($showsIt -and (Get-Property $column.Type $name))) { "$($column.Type) $name" }
        }
        $wrong | Should -BeNullOrEmpty
    }

    It 'of a manifest has the properties of a row' {
        'Name,Port,Protocol', 'Hall,sim://dpa,Dpa' | Set-Content "$TestDrive/site.csv"
        $names = (Import-RadioManifest "$TestDrive/site.csv").PSObject.Properties.Name
        (Get-Column | Where-Object Type -EQ $RowType).Heading.Where{ $_ -notin $names } | Should -BeNullOrEmpty
        (Get-Column | Where-Object Type -EQ $RowType).Property -ne $null | Should -Be 'Row', 'Node'
    }

    It 'escapes all text but the words of the module' {
        $ownWords = @(
            'Access', 'Action', 'Address', 'Allowed', 'Arguments', 'BytesHex', 'Default', 'Description', 'Device'
            'Direction', 'DpaVersion', 'Hex', 'Input', 'Kind', 'LogMode', 'Memory', 'ModuleId', 'Part', 'Problem'
            'Protocol', 'Quantity', 'Result', 'SetBy', 'SignalUnit', 'Source', 'State', 'Status', 'Type', 'Unit'
            'Variant', 'Versions'
        )
        $decoded = @(
            '^RadioTools\.(Dpa|Wavecard|Simulators)\.\w+ (Model|Firmware|Value|Command)$'
            '\.(Radio(Field|Setting|Command)\w*|WavecardParameter|NivisChannel|NivisBoardCheck) (Name|Command)$'
        ) -join '|'
        $textual = [string], [object], [RadioTools.IRadioPort]
        $raw = foreach ($column in Get-Column | Where-Object { $_.Property -and $_.Type -ne $RowType }) {
            $mayBeText = (Get-Property $column.Type $column.Property).PropertyType -in $textual
            if ($mayBeText -and $column.Property -notin $ownWords) { "$($column.Type) $($column.Property)" }
        }
        @($raw) -notmatch $decoded | Should -BeNullOrEmpty
    }

    It 'keeps a peer''s escape sequences from the terminal, and leaves them in the data' {
        $sent = "a`e]0;title`ab`rc$([char] 0x9B)2J"
        $data = Open-RadioPort sim://avisaro | Send-AvisaroData 101 -Text $sent | Receive-AvisaroData -TimeoutMs 300
        -join $data.Text | Should -BeExactly $sent
        foreach ($shown in ($data | Format-Table), ($data | Format-List)) {
            $shown | Out-String -Width 200 | Should -BeLike '*a\x1B]0;title\x07b\x0Dc\x9B2J*'
        }
    }

    It 'leaves a text whole for scripts and files' {
        $sent = "a`e]0;b`a"
        $data = Open-RadioPort sim://avisaro | Send-AvisaroData 101 -Text $sent | Receive-AvisaroData -Count 7
        $data.Text | Set-Content "$TestDrive/set.txt"
        $data.Text > "$TestDrive/out.txt"
        $data | Export-Clixml "$TestDrive/data.xml"
        $copies = @(
            $data.Text; "$($data.Text)"; '{0}' -f $data.Text; $data.Text.ToString(); -join $data.Text
            Get-Content "$TestDrive/set.txt", "$TestDrive/out.txt"
            (Import-Clixml "$TestDrive/data.xml").Text
            ($data | ConvertTo-Csv | ConvertFrom-Csv).Text
            ($data | ConvertTo-Json | ConvertFrom-Json).Text
            ($data | Select-Object Text | ConvertTo-Json | ConvertFrom-Json).Text
        )
        $copies.ForEach{ $_ -is [string] -and $sent.Equals("$_") } | Should -Be (@($true) * 11)
    }

    It 'escapes what a file gave, in <_>' -ForEach 'RadioManifestRow', 'Cmdlets.RadioAcceptanceResult' {
        $row = [pscustomobject] @{ PSTypeName = "RadioTools.$_"; Name = "a`e[2Jb"; Port = "c`e[2Jd" }
        $row | Export-Clixml "$TestDrive/row.xml"
        $shown = Import-Clixml "$TestDrive/row.xml" | Out-String -Width 200
        $shown | Should -Match 'a\\x1B\[2Jb'
        $shown | Should -Not -Match '\e\[2J'
    }
}

Describe 'Every result' {
    AfterEach { Reset-Radio }

    It 'has only properties of the kinds that export flat' {
        $nested = foreach ($type in Get-ResultType) {
            foreach ($property in $type.GetProperties()) {
                $kind = $property.PropertyType
                $isPlain = $kind.IsValueType -or $kind -in [string], [byte[]], [object], [RadioTools.IRadioPort]
                $isList = $kind.Name -in 'ValueCollection`1', 'IReadOnlyDictionary`2'
                $isPart = $kind.IsSubclassOf([RadioTools.RadioMessage]) -or $kind -eq [RadioTools.RadioPortStatistics]
                if (-not ($isPlain -or $isList -or $isPart)) { "$type $($property.Name)" }
            }
        }
        $nested | Should -BeNullOrEmpty
    }

    It 'that has a radio address has it under a name that a list gives too' {
        $withAddress = Get-ResultType | Where-Object { $_.GetProperty('Address').PropertyType -eq [string] }
        $withAddress | Where-Object { -not $_.GetProperty('RadioAddress') } | Should -BeNullOrEmpty
    }

    It 'of <Radio> is flat in a CSV' -ForEach @(
        @{
            Radio = 'dpa'
            Calls = {
                Get-DpaNode 1 -Detailed; Get-DpaSensor 1; Get-DpaPeripheral 1; Invoke-DpaDiscovery
                Read-DpaMemory 1 RAM 0 4; Invoke-DpaFrc Ping; Test-RadioHealth; New-DpaRequest 1 LEDR On
                Send-DpaRequest 1 OS Read -IncludeConfirmation
                Send-DpaRequest 1 OS ReadConfiguration
                Send-DpaRequest 1 Sensor Enumerate
                Send-DpaRequest 1 Sensor ReadSensorsWithTypes -Argument @{ Sensors = 0, 1 }
                'Port,Protocol,TxPower', 'sim://dpa?id=flat,Dpa,3' | Set-Content "$TestDrive/flat.csv"
                Invoke-RadioProvisioning "$TestDrive/flat.csv" -Confirm:$false
                Import-RadioManifest "$TestDrive/flat.csv"
            }
        }
        @{
            Radio = 'wavecard'
            Calls = {
                Get-WavecardParameter; Get-WavecardDevice 0519063028B5; Get-WavecardReading 0519063028B5
                Send-WavecardFrame 051606300301 '12' -Via 051506300201
                Set-RadioConfiguration @{ PollingRoute = '051506300201', '051506300202' }
                Set-RadioSimulator -Target 0519063028B5 -Value @{ Alarm = 2 }
                Receive-RadioMessage -Count 1
            }
        }
        @{ Radio = 'nivis-board'; Calls = { Invoke-NivisReadData -Attribute 1, 2 } }
        @{
            Radio = 'nivis-modem'
            Calls = { Send-NivisCommand MaxUartSpeed; Set-NivisChannel 1 2; Get-NivisChannel }
        }
        @{
            Radio = 'avisaro'
            Calls = {
                Get-AvisaroSocket; Send-AvisaroCommand 'OPEN 1 hello.txt'
                Send-AvisaroData 101 -Text hallo | Receive-AvisaroData -Count 5
            }
        }
    ) {
        $port = Open-RadioPort "sim://$Radio"
        $results = @(Get-RadioInfo; Test-RadioLink -Count 1 -Detailed; Get-RadioSimulator; & $Calls)
        foreach ($kind in $results | Group-Object { $_.PSTypeNames[0] }) {
            $rows = $kind.Group | ConvertTo-Csv
            $rows -match '"(System|RadioTools)\.' | Should -BeNullOrEmpty -Because $kind.Name
        }
        $results | Out-String | Should -Not -Match '#ERR'
        ($port | ConvertTo-Json | ConvertFrom-Json).Statistics.FramesSent | Should -Be $port.Sent
    }

    It 'has its bytes, its port and its confirmation in JSON' {
        $null = Open-RadioPort sim://dpa
        $reply = Send-DpaRequest 1 Thermometer Read
        foreach ($json in ($reply | ConvertTo-Json -Depth 5), (ConvertTo-Json @($reply) -Depth 5)) {
            $copy = $json | ConvertFrom-Json
            $copy.Data | Should -Be $reply.Data
            $copy.Port.Name, $copy.Confirmation.Hops | Should -Be 'sim://dpa', 1
            $copy.Confirmation.Data | Should -Be $reply.Confirmation.Data
            $copy.Port.Statistics.FramesSent | Should -Be $reply.Port.Sent
        }
    }

    It 'has its changes as objects in JSON, and as their text in a CSV and beyond the depth of JSON' {
        $result = @{ Port = 'sim://wavecard'; TxPower = 11 } | Invoke-RadioProvisioning
        ($result | ConvertTo-Json -Depth 5 | ConvertFrom-Json).Changes[0].NewValue | Should -Be 11
        ($result | ConvertTo-Csv | ConvertFrom-Csv).Changes | Should -Be 'TxPower: 14 -> 11'
        (ConvertTo-Json @($result) 3>$null | ConvertFrom-Json).Changes | Should -Be 'TxPower: 14 -> 11'
    }

    It 'shows its changes in a report after a trip through JSON' {
        $result = @{ Port = 'sim://wavecard'; TxPower = 11 } | Invoke-RadioProvisioning
        $null = $result | ConvertTo-Json -Depth 5 | ConvertFrom-Json | Export-RadioReport "$TestDrive/json.html"
        "$TestDrive/json.html" | Should -FileContentMatch 'TxPower: 14 -&gt; 11'
    }

    It 'of a link test has its target as text, and its node as a number' {
        $null = Open-RadioPort sim://dpa
        foreach ($result in @(Test-RadioLink 1 -Count 1; Test-RadioLink 1 -Count 1 -Detailed)) {
            $result.Target.PadLeft(3) | Should -BeExactly '  1'
            $result.Node | Should -BeOfType int
        }
    }

    It 'has the objects inside it under their own types, for code that does not see PowerShell''s members' {
        $port = Open-RadioPort sim://dpa
        $reply = Send-DpaRequest 1 OS Read
        $reply.PSBase.Confirmation | Should -BeOfType RadioTools.Dpa.DpaConfirmation
        $port.PSBase.Statistics | Should -BeOfType RadioTools.RadioPortStatistics
        [RadioTools.Dpa.DpaBridgeResponse].GetProperty('Inner').PropertyType.Name | Should -Be DpaResponse
        ($reply.Confirmation | ConvertTo-Csv | ConvertFrom-Csv).Data | Should -Be $reply.Confirmation.Hex
    }

    It 'still gives scripts its bytes, its port and the objects inside it, in any runspace' {
        $port = Open-RadioPort sim://dpa
        $reply = Send-DpaRequest 1 Sensor ReadSensorsWithTypes -Argument @{ Sensors = 0, 1 }
        $read = {
            param($reply)
            $data = $reply.Data
            $data -is [byte[]]; "$data"; [BitConverter]::ToString($data); $reply.Confirmation.Hops
            $reply.Readings.Value -join ' '; $reply.Port.Statistics.FramesSent
        }
        $expected = $true, '1 128 1 128 86', '01-80-01-80-56', 1, '24 43', $port.Sent
        & $read $reply | Should -Be $expected
        $shell = [powershell]::Create()
        $shell.AddScript($read).AddArgument($reply).Invoke() | Should -Be $expected
        $shell.Dispose()
        [object]::ReferenceEquals($reply.Port, $port) | Should -BeTrue
        ($reply.Readings | Select-Object Node, Data | ConvertTo-Csv | ConvertFrom-Csv).Data | Should -Be '80 01', '56'
    }
}
