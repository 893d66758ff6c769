# The DPA examples of release 0.1.0's manual and help.
New-Recording dpa-first-steps dpa {
    Get-RadioInfo | Show Identity, Firmware, Model
    Get-DpaNode | Send-DpaRequest -Peripheral LEDG -Command Pulse | Show Node, Status
    Send-DpaRequest 1 OS Read | Show ModuleId, SupplyVoltage
}
New-Recording dpa-arguments dpa {
    Send-DpaRequest 1 RAM Read -Argument @{ Address = 0; Length = 4 } | Show Data
    Send-DpaRequest 1 IO Set -Argument @{ Steps = @{ Port = 0; Mask = 1; Value = 1 }, @{ DelayMs = 300 } } | Show Status
    Send-DpaRequest 2 BinaryOutput SetOutput -Argument @{ Outputs = @{ 0 = $true; 1 = '5min' } } | Show Status
    Send-DpaRequest 3 Light SetVoltage -Argument @{ Millivolts = 3500 } | Show Status
    (Send-DpaRequest 1 Sensor ReadSensorsWithTypes -Argument @{ Sensors = 0, 1, 2 }).Readings | Show Quantity, Value
}
New-Recording dpa-lossy-line 'dpa?nodes=20&version=3.03&drop=0.02&seed=7' {
    Use-Simulator { Set-RadioSimulator -Target 4 -Value @{ Temperature = -5; Sensors = @{ CO2 = 1400 } } }
    Get-DpaSensor 4 | Show Quantity, Value
}
New-Recording dpa-slow-line 'dpa?baud=9600' -Open { @{ Name = 'sim://dpa?baud=9600'; BaudRate = 9600 } } {
    $Port | Get-DpaNode | Test-RadioLink -Count 20 | Show Target, Sent, Lost
    Send-DpaRequest 1 OS Read | Show ModuleId
}
New-Recording dpa-tcp 'dpa?nodes=12' { Get-DpaNode | Show Node, Zone, Parent } -Open {
    param($Radio)
    @{ Name = (Start-RadioSimulator $Radio -Tcp 0).Endpoint; Protocol = 'Dpa' }
}
New-Recording dpa-add-code dpa { Add-DpaNode 20 -Code G3h159mYDP4dTxf2GkGD5JN9y9o3wsPs6C | Show Node }
New-Recording dpa-add-discover dpa {
    $node = Add-DpaNode
    $node | Show Node
    Invoke-DpaDiscovery | Show BondedCount, DiscoveredCount
    $node | Test-RadioLink -Count 3 | Show Target, Sent, Lost
}
New-Recording dpa-remove dpa { Remove-DpaNode 5 -Confirm:$false | Show Node, RemovedAtNode, RemovedAtCoordinator }
New-Recording dpa-restart dpa {
    Restart-DpaNode 1, 2 | Out-Null
    Send-DpaRequest 2 OS Read | Show ModuleId
}
New-Recording dpa-backup-all dpa { Backup-DpaNetwork hall.iqrfbkp | Show Node, ModuleId, Blocks }
New-Recording dpa-backup-coordinator dpa { Backup-DpaNetwork hall.iqrfbkp -Node 0 | Show Node, ModuleId, Blocks }
New-Recording dpa-restore-coordinator 'dpa?nodes=0' {
    Restore-DpaNetwork "$PSScriptRoot/../../../Samples/v1/dpa-416.iqrfbkp" -Confirm:$false | Get-RadioInfo |
        Show Identity
}
New-Recording dpa-detailed dpa { Get-DpaNode -Detailed | Show Node, ModuleId, Hwpid, DpaVersion, Responded }
New-Recording dpa-peripherals dpa { Get-DpaPeripheral 3 | Show Number, Type }
New-Recording dpa-co2 dpa { Get-DpaSensor -Quantity CO2 | Show Node, Value, Unit }
New-Recording dpa-io-setup dpa { Get-DpaStartup 1 -IoSetup | Measure-Object | Show Count }
New-Recording dpa-startup 'dpa?version=3.03' {
    New-DpaRequest 1 LEDG On | Set-DpaStartup 1 | Out-Null
    Get-DpaStartup 1 | Show Name
}
New-Recording dpa-ping-full 'dpa?nodes=239&unreachable=17,80' {
    Invoke-DpaFrc Ping | Where-Object { -not $_.Responded } | Show Node
}
New-Recording dpa-acknowledged dpa {
    Invoke-DpaFrc AcknowledgedBroadcastBits -Argument @{ Request = New-DpaRequest 0 LEDG On } | Show Node, Responded
}
New-Recording dpa-bridge 'dpa?version=2.20&bridge' {
    Send-DpaRequest 1 Coordinator Bridge -Argument @{ Request = New-DpaRequest 2 LEDG Pulse } | Show Status, Inner.Name
}
New-Recording dpa-read-memory dpa { Read-DpaMemory 1 EEPROM 0 100 | Show Node, Data }
New-Recording dpa-write-text dpa {
    Write-DpaMemory 1 EEEPROM 0x100 -Text 'Pump house, east wall' | Out-Null
    Read-DpaMemory 1 EEEPROM 0x100 21 | Show Data
}
New-Recording dpa-thermometers dpa {
    Use-Simulator { Set-RadioSimulator -Target 2 -Value @{ Temperature = -5 } }
    Send-DpaRequest 1, 2, 3 Thermometer Read | Show Node, Temperature
}
New-Recording dpa-output dpa {
    Send-DpaRequest 2 BinaryOutput SetOutput -Argument @{ Outputs = @{ 0 = '5s' } } | Show Status, PreviouslyOn
}
New-Recording dpa-batch dpa {
    (New-DpaRequest 1 LEDR On), (New-DpaRequest 1 LEDG Off) | Send-DpaRequest -Batch | Show Name, Status
}
New-Recording dpa-user-peripheral dpa {
    Use-Simulator { Set-RadioSimulator -Target 1 -Peripheral 0x20 -ScriptBlock { param($Command, $Data) $Data[0] + 1 } }
    Send-DpaRequest 1 0x20 0 '41' | Show Data
}
New-Recording dpa-channel-move dpa {
    Set-RadioConfiguration @{ ChannelA = 25 } -Node (0..5) | Show Node, NewValue, Status
}
New-Recording dpa-drift dpa { Get-DpaNode | Test-RadioConfiguration @{ TxPower = 5 } | Show Node, Actual, Status }
New-Recording dpa-links dpa { Get-DpaNode | Test-RadioLink -Count 5 | Show Target, Sent, Lost }
