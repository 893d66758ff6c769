namespace RadioTools.Wavecard;

/// <summary>The serial link's rules: every frame is acknowledged, and no request gets another's answer.</summary>
internal sealed class WavecardSerial(Link link)
{
    public const string AskAgain = "Ask again, and look at the bytes with -Verbose.";

    private const int GapMs = 1;
    private const int LookalikeMs = 5 * WavecardRepeats.WindowMs;

    // The next frame of a series comes within this, even if one copy of it is lost.
    private const int SeriesGapMs = 1200;

    private readonly WavecardFirstExchange _opening = new(link);
    private (byte[] Request, WavecardFrame Answer)? _previous;
    private volatile WavecardExchange? _pending;

    /// <summary>Until then the card may be on the air, where it does not listen to the host.</summary>
    public double BusyUntil { get; set; }

    /// <summary>Until then the card may be handing over a series of frames, behind which its answers wait.</summary>
    public double HandingOverUntil { get; private set; }

    /// <summary>Until then the ACK of an abandoned request may come, and would be taken for the next one's.</summary>
    public double AckDueUntil { get; set; }

    /// <summary>When the last request's first copy left, after any fence that had to go before it.</summary>
    public double AskedAt { get; private set; }

    public WavecardRepeats Repeats { get; } = new();

    public void Connected() => _opening.Reset();

    /// <summary>
    /// The job without its -TimeoutMs, which is meant for the air and not for the card's own answers.
    /// </summary>
    public Job ForCard(Job job)
    {
        if (job.TimeoutMs > WavecardFirstExchange.PatienceMs)
        {
            using var turn = link.Begin(job);
            _opening.Run(job, this, WavecardCommands.Numbered(WavecardCommands.ReadParameter)!);
        }

        return job with
        {
            TimeoutMs = null,
        };
    }

    /// <summary>Makes the connection's first exchange now, with the repeats that a link test leaves out.</summary>
    public void OpenIfUntried(Job job)
    {
        if (_opening.IsUntried)
        {
            _opening.Run(job with { RetryCount = null }, this, WavecardCommands.Numbered(WavecardCommands.Firmware)!);
        }
    }

    /// <summary>On the reader's thread.</summary>
    /// <returns>True for a repeat, which is acknowledged but not delivered.</returns>
    public bool Acknowledge(WavecardFrame frame)
    {
        if (frame.Command == WavecardCommands.Ack)
        {
            Repeats.RequestTaken(_pending?.Spec.UsesRadio == true);
        }

        // A request comes from a host, so it is an echo or another PC's.
        var isRequest = WavecardCommands.Numbered(frame.Command)?.Kind == Kinds.Request;
        if (isRequest || WavecardExchange.IsControl(frame))
        {
            return false;
        }

        link.Clock.Pause(GapMs);
        link.Send(WavecardCodec.Wrap(WavecardCommands.Ack, []));
        var isRepeat = Repeats.IsRepeat(frame);
        if (isRepeat)
        {
            _pending?.HoldBack(frame);
        }
        else if (IsOfSeries(frame))
        {
            HandingOverUntil = link.Now + SeriesGapMs;
        }

        return isRepeat;
    }

    public void WaitUntilFree(Job job) => link.WaitUntil(job, () => BusyUntil <= link.Now, BusyUntil);

    /// <returns>The card's answer, or null for a command that has none.</returns>
    public WavecardFrame? Request(Job job, int command, byte[] data, WavecardPacing pacing = default)
    {
        var frame = WavecardCodec.Wrap(command, data);
        var spec = WavecardCommands.Numbered(command) ?? Unlisted(command);
        using var turn = link.Begin(job);
        return link.Outages.Outlast(job, spec.Name, spec.IsSafeToRepeat, () => Ask(job, spec, frame, pacing));
    }

