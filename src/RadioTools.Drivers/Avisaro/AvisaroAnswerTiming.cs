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

    public AvisaroPacket? OwnAnswer(Job job, Inbox inbox, double leftAt, double deadline)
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
