namespace RadioTools.Avisaro;

/// <summary>One STREAM into an open file. The caller has the turn.</summary>
internal sealed class AvisaroFileWriter(AvisaroClient client, int handle, byte[] data)
{
    private const int PieceSize = 64;

    /// <summary>A stream starts without a word, so only the lack of a refusal shows that it runs.</summary>
    private const int RefusalMs = 500;

    /// <summary>A server that sets the rate takes bytes at once, and may pass them on as slowly as this.</summary>
    private const int SlowestBaudRate = 9600;

    private readonly Link _link = client.Link;

    private string Line => $"STREAM {handle}";

    /// <param name="stop">The module's stop sequence, which the data lacks.</param>
    public void Write(Job job, byte[] stop)
    {
        if (data.Length == 0)
        {
            return;
        }

        using var session = client.Terminal.Open(job);
        client.Synchronizer.StreamMayRun(stop);
        session.Write(AvisaroTextCommands.Encode(Line));
        ExpectSilence(job, session, _link.Now + (job.TimeoutMs ?? RefusalMs));

        // Had the command been lost, the data would be run as commands. The first line draws an answer then.
        var firstLine = Array.IndexOf(data, (byte)'\n') + 1;
        Send(job, session, 0, firstLine);
        ExpectSilence(job, session, _link.Now + (firstLine > 0 ? RefusalMs : 0));
        Send(job, session, firstLine, data.Length);
        Stop(job, session, stop);
    }

    /// <summary>At the pace of the wire, so that little is left on its way at Ctrl+C or a refusal.</summary>
    private void Send(Job job, AvisaroSession session, int start, int end)
    {
        var startedAt = _link.Now;
        for (var at = start; at < end; at += PieceSize)
        {
            var count = Math.Min(PieceSize, end - at);
            session.Write(data.Slice(at, count));
            ExpectSilence(job, session, startedAt + _link.WireMs(at + count - start));
            job.Report($"{at + count:N0} bytes sent", at + count, data.Length);
        }
    }

    private void ExpectSilence(Job job, AvisaroSession session, double until)
    {
        job.Token.ThrowIfCancellationRequested();
        if (session.ReadMore(job, until))
        {
            CheckAnswer(session.ReadToPrompt(job, RefusalMs, 0) ?? []);
            throw Interrupted();
        }
    }

    private void Stop(Job job, AvisaroSession session, byte[] stop)
    {
        var backlogMs = _link.Transport.BaudRate is null ? Transport.WireMs(data.Length, SlowestBaudRate) : 0;
        var waitMs = job.TimeoutMs ?? (client.Synchronizer.Recovery.WaitMs(job) + (int)backlogMs);
        session.Write(stop);
        var answer = session.ReadToPrompt(job, waitMs, 0)
            ?? throw _link.Timeout("the stop sequence", waitMs, 1, outcomeIsUnknown: false);
        CheckAnswer(answer);
        client.Synchronizer.StreamEnded();
        client.Synchronizer.LoseTextStep();
    }

    private void CheckAnswer(byte[] answer) => client.Terminal.Checked("STREAM", Line, answer.AsText());

    private RadioException Interrupted() =>
        _link.Error(RadioErrorId.InvalidReply, "The module spoke in the middle of the stream. Check the cable.");
}
