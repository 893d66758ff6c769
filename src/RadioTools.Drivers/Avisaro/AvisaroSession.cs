namespace RadioTools.Avisaro;

/// <summary>While it lasts, what the port receives is text.</summary>
internal sealed class AvisaroSession : IDisposable
{
    private const int LongestAnswer = 1024 * 1024;

    /// <summary>The command line and the prompt take their time on the wire too.</summary>
    private const int SpareBytes = 64;

    private static readonly byte[] Prompt = AvisaroTextCommands.Prompt;

    private readonly Link _link;
    private readonly Inbox _inbox;

    public AvisaroSession(Link link)
    {
        _link = link;
        _inbox = link.Expect(message => message is AvisaroText);
        link.Receiver.Unframed = bytes => new AvisaroText(bytes, Way.Received);
    }

    public List<byte> Buffer { get; } = [];

    public bool EndsInPrompt =>
        Buffer.Count >= Prompt.Length
        && Buffer.GetRange(Buffer.Count - Prompt.Length, Prompt.Length).SequenceEqual(Prompt);

    public void Write(byte[] bytes) => _link.Send(new AvisaroText(bytes, Way.Sent));

    public bool ReadMore(Job job, double deadline, bool mayJump = true)
    {
        var text = _inbox.Next(job, deadline, mayJump);
        Buffer.AddRange(text?.Data ?? []);
        return text is not null;
    }

    /// <returns>False when that many bytes have not come in their time on the wire.</returns>
    public bool ReadAtLeast(Job job, int count, int waitMs)
    {
        var deadline = _link.Now + waitMs + _link.WireMs(count + SpareBytes);
        while (Buffer.Count < count)
        {
            if (!ReadMore(job, deadline))
            {
                return false;
            }
        }

        return true;
    }

    public byte[] Take(int count)
    {
        var bytes = Buffer.GetRange(0, count).ToArray();
        Buffer.RemoveRange(0, count);
        return bytes;
    }

    /// <summary>A long answer may take its time on the wire, but not longer.</summary>
    /// <param name="quietMs">For data that may hold the prompt's bytes: the silence that must follow.</param>
    public byte[]? ReadToPrompt(Job job, int waitMs, int quietMs)
    {
        var deadline = _link.Now + waitMs;
        while (!EndsInPrompt || (quietMs > 0 && ReadMore(job, _link.Now + quietMs)))
        {
            if (Buffer.Count > LongestAnswer)
            {
                return null;
            }

            if (!EndsInPrompt && !ReadMore(job, deadline + _link.WireMs(Buffer.Count + SpareBytes)))
            {
                return null;
            }
        }

        var answer = Take(Buffer.Count - Prompt.Length);
        Buffer.Clear();

        // On SPI and I2C, filler comes before the answer.
        return quietMs > 0 ? answer : [.. answer.SkipWhile(value => value == AvisaroCodec.Filler)];
    }

    /// <summary>Passes over what comes, up to a prompt that follows the right words.</summary>
    /// <param name="mostTimedBytes">A line that never falls silent gets the wire time of no more than this.</param>
    public bool SkipTo(Job job, Func<string, bool> isEnd, int waitMs, int mostTimedBytes)
    {
        var deadline = _link.Now + waitMs;
        while (!EndsInPrompt || !isEnd(LastWords()))
        {
            var wireMs = _link.WireMs(Math.Min(Buffer.Count, mostTimedBytes) + SpareBytes);
            if (Buffer.Count > LongestAnswer || !ReadMore(job, deadline + wireMs))
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose()
    {
        _link.Receiver.Unframed = null;
        _inbox.Dispose();
    }

    private string LastWords()
    {
        var end = Buffer.Count - Prompt.Length;
        var count = Math.Min(end, SpareBytes);
        return Buffer.GetRange(end - count, count).ToArray().AsText().TrimEnd();
    }
}
