BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A scripted handler' {
    BeforeEach { $null = Open-RadioPort sim://dpa }
    AfterEach { Reset-Radio }

    It 'has its own product, refuses with any error, and shows its own failure' {
        Set-RadioSimulator -Target 1 -Value @{ Hwpid = 0x123F; HwpidVersion = 7 } -Peripheral 0x20 -ScriptBlock {
            param($Command)
            switch ($Command) {
                1 { throw 'ErrorDataLen' }
                2 { throw 0x21 }
                3 { [RadioTools.Dpa.DpaStatus]::ErrorPcmd }
                4 { Get-Nothing }
            }
        }
        (Send-DpaRequest 1 0x20 0).Hwpid | Should -Be 0x123F
        { Send-DpaRequest 1 0x20 1 } | Should -Throw '*ErrorDataLen*'
        { Send-DpaRequest 1 0x20 2 } | Should -Throw '*user error 0x21*'
        { Send-DpaRequest 1 0x20 3 } | Should -Throw '*ErrorPcmd*'
        Get-SimulatedState ScriptError 1 | Should -BeNullOrEmpty
        { Send-DpaRequest 1 0x20 4 } | Should -Throw '*ErrorFail*'
        Get-SimulatedState ScriptError 1 | Should -BeLike '*Get-Nothing*(line 7)'
    }

    It 'answers a custom FRC, and is silent when its value does not fit' {
        Set-RadioSimulator -Target 2 -FrcCommand 0xC0 -ScriptBlock { param($Command, $Data) $Data[0] + 1 }
        (Invoke-DpaFrc 0xC0 -Data '29 00' -Node 2 -Force).Raw | Should -Be 42
        (Invoke-DpaFrc 0xC0 -Data 'FF 00' -Node 2 -Force).Responded | Should -BeFalse
        Get-SimulatedState ScriptError 2 | Should -BeLike '*0 to 255*'
        { Set-RadioSimulator -Target 2 -FrcCommand 0x80 -ScriptBlock { 1 } } | Should -Throw '*0xC0 to 0xDF*'
    }
}
