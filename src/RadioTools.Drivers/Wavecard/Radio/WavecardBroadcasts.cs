namespace RadioTools.Wavecard;

/// <summary>Requests to every module in reach, or to a group of them.</summary>
internal sealed class WavecardBroadcasts(WavecardClient client)
{
    public const int Everyone = 0xFF;

    private const int MostWindows = 21;

    private readonly Link _link = client.Link;

    public void Tell(Job job, int group, byte[] data) =>
        client.Radio.Tell(job, WavecardCommands.SendBroadcastMessage, GroupField(group), [], data);

    public void Answer(Job job, string address, byte[] data)
    {
        if (client.Radio.LastBroadcaster != address)
        {
            var message =
                $"The last broadcast on {_link.Settings.Name} did not come from {address}, or was answered already. "
                + "Any other answer blocks the card for seconds; use Send-WavecardFrame.";
            throw RadioException.Argument(message);
        }

        WavecardCall.CheckPayload(data);
        client.Radio.LastBroadcaster = null;
        client.Radio.Tell(job, WavecardCommands.AnswerBroadcast, WavecardAddress.Bytes(address), [], data);
    }

    public List<WavecardReply> Ask(Job job, int group, byte[] data)
    {
        WavecardCall.CheckPayload(data);
        var target = GroupField(group);
        using var turn = _link.Begin(job);
        var windowMs = client.Timing.BroadcastWindowMs(job) + WavecardTiming.MarginMs;
        var waitMs = client.Timing.WakeupMs(job) + windowMs;
        using var inbox = _link.Expect(message =>
            message is WavecardFrame { Command: WavecardCommands.ReceivedBroadcastAnswer, Fault: null }
        );
        job.Report("Collecting answers");
        client.Radio.Launch(job, inbox, WavecardCommands.SendBroadcast, [.. target, .. data], waitMs);
        var first = inbox.Next(job, _link.Now + (job.TimeoutMs ?? waitMs));
        if (first is null && job.TimeoutMs is null)
        {
            first = OutwaitCollecting(job, inbox, windowMs);
        }

        if (first is null && job.TimeoutMs < waitMs)
        {
            var remedy =
                $"The card holds all answers back for {waitMs} ms or more, " + "so allow that or leave -TimeoutMs out.";
            throw _link.Timeout("the broadcast", job.TimeoutMs.Value, 1, outcomeIsUnknown: false, remedy);
        }

        return first is null ? [] : Collect(job, inbox, (WavecardFrame)first);
    }

    private static byte[] GroupField(int group) => [(byte)Values.ToInteger(group, "Group", 0, 255), 0, 0, 0, 0, 0];

    /// <summary>
    /// Each answer restarts the card's window, and with none it says nothing.
    /// It has finished when it listens to the host again.
    /// </summary>
    private RadioMessage? OutwaitCollecting(Job job, Inbox inbox, int windowMs)
    {
        var once = job with { RetryCount = 0 };
        for (var window = 0; window < MostWindows; window++)
        {
            var isListening = Job.Succeeds(() => client.Serial.Request(once, WavecardCommands.Firmware, []));
            var first = inbox.Next(job, _link.Now + (isListening ? 0 : windowMs));
            if (isListening || first is not null)
            {
                return first;
            }
        }

        throw _link.Timeout("the broadcast", MostWindows * windowMs, 1, outcomeIsUnknown: true);
    }

    private List<WavecardReply> Collect(Job job, Inbox inbox, WavecardFrame first)
    {
        var (frames, gap) = WavecardSeries.Collect(_link, client.Serial, job, inbox, first);
        if (gap is not null)
        {
            job.Fail(gap);
        }

        return frames.ConvertAll(frame => new WavecardReply(frame.Address!, frame.Payload, [], _link.Port, frame.Time));
    }
}
