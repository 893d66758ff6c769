BeforeAll {
    . "$PSScriptRoot/EveryCmdlet.ps1"
    $WarningPreference = 'SilentlyContinue'
    $arguments['Export-RadioManifest'] = @{ Path = "$TestDrive/found.csv" }
    $arguments['Set-DpaStartup'] = @{ Clear = $true }

    function Import-Sheet { $args | Set-Content "$TestDrive/sheet.csv"; Import-RadioManifest "$TestDrive/sheet.csv" }

    # Every cmdlet that takes a port or rows from the pipeline, but for those that only listen, close or show.
    $withDevice = Get-Command -Module RadioTools |
        Where-Object { $_.Parameters.Port -or $_.Name -eq 'Invoke-RadioProvisioning' } |
        Where-Object Name -NotIn 'Close-RadioPort', 'Receive-RadioMessage', 'Export-RadioReport'

    # The simulator and the Node and Address cells of a row that the cmdlet can take.
    function Get-Place($Command) {
        $takes = $Command.Parameters
        $takesNode = $takes.Node -or $takes.Target -or $Command.Noun -in 'RadioManifest', 'RadioProvisioning'
        switch -Wildcard ($Command.Noun) {
            'Wavecard*' { 'wavecard', ($takes.Address ? ',051606304A44' : ','); break }
            'NivisBoard' { 'nivis-board', ','; break }
            'NivisChannel' { 'nivis-modem', ','; break }
            'Nivis*' { 'nivis-board', ','; break }
            'Hart*' { 'hart', ','; break }
            'Avisaro*' { 'avisaro', ','; break }
            default { 'dpa', ($takesNode ? '2,' : '0,') }
        }
    }

    function Get-Complaint($Call) {
        "$($Call.Errors) $($Call.Results.Problems) $(($Call.Results | Where-Object Result -EQ Failed).Message)"
    }
}

