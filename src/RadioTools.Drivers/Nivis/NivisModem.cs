namespace RadioTools.Nivis;

/// <summary>The API commands that a host sends to a modem.</summary>
internal sealed class NivisModem(Link link, NivisRequests requests, NivisBridge bridge)
{
    /// <summary>
    /// ISA100's query for the UART speed is WirelessHART's command to change it, so nothing else is sent before
    /// this is known. Type 0 is harmless in both, and the codec reads the dialect from its answer.
    /// </summary>
    public NivisDialect Dialect(Job job)
    {
        var codec = (NivisCodec)link.Codec;
        if (codec.Dialect != NivisDialect.Auto)
        {
            return codec.Dialect;
        }

        var answer = requests.Ask(job, NivisCommands.Api, NivisCommands.DialectProbe, [], "the dialect probe");
        if (codec.Dialect == NivisDialect.Auto)
        {
            var message =
                $"The answer to the dialect probe ({answer.Name}) fits neither ISA100 nor WirelessHART. "
                + "Try again, or open the port with -Variant.";
            throw link.Error(RadioErrorId.DeviceRejected, message, answer);
        }

        return codec.Dialect;
    }

    public object? Query(Job job, string name) => Send(job, NivisCommands.Named(name), []).Value;

    public static byte[] Encode(NivisCommand command, object? value)
    {
        if (!command.IsForHost)
        {
            var message =
                $"{command.Name} is sent by the modem, or its layout is not published. "
                + "Send it by number with -Data if you know it.";
            throw RadioException.Unsupported(message);
        }

        if (value is not null && command.Request.Fields.Count == 0)
        {
            throw RadioException.Argument($"{command.Name} takes no value.");
        }

        return command.Request.Encode(value is null ? [] : new() { ["Value"] = value }, command.Name);
    }

    public NivisFrame Send(Job job, NivisCommand command, byte[] data)
    {
        using var turn = link.Begin(job);
        var type = command.NumberIn(Dialect(job))!.Value;
        if (command == NivisCommands.UpdateUartSpeed)
        {
            return ChangeSpeed(job, type, data);
        }

        if (command == NivisCommands.UpdatePolling)
        {
            return ChangePolling(job, type, data);
        }

        var answer = requests.Ask(job, NivisCommands.Api, type, data, command.Name);
        return command.Effect == Effect.Reads
            ? requests.Accepted(answer, NivisCommands.Api, type, command.Name)
            : Acknowledged(answer, command.Name);
    }

    /// <summary>
    /// A type in the modem's own numbering.
    /// The known ones keep their checks, since an empty speed change takes a leftover byte.
    /// </summary>
    public NivisFrame Send(Job job, int type, byte[] data)
    {
        if (NivisCommands.Numbered(type, Dialect(job)) is { IsForHost: true } known)
        {
            known.Request.Validate(data, $"Type {type}, which is {known.Name} on this modem,");
            return Send(job, known, data);
        }

        var answer = requests.Ask(job, NivisCommands.Api, type, data, $"API type {type}", isSafe: false);
        return requests.Accepted(answer, answer.Class, null, $"API type {type}");
    }

    private NivisFrame Acknowledged(NivisFrame answer, string what) =>
        requests.Accepted(answer, NivisCommands.Ack, null, what);

    private bool Answers(Job job) =>
        Job.Succeeds(() => Query(job with { RetryCount = 2, TimeoutMs = null }, "FirmwareVersion"));

    /// <summary>The change may be in force with its ACK lost, so the longer period counts until then.</summary>
    private NivisFrame ChangePolling(Job job, int type, byte[] data)
    {
        var command = NivisCommands.UpdatePolling;
        var periodMs = command.Request.Get(data, "Value") as int? ?? 0;
        var before = bridge.PeriodMs;
        bridge.PeriodMs = Math.Max(before, periodMs);
        var answer = requests.Ask(job, NivisCommands.Api, type, data, command.Name);
        bridge.PeriodMs = answer.Class == NivisCommands.Ack ? periodMs : before;
        return Acknowledged(answer, command.Name);
    }

    /// <summary>
    /// The modem changes speed before it sends its ACK, so the port follows at once.
    /// It goes back if the modem did not.
    /// </summary>
    private NivisFrame ChangeSpeed(Job job, int type, byte[] data)
    {
        if (bridge.IsFound(job))
        {
            const string Message =
                "This modem is on SPI, and the port's rate is the bridge's own. Use UpdateSpiSpeed instead.";
            throw link.Error(RadioErrorId.Unsupported, Message);
        }

        if (link.Transport.BaudRate is not { } old)
        {
            const string Message =
                "A tcp:// port cannot follow a change of speed, and would lose the modem. "
                + "Use rfc2217:// or a serial port.";
            throw RadioException.Unsupported(Message);
        }

        var rate = (int)NivisCommands.UpdateUartSpeed.Request.Get(data, "Value")!;
        var what = $"the change to {rate} baud";
        var mostTries = 1 + link.Retries(job);
        for (var tries = 0; tries < mostTries; tries++)
        {
            // Once begun, a try is seen through, or port and modem could end on different rates.
            job.Token.ThrowIfCancellationRequested();
            link.Statistics.Retries += tries > 0 ? 1 : 0;
            if (TrySpeed(job with { Token = default }, type, data, (old, rate), what) is { } answer)
            {
                return answer;
            }
        }

        var remedy = $"The modem still answers at {old} baud, so the request did not reach it. Check the line.";
        throw link.Timeout(what, 2 * NivisRequests.RepeatMs, mostTries, outcomeIsUnknown: false, remedy);
    }

    /// <returns>Null when nothing answered the request, and the modem is still at the old rate.</returns>
    private NivisFrame? TrySpeed(Job job, int type, byte[] data, (int Old, int New) rates, string what)
    {
        void Follow() => link.Transport.ChangeBaudRate(rates.New);
        var answer = Job.OrDefault(() => requests.Ask(job, NivisCommands.Api, type, data, what, isSafe: false, Follow));
        if (answer?.Class == NivisCommands.Ack)
        {
            return answer;
        }

        // The ACK is easily missed while the port switches. If the modem answers now, asking again changes nothing.
        NivisFrame AskAgain() => Acknowledged(requests.Ask(job, NivisCommands.Api, type, data, what), what);
        if (answer is null && Answers(job))
        {
            return AskAgain();
        }

        link.Transport.ChangeBaudRate(rates.Old);
        if (answer is not null)
        {
            return Acknowledged(answer, what);
        }

        if (Answers(job))
        {
            return null;
        }

        const string Remedy = "The modem answers at neither speed. Restart it, which sets 38400 baud.";
        throw link.Timeout(what, 2 * NivisRequests.RepeatMs, 1, outcomeIsUnknown: true, Remedy);
    }
}
