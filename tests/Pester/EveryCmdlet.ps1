# Dot-sourced by the tests that pipe a device into every cmdlet.
. "$PSScriptRoot/Common.ps1"

# What a cmdlet needs besides its target. A new cmdlet with a mandatory parameter gets a row here.
$arguments = @{
    'Backup-DpaNetwork'       = @{ Path = "$TestDrive/node.iqrfbkp" }
    'Confirm-WavecardAlarm'   = @{ AlarmBits = 1 }
    'Export-NivisPublisher'   = @{ Path = "$TestDrive/publishers.conf" }
    'Import-NivisPublisher'   = @{ Path = "$TestDrive/publishers.conf" }
    'Invoke-DpaFrc'           = @{ Command = 'Temperature' }
    'Invoke-NivisReadData'    = @{ Attribute = 1 }
    'Invoke-NivisWriteData'   = @{ Value = @{ 1 = 2 } }
    'Invoke-RadioAcceptance'  = @{ Count = 1 }
    'Invoke-WavecardPolling'  = @{ Data = '01' }
    'Measure-DpaChannel'      = @{ Channel = 1 }
    'New-DpaRequest'          = @{ Peripheral = 'LEDR'; Command = 'Pulse' }
    'Open-AvisaroSocket'      = @{ Address = '127.0.0.1'; RemotePort = 9 }
    'Close-AvisaroSocket'     = @{ Handle = 101 }
    'Read-DpaMemory'          = @{ Memory = 'RAM'; Address = 0; Length = 1 }
    'Receive-AvisaroData'     = @{ Handle = 101 }
    'Restore-DpaNetwork'      = @{ Path = "$TestDrive/all.iqrfbkp" }
    'Send-AvisaroCommand'     = @{ Command = 'DIR' }
    'Send-AvisaroData'        = @{ Handle = 101; Text = 'a' }
    'Send-AvisaroPacket'      = @{ Command = 0x84 }
    'Send-DpaRequest'         = @{ Peripheral = 'LEDR'; Command = 'Pulse' }
    'Send-NivisCommand'       = @{ Command = 'MaxUartSpeed' }
    'Send-WavecardBroadcast'  = @{ Data = '20' }
    'Send-WavecardFrame'      = @{ Data = '20' }
    'Send-WavecardRequest'    = @{ Command = 'REQ_FIRMWARE_VERSION' }
    'Set-DpaStartup'          = @{ Node = 1; Clear = $true }
    'Set-NivisChannel'        = @{ Attribute = 1; Value = 2 }
    'Set-RadioConfiguration'  = @{ Setting = @{ TxPower = 2 } }
    'Set-WavecardParameter'   = @{ Name = 'TxPower'; Value = 11 }
    'Test-RadioConfiguration' = @{ Setting = @{ TxPower = 2 } }
    'Test-RadioLink'          = @{ Count = 1 }
    'Update-DpaFirmware'      = @{ Path = "$TestDrive/idle.hex" }
    'Write-DpaMemory'         = @{ Memory = 'RAM'; Address = 0; Data = '01' }
}

Set-Content "$TestDrive/idle.hex" ':06744000640003100800C7', ':00000001FF'

# Gives the frames that were sent, the results and the errors of one call.
function Invoke-Piped($Device, $Command) {
    $options = ($arguments[$Command.Name] ?? @{}).Clone()
    if ($Command.Parameters.Confirm) { $options.Confirm = $false }
    $all = try { $Device | & $Command @options -Verbose -ErrorAction Continue *>&1 } catch { $_ }
    @{
        Sent    = @($all | Where-Object { $_ -is [Management.Automation.VerboseRecord] -and $_ -match ' TX ' })
        Errors  = @($all | Where-Object { $_ -is [Management.Automation.ErrorRecord] })
        Results = @($all | Where-Object { $_.GetType().Namespace -like 'RadioTools*' })
    }
}
