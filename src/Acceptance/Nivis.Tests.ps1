param([hashtable] $Radio)

Describe '<Radio.Name>' {
    . "$PSScriptRoot/Common.ps1"

    BeforeEach {
        # A board that is too broken to tell its role is still held to the board's checks.
        if (-not $Radio.ContainsKey('Info')) { $Radio.Info = Get-RadioInfo -Port $port -ErrorAction Ignore }
        $isModem = $Radio.Info.Role -eq 'Modem'

        function Assert-BoardCheck([string] $Name) {
            if ($isModem) { Set-ItResult -Skipped -Because 'the device is a modem'; return }
            if (-not $Radio.Checks) { $Radio.Checks = Test-NivisBoard $Radio.Attribute -Port $port }
            $check = $Radio.Checks | Where-Object Name -EQ $Name
            Assert-That ($check.Passed -eq $true) $check.Detail
        }
    }

    It 'runs Simple API firmware' {
        if (-not $isModem) { Set-ItResult -Skipped -Because 'the device is a sensor board'; return }
        $api = (Get-RadioInfo -Port $port).Api
        Assert-That ($api -eq 'Simple') "The modem runs $api API firmware."
    }

    It 'serves the expected attributes' { Assert-BoardCheck Answers }
    It 'repeats the message id' { Assert-BoardCheck MessageIds }
    It 'answers within 250 ms' { Assert-BoardCheck AnswerTime }
    It 'escapes the special bytes' { Assert-BoardCheck Escaping }
    It 'is silent on a bad CRC' { Assert-BoardCheck SilenceOnBadCrc }

    It 'keeps a written value' -Skip:(-not $Radio.AllowWrite) {
        if ($isModem) { Set-ItResult -Skipped -Because 'the device is a modem'; return }
        $old = Invoke-NivisReadData $Radio.Attribute[0] -Port $port
        $new = if ($old.Value -is [bool]) { -not $old.Value } elseif ($old.Value -eq 1) { 2 } else { 1 }
        try {
            $null = Invoke-NivisWriteData @{ $old.Attribute = $new } -Port $port
            $actual = (Invoke-NivisReadData $old.Attribute -Port $port).Value
            Assert-That ($actual -eq $new) "Attribute $($old.Attribute) reads back $actual after $new was written."
        }
        finally { $null = Invoke-NivisWriteData @{ $old.Attribute = $old.Data } -Port $port }
    }
}
