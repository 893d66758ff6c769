namespace RadioTools;

/// <summary>An open connection to one radio. It may be shared between runspaces.</summary>
public sealed class RadioPort : IRadioPort, IRadioPortCounters, IDisposable
{
    internal RadioPort(
        PortSettings settings,
        RadioFamily family,
        Transport transport,
        Func<byte[], string?>? recognize = null
    )
    {
        Family = family;
        Link = new Link(this, settings, transport, recognize);
        Client = family.CreateClient(Link);
    }

    internal event Action? Closed;

    public string Name => Link.Settings.Name;

    public string Protocol => Family.Protocol;

    public string? Variant => Link.Settings.Variant is "" ? null : Link.Settings.Variant;

    /// <summary>Null on a plain TCP connection, whose server sets the rate.</summary>
    public int? BaudRate => Link.Transport.BaudRate;

    public bool IsOpen => Link.State == LinkState.Open;

    /// <summary>Open, Closed, or Lost; the next request on a lost port tries to connect again.</summary>
    public string State => Link.State.ToString();

    /// <summary>ConvertTo-Json would repeat the counters in every result of the port.</summary>
    public RadioPortStatistics Statistics { get; } = new();

    long IRadioPortCounters.Sent => Statistics.FramesSent;

    long IRadioPortCounters.Received => Statistics.FramesReceived;

    long IRadioPortCounters.Bad => Statistics.BadFrames;

    long IRadioPortCounters.Retries => Statistics.Retries;

    long IRadioPortCounters.Timeouts => Statistics.Timeouts;

    internal Endpoint Endpoint => Link.Settings.Endpoint;

    internal RadioFamily Family { get; }

    internal Link Link { get; }

    internal RadioClient Client { get; }

    public void Dispose()
    {
        Link.Close();
        Interlocked.Exchange(ref Closed, null)?.Invoke();
    }

    public override string ToString() => Name;
}
