namespace RadioTools.Wavecard;

/// <summary>One request to a list of modules, each of which answers in its own slot.</summary>
internal sealed class WavecardPolling(WavecardClient client)
{
    private const int AnyGroup = 0;
    private const int SlotMarginMs = 200;

    private readonly Link _link = client.Link;

    /// <summary>One result for each address, in the order asked.</summary>
    /// <param name="addresses">With none, the list that the card holds.</param>
    public IEnumerable<WavecardReply> Poll(Job job, IReadOnlyList<string> addresses, int? group, byte[] data)
    {
        WavecardCall.CheckPayload(data);
        if (group is not null)
        {
            Values.ToInteger(group, "Group", 0, 255);
        }

        var isOwnList = addresses.Count == 0;
        var all = isOwnList ? OwnList(job) : addresses;
        int Group() => group ?? (isOwnList ? client.Card.Known<int>(job, WavecardParameters.GroupNumber) : AnyGroup);
        var parts = all.Distinct().ToList().InGroupsOf(WavecardParameters.MostPolled).ToList();
        return job.Sweep(parts, part => $"Polling from {part[0]}", part => PollOnce(job, part, Group(), data));
    }

    /// <summary>A poll is never relayed, so the modules behind repeaters are asked singly.</summary>
    public IEnumerable<WavecardReply> PollAlongRoutes(
        Job job,
        IReadOnlyList<MeterQuery> modules,
        int? group,
        byte[] data
    )
    {
        var all = modules.GroupBy(module => module.Address).Select(same => same.First()).ToList();
        var relayed = all.FindAll(module => module.Via.Count > 0);
        var direct = all.Except(relayed).Select(module => module.Address).ToList();
        if (relayed.Count == 0)
        {
            return Poll(job, direct, group, data);
        }

        if (group is not (null or AnyGroup))
        {
            var message =
                $"{relayed[0].Address} is behind a repeater, and a poll of a group is never relayed. "
                + "Nothing was sent; leave -Group out.";
            throw RadioException.Argument(message);
        }

        relayed.ForEach(module => new WavecardCall(module.Address, module.Via, data).Check());
        var polled = direct.Count == 0 ? [] : Poll(job, direct, group, data);
        WavecardReply[] Ask(MeterQuery module) => [AskSingly(job, module, data)];
        var asked = job.Sweep(relayed, module => module.Address, Ask);
        List<WavecardReply> replies = [];
        return _link.TryPlan(() => replies = [.. polled.Concat(asked)])
            ? replies.OrderBy(reply => all.FindIndex(module => module.Address == reply.Address))
            : Poll(job, all.ConvertAll(module => module.Address), group, data);
    }

    private static bool OnlyReads(byte[] data) =>
        data
            is [
                WavecardApplication.ReadCurrent
                or WavecardApplication.ReadShortLog
                or WavecardApplication.ReadResistance
                or WavecardApplication.ReadParameters
                or WavecardApplication.ReadClock
                or WavecardApplication.GetType
                or WavecardApplication.GetFirmware,
                ..,
            ];

