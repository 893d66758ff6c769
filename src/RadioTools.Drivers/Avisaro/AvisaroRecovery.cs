namespace RadioTools.Avisaro;

/// <summary>
/// Brings a module to an empty command line from wherever it was left: in a stream, a line or a packet.
/// The stop sequence goes first, because in a stream any other byte would go to the peer.
/// </summary>
internal sealed class AvisaroRecovery(Link link, AvisaroResync resync, AvisaroAnswerTiming timing)
{
    /// <summary>
    /// Ends the command line with more arguments than any command takes, and more letters than a setting holds,
    /// so that half a command in front of it is refused rather than run.
    /// </summary>
    private const string SpoiledEnd = " - - - - - - - -\r\n";

    private const int LongestStreamTail = 2048;

    /// <summary>Each surplus re-sync byte may have drawn a refusal of six bytes.</summary>
    private const int LongestBacklog = 12000;

    private static readonly byte[] FactoryStop = AvisaroTextCommands.FactoryStopSequence.AsAscii();

    private bool _isTalking;
    private int _tokens;

    /// <summary>The stop sequence of a stream that may be running, where it is known.</summary>
    public byte[]? StopSequence { get; set; }

    /// <summary>False for a module with another prompt, which can still take packets.</summary>
    public bool HasSeenPrompt { get; set; }

    /// <summary>Clearing the line is an error to the module, and replaces the one that it remembered.</summary>
    public bool CausedLastError { get; set; }

    public string? LastFence { get; private set; }

    /// <summary>A word for ECHO that no earlier answer on this port holds.</summary>
    public string NextToken() => $"RadioTools{++_tokens}";

    public int WaitMs(Job job) => job.TimeoutMs ?? link.Settings.TimeoutMs ?? AvisaroPackets.AnswerMs;

    /// <param name="mayFill">False where the radio may be of another family, which is spared the re-sync bytes.</param>
    public void Run(Job job, bool mayFill)
    {
        var startedAt = link.Now;
        var hasPrompt = ReachesPrompt(job, StopSequence ?? FactoryStop);

        // What a console makes of the re-sync bytes would hide its prompt.
        var speaker = hasPrompt ? null : link.Diagnosis.DescribeSpeaker();
        if (hasPrompt || (mayFill && RecoversByResync(job)))
        {
            StopSequence = null;

            // Streamed data may have looked like the start of a packet.
            link.Receiver.EndStream();
            return;
        }

        var what = mayFill ? "the stop sequence or the re-sync" : "the stop sequence";
        var remedy = $"The request itself was not sent. {speaker ?? DescribeSilence()}";
        throw link.Timeout(what, link.Now - startedAt, 1, outcomeIsUnknown: false, remedy);
    }

    /// <summary>The module answers in order, so an echo marks the place where the old answers end.</summary>
    public bool Fence(Job job, string token)
    {
        var line = $"ECHO {token}";

        // On an echoing adapter the command itself may come back, just ahead of an older prompt.
        bool IsAnswer(string words) =>
            words.EndsWith(token, StringComparison.Ordinal) && !words.EndsWith(line, StringComparison.Ordinal);

        LastFence = token;
        return Exchange(job, AvisaroTextCommands.Encode(line), IsAnswer, WaitMs(job), LongestBacklog);
    }

    private string DescribeSilence()
    {
        const string Hint =
            "A running script turns the command interface off, "
            + "and a stream with a stop sequence of its own needs Send-AvisaroCommand -StopSequence.";
        return _isTalking && link.Receiver.FindCause() is null
            ? $"Bytes came, but not the factory prompt. Check the baud rate and the protocol. {Hint}"
            : link.Receiver.DescribeSilence(Hint);
    }

    /// <summary>A module inside a packet is silent. One that talks may be streaming, so it gets few bytes.</summary>
    private bool RecoversByResync(Job job)
    {
        var wasTalking = _isTalking;
        var takesPackets = resync.Run(job, wasTalking ? 0 : resync.LongestLikely);

        // Surplus re-sync bytes may stand in the command line now.
        var hasPrompt = (takesPackets || wasTalking) && ReachesPrompt(job, FactoryStop);
        return hasPrompt || (takesPackets && !HasSeenPrompt);
    }

    private bool ReachesPrompt(Job job, byte[] stop)
    {
        if (!ClearLine(job, stop) && !ClearLine(job, FactoryStop))
        {
            return false;
        }

        HasSeenPrompt = true;
        return Fence(job, NextToken());
    }

    private bool ClearLine(Job job, byte[] stop)
    {
        var sentBefore = link.Statistics.FramesSent;
        try
        {
            return Exchange(job, [.. stop, .. SpoiledEnd.AsAscii()], _ => true, WaitMs(job) / 2, LongestStreamTail);
        }
        finally
        {
            CausedLastError |= link.Statistics.FramesSent > sentBefore;
        }
    }

    private bool Exchange(Job job, byte[] line, Func<string, bool> isEnd, int waitMs, int mostBytes)
    {
        using var session = new AvisaroSession(link);
        session.Write(line);
        var isAnswered = session.SkipTo(job, isEnd, waitMs, mostBytes);
        _isTalking = session.Buffer.Count > 0;
        if (isAnswered)
        {
            timing.TextWasAnswered(line.Length);
        }

        return isAnswered;
    }
}
