# The examples that release 0.2.0 added for manifests, provisioning, acceptance and reports, each on one port.
New-Recording manifest-found 'dpa?mixed' {
    $Port | Export-RadioManifest found.csv | Out-Null
    Invoke-RadioProvisioning found.csv | Show Node, Identity, Status
}
New-Recording manifest-mesh 'dpa?nodes=20' {
    $Port | Export-RadioManifest site.csv | Out-Null
    Import-Csv site.csv | Show Node, Identity, TxPower
}
New-Recording manifest-meters wavecard {
    @($Port) + (Get-WavecardDevice '0519063028B5', '051606304A44') | Export-RadioManifest meters.csv | Out-Null
    Import-Csv meters.csv | Show Address, Identity
}
New-Recording manifest-as-built dpa {
    'Name,Port,Node,# Room', "Boiler,$($Port.Name),1,Cellar" | Set-Content plan.csv
    Import-RadioManifest plan.csv | Export-RadioManifest as-built.csv | Out-Null
    Import-Csv as-built.csv | Show Name, Node, Identity
}
New-Recording rows-sensors dpa {
    'Name,Port,Node,# Room', "Boiler,$($Port.Name),1,Cellar", "Tank,$($Port.Name),2,Roof" | Set-Content site.csv
    Import-RadioManifest site.csv | Get-DpaSensor | Show DeviceName, Room, Quantity, Value
}
New-Recording rows-health dpa {
    'Asset tag,Name,Owner,Port,Node', "A1,Pump,Ann,$($Port.Name),1" | Set-Content assets.csv
    Import-RadioManifest assets.csv -IgnoreUnknownColumns | Test-RadioHealth | Show Name, Node, Status
}
New-Recording provision-chosen-rows wavecard {
    '# Site,Name,Port,TxPower', "north,Pump,$($Port.Name),11", "south,Well,$($Port.Name),11" | Set-Content all.csv
    Import-RadioManifest all.csv | Where-Object Site -EQ north | Invoke-RadioProvisioning | Show Name, Status
}
New-Recording provision-batches dpa {
    $rows = 0..5 | ForEach-Object { @{ Name = "Hall $_"; Port = $Port.Name; Node = $_; TxPower = 5 } }
    $rows | Invoke-RadioProvisioning -BatchSize 2 -MaxFailures 1 -Restart | Show Name, Status, Restarted
}
New-Recording provision-again 'dpa?unreachable=1' {
    'Name,Port,Node,TxPower', "Door,$($Port.Name),1,4" | Set-Content yard.csv
    $results = Invoke-RadioProvisioning yard.csv -ErrorAction SilentlyContinue
    $results | Show Name, Status, ErrorId
    Use-Simulator { Set-RadioSimulator -Target 1 -Value @{ Reachable = $true } }
    $results | Where-Object Status -EQ Failed | Invoke-RadioProvisioning | Show Name, Status
}
New-Recording provision-password dpa {
    $password = [Net.NetworkCredential]::new('', 'pump-house-7').SecurePassword
    @{ Port = $Port.Name; AccessPassword = $password } | Invoke-RadioProvisioning | Show Status, Changes.Name
}
New-Recording provision-undo-one dpa {
    'Name,Port,Node,TxPower', "Door,$($Port.Name),1,4", "Gate,$($Port.Name),2,4" | Set-Content yard.csv
    Invoke-RadioProvisioning yard.csv -JournalPath yard.jsonl | Show Name, Status
    Invoke-RadioProvisioning -Rollback -JournalPath yard.jsonl -Name Door | Show Name, Status, Changes.NewValue
}
New-Recording provision-careful dpa {
    'Name,Port,Node,Identity,TxPower', "Hall sensor,$($Port.Name),1,8100A001,4" | Set-Content fleet.csv
    Invoke-RadioProvisioning fleet.csv -JournalPath fleet.jsonl -BatchSize 1 -MaxFailures 1 -Restart |
        Show Status, Restarted
    Invoke-RadioProvisioning -Rollback -JournalPath fleet.jsonl -Name 'Hall*' -Restart | Show Status, Restarted
}
New-Recording provision-mesh 'dpa?nodes=20' {
    $rows = 0..20 | ForEach-Object { @{ Name = "Room $_"; Port = $Port.Name; Node = $_; TxPower = 5 } }
    $rows | Invoke-RadioProvisioning | Show Name, Status, RestartRequired
}
New-Recording provision-mesh-journal 'dpa?nodes=12' {
    'Name,Port,Node,TxPower,ChannelA' | Set-Content site.csv
    0..12 | ForEach-Object { "Room $_,$($Port.Name),$_,5,25" } | Add-Content site.csv
    Invoke-RadioProvisioning site.csv -JournalPath site.jsonl | Show Name, Status, Changes.NewValue
    Invoke-RadioProvisioning -Rollback -JournalPath site.jsonl | Show Name, Status, Changes.NewValue
}

