namespace RadioTools.Avisaro;

/// <summary>Data that came in on a socket.</summary>
public sealed class AvisaroData : RadioResult
{
    internal AvisaroData(int handle, byte[] data, string text, IRadioPort port)
    {
        Handle = handle;
        Data = data;
        Text = text;
        Port = port;
    }

    public int Handle { get; }

    public byte[] Data { get; }

    public int ByteCount => Data.Length;

    /// <summary>The data as UTF-8. A character that is split between two parts comes with the second.</summary>
    public string Text { get; }
}

/// <summary>One STREAM, from its command to its stop sequence. The caller has the turn.</summary>
internal sealed class AvisaroStream(AvisaroClient client, AvisaroSession session, int handle, byte[] stop)
{
    /// <summary>The start of the data may be a refusal, and its end the prompt, so both wait for this pause.</summary>
    private const int HoldBackMs = 150;

    private const int LongestRefusal = 32;

    private readonly Link _link = client.Link;
    private readonly Decoder _utf8 = Encoding.UTF8.GetDecoder();
    private long _received;
    private bool _hasSentStop;

    private static int PromptSize => AvisaroTextCommands.Prompt.Length;

    /// <summary>A file's stream ends by itself, with the prompt.</summary>
    private bool IsFile => AvisaroTextCommands.IsFileHandle(handle);

    public IEnumerable<AvisaroData> Read(Job job, int quietMs, long? enough)
    {
        var line = $"STREAM {handle}";
        var isStopped = false;
        try
        {
            client.Synchronizer.StreamMayRun(stop);
            session.Write(AvisaroTextCommands.Encode(line));
            foreach (var part in Follow(job, quietMs, enough))
            {
                yield return part;
            }

            var isCut = IsFile && !session.EndsInPrompt && !(_received + session.Buffer.Count >= enough);
            if (isCut)
            {
                var remedy = $"The file's stream broke off after {_received} byte(s). Copy the file with -RemotePath.";
                throw _link.Timeout(line, quietMs, 1, outcomeIsUnknown: false, remedy);
            }

            var rest = Stop(job);
            isStopped = true;
            if (_received == 0)
            {
                client.Terminal.Checked("STREAM", line, rest.AsText());
            }

            if (rest.Length > 0)
            {
                yield return Deliver(rest);
            }
        }
        finally
        {
            if (!isStopped)
            {
                _link.CleanUp(job, $"end the stream of handle {handle}", Leave);
            }

            if (isStopped || _link.State != LinkState.Open)
            {
                session.Dispose();
            }
        }
    }

    private IEnumerable<AvisaroData> Follow(Job job, int quietMs, long? enough)
    {
        var quietAt = _link.Now + quietMs;
        while (!(_received >= enough) && _link.Now < quietAt)
        {
            int ready;
            if (session.ReadMore(job, Math.Min(quietAt, _link.Now + HoldBackMs), mayJump: false))
            {
                quietAt = _link.Now + quietMs;
                var total = _received + session.Buffer.Count;
                if (total >= enough + LongestRefusal)
                {
                    yield break;
                }

                var mayBeRefusal = _received == 0 && total <= LongestRefusal;
                ready = mayBeRefusal || total >= enough ? 0 : session.Buffer.Count - PromptSize;
            }
            else if (session.EndsInPrompt)
            {
                yield break;
            }
            else
            {
                ready = session.Buffer.Count;
            }

            if (ready > 0)
            {
                // The time that the reader takes is no silence on the line.
                var pausedAt = _link.Now;
                yield return Deliver(session.Take(ready));
                quietAt += _link.Now - pausedAt;
            }
        }
    }

    private AvisaroData Deliver(byte[] data)
    {
        _received += data.Length;
        var letters = new char[Encoding.UTF8.GetMaxCharCount(data.Length)];
        var count = _utf8.GetChars(data, 0, data.Length, letters, 0);
        return new(handle, data, new string(letters, 0, count), _link.Port);
    }

    /// <summary>After a stop sequence that was interrupted or unanswered, and in a file, the stream may or may not run.</summary>
    private void Leave(Job job)
    {
        if (_hasSentStop || IsFile)
        {
            session.Dispose();
            client.Synchronizer.Prepare(job, mayFill: false);
        }
        else
        {
            Stop(job);
        }
    }

    /// <summary>
    /// A prompt in the data may be the module's, after the connection ended, or the peer's own bytes. The stop
    /// sequence tells: a running stream answers it with another prompt, and an idle command line does not.
    /// </summary>
    /// <returns>The data that had not been taken yet.</returns>
    private byte[] Stop(Job job)
    {
        var mayHaveEnded = session.EndsInPrompt;
        var before = session.Take(session.Buffer.Count);
        _hasSentStop = true;
        session.Write(stop);
        var rest = session.ReadToPrompt(job, mayHaveEnded ? 3 * HoldBackMs : AvisaroPackets.AnswerMs, HoldBackMs);
        if (rest is null && mayHaveEnded)
        {
            client.Synchronizer.Recovery.CausedLastError = true;

            // The stop sequence stands in the command line now, and an end of line clears it.
            session.Write("\r\n".AsAscii());
            rest = session.ReadToPrompt(job, AvisaroPackets.AnswerMs, 0) is null ? null : [];
            before = before.Slice(0, before.Length - PromptSize);
        }

        session.Dispose();

        // The stream may also have ended just as the stop sequence left, so the next command checks its step.
        client.Synchronizer.LoseTextStep();
        if (rest is null)
        {
            const string Remedy = "The module may still be streaming; restart it.";
            throw _link.Timeout("the stop sequence", AvisaroPackets.AnswerMs, 1, outcomeIsUnknown: true, Remedy);
        }

        client.Synchronizer.StreamEnded();
        return [.. before, .. rest];
    }
}
