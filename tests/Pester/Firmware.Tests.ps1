BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $handler = "$TestDrive/idle.hex"
    Set-Content $handler ':06744000640003100800C7', ':00000001FF'
}

Describe 'Update-DpaFirmware' {
    BeforeEach { $port = Open-RadioPort 'sim://dpa?nodes=4&unbonded=0&nodeVersions=3:2.20' }
    AfterEach { Reset-Radio }

    It 'updates the piped nodes, and no other' {
        $results = Get-DpaNode 2, 3, 4 | Update-DpaFirmware $handler -Force -Confirm:$false
        $results.Status | Should -Be Updated, Skipped, Updated
        (Get-DpaNode | Update-DpaFirmware $handler -Force -WhatIf).Reason -like '*already*' | Should -HaveCount 2
    }

    It 'writes nothing under -WhatIf' {
        $output = Update-DpaFirmware $handler -Node 1, 3 -WhatIf -Verbose 4>&1
        $output.Status | Where-Object { $_ } | Should -Be WouldUpdate, Skipped
        "$output" | Should -Not -Match 'XWrite|WriteConfiguration|Restart'
    }

    It 'needs to be told which devices' {
        { Update-DpaFirmware $handler -Confirm:$false -ErrorAction Stop } | Should -Throw '*No device was named*'
    }

    It 'gives every result before the first error' {
        $results = [Collections.Generic.List[object]]::new()
        $update = { Update-DpaFirmware $handler -Node 1, 9 -Confirm:$false -ErrorAction Stop }
        { & $update | ForEach-Object { $results.Add($_) } } | Should -Throw '*not bonded*'
        $results.Status | Should -Be Updated, Failed
    }

    It 'stops after a first node that does not come back' {
        $port | Set-RadioSimulator -Target 2 -Value @{ NextCodeHangs = $true }
        $results = Update-DpaFirmware $handler -Node 2, 4 -Force -Confirm:$false -ErrorAction SilentlyContinue
        $results.Status | Should -Be Failed, Stored
    }
}
