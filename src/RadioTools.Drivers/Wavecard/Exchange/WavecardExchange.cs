namespace RadioTools.Wavecard;

/// <summary>How a request differs from one that the card answers at once.</summary>
/// <param name="ExtraMs">Time on the air before the card answers.</param>
/// <param name="IsUrgent">Keeps asking a busy card, instead of waiting until it must be free.</param>
/// <param name="DeafMs">For what must not go out twice: how long a card that took it is sure to ignore a copy.</param>
/// <param name="LeastMs">The shortest wait for the answer of a card that has acknowledged.</param>
/// <param name="PatientUntil">Until then, a copy that draws no ACK is not counted as a try.</param>
internal readonly record struct WavecardPacing(
    int ExtraMs = 0,
    bool IsUrgent = false,
    int? DeafMs = null,
    int LeastMs = 0,
    double PatientUntil = 0
);

/// <summary>One request on the cable, from its first copy to the card's answer.</summary>
internal sealed class WavecardExchange(
    Link link,
    WavecardSerial serial,
    WavecardCommand spec,
    byte[] frame,
    WavecardPacing pacing
)
{
    public const int AckMs = 500;

    private const int AnswerMs = 2000;
    private const int NakDoubtMs = 30;

    private volatile WavecardFrame? _heldBack;
    private int _tries;
    private int _naks;
    private int _answersOwed;
    private double _mayBeTakenAt;
    private bool _isAcknowledged;

    public WavecardCommand Spec => spec;

    /// <summary>On the reader's thread: a frame was not delivered, because it looked like a repeat.</summary>
    public void HoldBack(WavecardFrame repeat)
    {
        if (repeat.Command == spec.Answer)
        {
            _heldBack = repeat;
        }
    }

    /// <returns>The card's answer, or null for a command that has none.</returns>
    public WavecardFrame? Run(Job job)
    {
        using var inbox = link.Expect(message => IsControl((WavecardFrame)message) || IsAnswer(message));
        try
        {
            WavecardFrame? reply;
            do
            {
                Send();
                reply = AwaitReply(job, inbox);
                if (reply is { Command: not WavecardCommands.Nak })
                {
                    return Accept(reply);
                }
            } while (MayRepeat(job, wasRefused: reply is not null));

            throw Failure();
        }
        catch (Exception error) when (error is not RadioException)
        {
            Abandon();
            throw;
        }
        finally
        {
            if (spec.Answer is { } kind)
            {
                link.LateReplies.Owe(kind, _answersOwed, link.Now + AckMs, IsAnswer);
            }
        }
    }

    public static bool IsControl(WavecardFrame frame) =>
        frame.Command is WavecardCommands.Ack or WavecardCommands.Nak or WavecardCommands.Error;

    private bool IsAnswer(RadioMessage message) => ((WavecardFrame)message).Command == spec.Answer;

    private void Send()
    {
        if (_naks == _tries)
        {
            _mayBeTakenAt = link.Now;
        }

        // If the card took an earlier copy and listens again, a repeat would go on the air twice. So only wait.
        var couldGoOutTwice = link.Now > _mayBeTakenAt + pacing.DeafMs;
        if (!couldGoOutTwice)
        {
            link.Statistics.Retries += _tries > 0 ? 1 : 0;
            _answersOwed++;
            link.Send(frame);
        }

        _tries++;
        _isAcknowledged = false;
    }

    /// <returns>The answer, a NAK, an ERROR, the ACK of a command that has no answer, or null.</returns>
    private WavecardFrame? AwaitReply(Job job, Inbox inbox)
    {
        WavecardFrame? Next(double until) => inbox.Next(job, until) as WavecardFrame;

        var limitMs = job.TimeoutMs ?? link.Settings.TimeoutMs;
        var wireMs = link.WireMs(frame.Length);
        var reply = Next(link.Now + wireMs + Math.Min(AckMs, limitMs ?? AckMs));

        // A NAK may be for our last ACK. Then the card takes this request after all, and may answer each copy.
        if (reply?.Command == WavecardCommands.Nak)
        {
            reply = Next(link.Now + wireMs + NakDoubtMs) ?? reply;
        }

        var answerMs = job.TimeoutMs ?? ((limitMs ?? AnswerMs) + pacing.ExtraMs);
        var deadline = link.Now + Math.Max(answerMs, pacing.LeastMs);
        while (reply?.Command == WavecardCommands.Ack || (_isAcknowledged && reply?.Command == WavecardCommands.Nak))
        {
            _isAcknowledged = true;
            serial.BusyUntil = 0;
            if (spec.Answer is null)
            {
                return reply;
            }

            reply = Next(deadline);
            while (reply is null && link.Now < serial.HandingOverUntil)
            {
                reply = Next(serial.HandingOverUntil);
            }
        }

        // With the ACK lost, an answer that equals the last one was held back as a repeat. For a request that
        // is not safe to send twice, that answer is taken.
        return reply ?? (spec.IsSafeToRepeat ? null : _heldBack);
    }

    private WavecardFrame? Accept(WavecardFrame reply)
    {
        if (reply.Command == WavecardCommands.Ack)
        {
            return null;
        }

        _answersOwed--;
        if (reply.Command == WavecardCommands.Error)
        {
            var message = $"The card does not support {spec.Name}. Check its model and firmware with Get-RadioInfo.";
            throw link.Error(RadioErrorId.DeviceRejected, message, reply);
        }

        if (!_isAcknowledged)
        {
            serial.Repeats.RequestTaken(spec.UsesRadio, reply);
        }

        serial.BusyUntil = 0;
        return reply;
    }

    private bool MayRepeat(Job job, bool wasRefused)
    {
        if (wasRefused)
        {
            _naks++;
        }
        else if (_isAcknowledged)
        {
            // The card has the request, so only a harmless one is sent again, and only once.
            return spec.IsSafeToRepeat && !spec.UsesRadio && _tries == 1 && link.Retries(job) > 0;
        }
        else if (link.Now < serial.BusyUntil || link.Now < serial.HandingOverUntil || link.Now < pacing.PatientUntil)
        {
            // A card that is on the air has not heard this copy, so it does not count.
            _tries--;
            _answersOwed--;
            return true;
        }

        return _tries <= link.Retries(job);
    }

    /// <summary>The job was stopped, but the card goes on with the request.</summary>
    private void Abandon()
    {
        if (!_isAcknowledged)
        {
            serial.AckDueUntil = link.Now + link.WireMs(frame.Length) + AckMs;
        }

        if (spec.UsesRadio)
        {
            serial.BusyUntil = link.Now + pacing.ExtraMs;
        }
    }

    private RadioException Failure()
    {
        if (_naks != _tries)
        {
            return link.Timeout(spec.Name, link.Now - link.LastRequestAt, _answersOwed, !spec.IsSafeToRepeat);
        }

        var message = $"The card answered {spec.Name} with NAK {_tries} time(s). Check the cable and the baud rate.";
        return link.Error(RadioErrorId.DeviceRejected, message);
    }
}
