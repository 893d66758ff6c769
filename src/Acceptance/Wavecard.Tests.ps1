param([hashtable] $Radio)

Describe '<Radio.Name>' {
    . "$PSScriptRoot/Common.ps1"

    It 'acknowledges a request before it answers' {
        $frames = Send-WavecardRequest REQ_FIRMWARE_VERSION -Port $port -Verbose 4>&1
        Assert-That ("$frames" -match ' RX .* Ack ACK.* RX .* RES_FIRMWARE_VERSION') 'The card answered without an ACK before it.'
    }

    It 'keeps a written setting' -Skip:(-not $Radio.AllowWrite) {
        Assert-SettingIsKept PollingTime 1100, 1200
    }
}
