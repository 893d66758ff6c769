# The calls whose results the listings describe, in groups that each start with no port open. Add a call for a new type
# of result, and remove none.
Set-Content fleet.csv 'Name,Port,TxPower,# Room', 'Hall,sim://dpa?id=fleet,3,Cellar', 'Yard,sim://wavecard?id=fleet,11,'
Set-Content units.csv 'Name,Protocol,TxPower', 'Card,Wavecard,11'
Set-Content idle.hex ':06744000640003100800C7', ':00000001FF'

[ordered] @{
    'DPA'          = @(
        { Open-RadioPort 'sim://dpa?unbonded=1' -TracePath dpa.pcapng }
        { Get-RadioInfo }
        { Get-RadioSimulator }
        { Invoke-RadioAcceptance -Count 1 }
        { Test-RadioLink 1 -Count 1 }
        { Test-RadioLink 1 -Count 1 -Detailed }
        { Test-RadioHealth -Node 1 }
        { Get-RadioConfiguration TxPower -Node 1 }
        { Test-RadioConfiguration @{ TxPower = 3 } -Node 1 }
        { Set-RadioConfiguration @{ TxPower = 3 } -Node 1 }
        { Get-DpaNode 1 -Detailed }
        { Get-DpaPeripheral 1 }
        { Get-DpaSensor 1 }
        { Read-DpaMemory 1 RAM 0 4 }
        { Invoke-DpaFrc Temperature }
        { Invoke-DpaDiscovery }
        { Measure-DpaChannel 10 }
        { New-DpaRequest 1 LEDR On | ConvertTo-RadioFrame Dpa }
        { Send-DpaRequest 1 LEDR On -IncludeConfirmation }
        { Send-DpaRequest 0 Coordinator AddressingInformation }
        { Send-DpaRequest 0 Coordinator BondedNodes }
        { Send-DpaRequest 0 Coordinator Discovery '07 00' }
        { Send-DpaRequest 0 Coordinator SetDpaParams '00' }
        { Send-DpaRequest 0 Coordinator SetHops 'FF FF' }
        { Send-DpaRequest 0 Coordinator Backup '00' }
        { Send-DpaRequest 0 Coordinator BondNode '00 01' }
        { Send-DpaRequest 0 FRC Send '00 00 00' }
        { Send-DpaRequest 1 Node Read }
        { Send-DpaRequest 1 OS Read }
        { Send-DpaRequest 1 OS ReadConfiguration }
        { Send-DpaRequest 0 OS TestRfSignal '0A 05 01 00' }
        { Send-DpaRequest 1 IO Get }
        { Send-DpaRequest 1 Thermometer Read }
        { Send-DpaRequest 1 Sensor Enumerate }
        { Send-DpaRequest 1 Sensor ReadSensorsWithTypes '03 00 00 00' }
        { Send-DpaRequest 1 Explore Enumerate }
        { Send-DpaRequest 1 Explore MorePeripheralsInformation }
        { Send-DpaRequest 2 BinaryOutput Enumerate }
        { Send-DpaRequest 2 BinaryOutput SetOutput '01 00 00 00 01' }
        { Send-DpaRequest 3 Light SendCommands '00 00' }
        { Send-DpaRequest 3 Light SetVoltage '00 80' }
        { Send-DpaRequest 2 OS LoadCode '00 00 08 40 00 00 00' -Confirm:$false }
        { Backup-DpaNetwork hall.iqrfbkp -Node 0 }
        { Update-DpaFirmware idle.hex -Node 2 -Confirm:$false }
        { Restart-DpaNode 5 -SkipVerify }
        { Remove-DpaNode 5 -Confirm:$false }
        { Open-RadioPort 'sim://dpa?unrouted=4' | Repair-DpaNetwork -Confirm:$false }
    )
    'DPA 2.20'     = @(
        { Open-RadioPort 'sim://dpa?version=2.20&bridge' }
        { Send-DpaRequest 1 LEDR Get }
        { Send-DpaRequest 1 Coordinator Bridge '01 00 0A 00 FF FF' }
        { ConvertFrom-RadioFrame Dpa '00 00 06 01 FF FF' -Variant Bare }
    )
    'Wavecard'     = @(
        { Open-RadioPort sim://wavecard | Get-RadioInfo }
        { Invoke-RadioAcceptance -Count 1 }
        { Get-WavecardParameter TxPower }
        { Get-WavecardDevice 0519063028B5 }
        { Get-WavecardReading 051606300301 -Via 051506300201 }
        { Test-RadioLink 051606300301 -Via 051506300201 -Count 1 }
        { Send-WavecardRequest REQ_FIRMWARE_VERSION }
        { (Send-WavecardRequest REQ_FIRMWARE_VERSION).GetFields() }
        { Send-WavecardFrame 051606300301 '12' -Via 051506300201 }
        { Find-WavecardRoute 051606300301 -Repeater 051506300201 }
        { Restart-WavecardLog 0519063028B5 -Confirm:$false }
        { Set-RadioSimulator -Target 0519063028B5 -Value @{ Alarm = 2 }; Receive-RadioMessage -Count 1 }
    )
    'Nivis board'  = @(
        { Open-RadioPort sim://nivis-board | Get-RadioInfo }
        { Invoke-RadioAcceptance -Count 1 }
        { Invoke-NivisReadData -Attribute 1, 16 }
        { Test-NivisBoard 1 }
        { Invoke-NivisWriteData @{ Digital2 = $true } }
    )
    'Nivis modem'  = @(
        { Open-RadioPort sim://nivis-modem | Get-RadioInfo }
        { Send-NivisCommand MaxUartSpeed }
        { Set-NivisChannel 1 2; Get-NivisChannel }
    )
    'Hart'         = @(
        { Open-RadioPort sim://hart | Get-RadioInfo }
        { Get-HartDevice }
        { Get-HartVariable }
        { ConvertTo-RadioFrame Hart '02 80 00 00' }
        {
            $null = @{ Identity = '001B1EF870000001'; Code = 5; PeriodMs = 8000 } | Export-NivisPublisher site.conf
            Import-NivisPublisher site.conf
        }
    )
    'Avisaro'      = @(
        { Open-RadioPort sim://avisaro -TracePath avisaro.pcapng | Get-RadioInfo }
        { Invoke-RadioAcceptance -Count 1 }
        { Get-AvisaroSocket }
        { Send-AvisaroCommand 'OPEN 1 hello.txt' }
        { Send-AvisaroData 101 -Text hallo }
        { Receive-AvisaroData 101 -Count 5 }
        { Send-AvisaroPacket 0x84 '00 65 68 61 6C 6C 6F' }
    )
    'Bench'        = @({ Invoke-RadioBench units.csv -Simulate wavecard -PingCount 1 6>$null })
    'No open port' = @(
        { Invoke-RadioAcceptance -ErrorAction SilentlyContinue }
        { Find-RadioDevice sim://wavecard }
        { Import-RadioTrace dpa.pcapng }
        { Import-RadioManifest fleet.csv }
        { Invoke-RadioProvisioning fleet.csv }
        { try { @{ Port = 'COM1'; Protocol = 'Zigbee' } | Invoke-RadioProvisioning } catch { $_.TargetObject } }
        { Get-RadioCommand Dpa OS.Sleep }
        { Get-RadioSetting Dpa }
        { Get-RadioCommand Dpa OS.Sleep -Detailed }
        { Import-RadioTrace avisaro.pcapng | Where-Object Kind -EQ Text }
    )
}