    /// <summary>As <see cref="Request"/>, for an answer whose status must be zero.</summary>
    public WavecardFrame Demand(Job job, int command, byte[] data, string what, WavecardPacing pacing = default)
    {
        if (Request(job, command, data, pacing) is { Status: null or 0 } answer)
        {
            return answer;
        }

        var remedy = command is WavecardCommands.ReadChannel or WavecardCommands.WriteChannel
            ? WavecardParameters.ChannelRemedy
            : "Check that its model, band and firmware support that.";
        throw link.Error(RadioErrorId.DeviceRejected, $"The card refused to {what}. {remedy}");
    }

    /// <summary>A read of another kind. The card answers in order, so no older answer can follow this one.</summary>
    public void Fence(Job job, WavecardCommand before, double patientUntil = 0)
    {
        var isFirmware = before.Number == WavecardCommands.Firmware;
        var command = isFirmware ? WavecardCommands.ReadParameter : WavecardCommands.Firmware;
        var data = isFirmware ? WavecardParameters.RadioAddress.Prefix : [];

        // The answer may be queued behind an older one, which the card sends again only after its own wait.
        var pacing = new WavecardPacing(LeastMs: SeriesGapMs, PatientUntil: patientUntil);
        link.LateReplies.Forgive(command + 1);
        try
        {
            Exchange(job, WavecardCommands.Numbered(command)!, WavecardCodec.Wrap(command, data), pacing);
        }
        catch (RadioException error) when (error is { ErrorId: RadioErrorId.DeviceRejected, Subject: WavecardFrame })
        {
            // Any answer will do, but a NAK is none.
        }
    }

    private static bool IsOfSeries(WavecardFrame frame) =>
        frame.Command
            is WavecardCommands.ReceivedPolling
                or WavecardCommands.ReceivedBroadcastAnswer
                or WavecardCommands.ReceivedMultiframe;

    private static WavecardCommand Unlisted(int command) =>
        new($"0x{command:X2}", command, Effect.Acts, Layout.Raw) { Answer = command % 2 == 0 ? command + 1 : null };

    private static bool IsLookalike(
        WavecardFrame? answer,
        byte[] request,
        (byte[] Request, WavecardFrame Answer)? previous
    ) =>
        answer is not null
        && previous is var (asked, earlier)
        && !asked.SameAs(request)
        && earlier.Command == answer.Command
        && earlier.Data.SameAs(answer.Data)
        && answer.ArrivedAt - earlier.ArrivedAt < LookalikeMs;

    private WavecardFrame? Ask(Job job, WavecardCommand spec, byte[] frame, WavecardPacing pacing)
    {
        link.PauseUntil(job, AckDueUntil);
        if (!pacing.IsUrgent)
        {
            WaitUntilFree(job);
        }

        _opening.Run(job, this, spec);
        if (spec.Answer is { } kind)
        {
            link.LateReplies.Settle(link, job, kind, () => Fence(job, spec));
        }

        var previous = _previous;
        AskedAt = link.Now;
        var answer = Exchange(job, spec, frame, pacing);

        // If our ACK of the previous answer was lost, the card repeats that now, and it does not say what it answers.
        if (spec.Effect == Effect.Reads && IsLookalike(answer, frame, previous))
        {
            link.TryPrecaution(() =>
            {
                Fence(job, spec);
                answer = Exchange(job, spec, frame, new(pacing.ExtraMs));
            });
        }

        if (answer?.Fault is { } fault)
        {
            var message = $"The answer to {spec.Name} cannot be right: {fault}. {AskAgain}";
            throw link.Error(RadioErrorId.InvalidReply, message, answer);
        }

        if (answer?.Parameter == WavecardParameters.RadioAddress && answer.Value is string identity)
        {
            link.Identity.Learn(identity);
        }

        return answer;
    }

    private WavecardFrame? Exchange(Job job, WavecardCommand spec, byte[] frame, WavecardPacing pacing)
    {
        var exchange = _pending = new WavecardExchange(link, this, spec, frame, pacing);
        try
        {
            var answer = exchange.Run(job);
            _previous = answer is null ? _previous : (frame, answer);
            return answer;
        }
        finally
        {
            _pending = null;
        }
    }
}
