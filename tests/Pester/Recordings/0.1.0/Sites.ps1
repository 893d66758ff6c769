# Acceptance, provisioning and reports: the examples of release 0.1.0, and each family's suite.
foreach ($family in 'wavecard', 'dpa', 'nivis-modem', 'nivis-board', 'avisaro') {
    New-Recording "accept-$family" $family {
        $Port | Invoke-RadioAcceptance -Firmware '4.*' -Count 3 | Show Check, Passed
    }
}
New-Recording accept-dpa-node dpa {
    $Port | Invoke-RadioAcceptance -Node 1 -Firmware '4.*' -Count 3 | Show Check, Passed
}
New-Recording accept-dpa-limits dpa {
    $Port | Invoke-RadioAcceptance -Node 0, 1 -Firmware '4.*' -MaxLossPercent 2 -MaxLatencyMs 500 -OutputPath hall.xml |
        Show Check, Passed
}
New-Recording accept-card-to-file wavecard {
    $Port | Invoke-RadioAcceptance -Firmware '4.*' -OutputPath card.xml | Show Check, Passed
}
New-Recording accept-board-attributes nivis-board {
    $Port | Invoke-RadioAcceptance -Attribute 1, 16 -OutputPath board.xml | Show Check, Passed
}
New-Recording provision-card wavecard {
    @{ Port = $Port.Name; TxPower = 11 } | Invoke-RadioProvisioning | Show Status, Changes.NewValue
}
New-Recording provision-card-journal wavecard {
    'Name,Port,Protocol,Identity,TxPower,WakeupLength', "Pump house,$($Port.Name),Wavecard,011804C00001,9.7,2100" |
        Set-Content fleet.csv
    Invoke-RadioProvisioning fleet.csv -WhatIf | Show Name, Status
    Invoke-RadioProvisioning fleet.csv -JournalPath fleet.jsonl | Show Name, Status, Changes.Name, Changes.NewValue
    Invoke-RadioProvisioning -Rollback -JournalPath fleet.jsonl | Show Name, Status, Changes.Name, Changes.NewValue
}
New-Recording provision-nodes dpa {
    'Name,Port,Node,TxPower', "Gateway,$($Port.Name),0,6", "Door,$($Port.Name),1,4", "Gate,$($Port.Name),2,4" |
        Set-Content yard.csv
    Invoke-RadioProvisioning yard.csv | Show Name, Status, Changes.NewValue
}
New-Recording provision-nodes-journal dpa {
    Get-RadioConfiguration -Node 1 -Path node.psd1 | Out-Null
    'Name,Port,Node,Identity,Profile,TxPower', "Hall,$($Port.Name),1,8100A001,node.psd1,4", "Gate,$($Port.Name),2,,,5" |
        Set-Content fleet.csv
    Invoke-RadioProvisioning fleet.csv -WhatIf | Show Name, Status
    Invoke-RadioProvisioning fleet.csv -JournalPath fleet.jsonl | Show Name, Status, Changes.NewValue
    Invoke-RadioProvisioning -Rollback -JournalPath fleet.jsonl | Show Name, Status, Changes.NewValue
}
New-Recording profile-nodes dpa {
    Get-RadioConfiguration -Node 1 -Path node.psd1 | Out-Null
    Test-RadioConfiguration @{ TxPower = 5 } -Node 2, 3 | Show Node, Name, Actual, Status
    Set-RadioConfiguration node.psd1 -Setting @{ TxPower = 5 } -Node 2, 3 | Show Node, Name, NewValue, Status
}
New-Recording profile-card wavecard {
    Get-RadioConfiguration -Path reference.psd1 | Out-Null
    Import-PowerShellDataFile reference.psd1 | Show WakeupLength, RadioUserTimeout
}
New-Recording report-temperatures 'dpa?nodes=20' {
    & { $Port; Get-DpaNode -Detailed; Invoke-DpaFrc Temperature } | Tee-Object -Variable results |
        Export-RadioReport site.html -Title 'Hall 2' | Out-Null
    $results | Select-Object -Skip 1 | Show Node, Responded
}
New-Recording report-air 'dpa?nodes=30' {
    & {
        $Port
        $Port | Get-DpaNode -Detailed
        $Port | Get-DpaSensor -Quantity CO2
        $Port | Test-RadioConfiguration @{ TxPower = 7 } -Node 1, 2
    } | Tee-Object -Variable results | Export-RadioReport hall.html -Title 'Hall 2' | Out-Null
    $results | Where-Object Quantity | Show Node, Value
}