Describe 'The gate' {
    AfterEach { Reset-Radio }

    It 'keeps every cmdlet from a row of another network' {
        $faults = foreach ($command in $withDevice | Where-Object Noun -NotLike 'Avisaro*') {
            Reset-Radio
            $radio, $place = Get-Place $command
            $other = @{ dpa = '8100B000'; wavecard = '011804C00099'; hart = '001B1EF981000099' }[$radio]
            $other ??= '0022FF0000020099'
            $null = Open-RadioPort "sim://$radio"
            $lines = 'Name,Port,Node,Address,Identity', "Hub,sim://$radio,,,$other", "Door,sim://$radio,$place,"
            $row = Import-Sheet @lines | Where-Object Name -EQ Door

            $call = Invoke-Piped $row $command
            $isRefused = (Get-Complaint $call) -match "in the place of $other|$other was expected"
            $results = $call.Results | Where-Object { ($_.Result ?? $_.Status) -notin 'Failed', 'NotChecked' }
            $reached = $call.Sent -match 'node 2\b|05 ?16 ?06 ?30 ?4A ?44'
            if (-not $isRefused -or $results -or $reached -or (Get-RadioSimulator).Writes) {
                "$command gave '$results' $(Get-Complaint $call) $reached"
            }
        }
        $withDevice.Count | Should -BeGreaterThan 40
        $faults | Should -BeNullOrEmpty
    }

    It 'keeps every cmdlet from a DPA device that is not its row''s' {
        $faults = foreach ($command in $withDevice | Where-Object { (Get-Place $_)[0] -eq 'dpa' }) {
            Reset-Radio
            $null = Open-RadioPort sim://dpa
            $row = Import-Sheet 'Name,Port,Node,Address,Identity' "Door,sim://dpa,$((Get-Place $command)[1]),8100FFFF"
            $complaint = Get-Complaint (Invoke-Piped $row $command)
            if ($complaint -notmatch '8100FFFF' -or (Get-RadioSimulator).Writes) { "$command gave $complaint" }
        }
        $faults | Should -BeNullOrEmpty
    }

    It 'lets no cmdlet change a device twice, and has each tell of two rows that are one device' {
        $faults = foreach ($command in $withDevice) {
            $radio, $place = Get-Place $command
            $rows = Import-Sheet 'Name,Port,Node,Address' "Door,sim://$radio,$place" "Hall,sim://$radio,$place"
            $door = Import-Sheet 'Name,Port,Node,Address' "Door,sim://$radio,$place"
            $once, $twice, $twins = foreach ($piped in $door, @($door, $door), $rows) {
                Reset-Radio
                $null = Open-RadioPort "sim://$radio"
                Remove-Item "$TestDrive/node.iqrfbkp" -ErrorAction Ignore
                Invoke-Piped $piped $command
            }

            # Provisioning reads each row, writes what still differs, and warns of the twins.
            if ($command.Noun -eq 'RadioProvisioning') { continue }
            if ((Get-Complaint $twins) -notmatch 'are one device') { "$command did not tell: $(Get-Complaint $twins)" }
            $changes = $command.Parameters.WhatIf -and $command.Verb -ne 'Get'
            if ($changes -and $twice.Sent.Count -ne $once.Sent.Count) { "$command acted twice on one row" }
            if ($changes -and $twins.Sent.Count -gt $once.Sent.Count) { "$command acted twice on two rows" }
        }
        $faults | Should -BeNullOrEmpty
    }

    It 'finds the network in a row that came through <Kind>' -ForEach @(
        @{ Kind = 'a CSV'; Copy = { $input | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Kind = 'JSON'; Copy = { $input | ConvertTo-Json | ConvertFrom-Json } }
        @{ Kind = 'a health check'; Copy = { $input | Test-RadioHealth } }
    ) {
        $name = 'sim://dpa?moduleId=8100B000'
        $port = Open-RadioPort $name
        $door = (Import-Sheet 'Name,Port,Node,Identity' "Gw,$name,0,8100A000" "Door,$name,1,")[1] | & $Copy
        { $door | Set-RadioConfiguration @{ TxPower = 1 } } | Should -Throw '*another network*'
        { $door | Restart-DpaNode -Port $port } | Should -Throw '*another network*'
        { $door | New-DpaRequest -Peripheral LEDR -Command Pulse | Send-DpaRequest } | Should -Throw '*another network*'
        ($door | Test-RadioHealth).Status | Should -Be NotChecked
    }

    It 'asks for the network once, and checks the nodes of a reading off the air' {
        $null = Open-RadioPort sim://dpa | Export-RadioManifest "$TestDrive/all.csv"
        $nodes = Import-RadioManifest "$TestDrive/all.csv" | Where-Object Node
        $sent = (Invoke-Piped $nodes (Get-Command Get-DpaPeripheral)).Sent
        @($sent -match 'OS\.Read\b').Count | Should -Be 1
    }

    It 'refuses a node whose identity could not be read, unless it is to be removed' {
        $null = Open-RadioPort 'sim://dpa?unreachable=2'
        $row = Import-Sheet 'Name,Port,Node,Identity' 'Door,sim://dpa?unreachable=2,2,8100FFFF'
        $call = Invoke-Piped $row (Get-Command Send-DpaRequest)
        "$($call.Errors)" | Should -BeLike '*could not be checked for identity 8100FFFF*'
        $call.Sent -match 'LEDR' | Should -BeNullOrEmpty
        ($row | Remove-DpaNode -Confirm:$false).RemovedAtCoordinator | Should -BeTrue
    }

    It 'blames the node that failed, whatever its row is called' {
        $rows = Import-Sheet 'Name,Port,Node,TxPower' 'Spare for node 5,sim://dpa?unreachable=3,3,2'
        $null = $rows | Invoke-RadioProvisioning -ErrorAction SilentlyContinue -ErrorVariable failed
        $failed.CategoryInfo.TargetName | Should -Be 'node 3 of sim://dpa?unreachable=3'
    }

    It 'passes no row on the answer of another' {
        $rows = Import-Sheet 'Name,Port,Node' 'Hall,sim://dpa,' 'Gw,sim://dpa,0' 'Door,sim://dpa,1' 'Roof,sim://dpa,1'
        $expected = 'Hall NotChecked', 'Gw Healthy', 'Door NotChecked', 'Roof NotChecked'
        $rows | Test-RadioHealth | ForEach-Object { "$($_.DeviceName) $($_.Status)" } | Should -Be $expected
        Test-RadioHealth -Path "$TestDrive/sheet.csv" | ForEach-Object { "$($_.Name) $($_.Status)" } |
            Should -Be $expected
        (Invoke-RadioAcceptance "$TestDrive/sheet.csv" -Count 1 | Where-Object Result -EQ Failed).DeviceName |
            Should -Be Hall, Door, Roof
    }

    It 'does not take a blank row for another row''s radio, when it comes alone as <Kind>' -ForEach @(
        @{ Kind = 'it was imported'; Copy = { $input } }
        @{ Kind = 'a CSV'; Copy = { $input | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Kind = 'JSON'; Copy = { $input | ConvertTo-Json | ConvertFrom-Json } }
    ) {
        $null = Open-RadioPort sim://dpa, sim://wavecard
        $lines = 'Gw,sim://dpa,0,', 'Hall,sim://dpa,,2', 'Card,sim://wavecard,,', 'Fridge,sim://wavecard,,'
        $rows = Import-Sheet 'Name,Port,Node,TxPower' @lines | & $Copy
        foreach ($row in $rows[1, 3]) {
            ($row | Test-RadioHealth).Status | Should -Be NotChecked
            ($row | Invoke-RadioProvisioning -ErrorAction Ignore).Error | Should -BeLike '*are one device*'
            { $row | Get-RadioInfo } | Should -Throw '*are one device*'
        }
        ($rows[1] | Invoke-RadioAcceptance -Count 1).Message | Should -BeLike '*are one device*'
        { $rows[1] | Set-RadioConfiguration @{ TxPower = 2 } } | Should -Throw '*are one device*'
        (Get-RadioSimulator).Writes | Should -Be 0, 0
    }

    It 'works on the row that names the radio on the cable, wherever the blank rows stand' {
        $null = Open-RadioPort sim://dpa
        $rows = Import-Sheet 'Name,Port,Node,TxPower' 'Hall,sim://dpa,,3' 'Gw,sim://dpa,0,7' 'Roof,sim://dpa,,4'
        ($rows | Get-RadioInfo -ErrorAction Ignore).DeviceName | Should -Be Gw
        (Invoke-RadioProvisioning "$TestDrive/sheet.csv" -BatchSize 1 -ErrorAction Ignore).Status |
            Should -Be Failed, Unchanged, Failed
        (Get-RadioSimulator).Writes | Should -Be 0
    }

    It 'still refuses a blank row that was saved to a file of its own' {
        $rows = Import-Sheet 'Name,Port,Node' 'Gw,sim://dpa,0' 'Hall,sim://dpa,'
        $rows[1] | Export-Csv "$TestDrive/hall.csv"
        (Test-RadioHealth -Path "$TestDrive/hall.csv").Status | Should -Be NotChecked
    }

    It 'exports a refused row so that it is refused again' {
        $other = 'sim://dpa?moduleId=8100B000'
        $lines = "Hub,$other,0,8100A000", "Door,$other,1,", 'Gw,sim://dpa,0,', 'Hall,sim://dpa,,'
        $rows = Import-Sheet 'Name,Port,Node,Identity' @lines | Where-Object Name -NE Hub
        $null = $rows | Export-RadioManifest "$TestDrive/found.csv" -ErrorAction Ignore
        Test-RadioHealth -Path "$TestDrive/found.csv" | ForEach-Object { "$($_.Name) $($_.Status)" } |
            Should -Be 'Door NotChecked', 'Gw Healthy', 'Hall NotChecked'
    }

    It 'restarts a log once for all its readings, however they name their meter' {
        $null = Open-RadioPort sim://wavecard
        $readings = Get-WavecardReading 051606304A44 -Log -Count 6
        @($readings | Restart-WavecardLog -Confirm:$false).Count | Should -Be 1
        @($readings.RadioAddress | Restart-WavecardLog -Confirm:$false).Count | Should -Be 1
        @(Restart-WavecardLog $readings.RadioAddress -Confirm:$false).Count | Should -Be 1
    }

    It 'takes each piped request and value as work of its own, and reads as often as it is asked' {
        $null = Open-RadioPort sim://dpa, sim://wavecard
        $pulse = New-DpaRequest 1 LEDR Pulse
        @($pulse, $pulse | Send-DpaRequest).Count | Should -Be 2
        $node = Get-DpaNode 1
        @($node, $node | Send-DpaRequest -Peripheral OS -Command Read).Count | Should -Be 2
        $values = 'Name,Value', 'TxPower,11', 'WakeupLength,900' | ConvertFrom-Csv
        ($values | Set-WavecardParameter).Value | Should -Be 11, 900
    }

    It 'does not take a piped value that fits no parameter for the radio on the cable' {
        $port = Open-RadioPort sim://dpa
        { 3 | Set-RadioConfiguration @{ TxPower = 1 } -Port $port } | Should -Throw '*fits none of its parameters*'
    }
}
