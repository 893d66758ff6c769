namespace RadioTools.Avisaro;

/// <summary>Neither interface has ids. This makes sure that the next answer belongs to the next request.</summary>
internal sealed class AvisaroSynchronizer(Link link, AvisaroResync resync, AvisaroAnswerTiming timing)
{
    private const int PacketAnswer = 0;

    private bool _isLineInDoubt;
    private bool _mayOweText;

    public AvisaroRecovery Recovery { get; } = new(link, resync, timing);

    /// <summary>An earlier program may have been killed in a stream, a line or a packet.</summary>
    public void Connected()
    {
        Recovery.HasSeenPrompt = false;
        DoubtLine();
    }

    /// <summary>Until <see cref="StreamEnded"/>, the next request must end the stream first.</summary>
    public void StreamMayRun(byte[] stop)
    {
        Recovery.StopSequence = stop;
        DoubtLine();
    }

    public void StreamEnded()
    {
        Recovery.StopSequence = null;
        _isLineInDoubt = false;
    }

    /// <summary>A text answer may still be on its way.</summary>
    public void LoseTextStep() => _mayOweText = true;

    public void TextWasAnswered() => _mayOweText = false;

    public void PacketWentUnanswered() =>
        link.LateReplies.Owe(PacketAnswer, 1, link.Now + LateReplies.GraceMs, AvisaroPackets.IsAnswer);

    /// <summary>The rest of a damaged packet may stand in the command line, and turn the next one into text.</summary>
    public void PacketWasDamaged()
    {
        if (Recovery.HasSeenPrompt)
        {
            DoubtLine();
        }
    }

    /// <summary>Comes before every request, and sends nothing while all is in order. The caller has the turn.</summary>
    public void Prepare(Job job, bool mayFill = true)
    {
        link.LateReplies.Settle(link, job, PacketAnswer, () => Resync(job));
        if (_isLineInDoubt)
        {
            var isCleared = link.TryPrecaution(() => Recovery.Run(job, mayFill));
            _isLineInDoubt = false;
            _mayOweText &= !isCleared;
        }

        if (_mayOweText)
        {
            link.TryPrecaution(() => SettleText(job));
            _mayOweText = false;
        }
    }

    private void DoubtLine() => _isLineInDoubt = true;

    /// <summary>A packet was never answered, so the module may still be waiting for its rest.</summary>
    private void Resync(Job job)
    {
        link.LateReplies.Forgive(PacketAnswer);
        DoubtLine();
        if (resync.Run(job) && !Recovery.HasSeenPrompt)
        {
            _isLineInDoubt = false;
        }
    }

    private void SettleText(Job job)
    {
        var token = Recovery.NextToken();
        if (!Recovery.Fence(job, $"{token}0") && !Recovery.Fence(job, $"{token}1"))
        {
            DoubtLine();
            var remedy =
                "The module has not answered since an earlier command, so nothing more was sent. "
                + link.Receiver.DescribeSilence();
            throw link.Timeout("ECHO", Recovery.WaitMs(job), 2, outcomeIsUnknown: false, remedy);
        }
    }
}
