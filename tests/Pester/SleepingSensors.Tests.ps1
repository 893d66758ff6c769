BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function New-Site([string] $Channel) {
        $port = Open-RadioPort 'sim://dpa?nodes=3&beaming=2'
        'Name,Port,Node,Identity,Sleeps,Sensors,ChannelA', "Hub,$port,0,,,,$Channel", "Hall,$port,1,,,,$Channel",
        "Store,$port,2,8100A002,yes,temperature CO2,$Channel", "Yard,$port,3,,no,,$Channel" |
            Set-Content "$TestDrive/site.csv"
        "$TestDrive/site.csv"
    }
}

Describe 'A row with Sleeps' {
    AfterEach { Reset-Radio }

    It 'is read through its repeater, from <_>' -ForEach 'Import-RadioManifest', 'Import-Csv' {
        $rows = & $_ (New-Site)
        Set-RadioSimulator -Target 2 -Value @{ Temperature = 60 }
        $readings = $rows | Where-Object Name -EQ Store | Get-DpaSensor
        $readings | ForEach-Object { "$($_.Quantity) $($_.Value) $($_.IsReadOnce) $($_.Rssi)" } |
            Should -Be 'Temperature 60 True -74', 'CO2 614 True -74', 'RSSI -74 True -74'
    }

    It 'is asleep, and its silence is no fault in a report' {
        $rows = Import-RadioManifest (New-Site)
        $health = $rows | Test-RadioHealth
        $health.Status | Should -Be Healthy, Healthy, Asleep, Healthy
        $health | Export-RadioReport "$TestDrive/site.html" | Get-Content -Raw | Should -Match 'No problems found'
    }

    It 'is told to be put online by <_>' -ForEach 'Get-RadioConfiguration', 'Restart-DpaNode' {
        $row = Import-RadioManifest (New-Site) | Where-Object Sleeps
        { $row | & $_ -ErrorAction Stop } | Should -Throw '*sleeps, so put it online*'
    }

    It 'is not accepted, and not replaced' {
        $row = Import-RadioManifest (New-Site) | Where-Object Sleeps
        ($row | Invoke-RadioAcceptance -WarningAction Ignore).Message | Should -BeLike '*sleeps, so put it online*'
        { $row | Add-DpaNode -Replace -ErrorAction Stop } | Should -Throw '*sleeps*'
    }

    It 'stops a channel move, is named when that is forced, and moves once it is online' {
        $site = New-Site -Channel 20
        $quiet = @{ ErrorAction = 'SilentlyContinue'; WarningAction = 'SilentlyContinue' }
        (Invoke-RadioProvisioning $site @quiet).Status | Should -Be Failed, Failed, Skipped, Failed
        $null = Invoke-RadioProvisioning $site -Force -WhatIf @quiet -WarningVariable warned
        "$warned" | Should -BeLike '*Node 2 does not answer, so it is left behind*'
        Set-RadioSimulator -Target 2 -Value @{ Beaming = $false }
        (Invoke-RadioProvisioning $site).Status | Should -Be Changed, Changed, Changed, Changed
    }

    It 'is written by an export, which finds the sleeping node' {
        Import-RadioManifest (New-Site) | Export-RadioManifest "$TestDrive/rows.csv" -WarningAction Ignore
        Get-RadioPort | Export-RadioManifest "$TestDrive/port.csv" -WarningAction Ignore
        $again = Import-RadioManifest "$TestDrive/rows.csv", "$TestDrive/port.csv" | Where-Object Sleeps
        $again | ForEach-Object { "$($_.Node) $($_.Identity) $($_.Sensors)" } |
            Should -Be '2 8100A002 Temperature CO2', '2 8100A002 '
    }

    It 'is refused with <Cells>' -ForEach @{ Cells = '2,maybe,' }, @{ Cells = '2,yes,Warmth' }, @{ Cells = '0,yes,' } {
        'Port,Node,Sleeps,Sensors', "sim://dpa,$Cells" | Set-Content "$TestDrive/bad.csv"
        { Import-RadioManifest "$TestDrive/bad.csv" } | Should -Throw -ErrorId 'InvalidManifest,*'
    }

    It 'is not made by a note, which keeps its name' {
        'Port,Node,# Sleeps,# Sensors', 'sim://dpa?unreachable=2,2,yes,two probes' | Set-Content "$TestDrive/notes.csv"
        $result = Import-RadioManifest "$TestDrive/notes.csv" | Test-RadioHealth
        "$($result.Status) $($result.Sensors)" | Should -Be 'Unreachable two probes'
    }
}
