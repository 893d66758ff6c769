# The Wavecard examples that release 0.2.0 added.
# A fixed time stands for Clock = 'Now', whose requests depend on when they are sent.
New-Recording meter-manual wavecard {
    $fridge = Find-WavecardRoute 051906300302 -Repeater 051506300201, 051506300202, 051506300203
    $fridge | Show Address, Route
    $fridge | Get-WavecardReading | Show Input, Value
    $fridge | Get-RadioConfiguration | Where-Object Name -In LogPeriod, HighAlarm | Show Name, Value
    $fridge | Set-RadioConfiguration -Setting @{ Clock = '2026-03-01 12:00' } | Show Name, Status
    $fridge | Get-WavecardReading -LogType Long | Measure-Object Value -Sum | Show Count, Sum
    $fridge | Restart-WavecardLog -Confirm:$false | Show ErasedRecords
    $fridge | Set-RadioConfiguration -Setting @{ LogPeriod = '15m' } -Force | Show Name, Status
    $alarms = [ordered] @{
        HighAlarm = $true; HighDetection = $true; DetectionPeriod = '1m'; HighThresholdA = 8; HighPeriodsA = 2
    }
    $fridge | Set-RadioConfiguration -Setting $alarms | Show Name, Status
    Use-Simulator { Set-RadioSimulator -Target $fridge.Address -Value @{ Alarm = 2 } }
    $alarm = Receive-RadioMessage -Count 1 -TimeoutMs 5000
    $alarm | Show Address, AlarmBits
    $alarm | Confirm-WavecardAlarm -Via $fridge.Route | Out-Null
}
New-Recording meter-set-clock wavecard {
    $settings = [ordered] @{ Clock = '2026-03-01 12:00'; BatteryAlarm = $true }
    Set-RadioConfiguration $settings -Address '0519063028B5' | Show Name, Status
}
New-Recording meter-clock wavecard {
    Get-RadioConfiguration Clock -Address '051906300302' -Via '051506300201', '051506300202' | Show Name
}
New-Recording meter-route wavecard {
    Find-WavecardRoute 051906300302 -Repeater 051506300203, 051506300202, 051506300201 | Get-WavecardReading |
        Show Route, Input, Value
}
New-Recording meter-silent wavecard {
    Get-WavecardReading 051606304A44, 051606300A01 -ErrorAction SilentlyContinue -ErrorVariable errors |
        Show Address, Value
    $errors[-1].Exception | Show ErrorId
}
New-Recording meter-log wavecard { Get-WavecardReading 0519063028B5 -Log | Measure-Object Value -Sum | Show Count, Sum }
New-Recording meter-log-restart wavecard {
    Get-WavecardReading 0519063028B5 -Log Long | Measure-Object Value -Sum | Show Count, Sum
    Restart-WavecardLog 0519063028B5 -Confirm:$false | Show ErasedRecords
}
New-Recording meter-device wavecard { Get-WavecardDevice 051606300301 -Via 051506300201 | Show Model, Route }
New-Recording meter-device-of-reading wavecard {
    $reading = Get-WavecardReading 051606300301 -Via 051506300201
    $reading[0] | Get-WavecardDevice | Show Model, Route
}
New-Recording meter-batteries wavecard {
    Get-WavecardReading 051606304A44, 0519063028B5 | Show RadioAddress, IsBatteryLow
}
New-Recording meter-drift wavecard {
    Test-RadioConfiguration @{ BatteryAlarm = $true } -Address '0519063028B5' | Show Name, Actual, Status
}
New-Recording meter-health wavecard {
    Test-RadioHealth -Address '051906300302' -Via '051506300201', '051506300202' | Show Address, Status
}
New-Recording meter-link wavecard {
    Test-RadioLink 051606300301 -Via 051506300201 -Count 3 -Detailed | Where-Object Sequence | Show Sequence, Responded
}
New-Recording wavecard-listen wavecard {
    Use-Simulator { Set-RadioSimulator -Target 0519063028B5 -Value @{ Alarm = 2 } }
    Receive-RadioMessage -TimeoutMs 300 | Show Name
}
New-Recording wavecard-all-parameters wavecard { Get-WavecardParameter | Show Name, Value }
New-Recording wavecard-power wavecard {
    "Equal=$(Test-RadioConfiguration @{ TxPower = 14 } -Quiet)"
    Set-WavecardParameter TxPower 11 | Out-Null
    Get-WavecardParameter TxPower | Show Value
}
New-Recording wavecard-frames wavecard {
    Send-WavecardFrame 011804C0004F -Text hallo | Show Data
    Send-WavecardFrame 011804C0004F '20' -Service | Show Data
    Send-WavecardFrame 011804C0004F '01 02' -NoReply | Out-Null
}
