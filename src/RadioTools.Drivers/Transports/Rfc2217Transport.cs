namespace RadioTools;

/// <summary>A serial server whose line is set through Telnet's COM port option.</summary>
internal sealed class Rfc2217Transport : TcpTransport
{
    private const int NegotiationLimitMs = 2000;
    private const int ReceiptLimitMs = 500;
    private const byte Binary = 0;
    private const byte SuppressGoAhead = 3;
    private const byte ComPort = 44;
    private const byte SetBaudRate = 1;
    private const byte SetDataSize = 2;
    private const byte SetParity = 3;
    private const byte SetStopSize = 4;
    private const byte SetControl = 5;
    private const byte ModemState = 7;
    private const byte FromServer = 100;

    // The values of SetControl. Each line's "off" follows its "on".
    private const byte NoFlowControl = 1;
    private const byte HardwareFlowControl = 3;
    private const byte DtrOn = 8;
    private const byte RtsOn = 11;

    private const int CtsBit = 4;
    private const int DsrBit = 5;

    /// <summary>In the order of their codes, from 1.</summary>
    private static readonly string[] Parities = ["None", "Odd", "Even", "Mark", "Space"];

    private readonly object _gate = new();
    private readonly object _sending = new();
    private TelnetFilter? _filter;
    private bool? _isAccepted;
    private bool _hasHungUp;
    private int? _confirmedRate;
    private volatile byte _modemState;

    public Rfc2217Transport(PortSettings settings)
        : base(settings) => BaudRate = settings.BaudRate;

    /// <summary>ser2net looks at the lines once a second. The rest is for the way here.</summary>
    public override int LineReportMs => 1500;

    public override void Open(ITransportListener listener)
    {
        _isAccepted = null;
        _hasHungUp = false;
        _filter = new TelnetFilter(Negotiated, Subnegotiated);
        base.Open(listener);
        try
        {
            Negotiate();
            SetUpLine();
            ExpectOldBytes();
        }
        catch (Exception error)
        {
            Close();
            if (!IsLinkFault(error))
            {
                throw;
            }

            var message =
                $"The server at {Settings.Name} closed the connection at once. "
                + "Check that no other client holds its serial port.";
            throw new RadioException(RadioErrorId.PortBusy, message, Settings.Name, error);
        }
    }

    /// <summary>Some servers never confirm a setting, so only a different answer is an error.</summary>
    public override void ChangeBaudRate(int baudRate)
    {
        Drain();
        _confirmedRate = null;
        Command(SetBaudRate, baudRate.ToBigEndian(4));
        Await(() => _confirmedRate is not null, ReceiptLimitMs, CancellationToken.None);
        if (_confirmedRate is > 0 and var rate && rate != baudRate)
        {
            var message =
                $"The server at {Settings.Name} set {rate} baud instead of {baudRate}. "
                + "Use a rate that its port supports.";
            throw RadioException.Unsupported(message);
        }

        BaudRate = baudRate;
    }

    public override void SetLine(SerialLine line, bool isAsserted) =>
        Command(SetControl, (byte)((line == SerialLine.Dtr ? DtrOn : RtsOn) + (isAsserted ? 0 : 1)));

    public override bool GetLine(SerialLine line) => _modemState.Bit(line == SerialLine.Cts ? CtsBit : DsrBit);

    protected override int Read(byte[] buffer)
    {
        try
        {
            return _filter!.Filter(buffer, base.Read(buffer));
        }
        catch (Exception error) when (IsLinkFault(error))
        {
            Signal(() => _hasHungUp = true);
            throw;
        }
    }

    protected override void Send(byte[] bytes) => SendRaw(TelnetFilter.Escape(bytes));

    private static byte[] Offer(byte option) => [TelnetFilter.Iac, TelnetFilter.Will, option];

    private static byte[] BothWays(byte option) => [.. Offer(option), TelnetFilter.Iac, TelnetFilter.Do, option];

    private void Negotiate()
    {
        SendRaw([.. BothWays(Binary), .. BothWays(SuppressGoAhead), .. Offer(ComPort)]);
        Await(() => _isAccepted is not null || _hasHungUp, NegotiationLimitMs, Opening);
        if (_isAccepted is null && _hasHungUp)
        {
            throw new IOException("the server closed the connection");
        }

        if (_isAccepted != true)
        {
            var message =
                $"The server at {Settings.Name} did not accept RFC 2217 within {NegotiationLimitMs} ms. "
                + "Turn it on there, check that its serial port is free, or use tcp://.";
            throw RadioException.Unsupported(message);
        }
    }

    private void SetUpLine()
    {
        Command(SetDataSize, (byte)Settings.DataBits);
        Command(SetParity, (byte)(1 + Array.IndexOf(Parities, Settings.Parity)));
        Command(SetStopSize, Settings.StopBits == "Two" ? (byte)2 : (byte)1);
        Command(SetControl, Settings.FlowControl == "None" ? NoFlowControl : HardwareFlowControl);
        SetLine(SerialLine.Dtr, Settings.Dtr);
        SetLine(SerialLine.Rts, Settings.Rts);
        ChangeBaudRate(BaudRate!.Value);
    }

    private void Await(Func<bool> isAnswered, int limitMs, CancellationToken token) =>
        Clock.Wait(_gate, isAnswered, Clock.Now + limitMs, mayJump: false, token);

    private void SendRaw(byte[] bytes)
    {
        lock (_sending)
        {
            base.Send(bytes);
        }
    }

    private void Command(byte command, params byte[] value) =>
        SendRaw([
            TelnetFilter.Iac,
            TelnetFilter.Begin,
            ComPort,
            command,
            .. TelnetFilter.Escape(value),
            TelnetFilter.Iac,
            TelnetFilter.End,
        ]);

    private void Negotiated(byte verb, byte option)
    {
        if (option == ComPort && verb is TelnetFilter.Do or TelnetFilter.Dont)
        {
            Signal(() => _isAccepted = verb == TelnetFilter.Do);
        }

        if (option is not (Binary or SuppressGoAhead or ComPort) && verb is TelnetFilter.Do or TelnetFilter.Will)
        {
            SendRaw([TelnetFilter.Iac, verb == TelnetFilter.Do ? TelnetFilter.Wont : TelnetFilter.Dont, option]);
        }
    }

    private void Subnegotiated(byte[] message)
    {
        if (message is [ComPort, FromServer + SetBaudRate, _, _, _, _])
        {
            Signal(() => _confirmedRate = (int)message.BigEndian(2, 4));
        }

        if (message is [ComPort, FromServer + ModemState, var state])
        {
            _modemState = state;
        }
    }

    private void Signal(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.PulseAll(_gate);
        }
    }
}
