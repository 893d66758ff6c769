namespace RadioTools.Hart;

/// <summary>
/// A port's session with its server. It is opened on first need, and nothing keeps it alive: a gateway has few, and an
/// idle prompt should not hold one. The caller has the turn.
/// </summary>
internal sealed class HartSession(Link link)
{
    private const byte PrimaryMaster = 1;

    /// <summary>Nivis's gateway keeps every host's session for the longest time that any has asked for.</summary>
    private const int WantedIdleMs = 30_000;

    private volatile bool _isOpen;
    private double _sureUntil;
    private long _idleMs = WantedIdleMs;
    private int _sequence;

    /// <summary>The connection is new, or the server has ended the session.</summary>
    public void Forget() => _isOpen = false;

    public void EnsureOpen(Job job)
    {
        if (!_isOpen || (link.Now >= _sureUntil && !IsStillOpen(job)))
        {
            Open(job);
        }
    }

    /// <summary>The response to a command, whatever its code.</summary>
    public HartPdu Send(Job job, HartPdu request, string name, bool awaitsDelayed)
    {
        EnsureOpen(job);
        HartFrame Create()
        {
            if (!_isOpen)
            {
                Open(job);
            }

            return Request(HartCodec.PassThrough, HartCodec.Body(request));
        }

        // Unless this is answered, the server may have restarted.
        _sureUntil = 0;
        using var exchange = new HartExchange(link, job, name, frame => MisfitOf(frame, request))
        {
            AwaitsDelayed = awaitsDelayed,
        };
        var reply = exchange.Run(Create);
        if (reply is not { Kind: Kinds.Response, Pdu: { } response })
        {
            var message = $"The server refused {name} with HART-IP status {reply.Status}. Try again.";
            throw link.Error(RadioErrorId.DeviceRejected, message, reply);
        }

        NoteAnswer();
        return response;
    }

    /// <summary>Frees the session for others. The port is closing, so no answer is awaited.</summary>
    public void Close()
    {
        if (_isOpen && link.State == LinkState.Open)
        {
            _isOpen = false;
            Job.ErrorOf(() => link.Send(Request(HartCodec.Close, [])));
        }
    }

    private static string? MisfitOf(HartFrame reply, int messageId) =>
        reply.MessageId == messageId || reply.Kind == Kinds.Error ? null : $"it is a {reply.Name} message";

    private static string? MisfitOf(HartFrame reply, HartPdu request) =>
        reply.Pdu is { } response ? MisfitOf(response, request) : MisfitOf(reply, HartCodec.PassThrough);

    private static string? MisfitOf(HartPdu response, HartPdu request)
    {
        if (response.Code is null || response.Command != request.Command)
        {
            return response.Code is null ? "it is a request" : $"it answers command {response.Command}";
        }

        // Nivis's gateway answers its polling address from its long one.
        if (request.Address.Length == HartAddress.Size && !HartAddress.Same(response.Address, request.Address))
        {
            return $"it comes from {HexText.Format(response.Address, "")}";
        }

        if (response.Get("Index") is int index && index != (int)request.Get("Index")!)
        {
            return $"it is about entry {index}";
        }

        return response.Inner is { } inner ? MisfitOf(inner, HartPdu.Read((byte[])request.Get("Frame")!).Pdu!) : null;
    }

    private void Open(Job job)
    {
        _isOpen = false;
        byte[] body = [PrimaryMaster, .. WantedIdleMs.ToBigEndian(4)];
        var reply = Exchange(job, "the opening of a session", HartCodec.Open, body);
        var isOpen = reply.Status is HartCodes.Success or HartCodes.IdleTimeAdjusted or HartCodes.AlreadyOpen;
        if (reply.Kind != Kinds.Response || !isOpen)
        {
            var cause = HartCodes.DescribeOpen(reply.Status!.Value);
            var message = $"The server refused a session with status {reply.Status}: {cause}.";
            throw link.Error(RadioErrorId.DeviceRejected, message, reply);
        }

        _idleMs = (long?)reply.Layout.Get(reply.Data, "IdleMs") ?? WantedIdleMs;
        _isOpen = true;
        NoteAnswer();
    }

    /// <summary>A session may outlast its idle time, and a second one would take another host's place.</summary>
    private bool IsStillOpen(Job job)
    {
        var isOpen = true;
        HartFrame Ask() => Exchange(job with { RetryCount = 0 }, "a keep-alive", HartCodec.KeepAlive, []);

        link.TryPrecaution(() => isOpen = Job.OrDefault(Ask) is { Kind: Kinds.Response, Status: HartCodes.Success });
        if (isOpen)
        {
            NoteAnswer();
        }

        return isOpen;
    }

    private HartFrame Exchange(Job job, string name, int messageId, byte[] body)
    {
        using var exchange = new HartExchange(link, job, name, reply => MisfitOf(reply, messageId));
        return exchange.Run(() => Request(messageId, body));
    }

    /// <summary>The margin lets a request arrive before the session ends.</summary>
    private void NoteAnswer() => _sureUntil = link.Now + (0.8 * _idleMs);

    /// <summary>The sequence skips 0, under which Nivis's gateway must not be sent a close.</summary>
    private HartFrame Request(int messageId, byte[] body)
    {
        _sequence = (_sequence % ushort.MaxValue) + 1;
        return (HartFrame)link.Read(HartCodec.Message(HartCodec.Request, messageId, _sequence, body), Way.Sent);
    }
}
