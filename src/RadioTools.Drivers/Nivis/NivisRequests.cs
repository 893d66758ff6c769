namespace RadioTools.Nivis;

/// <summary>
/// Sends a request, and repeats it with the same id until something answers that id: every 250 ms on a UART, and at
/// the pace of the modem's transfers behind an SPI bridge.
/// </summary>
internal sealed class NivisRequests(Link link, NivisHandshake? handshake, NivisBridge bridge)
{
    public const int RepeatMs = 250;

    /// <summary>A modem numbers its requests from here up, and a host from 1 to just below.</summary>
    public const int FirstModemId = 0x80;

    public const int LastHostId = FirstModemId - 1;

    private const int TurnaroundMs = 5;
    private const int LongestFrame = 120;

    private double _connectedAt;
    private bool _wasAnswered;
    private int _hostId;
    private int _modemId = byte.MaxValue;

    /// <summary>When the request was first sent.</summary>
    public double StartedAt { get; private set; }

    public static int ModemIdAfter(int id) => FirstModemId | ((id + 1) & LastHostId);

    public static int HostIdAfter(int id) => (id % LastHostId) + 1;

    public void Connected() => _connectedAt = link.Now;

    /// <summary>
    /// Every program starts with the same ids, so the answer to a killed one's last request would pass for ours.
    /// It comes once, and within 250 ms.
    /// </summary>
    public void OutwaitOldAnswers(Job job) => link.PauseUntil(job, _connectedAt + RepeatMs + link.WireMs(LongestFrame));

    public string DescribeSilence()
    {
        // A raw TCP server takes neither a rate nor DTR from its client.
        var setsDtr = link.Settings.Dtr && link.Transport.BaudRate is not null;
        var mayHoldAsleep = handshake is null && setsDtr && !_wasAnswered && !bridge.IsPresent;
        var hint = "If DTR is wired to WKU, it lets the modem sleep: open the port with -Handshake, or -Dtr $false.";
        return link.Receiver.DescribeSilence(mayHoldAsleep ? hint : null);
    }

    /// <param name="afterSending">Runs once the request has been written.</param>
    /// <returns>The answer, which may be a NACK.</returns>
    public NivisFrame Ask(
        Job job,
        int messageClass,
        int type,
        byte[] data,
        string what,
        bool isSafe = true,
        Action? afterSending = null
    )
    {
        using var turn = link.Begin(job);
        NivisFrame Once() => Exchange(job, messageClass, type, data, what, isSafe, afterSending);
        return link.Outages.Outlast(job, what, isSafe, Once);
    }

    /// <summary>Throws unless the answer is well formed and of the expected class and type.</summary>
    public NivisFrame Accepted(NivisFrame answer, int messageClass, int? type, string what)
    {
        if (answer.Class == NivisCommands.Nack)
        {
            var refusal =
                $"The device refused {what} with NACK {answer.Type} ({answer.Name}). {RemedyFor(answer.Type)}";
            throw link.Error(RadioErrorId.DeviceRejected, refusal, answer);
        }

        if (answer.Class == messageClass && (type is null || answer.Type == type) && answer.Fault is null)
        {
            return answer;
        }

        var fault = answer.Fault ?? $"it is {answer.Name}";
        var message = $"The answer to {what} cannot be right: {fault}. Look at the bytes with -Verbose.";
        throw link.Error(RadioErrorId.InvalidReply, message, answer);
    }

    private static string RemedyFor(int nack) =>
        nack switch
        {
            NivisCommands.Unsupported => "Its firmware lacks this: a UART modem has no SPI commands and the reverse, "
                + "a modem serves no data, and a sensor board has no API commands.",
            NivisCommands.CommandError => "Check the value or the attributes.",
            _ => "Try again, and restart the device if it goes on.",
        };

