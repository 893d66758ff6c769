BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A drive that holds no files' {
    BeforeEach { Push-Location Env: }

    AfterEach {
        Pop-Location
        Get-RadioPort | Close-RadioPort
    }

    It 'is refused before a stream gives up its data' {
        $port = Open-RadioPort sim://avisaro
        { Receive-AvisaroData 101 -Path log.bin -ErrorAction Stop } | Should -Throw '*Environment provider*'
        $port.Statistics.FramesSent | Should -Be 0
    }

    It 'is refused for a profile' {
        $null = Open-RadioPort sim://wavecard
        { Get-RadioConfiguration -Path card.psd1 -ErrorAction Stop } | Should -Throw '*Environment provider*'
    }

    It 'may be the current one where paths are full and rows are piped' {
        $profilePath = Join-Path $TestDrive card.psd1
        Set-Content $profilePath '@{ TxPower = 11 }'
        $row = [pscustomobject] @{ Name = 'Card'; Port = 'sim://wavecard'; Profile = $profilePath }
        $result = $row | Invoke-RadioProvisioning -JournalPath (Join-Path $TestDrive run.jsonl)
        $result.Status | Should -Be Changed
    }
}
