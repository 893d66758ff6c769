namespace RadioTools.Avisaro;

/// <summary>
/// Packets have no ids, but an answer cannot be here before the request has left. That holds only on a real
/// wire, which shows in earlier answers; on a virtual port, an early answer that stays alone is the answer.
/// </summary>
internal sealed class AvisaroAnswerTiming(Link link, AvisaroResync resync)
{
    /// <summary>So many answers in a row that took their wire time show that the line is a real one.</summary>
    private const int EnoughEvidence = 3;

    /// <summary>A busy machine can slow a virtual port down for a few answers, but hardly for so many.</summary>
    private const int CertainEvidence = 20;

    /// <summary>A packet's command and handle follow its header and length.</summary>
    private const int CommandAt = 3;
    private const int CommandSize = 3;

    private long _wireTimeEvidence;
    private long _surplusAnswers;
    private byte[]? _lastAnswer;
    private double _quickestMs = double.PositiveInfinity;

    /// <summary>A text answer's delay counts as evidence too, so that the first packets are guarded.</summary>
    public void TextWasAnswered(int bytesSent)
    {
        if (link.Receiver.LastByteAt >= link.LastRequestAt + link.WireMs(bytesSent))
        {
            _wireTimeEvidence++;
        }
    }

    /// <summary>Until when the true answer may follow one that has the bytes of an earlier one.</summary>
    public static double DoubtedUntil(Link link, RecentAnswer earlier, int bytesSent)
    {
        var usualMs = Math.Min(2 * earlier.TookMs, LateReplies.GraceMs);
        return link.LastRequestAt + link.WireMs(bytesSent) + usualMs + AvisaroResync.AnswerWaitMs;
    }

    public AvisaroPacket? OwnAnswer(Job job, Inbox inbox, byte[] frame, double leftAt, double deadline)
    {
        var answer = AnswerByWireTime(job, inbox, leftAt, deadline);
        if (answer is null)
        {
            return null;
        }

        // Where the wire's time tells nothing, another command's answer in the same bytes gets time to be followed.
        var command = Command(frame);
        var isOnWire = _wireTimeEvidence > EnoughEvidence && link.Transport.BaudRate is not null;
        if (!isOnWire && link.RecentAnswers.Last is { } last && IsLookalike(last, command, answer))
        {
            var until = Math.Min(deadline, DoubtedUntil(link, last, frame.Length));
            answer = inbox.Next(job, until) as AvisaroPacket ?? answer;
        }

        link.RecentAnswers.Add(command, answer.Bytes, link.LastRequestAt, answer.ArrivedAt);
        return answer;
    }

    /// <summary>The packets of one transfer count as one command, so that each need not wait.</summary>
    private static byte[] Command(byte[] frame) => [.. frame.Take(CommandAt + CommandSize).Skip(CommandAt)];

    private static bool IsLookalike(RecentAnswer last, byte[] command, AvisaroPacket answer) =>
        last.Answer.SameAs(answer.Bytes) && !last.Request.SameAs(command);

    private AvisaroPacket? AnswerByWireTime(Job job, Inbox inbox, double leftAt, double deadline)
    {
        AvisaroPacket? early = null;
        bool MayBeCopy() => early is not null && LooksLikeCopy(early);
        bool ExpectsAnother() => early is null || _surplusAnswers > 0 || MayBeCopy();
        double WaitEnd() => ExpectsAnother() ? deadline : Math.Min(deadline, leftAt + AvisaroPackets.QuietMs);
        while (inbox.Next(job, WaitEnd()) is AvisaroPacket answer)
        {
            if (answer.ErrorCode == AvisaroErrors.NoFrame && resync.MayOweAnswers)
            {
                continue;
            }

            if (answer.ArrivedAt < leftAt && _wireTimeEvidence >= EnoughEvidence && link.Transport.BaudRate is not null)
            {
                early = answer;
                continue;
            }

            _wireTimeEvidence = answer.ArrivedAt < leftAt ? 0 : _wireTimeEvidence + 1;
            _surplusAnswers += early is null ? 0 : 1;
            Remember(answer);
            resync.MayOweAnswers = false;
            return answer;
        }

        if (early is null)
        {
            return null;
        }

        // On a link that has doubled answers before, the early one is a copy and the real one was lost.
        if (_surplusAnswers > 0)
        {
            _surplusAnswers /= 2;
            return null;
        }

        if (MayBeCopy() && _wireTimeEvidence >= CertainEvidence)
        {
            _wireTimeEvidence = EnoughEvidence;
            return null;
        }

        _wireTimeEvidence = 0;
        Remember(early);
        return early;
    }

    /// <summary>
    /// A virtual port with a steady delay passes for a wire while packets are short, and then answers a long one
    /// early. But it takes its usual time for that, and a copy does not.
    /// </summary>
    private bool LooksLikeCopy(AvisaroPacket early) =>
        early.Bytes.SameAs(_lastAnswer) && early.ArrivedAt - link.LastRequestAt < _quickestMs / 2;

    private void Remember(AvisaroPacket answer)
    {
        _lastAnswer = answer.Bytes;
        _quickestMs = Math.Min(_quickestMs, answer.ArrivedAt - link.LastRequestAt);
    }
}
