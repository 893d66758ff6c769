namespace RadioTools.Avisaro;

/// <summary>
/// Reads an open file by counting its bytes, which may hold the prompt. It goes block by block, since a stream from a
/// file cannot be stopped. The caller has the turn.
/// </summary>
internal sealed class AvisaroFileReader(AvisaroClient client, int handle, string path)
{
    private const int BlockSize = 512;

    /// <summary>A block this short could be a refusal such as ERR 20, so such a rest is read byte by byte.</summary>
    private const int LongestRefusal = 11;

    private static readonly byte[] Prompt = AvisaroTextCommands.Prompt;

    private readonly Link _link = client.Link;

    public byte[] Read(Job job, int size)
    {
        var data = new byte[size];
        var done = 0;
        try
        {
            using var session = client.Terminal.Open(job);
            client.Synchronizer.LoseTextStep();
            while (done < size)
            {
                var left = size - done;
                var block = ReadBlock(job, session, left <= LongestRefusal ? 1 : Math.Min(left, BlockSize));
                block.CopyTo(data, done);
                done += block.Length;
                job.Report($"{done:N0} bytes received", done, size);
            }

            ExpectEnd(job, session);
            return data;
        }
        catch (RadioException error)
        {
            throw error.Adding($"The download of {path} broke off after {done} of {size} byte(s).");
        }
    }

    private byte[] ReadBlock(Job job, AvisaroSession session, int count)
    {
        var line = $"READ {handle} {count}";
        var size = count + Prompt.Length;
        session.Write(AvisaroTextCommands.Encode(line));
        var waitMs = client.Synchronizer.Recovery.WaitMs(job);
        var isWhole = session.ReadAtLeast(job, size, waitMs);
        if (isWhole && session.Buffer.Count == size && session.EndsInPrompt)
        {
            return session.Take(size).Slice(0, count);
        }

        if (session.ReadToPrompt(job, isWhole ? waitMs : 0, 0) is { } answer)
        {
            client.Terminal.Checked("READ", line, answer.AsText());
            throw OutOfStep($"gave {answer.Length} byte(s) where {count} were due");
        }

        throw _link.Timeout("READ", waitMs, 1, outcomeIsUnknown: false);
    }

    /// <summary>A doubled block, or a damaged size, leaves the file with more to give.</summary>
    private void ExpectEnd(Job job, AvisaroSession session)
    {
        session.Write(AvisaroTextCommands.Encode($"READ {handle} 1"));
        var waitMs = client.Synchronizer.Recovery.WaitMs(job);
        var answer = session.ReadToPrompt(job, waitMs, 0)
            ?? throw _link.Timeout("READ", waitMs, 1, outcomeIsUnknown: false);
        if (AvisaroTextCommands.ErrorIn(answer.AsText()) != AvisaroErrors.EndOfFile)
        {
            throw OutOfStep("does not end the file where its size says");
        }
    }

    private RadioException OutOfStep(string what) =>
        _link.Error(RadioErrorId.InvalidReply, $"The module {what}. Check the cable, and try again.");
}
