namespace RadioTools.Avisaro;

/// <summary>TCP and UDP sockets, through the documented text commands.</summary>
internal sealed class AvisaroSockets(AvisaroClient client)
{
    /// <summary>How long a stream gathers outgoing data, as in the vendor's example.</summary>
    public const int GatherMs = 100;

    private readonly Link _link = client.Link;
    private readonly AvisaroTerminal _terminal = client.Terminal;

    public List<AvisaroSocket> List(Job job)
    {
        var sockets = AvisaroTextCommands.ReadSockets(_terminal.Run(job, "SSTAT?", ending: "POOL: *[0-9]+"));
        sockets.ForEach(socket => socket.Port = _link.Port);
        return sockets;
    }

    public AvisaroSocket Connect(Job job, int? handle, string address, int port)
    {
        // WAIT is the fifth argument, so the delay before it cannot be left out.
        return Open(job, handle, "CONNECT", $"{Address(address)} {Number(port)} {GatherMs} WAIT");
    }

    public AvisaroSocket Listen(Job job, int? handle, int port) => Open(job, handle, "LISTEN", $"{Number(port)}");

    public AvisaroSocket OpenUdp(Job job, int? handle, string address, int port, int localPort) =>
        Open(job, handle, "UDP", $"{Address(address)} {Number(port)} {Number(localPort)}");

    public void Close(Job job, int handle) => _terminal.Run(job, $"CLOSE {Handle(handle)}");

    /// <summary>Streams from a handle until it has been quiet, enough has come, or the connection ends.</summary>
    public IEnumerable<AvisaroData> Receive(Job job, int handle, int quietMs, long? enough)
    {
        Handle(handle);
        job = job with { TimeoutMs = null };
        using var turn = _link.Begin(job);
        var stop = AvisaroStopSequence.Read(client, job);
        var stream = new AvisaroStream(client, _terminal.Open(job), handle, stop);
        foreach (var part in stream.Read(job, quietMs, enough))
        {
            yield return part;
        }
    }

    private static int Handle(int handle) => Values.ToInteger(handle, "Handle", 0, AvisaroTextCommands.LastHandle);

    private static int Number(int port) => Values.ToInteger(port, "A TCP or UDP port", 1, ushort.MaxValue);

    private static string Address(string address) => AvisaroTextCommands.IpAddress(address, "Address");

    private int FreeHandle(Job job, int first)
    {
        var taken = List(job).Select(socket => socket.Handle);
        return Enumerable.Range(first, AvisaroTextCommands.HandlesOfAKind).Except(taken).DefaultIfEmpty(first).First();
    }

    private AvisaroSocket Open(Job job, int? handle, string verb, string arguments)
    {
        var isUdp = verb == "UDP";
        var first = isUdp ? AvisaroTextCommands.FirstUdpHandle : AvisaroTextCommands.FirstTcpHandle;
        if (handle is not null)
        {
            var last = first + AvisaroTextCommands.HandlesOfAKind - 1;
            Values.ToInteger(handle, isUdp ? "A UDP handle" : "A TCP handle", first, last);
        }

        using var turn = _link.Begin(job);
        handle ??= FreeHandle(job, first);
        _terminal.Run(job, $"{verb} {handle} {arguments}");
        if (List(job).Find(socket => socket.Handle == handle) is { } opened)
        {
            return opened;
        }

        var message =
            $"The module accepted handle {handle} but does not list it. "
            + "The peer may have closed the connection at once.";
        throw _link.Error(RadioErrorId.VerifyFailed, message);
    }
}
