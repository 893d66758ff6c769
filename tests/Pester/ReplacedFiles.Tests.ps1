BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A file that is replaced' {
    BeforeEach {
        Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        $quietly = @{ WarningVariable = 'warned'; WarningAction = 'SilentlyContinue' }
        $port = Open-RadioPort 'sim://dpa?id=kept&nodes=1'
    }

    AfterEach {
        Pop-Location
        Reset-Radio
    }

    It 'is kept by <Command>, which names the loss also under -WhatIf' -ForEach @(
        @{ Command = 'Export-RadioManifest'; File = 'a.csv'; Loss = '*UserKey of Door*' }
        @{ Command = 'Export-RadioReport'; File = 'a.csv'; Loss = '*no report*' }
        @{ Command = 'Backup-DpaNetwork'; File = 'a.csv'; Loss = '*no backup*' }
        @{ Command = 'Get-RadioConfiguration'; File = 'a.psd1'; Loss = '*UserKey*' }
    ) {
        $text = $File -eq 'a.csv' ? "Name,Port,Node,UserKey`nDoor,$($port.Name),1,pump" : "@{ UserKey = 'pump' }"
        Set-Content $File $text -NoNewline

        $null = & $Command -Path $File -Port $port -WhatIf @quietly
        "$warned" | Should -BeLike $Loss
        (Get-ChildItem).Name | Should -Be $File

        $null = & $Command -Path $File -Port $port @quietly
        "$warned" | Should -BeLike $Loss
        Get-Content a.old1.* -Raw | Should -BeExactly $text

        $null = & $Command -Path $File -Port $port @quietly
        $warned | Should -BeNullOrEmpty
        Get-ChildItem | Should -HaveCount 2
    }
}

Describe 'A row' {
    AfterEach { Reset-Radio }

    It 'takes a statement with no output for a blank' {
        $row = [pscustomobject] @{ Port = 'sim://dpa'; Node = 1; TxPower = $(if ($false) { 20 }) }
        ($row | Invoke-RadioProvisioning).Status | Should -Be Unchanged
    }

    It 'of an exported repeater is unchanged' {
        $null = Open-RadioPort 'sim://wavecard?id=relay'
        $null = Get-WavecardDevice 051506300201 | Export-RadioManifest "$TestDrive/relay.csv" -ErrorAction Stop -WarningAction Ignore
        (Invoke-RadioProvisioning "$TestDrive/relay.csv").Status | Should -Be Unchanged
    }

    It 'is missed when an empty journal is rolled back' {
        $journal = New-Item "$TestDrive/empty.jsonl"
        "$(Invoke-RadioProvisioning -Rollback -JournalPath $journal 3>&1)" | Should -BeLike '*holds no change*'
    }
}
