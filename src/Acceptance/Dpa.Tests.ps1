param([hashtable] $Radio)

Describe 'A DPA device' {
    . "$PSScriptRoot/Common.ps1"

    It 'refuses a request for another hardware profile' {
        if ($Radio.RefusedOtherHwpid) { return }
        $other = if ((Send-DpaRequest @device -Peripheral OS -Command Read).Hwpid -eq 1) { 2 } else { 1 }
        { Send-DpaRequest @device -Peripheral OS -Command Read -Hwpid $other } |
            Should -Throw '*ErrorHwpid*' -ErrorId 'DeviceRejected,*'
    }

    # No radio link uses this channel: it is only for the DPA service mode.
    It 'keeps a written setting' @ifWriting {
        Assert-SettingIsKept ServiceChannel 1, 2
    }

    # A result under the port's name must not pass for the whole mesh.
    if ($null -eq $Radio.Node) {
        It 'has no node that goes untested' {
            if ($Radio.HasNodeOnCable.Invoke()) { return Set-ItResult -Skipped -Because 'The device is a node.' }
            Invoke-Precaution {
                $tested = @($Radio.TestedNodes)
                $bonded = @((Send-DpaRequest 0 Coordinator BondedNodes -Port $port).Nodes)
                $left = @($bonded | Where-Object { $_ -notin $tested })
                if ($left.Count -eq 0) { return }
                if ($left.Count -lt $bonded.Count) { return Set-Gap "Node $($left -join ', ') went untested." }
                $remedy = 'Name them with -Node, or in rows.'
                Set-Gap "Only the coordinator was tested, not its $($left.Count) node(s). $remedy"
            }
        }
    }
}
