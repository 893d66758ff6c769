namespace RadioTools.Wavecard;

/// <summary>Identifies distant modules, and acknowledges their alarms.</summary>
internal sealed class WavecardModules(WavecardClient client)
{
    private const int TypeReplySize = 5;

    /// <summary>Asking a module changes nothing, so it gets one more try; each can take many seconds.</summary>
    public int Attempts(Job job) => 1 + Math.Min(1, client.Link.Retries(job));

    public WavecardDevice Identify(Job job, string address, IReadOnlyList<string> via)
    {
        using var turn = client.Link.Begin(job);
        using var reporting = client.Radio.ReportErrors(job, via);
        var (type, command) = AskType(job, address, via, Attempts(job));
        var device = new WavecardDevice(address, via, type.Payload!) { Port = client.Link.Port };
        var call = new WavecardCall(address, via, [WavecardApplication.GetFirmware])
        {
            Command = command,
            IsForModule = true,
            Attempts = Attempts(job),
        };
        var firmware = client.Radio.Call(job, call)[0].Payload!.Slice(1);
        if (!WavecardApplication.Firmware.Fits(firmware.Length))
        {
            throw WavecardApplication.Malformed($"a firmware version has 5 bytes, not {firmware.Length}");
        }

        device.Firmware = (string?)WavecardApplication.Firmware.Get(firmware, "Version");
        device.PhysicalMode = (string?)WavecardApplication.Firmware.Get(firmware, "Mode");
        WarnOfSlowWakeup(job, device);
        return device;
    }

    /// <summary>
    /// A meter answers this as an ordinary frame; a card would pass that to its host, and answers a service request
    /// instead. The address hints at which it is, and a second attempt tries the other way.
    /// </summary>
    public (WavecardFrame Reply, int Command) AskType(Job job, string address, IReadOnlyList<string> via, int attempts)
    {
        var isCard = ((WavecardCodec)client.Link.Codec).ModuleTypes.TryGetValue(address, out var known)
            ? known == WavecardApplication.CardType
            : WavecardAddress.LooksLikeCard(address);
        (WavecardFrame, int) Ask(int attempt)
        {
            client.Link.Statistics.Retries += attempt > 1 ? 1 : 0;
            var isOtherWay = attempt % 2 == 0;
            var command = isCard != isOtherWay ? WavecardCommands.SendService : WavecardCommands.SendFrame;
            byte[] request = [WavecardApplication.GetType];
            var call = new WavecardCall(address, via, request) { Command = command, IsForModule = true };
            var reply = client.Radio.Call(job, call)[0];
            var size = reply.Payload!.Length;
            return size == TypeReplySize
                ? (reply, command)
                : throw WavecardApplication.Malformed($"a module's type has {TypeReplySize} bytes, not {size}");
        }

        return Retry.While((error, attempt) => error.ErrorId == RadioErrorId.Timeout && attempt < attempts, Ask);
    }

    /// <summary>The kind of meter at an address. It is asked once on a connection.</summary>
    /// <param name="wanted">What the caller needs of it, for the error about any other module.</param>
    public WavecardMeter MeterAt(Job job, string address, IReadOnlyList<string> via, string wanted)
    {
        var type = ((WavecardCodec)client.Link.Codec).ModuleTypes.TryGetValue(address, out var known)
            ? known
            : AskType(job, address, via, Attempts(job)).Reply.Payload![1];
        if (WavecardMeter.Of(type) is { } meter)
        {
            return meter;
        }

        var message =
            $"{address} is a {WavecardApplication.ModelOf(type)}, whose {wanted} are not known. "
            + "Talk to it with Send-WavecardFrame.";
        throw client.Link.Error(RadioErrorId.Unsupported, message);
    }

    /// <summary>A request for which a meter measures first, which can take longer than the card waits.</summary>
    public WavecardFrame AskToMeasure(Job job, WavecardCall call, int measuringMs)
    {
        WavecardFrame? answer = null;
        client.Link.TryPlan(() => answer = AskWithTimeToMeasure(job, call, measuringMs));
        return answer ?? client.Radio.Call(job, call)[0];
    }

    private WavecardFrame AskWithTimeToMeasure(Job job, WavecardCall call, int measuringMs)
    {
        var timeout = WavecardParameters.RadioUserTimeout;
        var neededMs = measuringMs + WavecardTiming.FrameAndAckMs;
        var isRelayed = call.Via.Count > 0;
        if (client.Card.Known<int>(job, timeout) >= neededMs)
        {
            return client.Radio.Call(job, call)[0];
        }

        // The last repeater applies this wait too, yet Coronis advises leaving it alone there. So that is tried first.
        WavecardFrame? answer = null;
        if (isRelayed && Job.IsAnswered(() => answer = client.Radio.Call(job, call with { Attempts = 1 })[0]))
        {
            return answer!;
        }

        using var longer = client.Card.Borrow(job, timeout, _ => neededMs);
        return client.Radio.Call(job, call)[0];
    }

    /// <summary>
    /// A meter does not answer this, and the card vouches for the first hop at most.
    /// So the meter is first asked for its type along the same route.
    /// </summary>
    public void AcknowledgeAlarm(Job job, string address, IReadOnlyList<string> via, int bits)
    {
        byte[] data = [WavecardApplication.AcknowledgeAlarm, (byte)Values.ToInteger(bits, "AlarmBits", 0, 255)];
        void Send() => client.Radio.Tell(job, WavecardCommands.SendMessage, WavecardAddress.Bytes(address), via, data);

        // A silent card fails here, in its own words.
        using var turn = client.Link.Begin(job);
        client.Link.TryPrecaution(() => client.Timing.ExchangeMs(job, via.Count));

        // A meter that was not heard may still hear, so it gets the acknowledgement either way.
        var asking = Job.TimeoutOf(() => client.Link.TryPrecaution(() => AskType(job, address, via, Attempts(job))));
        var sending = Job.TimeoutOf(Send);
        if ((sending ?? asking) is { } silence)
        {
            throw Unconfirmed(address, via, silence);
        }
    }

    private static RadioException Unconfirmed(string address, IReadOnlyList<string> via, RadioException silence)
    {
        var verdict = $"So the alarm of {address} could not be confirmed, and the meter may go on repeating it.";
        var remedy =
            via.Count == 0
                ? "If it was relayed, give the repeaters with -Via: an alarm shows them only with RelayRouteStatus on."
                : "Check the repeaters and their order in -Via.";
        return silence.Adding($"{verdict} {remedy}");
    }

    private void WarnOfSlowWakeup(Job job, WavecardDevice device)
    {
        var wakeupMs = client.Timing.WakeupMs(job);
        if (device.Route.Count == 0 && device.WakeupPeriodMs > wakeupMs)
        {
            job.Warn(
                $"{device.Address} wakes every {device.WakeupPeriodMs} ms, and the card wakes it for {wakeupMs} ms, "
                    + "so it answers only by luck. Raise the card's WakeupLength."
            );
        }
    }
}