# The site guide has two ports, so each has its half of the sheet.
New-Recording site-guide-mesh 'dpa?nodes=0&unbonded=2' {
    'Name,Port,Node,Code,AccessPassword,TxPower,# Room',
    "Gateway,$($Port.Name),0,,env:SITE_KEY,6,Office",
    "Boiler,$($Port.Name),1,qzmtm7ZYDP4YAPMyNdRyvHY5pi8HqhVw6o,env:SITE_KEY,5,Cellar",
    "Tank,$($Port.Name),2,FfG618bYDP4TNz5n2AjLxHQBLryvM2sx69,env:SITE_KEY,5,Roof" | Set-Content site.csv
    $env:SITE_KEY = 'pump-house-7'
    try {
        Invoke-RadioProvisioning site.csv -WhatIf | Show Name, Status
        Invoke-RadioProvisioning site.csv -JournalPath site.jsonl -BatchSize 2 -MaxFailures 1 -Restart |
            Show Name, Status
        Invoke-DpaDiscovery | Show DiscoveredCount
        Import-RadioManifest site.csv | Export-RadioManifest as-built.csv | Out-Null
        $devices = Import-RadioManifest as-built.csv
        $devices | Test-RadioHealth | Show Name, Status
        $devices | Invoke-RadioAcceptance -Count 5 | Show Check, Passed
        $devices | Where-Object Node | Get-DpaSensor | Show Node, Quantity, Value
    }
    finally { $env:SITE_KEY = $null }
}

# A fixed time stands for the guide's Clock = Now, whose requests depend on when they are sent.
New-Recording site-guide-card wavecard {
    'Name,Port,Address,TxPower,Clock',
    "Card,$($Port.Name),,11,",
    "Cold store,$($Port.Name),0519063028B5,,2026-03-01 12:00" | Set-Content site.csv
    Invoke-RadioProvisioning site.csv -JournalPath site.jsonl -BatchSize 2 -MaxFailures 1 -Restart | Show Name, Status
    Import-RadioManifest site.csv | Export-RadioManifest as-built.csv | Out-Null
    $devices = Import-RadioManifest as-built.csv
    $devices | Test-RadioHealth | Show Name, Responded
    $devices | Invoke-RadioAcceptance -Count 5 | Show Check, Passed
    $devices | Where-Object Address | Get-WavecardReading | Show Input, Value
}
New-Recording accept-piped-nodes 'dpa?nodes=2' {
    Get-DpaNode | Invoke-RadioAcceptance -Count 5 -Assert | Show Check, Passed
}
New-Recording accept-profile wavecard {
    Get-RadioConfiguration -Path reference.psd1 | Out-Null
    $Port | Invoke-RadioAcceptance -ProfilePath reference.psd1 -Count 3 -RecordPath records.jsonl | Show Check, Passed
    Get-Content records.jsonl | ConvertFrom-Json | Show verdict, identity, firmware
}
New-Recording report-health 'dpa?nodes=20' {
    & { $Port; Test-RadioHealth; Get-DpaSensor } | Tee-Object -Variable results |
        Export-RadioReport site.html -Title 'Hall 2' | Out-Null
    $results | Where-Object Quantity | Measure-Object Value -Sum | Show Count, Sum
}
New-Recording report-manual 'dpa?nodes=30&weak=12' {
    $Port | Get-DpaNode -Detailed | Show Node, ModuleId
    $Port | Test-RadioHealth | Where-Object Status -NE Healthy | Show Node, Status
    $Port | Get-DpaSensor | Measure-Object Value -Sum | Show Count, Sum
    $Port | Test-RadioConfiguration @{ TxPower = 7 } -Node 1, 2 -IncludeEqual | Show Node, Status
    1..3 | ForEach-Object { $Port | Get-DpaSensor -Quantity CO2 | Measure-Object Value -Sum | Show Count, Sum }
}
