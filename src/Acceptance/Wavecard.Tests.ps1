param([hashtable] $Radio)

Describe 'A Wavecard' {
    . "$PSScriptRoot/Common.ps1"

    # The rest is about the card, and says nothing of a meter behind it.
    if ($Radio.Address) { return }

    It 'acknowledges a request before it answers' {
        # Each frame as its direction and its name, such as 'RX ACK', since the host sends ACKs too.
        $frames = switch -Regex -CaseSensitive (Send-WavecardRequest REQ_FIRMWARE_VERSION -Port $port -Verbose 4>&1) {
            ' (?<way>TX|RX) [0-9A-F ]+  \w+ (?<name>\w+)' { "$($Matches.way) $($Matches.name)" }
        }
        $isAnswered = "$frames" -match 'TX REQ_FIRMWARE_VERSION(?<between>.*?)RX RES_FIRMWARE_VERSION'
        $isInOrder = $isAnswered -and $Matches.between.Contains(' RX ACK ')
        Assert-That $isInOrder 'The card answered without an ACK before it.'
    }

    It 'keeps a written setting' @ifWriting {
        Assert-SettingIsKept PollingTime 1100, 1200
    }
}
