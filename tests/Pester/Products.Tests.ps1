BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A product' {
    BeforeEach {
        $port = Open-RadioPort 'sim://dpa?nodes=3&unbonded=0&nodeVersions=3:3.02'
        $port | Set-RadioSimulator -Target 3 -Value @{ Hwpid = 0x1402; HwpidVersion = 0x0103 }
        $sheet = "$TestDrive/site.csv"
    }
    AfterEach { Reset-Radio }

    It 'has one spelling in the table, the list, the sheet, a dry run and the report' {
        Set-Content "$TestDrive/idle.hex" ':06744000640003100800C7', ':00000001FF'
        $node = Get-DpaNode 3 -Detailed
        $null = Export-RadioManifest $sheet
        $null = $node | Export-RadioReport "$TestDrive/report.html"
        $texts = @(
            $node | Out-String -Width 120
            $node | Format-List | Out-String
            Get-Content $sheet, "$TestDrive/report.html" -Raw
            Update-DpaFirmware "$TestDrive/idle.hex" -Hwpid '0x1402' -WhatIf | Out-String -Width 120
        )
        $texts -match '(?s)0x1402.*0x0103' | Should -HaveCount 5
    }

    It 'fits 80 columns, and is blank where it was not read' {
        Get-DpaNode 3 -Detailed | Out-String -Width 80 | Should -Match ' 0x1402 +0x0103'
        (Get-DpaNode | Out-String), (Get-DpaNode | Format-List | Out-String) | Should -Not -Match '0x'
    }

    It 'leaves a note of its name alone, and is listed with the row''s name and notes' {
        'Name,Port,Node,# Hwpid,# Room', "Pump,$port,3,0x0005,Cellar" | Set-Content $sheet
        $row = Import-RadioManifest $sheet
        $row.Hwpid, ($row | Test-RadioHealth).Hwpid | Should -Be '0x0005', '0x0005'
        $row | Get-DpaNode -Detailed | Format-List | Out-String |
            Should -Match '(?s)DeviceName +: Pump.*HwpidNote: 0x0005.*Room: Cellar.*Hwpid +: 0x1402'
    }

    It 'is checked like an identity: <_>' -ForEach 'Hwpid', 'HwpidVersion' {
        $null = Export-RadioManifest $sheet
        $port | Set-RadioSimulator -Target 3 -Value @{ $_ = 9 }
        $row = Import-RadioManifest $sheet | Where-Object Node -EQ 3

        { $row | Restart-DpaNode -ErrorAction Stop } | Should -Throw "*$_ 0x0009*"
        ($row | Test-RadioHealth).Status | Should -Not -Be Healthy
        ($row | Invoke-RadioAcceptance -Count 1 3> $null | Where-Object Result -EQ Failed).Message |
            Should -BeLike "*$_ 0x0009*"
        (Invoke-RadioProvisioning $sheet -ErrorAction SilentlyContinue).Status |
            Should -Be Unchanged, Unchanged, Unchanged, Failed
    }
}

Describe 'A device''s own limits' {
    AfterEach { Reset-Radio }

    It 'keep a network of <_> nodes on the channels of its TR-77' -ForEach 3, 70 {
        $null = Open-RadioPort "sim://dpa?nodes=$_&tr77=$_"
        $move = @{ Setting = @{ ChannelA = 20 }; Node = 0..$_ }
        $null = Set-RadioConfiguration @move -ErrorAction SilentlyContinue -ErrorVariable errors
        "$errors" | Should -Match 'only on channels 45 to 67'
        (Get-RadioConfiguration -Name ChannelA -Node (0..$_)).Value | Select-Object -Unique | Should -Be 52
    }

    It 'hold under the -Force that a sleeping node needs' {
        $null = Open-RadioPort 'sim://dpa?nodes=3&unbonded=0&tr77=2&beaming=3'
        $move = @{ Setting = @{ ChannelA = 20 }; Force = $true; WarningAction = 'Ignore' }
        $null = Set-RadioConfiguration @move -Node 0, 1, 2 -ErrorAction SilentlyContinue -ErrorVariable errors
        "$errors" | Should -Match 'node 2 would be left behind: its own change was refused'
        (Get-RadioSimulator).Writes | Should -Be 0
        (Set-RadioConfiguration @move -Node 0, 1).Status | Should -Be Changed, Changed
    }

    It 'keep a type for Israel on its channels' {
        Open-RadioPort 'sim://dpa?nodes=0&version=4.17' | Set-RadioSimulator -Target 0 -Value @{ Israeli = $true }
        { Set-RadioConfiguration @{ ChannelA = 100 } -Force -ErrorAction Stop } | Should -Throw '*133 to 140*'
        (Set-RadioConfiguration @{ ChannelA = 135 }).NewValue | Should -Be 135
    }

    It 'do not give a new module the old one''s route on DPA <Version>' -ForEach @(
        @{ Version = '2.28'; Method = 'Auto' }, @{ Version = '3.02'; Method = 'Unicast' }
        @{ Version = '4.12'; Method = 'Frc' }
    ) {
        $first = Open-RadioPort "sim://dpa?id=old&version=$Version&unreachable=5"
        $null = Add-DpaNode 5 -Replace
        Close-RadioPort $first
        $nodes = Open-RadioPort 'sim://dpa?id=old' | Get-DpaNode -Detailed -Method $Method
        $nodes.IsDiscovered | Should -Be $true, $true, $true, $true, $false
        $nodes[4].Parent | Should -BeNullOrEmpty
    }

    It 'are named when a node with DPA 4.10 should route again' {
        $null = Open-RadioPort 'sim://dpa?nodes=2&version=4.10'
        foreach ($isOff in $true, $false) {
            $null = Set-RadioConfiguration @{ RoutingOff = $isOff } -Node 2 -WarningVariable warnings 3> $null
            "$warnings" | Should -Match 'does not route'
            Restart-DpaNode 2
        }
        (Invoke-DpaDiscovery).Undiscovered | Should -Be 2
    }
}