    private WavecardReply AskSingly(Job job, MeterQuery module, byte[] data)
    {
        var call = new WavecardCall(module.Address, module.Via, data);
        var measuringMs = MeasuringMs(module.Address, data);
        using var turn = _link.Begin(job);

        // A silent card fails here, and is not taken for a silent module.
        using var reporting = client.Radio.ReportErrors(job, module.Via);
        try
        {
            var answer =
                measuringMs > 0
                    ? new WavecardModules(client).AskToMeasure(job, call, measuringMs)
                    : client.Radio.Call(job, call)[0];
            return new(module.Address, answer.Payload, module.Via, _link.Port, answer.Time);
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
        {
            return new(module.Address, null, module.Via, _link.Port, null);
        }
    }

    private int MeasuringMs(string address, byte[] data) =>
        data is [WavecardApplication.ReadCurrent or WavecardApplication.ReadResistance, ..]
            ? ((WavecardCodec)_link.Codec).MeterAt(address)?.MeasuringMs ?? 0
            : 0;

    private ValueCollection<string> OwnList(Job job)
    {
        const string Empty =
            "Polling needs a list of modules, even for a group, and the card's PollingRoute is empty. Give -Address.";
        var addresses = (ValueCollection<string>)client.Card.Read(job, WavecardParameters.PollingRoute).Value!;
        return addresses.Count > 0 ? addresses : throw RadioException.Argument(Empty);
    }

    private List<WavecardReply> PollOnce(Job job, string[] addresses, int group, byte[] data)
    {
        Dictionary<string, WavecardFrame> reports;
        using (_link.Begin(job))
        using (client.Card.Borrow(job, WavecardParameters.GroupNumber, _ => group))
        using (AllowForMeasuring(job, addresses, data))
        using (client.Card.Borrow(job, WavecardParameters.PollingRoute, _ => addresses))
        {
            reports = _link.Outages.Outlast(job, "the poll", OnlyReads(data), () => Collect(job, addresses, data));
        }

        // A selective poll may leave out the modules of other groups.
        var wasCutShort = job.TimeoutMs is not null && reports.Count == 0;
        if ((group == AnyGroup || wasCutShort) && reports.Count < addresses.Length)
        {
            job.Fail(Incomplete(job, reports.Count, addresses.Length));
        }

        WavecardReply Reply(string address)
        {
            reports.TryGetValue(address, out var report);
            return new(address, report?.Status == 0 ? report.Payload : null, [], _link.Port, report?.Time);
        }

        return [.. addresses.Select(Reply)];
    }

    /// <summary>An answer after its slot is lost, and a WaveTherm measures for longer than the default one.</summary>
    private IDisposable? AllowForMeasuring(Job job, string[] addresses, byte[] data)
    {
        var measuringMs = addresses.Max(address => MeasuringMs(address, data));
        if (measuringMs == 0)
        {
            return null;
        }

        var slotMs = measuringMs + WavecardTiming.FrameAndAckMs;
        return client.Card.Borrow(job, WavecardParameters.PollingTime, old => Math.Max((int)old!, slotMs));
    }

    private Dictionary<string, WavecardFrame> Collect(Job job, string[] addresses, byte[] data)
    {
        var wakeupMs = client.Timing.WakeupMs(job);
        var slotMs = client.Timing.PollingSlotMs(job) + SlotMarginMs;
        var waitMs = wakeupMs + (addresses.Length * slotMs) + WavecardTiming.MarginMs;
        using var inbox = _link.Expect(message =>
            message is WavecardFrame { Command: WavecardCommands.ReceivedPolling } frame
            && addresses.Contains(frame.Address)
        );
        client.Radio.Launch(job, inbox, WavecardCommands.SendPolling, data, waitMs);

        var reports = new Dictionary<string, WavecardFrame>();
        var deadline = _link.Now + (job.TimeoutMs ?? (waitMs + WavecardTiming.OtherFrameMs));
        while (reports.Count < addresses.Length && inbox.Next(job, deadline) is WavecardFrame report)
        {
            if (!reports.ContainsKey(report.Address!) && client.Radio.Admits(report))
            {
                reports[report.Address!] = report;
                client.Serial.BusyUntil = 0;
                deadline = Math.Max(deadline, _link.Now + WavecardTiming.OtherFrameMs);
            }
        }

        return reports;
    }

    private RadioException Incomplete(Job job, int reported, int asked)
    {
        var remedy = job.TimeoutMs is null
            ? "Check the serial cable."
            : "It reports only at the end, so allow more time or leave -TimeoutMs out.";
        var message = $"The card reported on {reported} of {asked} modules; the others are listed as silent. {remedy}";
        return _link.Error(RadioErrorId.Timeout, message);
    }
}
