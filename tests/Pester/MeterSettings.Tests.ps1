BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $near = '0519063028B5'
    $far = '051906300302'
    $repeaters = '051506300201', '051506300202'
}

Describe 'The settings of a meter' {
    BeforeEach {
        $simulator = Start-RadioSimulator wavecard
        $port = Open-RadioPort $simulator.Endpoint
    }
    AfterEach { Reset-Radio }

    It 'are tested and set along a route that was found' {
        Set-RadioSimulator -Target $far -Value @{ Clock = (Get-Date).AddHours(-3) }
        $meter = Find-WavecardRoute $far -Repeater $repeaters
        $wanted = @{ Clock = 'Now'; LowThresholdA = -10.125 }
        ($meter | Test-RadioConfiguration -Setting $wanted).Status | Should -Be Drift, Drift
        ($meter | Set-RadioConfiguration -Setting $wanted).Status | Should -Be Changed, Changed
        $meter | Test-RadioConfiguration -Setting $wanted -Quiet | Should -BeTrue
        ($meter | Get-RadioConfiguration LowThresholdA).Value | Should -Be -10.125
    }

    It 'leave a clock alone that is within its tolerance' {
        Set-RadioSimulator -Target $near -Value @{ Clock = (Get-Date).AddMinutes(61) }
        Set-RadioConfiguration -Address $near -Setting @{ Clock = 'Now+1h' } | Should -BeNullOrEmpty
        $simulator.Writes | Should -Be 0
    }

    It 'count only once they are read back' {
        Set-RadioSimulator -Target $near -Value @{ IgnoresWrites = $true }
        { Set-RadioConfiguration -Address $near -Setting @{ HighThresholdA = 30 } } |
            Should -Throw -ErrorId 'VerifyFailed*'
    }

    It 'erase a log only with -Force' {
        { Set-RadioConfiguration -Address $near -Setting @{ LogPeriod = '15m' } } | Should -Throw '*erases*-Force*'
        Get-SimulatedState Records $near | Should -Be 200
        $change = Set-RadioConfiguration -Address $near -Setting @{ LogPeriod = '15m' } -Force 3>$null
        $change.NewValue | Should -Be 900000
        Get-SimulatedState Records $near | Should -Be 0
    }

    It 'choose the meters of a selective poll' {
        $null = Set-RadioConfiguration -Address $near -Setting @{ PollingGroup = 7 }
        $answers = Invoke-WavecardPolling $near, 052906300101 -Data '20' -Group 7 -ErrorAction SilentlyContinue
        ($answers | Where-Object Responded).Address | Should -Be $near
    }

    It 'make a meter deaf only with -Force, and are read back even then' {
        $slow = @{ Address = $near; Setting = @{ WakeupPeriod = 5000; BatteryAlarm = $true } }
        { Set-RadioConfiguration @slow } | Should -Throw '*deaf to this card*-Force*'
        $simulator.Writes | Should -Be 0
        (Set-RadioConfiguration @slow -Force 3>$null).Status | Should -Be Changed, Changed
        (Get-WavecardParameter WakeupLength).Value | Should -Be 1100
    }

    It 'are provisioned from a manifest, and rolled back from its journal' {
        Set-RadioSimulator -Target $far -Value @{ Clock = (Get-Date).AddHours(-3) }
        $null = Set-RadioConfiguration -Address $near -Setting @{ HighThresholdA = 10.125 }
        $port | Close-RadioPort
        @(
            'Name,Port,Address,Via,Clock,HighThresholdA,BatteryAlarm,AlarmRecipient'
            "Hall,$($simulator.Endpoint),$near,,,30,,"
            "Fridge,$($simulator.Endpoint),$far,$($repeaters -join ';'),Now,8,yes,ThisCard"
        ) | Set-Content "$TestDrive/meters.csv"
        $run = @{ Path = "$TestDrive/meters.csv"; JournalPath = "$TestDrive/meters.jsonl"; Confirm = $false }
        (Invoke-RadioProvisioning @run).Status | Should -Be Changed, Changed
        (Invoke-RadioProvisioning @run).Status | Should -Be Unchanged, Unchanged
        (Invoke-RadioProvisioning @run -Rollback).Status | Should -Be Changed, Changed

        $null = Open-RadioPort $simulator.Endpoint
        (Get-RadioConfiguration HighThresholdA -Address $near).Value | Should -Be 10.125
        $old = @{ Clock = 'Now-3h'; HighThresholdA = 26; BatteryAlarm = $false; AlarmRecipient = '010A030000BD' }
        Test-RadioConfiguration -Address $far -Via $repeaters -Setting $old | Where-Object Status -NE Equal |
            Should -BeNullOrEmpty
    }
}
