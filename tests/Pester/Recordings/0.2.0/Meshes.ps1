# Jobs on a whole DPA mesh: the examples of release 0.2.0, and meshes that are large enough for the plans that use FRC.
New-Recording mesh-set 'dpa?nodes=40&unbonded=0' {
    Get-DpaNode | Set-RadioConfiguration @{ TxPower = 5 } -WhatIf | Group-Object Status | Show Name, Count
    Get-DpaNode | Set-RadioConfiguration @{ TxPower = 5 } | Group-Object Status | Show Name, Count
    "Equal=$(Get-DpaNode | Test-RadioConfiguration @{ TxPower = 5 } -Method Unicast -Quiet)"
}

# The preference decides whether the first node is written alone, and so the order of the requests.
New-Recording mesh-set-continue 'dpa?nodes=12' {
    $ErrorActionPreference = 'Continue'
    Get-DpaNode | Set-RadioConfiguration @{ TxPower = 5 } | Show Node, NewValue, Status
}
New-Recording mesh-set-continue-then-stop 'dpa?nodes=12' {
    $ErrorActionPreference = $IsRecording ? 'Continue' : 'Stop'
    Get-DpaNode | Set-RadioConfiguration @{ TxPower = 5 } | Show Node, NewValue, Status
}
New-Recording mesh-set-stop-then-continue 'dpa?nodes=12' {
    $ErrorActionPreference = $IsRecording ? 'Stop' : 'Continue'
    Get-DpaNode | Set-RadioConfiguration @{ TxPower = 5 } | Show Node, NewValue, Status
}
New-Recording mesh-get 'dpa?nodes=40' {
    Get-DpaNode | Get-RadioConfiguration TxPower, RxFilter | Show Node, Name, Value
}
New-Recording mesh-drift 'dpa?nodes=40' {
    Set-RadioConfiguration @{ TxPower = 5 } -Node 7, 31 | Show Node, Status
    Get-DpaNode | Test-RadioConfiguration @{ TxPower = 7 } | Show Node, Actual, Status
}
New-Recording mesh-mixed 'dpa?nodes=20&mixed' {
    Get-DpaNode -Detailed | Show Node, ModuleId, DpaVersion
    Get-DpaNode | Set-RadioConfiguration @{ TxPower = 5 } | Show Node, Status, RestartRequired
}
New-Recording mesh-detailed 'dpa?nodes=40&unreachable=33' {
    Get-DpaNode -Detailed -ErrorAction SilentlyContinue | Show Node, Responded, ModuleId, Hwpid, DpaVersion
}
New-Recording mesh-sensors 'dpa?nodes=20' { Get-DpaSensor | Show Node, Quantity, Value }
New-Recording mesh-restart 'dpa?nodes=20' {
    Get-DpaNode | Restart-DpaNode -Confirm:$false | Out-Null
    Invoke-DpaFrc Ping | Group-Object Responded | Show Name, Count
}
New-Recording mesh-channel-move 'dpa?nodes=12' {
    Set-RadioConfiguration @{ ChannelA = 25 } -Node (0..12) | Show Node, NewValue, Status
}
New-Recording mesh-health 'dpa?nodes=30&weak=12&lowBattery=3&unreachable=25' { Test-RadioHealth | Show Node, Status }
New-Recording mesh-health-rows 'dpa?nodes=20&weak=12' {
    'Name,Port,Node' | Set-Content site.csv
    1..20 | ForEach-Object { "Room $_,$($Port.Name),$_" } | Add-Content site.csv
    Import-RadioManifest site.csv | Test-RadioHealth | Show Name, Node, Status
}
New-Recording health-faults 'dpa?weak=2&lowBattery=3&unreachable=5' {
    Test-RadioHealth | Where-Object Status -NE Healthy | Show Node, Status, Responded
}
New-Recording health-limits dpa {
    Get-DpaNode 1, 2, 3 | Test-RadioHealth -MinSignal -70 -MinVoltage 3.05 | Show Node, Status
}
New-Recording maintenance 'dpa?nodes=9&weak=2&lowBattery=3&unreachable=9&unrouted=5&twoAt=7&noise=52:40' {
    Test-RadioHealth | Where-Object Status -NE Healthy | Show Node, Status
    Add-DpaNode 9 -Replace | Show Node
    Repair-DpaNetwork -WhatIf | Show Node, Problem, Status
    Repair-DpaNetwork -Confirm:$false | Show Node, Problem, Status
    Measure-DpaChannel 20, 52 -Node 0, 4 | Show Node, Channel, Noise
}
New-Recording repair-whatif 'dpa?wrongId=1&twoAt=2&unrouted=4&prebonded=1' {
    Repair-DpaNetwork -WhatIf | Show Node, Problem, Status
}
New-Recording repair-wrong-id 'dpa?wrongId=3' { Repair-DpaNetwork -Confirm:$false | Show Node, Problem, Status }
New-Recording repair-silent-node 'dpa?prebonded=1&unreachable=5' {
    Repair-DpaNetwork -Confirm:$false | Show Node, Problem, Status
}
New-Recording survey-channels 'dpa?noise=10:300,52:40' { Measure-DpaChannel 10, 20, 52 | Show Node, Channel, Noise }
New-Recording survey-band 'dpa?noise=52:40' {
    Measure-DpaChannel (0..67) -Node 0 -DurationMs 360 | Where-Object Noise | Show Channel, Noise
}
New-Recording survey-long 'dpa?noise=52:4' {
    Get-DpaNode 4, 5 | Measure-DpaChannel 52 -DurationMs 20000 | Show Node, Noise
}
New-Recording firmware-manual 'dpa?nodes=12&nodeVersions=4:2.20' {
    Set-IdleHandler idle.hex
    Get-DpaNode | Update-DpaFirmware idle.hex -WhatIf | Show Node, Status
    Get-DpaNode | Update-DpaFirmware idle.hex -Confirm:$false | Show Node, Status
}
New-Recording firmware-one dpa {
    Set-IdleHandler idle.hex
    Update-DpaFirmware idle.hex -Node 2 -Confirm:$false | Show Node, Status, Checksum
}
New-Recording firmware-whatif 'dpa?mixed' {
    Set-IdleHandler idle.hex
    Get-DpaNode | Update-DpaFirmware idle.hex -WhatIf | Show Node, Status
}
New-Recording firmware-product 'dpa?nodes=20' {
    Set-IdleHandler idle.hex
    $product = (Get-DpaNode 2 -Detailed).Hwpid
    Update-DpaFirmware idle.hex -Hwpid $product -Confirm:$false | Show Node, Status
}
New-Recording firmware-store-first 'dpa?nodes=20' {
    Set-IdleHandler idle.hex
    $stored = Get-DpaNode | Update-DpaFirmware idle.hex -StoreOnly -Confirm:$false
    $stored | Where-Object Status -EQ Stored | Update-DpaFirmware idle.hex -Confirm:$false | Show Node, Status
}
New-Recording firmware-silent-node 'dpa?unreachable=5' {
    Set-IdleHandler idle.hex
    Get-DpaNode | Update-DpaFirmware idle.hex -Confirm:$false -ErrorAction SilentlyContinue | Show Node, Status
}
