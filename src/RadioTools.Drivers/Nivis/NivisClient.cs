namespace RadioTools.Nivis;

/// <summary>A Nivis port plays both parts: it asks as a host or as a modem, and answers the other end.</summary>
internal sealed class NivisClient : RadioClient
{
    private readonly NivisHandshake? _handshake;

    public NivisClient(Link link)
        : base(link)
    {
        _handshake = link.Settings.Handshake == "None" ? null : new NivisHandshake(link);
        Bridge = new NivisBridge(link);
        Requests = new NivisRequests(link, _handshake, Bridge);
        Channels = new NivisChannelTable(link);
        Responder = new NivisResponder(link, Channels, Bridge);
        Modem = new NivisModem(link, Requests, Bridge);
        Stack = new NivisStack(link, Requests, Modem);
        Board = new NivisBoard(link, Requests);
        Publisher = new NivisPublisher(this);
    }

    public NivisBridge Bridge { get; }

    public NivisRequests Requests { get; }

    public NivisChannelTable Channels { get; }

    public NivisResponder Responder { get; }

    public NivisModem Modem { get; }

    public NivisStack Stack { get; }

    public NivisBoard Board { get; }

    public NivisPublisher Publisher { get; }

    public override SettingStore Settings => new NivisSettingStore(this);

    public override RadioInfo GetInfo(Job job)
    {
        using var turn = Link.Begin(job);
        string? platform;
        try
        {
            platform = (string?)Modem.Query(job, "HardwarePlatform");
        }
        catch (RadioException error) when (MayBeBoard(error))
        {
            if (!IsBoard(job))
            {
                throw;
            }

            return new NivisInfo
            {
                Port = Link.Port,
                Role = "SensorBoard",
                Model = "Sensor board",
            };
        }

        return DescribeModem(job, platform);
    }

    /// <summary>Any answer counts, and a modem NACKs this read, so one request serves both roles.</summary>
    public override Echo Ping(Job job, object? target)
    {
        RefuseTarget(target, NivisCodec.Protocol);
        return new(Board.Touch(job).ElapsedMs);
    }

    public override (string Variant, string? Identity) Probe(Job job)
    {
        using var turn = Link.Begin(job);

        // A search's short time limit suits a UART. Once polls are heard, the modem gets the time that they need.
        var isModem = false;
        try
        {
            isModem = IsModem(job);
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout && Bridge.IsPresent)
        {
            // The polls have shown a modem.
        }

        if (Bridge.IsPresent)
        {
            job = job with { TimeoutMs = null };
        }
        else if (!isModem)
        {
            return (nameof(NivisDialect.Auto), null);
        }

        var identity = Job.OrDefault(() => ReadEui64(job));
        return (Modem.Dialect(job).ToString(), identity);
    }

    public override string? ReadIdentity(Job job, int? node)
    {
        using var turn = Link.Begin(job);

        // Most modems have none, so a trace that never asked is taken for one of those.
        string? identity = null;
        Link.TryPrecaution(() => identity = IsModem(job) ? ReadEui64(job) : null);
        return identity;
    }

    public override bool Intercept(RadioMessage message)
    {
        var frame = (NivisFrame)message;
        Bridge.Heard(frame);
        var isHandled = frame.Kind == Kinds.Control || (!frame.IsResponse && Responder.Answer(frame));
        Bridge.SendHeldAnswer();
        return isHandled;
    }

    public override void Connected()
    {
        Bridge.Connected();
        Requests.Connected();
        Responder.Forget();
        Channels.ForgetModem();
        _handshake?.Start();
    }

    /// <summary>False when only a read is answered. Throws when nothing is.</summary>
    private bool IsModem(Job job)
    {
        if (Job.Succeeds(() => Modem.Query(job, "FirmwareVersion")))
        {
            return true;
        }

        Board.IsThere(job);
        return false;
    }

    private string? ReadEui64(Job job) =>
        Modem.Dialect(job) == NivisDialect.Isa100 && Stack.Exists(job) ? Stack.ReadEui64(job) : null;

    private string ReadApi(Job job)
    {
        var hasStack = false;
        var hasAnswered = Job.Succeeds(() => hasStack = Stack.Exists(job));
        if (hasStack || Responder.HasHeardFullApi)
        {
            job.Warn(NivisStack.FullApiWarning);
            return "Full";
        }

        if (!hasAnswered)
        {
            job.Warn($"{Link.Settings.Name}: The modem did not say whether it runs Simple or Full API firmware.");
        }

        return hasAnswered ? "Simple" : "Unknown";
    }

    private bool MayBeBoard(RadioException error) =>
        error.ErrorId is RadioErrorId.DeviceRejected or RadioErrorId.Timeout
        && !Responder.HasHeardModem
        && !Bridge.IsPresent;

    /// <summary>A sensor board knows no API command, but it answers a read.</summary>
    private bool IsBoard(Job job) => Job.OrDefault(() => Board.IsThere(job with { RetryCount = 1 }));

    private NivisInfo DescribeModem(Job job, string? platform)
    {
        var info = new NivisInfo
        {
            Port = Link.Port,
            Model = platform,
            Firmware = (string?)Modem.Query(job, "FirmwareVersion"),
            MaxBuffer = (int?)Modem.Query(job, "MaxBuffer"),
            Dialect = Modem.Dialect(job).ToString(),
            Api = ReadApi(job),
            Interface = Bridge.IsPresent ? "Spi" : null,
        };
        if (info.Api == "Full")
        {
            Link.TryPrecaution(() => info.Identity = Stack.ReadEui64(job));
        }

        return info;
    }
}
