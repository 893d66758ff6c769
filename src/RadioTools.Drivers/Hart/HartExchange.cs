namespace RadioTools.Hart;

/// <summary>
/// One request with its repeats. Each repeat has a new sequence number, and an answer to any of them counts, since
/// Nivis's gateway answers one request twice: first that it has started, then that the device is out of reach.
/// </summary>
internal sealed class HartExchange : IDisposable
{
    private const int AnswerMs = 2000;

    /// <summary>How long a gateway may take to fetch an answer over the air.</summary>
    private const int DelayedAnswerMs = 30_000;

    private const int FirstPauseMs = 50;
    private const int LongestPauseMs = 1000;

    /// <summary>A malformed message may have been a stray one, with the answer right behind it.</summary>
    private const int AfterMalformedMs = 100;

    private readonly Link _link;
    private readonly Job _job;
    private readonly string _name;
    private readonly Func<HartFrame, string?> _misfitOf;
    private readonly Inbox _inbox;

    /// <summary>Changed under the link's signal, since the reader looks at it.</summary>
    private readonly HashSet<int> _sequences = [];

    private (string Cause, HartFrame? Frame)? _malformed;

    /// <param name="misfitOf">Says why a well-formed reply does not answer the request, or gives null.</param>
    public HartExchange(Link link, Job job, string name, Func<HartFrame, string?> misfitOf)
    {
        (_link, _job, _name, _misfitOf) = (link, job, name, misfitOf);
        _inbox = link.Expect(IsReply);
    }

    /// <summary>False takes "not yet" for the answer.</summary>
    public bool AwaitsDelayed { get; init; } = true;

    private int? GivenTimeoutMs => _job.TimeoutMs ?? _link.Settings.TimeoutMs;

    /// <param name="create">Makes the request under a new sequence number.</param>
    public HartFrame Run(Func<HartFrame> create)
    {
        var limitMs = GivenTimeoutMs ?? DelayedAnswerMs;
        var pauseMs = FirstPauseMs;
        for (var waitedMs = 0; ; waitedMs += pauseMs, pauseMs = Math.Min(2 * pauseMs, LongestPauseMs))
        {
            var reply = Ask(create);
            if (!AwaitsDelayed)
            {
                return reply;
            }

            var repeatAt = _link.Now + pauseMs;
            while (IsPending(reply) && Next(repeatAt) is { } later)
            {
                reply = later;
            }

            if (!IsPending(reply))
            {
                return reply;
            }

            if (waitedMs >= limitMs)
            {
                const string Remedy = "The gateway is still waiting for the device. Allow more time with -TimeoutMs.";
                throw _link.Timeout(_name, limitMs, 1, outcomeIsUnknown: false, Remedy);
            }
        }
    }

    public void Dispose() => _inbox.Dispose();

    private static bool IsPending(HartFrame reply) =>
        (reply.Pdu?.Inner ?? reply.Pdu)?.Code is { } code && HartCodes.IsPending(code);

    private bool IsReply(RadioMessage message) =>
        message is HartFrame { MessageType: not (HartCodec.Request or HartCodec.Publication) } frame
        && (frame.Sequence is not { } sequence || _sequences.Contains(sequence));

    private HartFrame Ask(Func<HartFrame> create)
    {
        var waitMs = GivenTimeoutMs ?? AnswerMs;
        var tries = _link.Retries(_job) + 1;
        for (var attempt = 0; attempt < tries; attempt++)
        {
            var request = create();
            var dropped = _link.Statistics.BytesDropped;
            _link.Signal(() => _sequences.Add(request.Sequence!.Value));
            _link.Statistics.Retries += attempt > 0 ? 1 : 0;
            _link.Send(request);
            if (Next(_link.Now + waitMs) is { } reply)
            {
                _malformed = null;
                return reply;
            }

            // Half a reply must not be joined to the next one.
            _link.Receiver.EndStream();
            if (_link.Statistics.BytesDropped - dropped is > 0 and var count)
            {
                _malformed ??= ($"{count} byte(s) are no whole HART-IP message", null);
            }
        }

        if (_malformed is not { } malformed)
        {
            throw _link.Timeout(_name, waitMs, tries, outcomeIsUnknown: false);
        }

        var message =
            $"The reply to {_name} is malformed: {malformed.Cause}. "
            + "Check that this is a HART-IP server; -Verbose shows its messages.";
        throw _link.Error(RadioErrorId.InvalidReply, message, malformed.Frame);
    }

    /// <summary>The next reply that fits the request. Null at the deadline, or soon after one that does not.</summary>
    private HartFrame? Next(double deadline)
    {
        while (_inbox.Next(_job, deadline) is HartFrame reply)
        {
            if ((reply.Fault ?? _misfitOf(reply)) is not { } cause)
            {
                return reply;
            }

            _malformed = (cause, reply);
            deadline = Math.Min(deadline, _link.Now + AfterMalformedMs);
        }

        return null;
    }
}
