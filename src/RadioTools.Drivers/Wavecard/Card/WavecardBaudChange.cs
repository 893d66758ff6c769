namespace RadioTools.Wavecard;

/// <summary>
/// Moves card and port to another rate. The card answers at the old rate and changes after our ACK,
/// so with that answer lost either rate may hold.
/// </summary>
internal sealed class WavecardBaudChange(Link link, WavecardSerial serial)
{
    private const int SettleMs = 20;

    public WavecardFrame? Run(Job job, byte[] data)
    {
        if (link.Transport.BaudRate is not { } old)
        {
            const string Message =
                "A tcp:// port cannot follow a change of baud rate, and would lose the card. "
                + "Use rfc2217:// or a serial port.";
            throw RadioException.Unsupported(Message);
        }

        var rate = (int)WavecardParameters.BaudRate.Field.Read(data)!;
        using var turn = link.Begin(job);

        // Stopping half-way would leave port and card at different rates.
        job.Token.ThrowIfCancellationRequested();
        job = job with { Token = default };
        var answer = Ask(job, data, rate);
        if (AnswersAt(job, rate))
        {
            return answer;
        }

        if (AnswersAt(job, old))
        {
            var message = $"The card stayed at {old} baud, and so does the port. Try again.";
            throw link.Error(RadioErrorId.VerifyFailed, message);
        }

        var remedy = $"The card answers at neither {rate} nor {old} baud. Search for it with Find-RadioDevice.";
        throw link.Timeout($"the change to {rate} baud", WavecardExchange.AckMs, 1, outcomeIsUnknown: true, remedy);
    }

    private WavecardFrame? Ask(Job job, byte[] data, int rate)
    {
        try
        {
            return serial.Demand(job, WavecardCommands.ChangeBaudRate, data, $"change to {rate} baud");
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
        {
            link.LateReplies.Forgive(WavecardCommands.ChangeBaudRate + 1);
            return null;
        }
    }

    private bool AnswersAt(Job job, int rate)
    {
        link.PauseUntil(job, link.Now + SettleMs);
        link.Transport.ChangeBaudRate(rate);
        return Job.Succeeds(() => serial.Request(job, WavecardCommands.Firmware, []));
    }
}
