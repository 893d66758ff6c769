# The DPA examples that release 0.2.0 added for single devices, lines and gateways.
New-Recording dpa-replace 'dpa?unreachable=5' {
    Add-DpaNode 5 -Replace | Show Node, ModuleId
    Invoke-DpaDiscovery | Show BondedCount, DiscoveredCount
}
New-Recording dpa-discovery-power dpa { Invoke-DpaDiscovery -TxPower 6 | Show BondedCount, DiscoveredCount }
New-Recording dpa-autonetwork-chosen dpa {
    Invoke-DpaAutoNetwork -ModuleId '8100A007', '8100A008' | Show Node, ModuleId
}
New-Recording dpa-remove-silent 'dpa?unreachable=5' {
    Remove-DpaNode 5 -CoordinatorOnly -Confirm:$false | Show Node, RemovedAtNode, RemovedAtCoordinator
}
New-Recording dpa-restart-changed dpa {
    $changes = Set-RadioConfiguration @{ TxPower = 5 } -Node 1, 2
    $changes | Show Node, NewValue, RestartRequired
    $changes | Where-Object RestartRequired | Restart-DpaNode | Out-Null
}
New-Recording dpa-restore-node dpa {
    Backup-DpaNetwork site.iqrfbkp | Show Node, Blocks
    Get-DpaNode 2 | Restore-DpaNetwork site.iqrfbkp -Confirm:$false | Out-Null
}
New-Recording dpa-low-battery 'dpa?lowBattery=3' {
    Get-DpaNode -Detailed | Where-Object { $_.Responded -and $_.Volts -lt 2.8 } | Show Node
}
New-Recording dpa-detailed-range dpa { Get-DpaNode 1..3 -Detailed | Show Node, ModuleId, Rssi }
New-Recording dpa-sensors-of-node dpa { Get-DpaSensor 1 | Show Index, Quantity, Value }
New-Recording dpa-sensor-index dpa { Get-DpaSensor 1 -Index 2 | Show Index, Quantity, Value }
New-Recording dpa-temperatures dpa { Get-DpaSensor -Quantity Temperature | Show Node, Value }
New-Recording dpa-frc-selective dpa { Invoke-DpaFrc Temperature -Node 1, 2, 3 | Show Node, Value }
New-Recording dpa-frc-voltage 'dpa?lowBattery=3' { Invoke-DpaFrc SupplyVoltage | Where-Object Value -EQ 1 | Show Node }
New-Recording dpa-first-zone dpa {
    Get-DpaNode | Where-Object Zone -EQ 0 | Send-DpaRequest -Peripheral LEDG -Command Pulse | Show Node, Status
}
New-Recording dpa-one-setting dpa { Get-DpaNode | Get-RadioConfiguration TxPower | Show Node, Value }
New-Recording dpa-set-whatif dpa { Get-DpaNode | Set-RadioConfiguration @{ TxPower = 5 } -WhatIf | Show Node, Status }
New-Recording dpa-restart-message dpa {
    Use-Simulator { Set-RadioSimulator -Restart }
    Receive-RadioMessage -Count 1 -TimeoutMs 5000 | Show Node, Name
}
New-Recording dpa-link-coordinator dpa { Test-RadioLink | Show Sent, Lost }
New-Recording dpa-link-weak 'dpa?weak=2' { Test-RadioLink 1..3 -Count 3 | Where-Object Rssi -LT -90 | Show Node, Rssi }
New-Recording dpa-spi 'dpa?variant=spi&board=IQD-GW-02&badCrcm=0.1&busy=0.2' { Get-DpaNode | Show Node, Zone }
New-Recording dpa-gateway dpa -Open { @{ Name = (Start-RadioSimulator dpa -WebSocket 0).Endpoint } } {
    Get-RadioInfo | Show Identity, Firmware
    Use-Simulator { Set-RadioSimulator (Get-RadioSimulator) -Target gateway -Value @{ Exclusive = 200 } }
    Send-DpaRequest 0 OS Read | Show ModuleId
}

# Release 0.1 drew a random seed for an AutoNetwork, so its own traces of these did not replay on it.
New-Recording dpa-readme dpa {
    Invoke-DpaAutoNetwork | Show Node, ModuleId
    Get-DpaSensor -Quantity CO2 | Show Node, Value
}
New-Recording dpa-autonetwork 'dpa?nodes=0&unbonded=20' { Invoke-DpaAutoNetwork | Show Node, ModuleId }
