namespace RadioTools.Wavecard;

/// <summary>Point-to-point exchanges over the air, direct or relayed.</summary>
internal sealed class WavecardRadio(Link link, WavecardSerial serial, WavecardCard card, WavecardTiming timing)
{
    private const int ErrorFrames = 1;
    private const int StatusFrames = 2;

    private static readonly int[] ExchangeEnds =
    [
        WavecardCommands.ReceivedFrame,
        WavecardCommands.ReceivedRelayed,
        WavecardCommands.ReceptionError,
        WavecardCommands.EndOfMessage,
        WavecardCommands.ServiceResponse,
        WavecardCommands.ReceivedMultiframe,
        WavecardCommands.ReceivedPolling,
    ];

    private readonly Dictionary<string, byte> _abandonedCodes = [];
    private (byte[] Request, double SentAt, double TakenAt, int WakeupMs) _launch = ([], 0, 0, 0);

    /// <summary>Whose broadcast is still to be answered.</summary>
    public string? LastBroadcaster { get; set; }

    /// <summary>On the reader's thread: a frame that ends an exchange also frees the card.</summary>
    public void Heard(WavecardFrame frame)
    {
        if (frame.Command == WavecardCommands.ReceivedBroadcast)
        {
            LastBroadcaster = frame.Address;
        }

        if (frame is not WavecardAlarm && ExchangeEnds.Contains(frame.Command))
        {
            serial.BusyUntil = 0;
        }
    }

    /// <summary>Only RECEPTION_ERROR can name a silent repeater, and the card sends it only when asked to.</summary>
    public IDisposable? ReportErrors(Job job, IReadOnlyList<string> via) => via.Count == 0 ? null : ReportErrors(job);

    public IDisposable? ReportErrors(Job job) =>
        card.Borrow(job, WavecardParameters.ExchangeStatus, old => (int)old! | ErrorFrames);

    /// <returns>The answer's frames: one, or all of a multiframe in their order.</returns>
    public List<WavecardFrame> Call(Job job, WavecardCall call)
    {
        call.Check();
        using var turn = link.Begin(job);
        using var reporting = ReportErrors(job, call.Via);
        bool MayRepeat(RadioException error, int attempt) =>
            error.ErrorId is RadioErrorId.Timeout or RadioErrorId.InvalidReply && attempt < call.Attempts;
        return Retry.While(MayRepeat, attempt =>
        {
            link.Statistics.Retries += attempt > 1 ? 1 : 0;
            return link.Outages.Outlast(job, $"the frame for {call.Address}", call.IsForModule, () =>
                Attempt(job, call)
            );
        });
    }

    /// <summary>Sends without waiting for an answer, and returns when the card listens again.</summary>
    public void Tell(Job job, int command, byte[] target, IReadOnlyList<string> via, byte[] data)
    {
        var call = new WavecardCall(WavecardAddress.Format(target), via, data) { Command = command };
        call.Check();
        using var turn = link.Begin(job);
        using var reporting = card.Borrow(job, WavecardParameters.ExchangeStatus, _ => ErrorFrames | StatusFrames);
        var waitMs = timing.ExchangeMs(job, 0);
        using var inbox = link.Expect(message =>
            ((WavecardFrame)message).Command is WavecardCommands.EndOfMessage or WavecardCommands.ReceptionError
        );
        Transmit(job, inbox, call, waitMs);
        if (inbox.Next(job, link.Now + (job.TimeoutMs ?? waitMs)) is not WavecardFrame end)
        {
            job.Warn(
                $"{link.Settings.Name}: The card took the message, but did not report its end in time. "
                    + "The outcome is unknown; a late report goes to Receive-RadioMessage."
            );
            return;
        }

        serial.BusyUntil = 0;
        if (end.Command == WavecardCommands.ReceptionError)
        {
            throw Unreached(job, call, end);
        }
    }

    /// <summary>Hands a request to the card, which then stops listening for up to <paramref name="busyMs"/>.</summary>
    /// <param name="outcome">Where the exchange's end arrives. If that has come, a lost status does not matter.</param>
    public void Launch(Job job, Inbox outcome, int command, byte[] data, int busyMs, bool isSafe = false)
    {
        var pacing = new WavecardPacing(busyMs, DeafMs: isSafe ? null : timing.WakeupMs(job));
        card.ClearForeignRoute(job);
        _launch = (data, link.Now, link.Now, timing.WakeupMs(job));
        try
        {
            _launch.TakenAt = serial.Demand(job with { TimeoutMs = null }, command, data, "transmit", pacing).ArrivedAt;
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout && !outcome.IsEmpty)
        {
            return;
        }

        serial.BusyUntil = link.Now + busyMs;
    }

    /// <summary>
    /// A card that missed our ACK sends the last answer again, also after it has the next request. That copy comes
    /// ahead of the request's status, or before the wake-up is over, and an honest answer does neither.
    /// </summary>
    /// <returns>False for a copy. Any other frame is remembered.</returns>
    public bool Admits(WavecardFrame frame)
    {
        if (link.RecentAnswers.Find(ContentOf(frame)) is { } earlier)
        {
            var halfWakeupMs = _launch.WakeupMs / 2;
            var beatsWakeup = frame.ArrivedAt - _launch.SentAt < halfWakeupMs && earlier.TookMs >= _launch.WakeupMs;
            if (frame.ArrivedAt < _launch.TakenAt || beatsWakeup)
            {
                // The honest answer may have these bytes too, and must not be held back as a repeat of the copy.
                serial.Repeats.Forget(frame);
                return false;
            }
        }

        link.RecentAnswers.Add(_launch.Request, ContentOf(frame), _launch.SentAt, frame.ArrivedAt);
        return true;
    }

