@{
    RootModule           = 'src/Module/RadioTools.psm1'
    FormatsToProcess     = 'src/Module/RadioTools.Format.ps1xml'
    ModuleVersion        = '0.2.0'
    GUID                 = '4a2e0817-dc3d-4ad1-bbc5-4412bb6ef714'
    Author               = 'The RadioTools authors'
    Copyright            = 'MIT licence'
    Description          = 'Commission, provision and accept IQRF DPA, Coronis Wavecard, Nivis and Avisaro radios.'
    PowerShellVersion    = '5.1'
    CompatiblePSEditions = 'Core', 'Desktop'
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()

    # A plain list: PowerShell takes longer to evaluate one in @( ).
    CmdletsToExport      =
        'Close-RadioPort', 'ConvertFrom-RadioFrame', 'ConvertTo-RadioFrame', 'Export-RadioReport', 'Find-RadioDevice',
        'Get-RadioConfiguration', 'Get-RadioInfo', 'Get-RadioPort', 'Get-RadioSimulator', 'Import-RadioTrace',
        'Invoke-RadioAcceptance', 'Invoke-RadioProvisioning', 'Open-RadioPort', 'Receive-RadioMessage',
        'Set-RadioConfiguration', 'Set-RadioSimulator', 'Start-RadioSimulator', 'Stop-RadioSimulator',
        'Test-RadioConfiguration', 'Test-RadioHealth', 'Test-RadioLink',
        'Export-RadioManifest', 'Import-RadioManifest', 'Invoke-RadioBench', 'Get-RadioCommand', 'Get-RadioSetting',
        'Add-DpaNode', 'Backup-DpaNetwork', 'Get-DpaNode', 'Get-DpaPeripheral', 'Get-DpaSensor', 'Get-DpaStartup',
        'Invoke-DpaAutoNetwork', 'Invoke-DpaDiscovery', 'Invoke-DpaFrc', 'New-DpaRequest', 'Read-DpaMemory',
        'Remove-DpaNode', 'Restart-DpaNode', 'Restore-DpaNetwork', 'Send-DpaRequest', 'Set-DpaStartup',
        'Measure-DpaChannel', 'Repair-DpaNetwork', 'Update-DpaFirmware', 'Write-DpaMemory',
        'Confirm-WavecardAlarm', 'Get-WavecardDevice', 'Get-WavecardParameter', 'Get-WavecardReading',
        'Invoke-WavecardPolling', 'Send-WavecardBroadcast', 'Send-WavecardFrame', 'Send-WavecardRequest',
        'Find-WavecardRoute', 'Restart-WavecardLog', 'Set-WavecardParameter',
        'Get-NivisChannel', 'Invoke-NivisReadData', 'Invoke-NivisWriteData', 'Send-NivisCommand', 'Set-NivisChannel',
        'Test-NivisBoard', 'Export-NivisPublisher', 'Import-NivisPublisher', 'Get-HartDevice', 'Get-HartVariable',
        'Close-AvisaroSocket', 'Get-AvisaroSocket', 'Open-AvisaroSocket', 'Receive-AvisaroData',
        'Send-AvisaroCommand', 'Send-AvisaroData', 'Send-AvisaroPacket'

    PrivateData          = @{
        PSData = @{
            Tags = 'IQRF', 'DPA', 'Wavecard', 'Wavenis', 'Nivis', 'ISA100', 'WirelessHART', 'Avisaro', 'Serial', 'Radio'
        }
    }
}
