# The Wavecard, Nivis and Avisaro examples of release 0.1.0's manual and help.
New-Recording wavecard-meters wavecard {
    Get-WavecardDevice 0519063028B5, 053A08300104 | Get-WavecardReading | Show Address, Input, Value
    Get-WavecardReading 051606304A44 -Log -InputCount 1 -LitresPerPulse 10 | Measure-Object Value -Sum | Show Count, Sum
    Get-WavecardReading 051606300301 -Via 051506300201 -Log Long -Count 100 | Measure-Object Value -Sum |
        Show Count, Sum
}
New-Recording wavecard-readme wavecard {
    Get-WavecardReading 051606300301 -Via 051506300201 -LitresPerPulse 10 | Show Input, Value, Unit
}
New-Recording wavecard-thermometer wavecard { Get-WavecardReading 0519063028B5 | Show Input, Value, Unit }
New-Recording wavecard-fast-line 'wavecard?baud=38400' { Get-RadioInfo | Show Identity, Firmware } -Open {
    @{ Name = 'sim://wavecard?baud=38400'; BaudRate = 38400 }
}
New-Recording wavecard-alarm wavecard {
    Use-Simulator { Set-RadioSimulator -Target 0519063028B5 -Value @{ Alarm = 2 } }
    $alarm = Receive-RadioMessage -Count 1 -TimeoutMs 5000
    $alarm | Show Address, AlarmBits
    $alarm | Confirm-WavecardAlarm | Out-Null
}
New-Recording wavecard-parameters wavecard { Get-WavecardParameter RadioAddress, WakeupLength | Show Name, Value }
New-Recording wavecard-relayed-frame wavecard { Send-WavecardFrame 051606300301 '12' -Via 051506300201 | Show Data }
New-Recording wavecard-broadcast wavecard { Send-WavecardBroadcast '20' | Show Address, Data }
New-Recording wavecard-remote-rssi wavecard {
    Send-WavecardRequest READ_REMOTE_RSSI -Argument @{ Address = '011804C0004F' } | Show Value
}
New-Recording nivis-board-manual nivis-board {
    Invoke-NivisReadData -Attribute Analog1, Digital1 | Show Attribute, Value
    Invoke-NivisWriteData @{ Digital2 = $true } | Out-Null
    Test-NivisBoard 1, 16 | Show Name, Passed
}
New-Recording nivis-board-test nivis-board { Test-NivisBoard 1, 16 | Show Name, Passed }
New-Recording nivis-board-read nivis-board { Invoke-NivisReadData -Attribute 1, 16 | Show Attribute, Value }
New-Recording nivis-board-lost-frame nivis-board {
    Invoke-NivisReadData Analog1 | Show Value
    Use-Simulator { Set-RadioSimulator $Port -DropNext 1 }
    Invoke-NivisReadData Analog1 | Show Value
}
New-Recording nivis-hart-served 'nivis-modem?dialect=WirelessHart' {
    Invoke-NivisReadData -Value @{ 5 = 145 } | Show Attribute, Data
    146, 151, 149 | ForEach-Object { [pscustomobject] @{ Attribute = 5; Value = $_ } } | Set-NivisChannel
    Get-NivisChannel | Show Attribute, Value
}
New-Recording nivis-channels nivis-modem {
    Invoke-NivisReadData -Value @{ 1 = 7.56 } | Show Attribute, Value
    20.5, 20.75 | ForEach-Object { [pscustomobject] @{ Attribute = 1; Value = $_ } } | Set-NivisChannel
    Get-NivisChannel 1 | Show Attribute, Value
}
New-Recording nivis-uart-speed nivis-modem {
    $fastest = Send-NivisCommand MaxUartSpeed
    $fastest | Show Value
    Send-NivisCommand UpdateUartSpeed $fastest.Value | Out-Null
}
New-Recording avisaro-manual avisaro {
    Send-AvisaroData 101 -Text hallo | Receive-AvisaroData -Count 5 | Show Text
    Send-AvisaroCommand 'TIME?' | Show Command
    Get-AvisaroSocket | Show Handle, State
}
New-Recording avisaro-close avisaro {
    Close-AvisaroSocket 101
    Get-AvisaroSocket | Measure-Object | Show Count
}
New-Recording avisaro-file avisaro { 'OPEN 1 hello.txt', 'READ 1 9' | Send-AvisaroCommand | Show Text }
New-Recording avisaro-packet avisaro { Send-AvisaroPacket 0x84 '00 65 68 61 6C 6C 6F' | Show Kind }