    private NivisFrame Exchange(
        Job job,
        int messageClass,
        int type,
        byte[] data,
        string what,
        bool isSafe,
        Action? afterSending
    )
    {
        var id = NextId(messageClass);
        var frame = NivisCodec.Request(messageClass, type, id, data);
        bool Answers(RadioMessage message) => message is NivisFrame { IsResponse: true } reply && reply.MessageId == id;
        var intervalMs = RepeatMs + link.WireMs(frame.Length);
        var mostSends = isSafe ? MostSends(job) : 1;
        var intervals = isSafe ? Math.Max(1, mostSends) : 2;
        var limitMs = job.TimeoutMs ?? link.Settings.TimeoutMs ?? (intervals * intervalMs);

        OutwaitOldAnswers(job);

        // A modem holds one frame at a time, and loses what comes before it has handled that.
        link.PauseUntil(job, link.Sender.LastAnswerAt + TurnaroundMs);
        StartedAt = link.Now;
        var deadline = StartedAt + limitMs;
        var sends = 0;
        double SendOnce()
        {
            link.Statistics.Retries += sends > 0 ? 1 : 0;
            sends++;
            bridge.Loaded(frame, id);
            var wakingMs = Send(job, frame);
            afterSending?.Invoke();
            return wakingMs;
        }

        bool MaySend() => sends < mostSends && (sends == 0 || link.Now < deadline);
        NivisFrame? answer = null;
        using var inbox = link.Expect(Answers);
        try
        {
            while (answer is null && !bridge.IsPresent && MaySend())
            {
                var wakingMs = SendOnce();
                deadline += wakingMs;
                var repeatAt = sends == mostSends ? deadline : link.LastRequestAt + wakingMs + intervalMs;
                answer = inbox.Next(job, Math.Min(deadline, repeatAt)) as NivisFrame;
            }

            if (bridge.IsPresent)
            {
                var exchange = new NivisBridgedExchange(link, bridge, job, inbox, StartedAt);
                var isChange = !isSafe || (messageClass == NivisCommands.Api && data.Length > 0);
                answer = exchange.Run(answer, sends, mostSends, () => SendOnce());
                return answer ?? throw exchange.TimedOut(what, sends, isChange);
            }

            _wasAnswered |= answer is not null;
            var isWrite = messageClass == NivisCommands.PassThrough && type == NivisCommands.WriteData;
            return answer ?? throw link.Timeout(what, limitMs, sends, !isSafe || isWrite, DescribeSilence());
        }
        finally
        {
            link.LateReplies.Owe(id, answer is null ? sends : sends - 1, 0, Answers);
        }
    }

    /// <returns>How long the handshake held the frame back, which is not the device's time to answer.</returns>
    private double Send(Job job, byte[] frame)
    {
        if (handshake is null)
        {
            link.Send(frame);
            return 0;
        }

        var startedAt = link.Now;
        handshake.Token = job.Token;
        try
        {
            link.Send(frame);
        }
        finally
        {
            handshake.Token = default;
        }

        return link.Now - startedAt;
    }

    /// <summary>A time limit with no count means: repeat until the time is up.</summary>
    private int MostSends(Job job)
    {
        var hasLimit = (job.TimeoutMs ?? link.Settings.TimeoutMs) is not null;
        var hasCount = (job.RetryCount ?? link.Settings.RetryCount) is not null;
        return hasLimit && !hasCount ? int.MaxValue : 1 + link.Retries(job);
    }

    /// <summary>An id that is still owed an answer is passed over.</summary>
    private int NextId(int messageClass)
    {
        for (var tries = 0; ; tries++)
        {
            var id = Advance(messageClass);
            var wasOwed = link.LateReplies.IsOwed(id);
            link.LateReplies.Forgive(id);
            if (!wasOwed || tries == LastHostId)
            {
                return id;
            }
        }
    }

    private int Advance(int messageClass)
    {
        if (messageClass == NivisCommands.PassThrough)
        {
            _modemId = ModemIdAfter(_modemId);
            return _modemId;
        }

        _hostId = HostIdAfter(_hostId);
        return _hostId;
    }
}
