namespace RadioTools.Avisaro;

/// <summary>The module on the other end. No documented command tells its identity or firmware: both are null.</summary>
public sealed class AvisaroInfo : RadioInfo
{
    internal AvisaroInfo()
        : base(AvisaroCodec.Protocol) { }

    /// <summary>The module's own clock.</summary>
    public DateTime? Clock { get; internal set; }

    /// <summary>The module's words on its SD card.</summary>
    public string? Disk { get; internal set; }
}

/// <summary>The module's two interfaces on one port. It answers each request once, and never speaks first.</summary>
internal sealed class AvisaroClient : RadioClient
{
    public AvisaroClient(Link link)
        : base(link)
    {
        var resync = new AvisaroResync(link);
        var timing = new AvisaroAnswerTiming(link, resync);
        Synchronizer = new AvisaroSynchronizer(link, resync, timing);
        Packets = new AvisaroPackets(link, Synchronizer, resync, timing);
        Terminal = new AvisaroTerminal(link, Synchronizer);
    }

    public AvisaroSynchronizer Synchronizer { get; }

    public AvisaroPackets Packets { get; }

    public AvisaroTerminal Terminal { get; }

    public override SettingStore Settings => new AvisaroSettingStore(Terminal);

    public override RadioInfo GetInfo(Job job)
    {
        using var turn = Link.Begin(job);
        Terminal.Echo(job);
        var info = new AvisaroInfo { Port = Link.Port, Model = "Avisaro 2.0" };
        Job.Succeeds(() => info.Clock = ParseClock(Terminal.Run(job, "TIME?").Trim()));
        Job.Succeeds(() => info.Disk = Terminal.Run(job, "FSTAT?").Trim());
        return info;
    }

    public override Echo Ping(Job job, object? target)
    {
        var address = target is null ? null : AvisaroTextCommands.IpAddress(target, "Target");
        using var turn = Link.Begin(job);
        if (address is null)
        {
            Terminal.Echo(job);
        }
        else
        {
            Terminal.Run(job, $"PING {address}", ending: "OK");
        }

        return new(Link.Now - Link.LastRequestAt);
    }

    /// <summary>The last bytes of another family's probe may still reach the command line, and spoil a try.</summary>
    public override (string Variant, string? Identity) Probe(Job job)
    {
        using var turn = Link.Begin(job);
        Synchronizer.Prepare(job, mayFill: false);
        if (Job.RejectionOf(() => Terminal.Echo(job)) is not null)
        {
            Terminal.Echo(job);
        }

        return ("", null);
    }

    public override void Synchronize(Job job)
    {
        using var turn = Link.Begin(job);
        Synchronizer.Prepare(job);
    }

    /// <summary>Has the next request end a stream whose stop sequence only the user knows.</summary>
    public void AssumeStream(Job job, byte[] stop)
    {
        using var turn = Link.Begin(job);
        Synchronizer.StreamMayRun(stop);
    }

    public override void Connected() => Synchronizer.Connected();

    public override bool IsUnsolicited(RadioMessage message) => message is not AvisaroText;

    private static DateTime? ParseClock(string text)
    {
        const string Format = "yyyy/MM/dd HH:mm:ss";
        var culture = CultureInfo.InvariantCulture;
        return DateTime.TryParseExact(text, Format, culture, DateTimeStyles.None, out var time) ? time : null;
    }
}
