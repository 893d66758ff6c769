# Each family's own commands, on several DPA versions.
New-Recording dpa-info dpa {
    Get-RadioInfo | Show Identity, Firmware
    Get-DpaPeripheral 1 | Measure-Object | Show Count
    Send-DpaRequest 1 LEDG Pulse | Show Node, Name, Status
    Test-RadioLink 0, 4 -Count 2 -IntervalMs 0 | Show Target, Sent, Lost
}
New-Recording dpa-cdc 'dpa?variant=cdc' {
    Get-RadioInfo | Show Identity
    Send-DpaRequest 2 OS Read | Show ModuleId
}
New-Recording dpa-configuration dpa {
    Get-RadioConfiguration ChannelA, TxPower -Node 0, 1 | Show Node, Name, Value
    $settings = [ordered] @{ TxPower = 5; RxFilter = 10 }
    Set-RadioConfiguration $settings -Node 1 | Show Node, Name, OldValue, NewValue
    Test-RadioConfiguration @{ TxPower = 5 } -Node 1, 2 -IncludeEqual | Show Node, Status
}
foreach ($version in '2.20', '3.03', '4.16') {
    $short, $radio = $version.Replace('.', ''), "dpa?version=$version&nodes=2"
    New-Recording "dpa-channel-$short" $radio {
        Set-RadioConfiguration @{ ChannelA = 10 } -Node 0, 1, 2 -Force | Show Node, NewValue
    }
    New-Recording "dpa-nodes-$short" $radio {
        Get-DpaNode | Show Node
        Get-DpaNode -Detailed | Show Node, ModuleId
        Get-DpaSensor 1, 2 -OnBoard | Show Node, Quantity, Value
        Restart-DpaNode 1 -Confirm:$false | Out-Null
        Send-DpaRequest 1 OS Read | Show ModuleId
    }
    New-Recording "dpa-bonding-$short" $radio {
        Add-DpaNode -Confirm:$false | Show Node
        Invoke-DpaDiscovery -Confirm:$false | Out-Null
        Remove-DpaNode 1 -Confirm:$false | Out-Null
        Get-DpaNode | Show Node
    }
    New-Recording "dpa-backup-$short" "dpa?version=$version&nodes=1" {
        Backup-DpaNetwork "$Scratch/network.iqrfbkp" -Node 1 | Out-Null
        Restore-DpaNetwork "$Scratch/network.iqrfbkp" -Node 1 -Confirm:$false | Out-Null
        Get-DpaNode | Show Node
    }
}
New-Recording dpa-frc 'dpa?unreachable=4' {
    Invoke-DpaFrc Ping | Show Node, Responded
    Invoke-DpaFrc AcknowledgedBroadcastBits -Argument @{ Request = New-DpaRequest 0 LEDG On } | Show Node, Responded
}
New-Recording dpa-sensors dpa {
    Get-DpaSensor 1 | Show Node, Quantity, Value
    Get-DpaSensor -Quantity Temperature -Method Frc | Show Node, Value
    Get-DpaSensor -Quantity CO2 | Show Node, Value
}
New-Recording dpa-memory 'dpa?version=3.03' {
    Write-DpaMemory 1 EEPROM 0 '01 02 03' -Confirm:$false | Out-Null
    Read-DpaMemory 1 EEPROM 0 3 | Show Data
    New-DpaRequest 1 LEDG On | Set-DpaStartup 1 -Confirm:$false | Out-Null
    Get-DpaStartup 1 | Show Name
}
New-Recording wavecard-card wavecard {
    Get-RadioInfo | Show Identity, Firmware
    Get-WavecardParameter RadioUserTimeout | Show Name, Value
    Set-WavecardParameter RadioUserTimeout 3500 | Out-Null
    Set-RadioConfiguration @{ WakeupLength = 2000 } | Show Name, OldValue, NewValue
    Get-RadioConfiguration RadioUserTimeout, WakeupLength | Show Name, Value
    Test-RadioLink -Count 2 -IntervalMs 0 | Show Sent, Lost
}
New-Recording wavecard-direct wavecard {
    Get-WavecardReading 051606304A44 -LitresPerPulse 10 | Show Value
    Get-WavecardReading 0519063028B5, 05220830067C | Show Value
    Get-WavecardDevice 052906300101 | Show Model
    Send-WavecardFrame 011804C0004F '70 01 02' | Show Data
    Test-RadioLink 051606304A44 -Count 2 -IntervalMs 0 | Show Sent, Lost
}
New-Recording wavecard-relayed wavecard {
    Get-WavecardReading 051606300301 -Via 051506300201 -LitresPerPulse 1 | Show Value
    Get-WavecardReading 0519063028B5 | Show Value
    Test-RadioLink 051606300301 -Via 051506300201 -Count 1 | Show Sent, Lost
}
New-Recording wavecard-logs wavecard {
    Get-WavecardReading 0519063028B5 -Log | Measure-Object Value -Sum | Show Count, Sum
    Get-WavecardReading 0519063028B5 -Log Long -Count 100 | Measure-Object Value -Sum | Show Count, Sum
    Get-WavecardReading 051906300302 -Via 051506300201, 051506300202 -Log Long -Count 72 | Measure-Object | Show Count
}
New-Recording wavecard-groups wavecard {
    Invoke-WavecardPolling 051606304A44, 0519063028B5 '01' | Show Address
    Invoke-WavecardPolling 0519063028B5, 052906300101 '20' -Group 2 | Show Address
    Send-WavecardBroadcast '20' | Show Address
}
New-Recording nivis-modem 'nivis-modem?period=0' {
    Get-RadioInfo | Show Model, Firmware, Dialect
    Send-NivisCommand MaxUartSpeed | Show Value
    Test-RadioLink -Count 2 -IntervalMs 0 | Show Sent, Lost
}
New-Recording nivis-hart 'nivis-modem?dialect=WirelessHart&period=0' {
    Get-RadioInfo | Show Dialect
}
New-Recording nivis-served nivis-modem {
    Get-RadioInfo | Show Role
    Set-NivisChannel 1 21.5
    Invoke-NivisReadData -Value @{ 1 = 7.5; 16 = $true } | Show Value
}
New-Recording nivis-board nivis-board {
    Get-RadioInfo | Show Role
    Invoke-NivisWriteData @{ Digital2 = $true } | Out-Null
    Invoke-NivisReadData -Attribute 1, 16, 17 | Show Value
}
New-Recording avisaro-commands avisaro {
    Get-RadioInfo | Show Model
    Send-AvisaroCommand 'ECHO hello' | Show Text
    Get-RadioConfiguration | Measure-Object | Show Count
    Test-RadioLink -Count 2 -IntervalMs 0 | Show Sent, Lost
}
New-Recording avisaro-sockets avisaro {
    Open-AvisaroSocket -Listen -LocalPort 24871 -Handle 102 | Show Handle
    Open-AvisaroSocket 127.0.0.1 24871 -Handle 103 | Show Handle
    Close-AvisaroSocket 103, 102
    Get-AvisaroSocket | Show Handle
}
New-Recording avisaro-data avisaro {
    Send-AvisaroPacket 0x84 '00 65 68 69 20' | Show Kind
    Send-AvisaroData 101 -Text 'there' | Out-Null
    Receive-AvisaroData 101 -Count 8 | Show Text
    Send-AvisaroCommand 'ECHO back' | Show Text
}
