param([hashtable] $Radio)

Describe 'An Avisaro module' {
    . "$PSScriptRoot/Common.ps1"

    # The packet carries no data, and its handle is not open, so nothing can be sent anywhere.
    It 'refuses a closed handle, in a frame with a CRC' {
        $open = (Get-AvisaroSocket -Port $port).Handle
        $closed = (101..196 | Where-Object { $_ -notin $open })[-1]
        $refusal = { Send-AvisaroPacket 0x84 (0, $closed) -Port $port } |
            Should -Throw '*ERR_NOT_OPEN*' -ErrorId 'DeviceRejected,*' -PassThru
        Assert-That ($refusal.TargetObject.HasCrc -eq $true) 'The module answered without a CRC.'
    }

    It 'keeps a written setting' @ifWriting {
        Assert-SettingIsKept StopSequence '+-+', '-+-'
    }
}
