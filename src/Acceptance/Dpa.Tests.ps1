param([hashtable] $Radio)

Describe '<Radio.Name>' {
    . "$PSScriptRoot/Common.ps1"

    It 'refuses a request for another hardware profile' {
        $other = if ((Send-DpaRequest @device -Peripheral OS -Command Read).Hwpid -eq 1) { 2 } else { 1 }
        { Send-DpaRequest @device -Peripheral OS -Command Read -Hwpid $other } | Should -Throw '*ErrorHwpid*'
    }

    # No radio link uses this channel: it is only for the DPA service mode.
    It 'keeps a written setting' -Skip:(-not $Radio.AllowWrite) {
        Assert-SettingIsKept ServiceChannel 1, 2
    }
}