    /// <summary>The CRC leaves the SYNC byte out, so a frame and its copy can differ in that.</summary>
    private static byte[] ContentOf(WavecardFrame frame) => [(byte)frame.Command, .. frame.Data];

    private List<WavecardFrame> Attempt(Job job, WavecardCall call)
    {
        var waitMs = timing.ExchangeMs(job, call.Via.Count) + call.ExtraMs;
        serial.WaitUntilFree(job);
        var abandoned = _abandonedCodes.TryGetValue(call.Address, out var code) ? code : (byte?)null;
        using var inbox = link.Expect(message => call.IsAnsweredBy((WavecardFrame)message, abandoned));
        if (call.Data.Length > 0 && _abandonedCodes.Count < WavecardCodec.MostModules)
        {
            _abandonedCodes[call.Address] = call.Data[0];
        }

        var sentAt = Transmit(job, inbox, call, waitMs);
        var answer = AwaitAnswer(job, inbox, sentAt, waitMs) ?? throw Unanswered(job, call, waitMs);
        serial.BusyUntil = 0;
        if (answer.Command == WavecardCommands.ReceptionError)
        {
            throw Unreached(job, call, answer);
        }

        _abandonedCodes.Remove(call.Address);

        // An answer does not name its repeaters, but each of them has carried it.
        foreach (var repeater in call.Via)
        {
            link.Codec.Seen.Add(repeater);
        }

        if (answer.Command != WavecardCommands.ReceivedMultiframe)
        {
            return [answer];
        }

        var series = WavecardSeries.Collect(link, serial, job, inbox, answer);
        var last = series.Frames[^1];
        link.RecentAnswers.Add(_launch.Request, ContentOf(last), _launch.SentAt, last.ArrivedAt);
        return series.Gap is { } gap ? throw gap : series.Frames;
    }

    private WavecardFrame? AwaitAnswer(Job job, Inbox inbox, double sentAt, int waitMs)
    {
        var deadline = link.Now + (job.TimeoutMs ?? waitMs);
        while (inbox.Next(job, deadline) is WavecardFrame frame)
        {
            if (frame.ArrivedAt < sentAt)
            {
                // What came before the card took this request cannot answer it.
                link.Mailbox.Announce(frame);
            }
            else if (Admits(frame))
            {
                return frame;
            }
        }

        return null;
    }

    /// <returns>When the request left for the card.</returns>
    private double Transmit(Job job, Inbox outcome, WavecardCall call, int busyMs)
    {
        var isRouteLeft = call.Via.Count > 0;
        try
        {
            // The card forgets the route after each request.
            if (isRouteLeft)
            {
                card.Write(job, WavecardParameters.RelayRoute, WavecardParameters.RelayRoute.Field.Write(call.Via));
            }
            else
            {
                card.ClearForeignRoute(job);
            }

            byte[] data = [.. WavecardAddress.Bytes(call.Address), .. call.Data];
            Launch(job, outcome, call.Command, data, busyMs, call.IsForModule);
            isRouteLeft = false;
            return serial.AskedAt;
        }
        finally
        {
            // An unused route would relay the next request, which may be meant to go directly.
            if (isRouteLeft)
            {
                card.PutBack(job, WavecardParameters.RelayRoute, [0]);
            }
        }
    }

    private RadioException Unanswered(Job job, WavecardCall call, int waitMs)
    {
        var remedy =
            "The card sent it, so check the address, the module's battery and the physical mode, "
            + $"or reach it through a repeater with -Via. {WakeupHint(job)}";
        var request = $"the frame for {call.Address}";
        return link.Timeout(request, job.TimeoutMs ?? waitMs, call.Attempts, !call.IsForModule, remedy);
    }

    private RadioException Unreached(Job job, WavecardCall call, WavecardFrame error)
    {
        link.Statistics.Timeouts++;
        return link.Error(RadioErrorId.Timeout, $"{WhoWasSilent(call, error)} {WakeupHint(job)}", error);
    }

    private string WakeupHint(Job job)
    {
        var isShort = card.Known<string>(job, WavecardParameters.WakeupType) == "Short";
        var needs = isShort ? "WakeupType Long and a WakeupLength of its period" : "a longer WakeupLength";
        return $"A module that wakes less often than every {timing.WakeupMs(job)} ms needs {needs} in the card.";
    }

    private static string WhoWasSilent(WavecardCall call, WavecardFrame error)
    {
        var repeater = error.Get<int?>("Repeater") ?? 0;
        if (repeater >= 1 && repeater <= call.Via.Count)
        {
            return $"Repeater {repeater} ({call.Via[repeater - 1]}) on the route to {call.Address} did not answer. "
                + "Check its battery and position, or choose another route.";
        }

        var missed = error.Get<string?>("Cause") == "NoRadioAcknowledge" ? "acknowledge the frame" : "answer";
        var which = call.Via.Count > 0 ? "another" : "a";
        return $"{call.Address} did not {missed}. "
            + $"Check the address and its battery, or reach it through {which} repeater with -Via.";
    }
}
