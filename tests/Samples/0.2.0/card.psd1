@{
    FormatVersion = 1
    Protocol = 'Wavecard'
    AwakeningPeriod = 1000
    WakeupType = 'Long'
    WakeupLength = 2500
    PollingGroup = 0
    RadioAcknowledge = $true
    RelayRouteStatus = $false
    PollingRoute = @('051606304A44', '0519063028B5')
    GroupNumber = 0
    PollingTime = 1000
    RadioUserTimeout = 2000
    ExchangeStatus = 0
    SwitchModeStatus = $true
    MulticastGroup = 255
    BcstReceptionTimeout = 6000
    PhysicalMode = '868MHzHopping9600'
    TxPower = 14
    Autocorrection = $true
    UartBaudRate = 9600
}
