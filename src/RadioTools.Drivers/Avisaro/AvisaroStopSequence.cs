namespace RadioTools.Avisaro;

/// <summary>The module's stop sequence. Disposing puts back one that was changed. The caller has the turn.</summary>
internal sealed class AvisaroStopSequence(AvisaroClient client, Job job) : IDisposable
{
    private readonly Link _link = client.Link;
    private string? _replaced;

    public static byte[] Read(AvisaroClient client, Job job) => AvisaroTextCommands.Unescape(ReadText(client, job));

    /// <summary>Keeps the module's own sequence where the data cannot be taken for it, and sets another if not.</summary>
    public byte[] ChooseFor(byte[] data)
    {
        var own = ReadText(client, job);
        if (Suits(own, data))
        {
            return AvisaroTextCommands.Unescape(own);
        }

        var lead = data[^1] == '#' ? '!' : '#';
        var other = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => $"{lead}STOP{number}$")
            .First(stop => Suits(stop, data));
        _replaced = own;
        Set(job, other);
        return other.AsAscii();
    }

    public void Dispose()
    {
        if (_replaced is { } own)
        {
            _link.CleanUp(job, $"put the stop sequence back to {own}", cleanup => Set(cleanup, own));
        }
    }

    /// <summary>Data that ends in the start of the sequence could end the stream early, or hide the real end.</summary>
    private static bool Suits(string sequence, byte[] data)
    {
        var stop = AvisaroTextCommands.Unescape(sequence);
        for (var at = Array.IndexOf(data, stop[0]); at >= 0; at = Array.IndexOf(data, stop[0], at + 1))
        {
            if (data.Has(stop.Slice(0, Math.Min(stop.Length, data.Length - at)), at))
            {
                return false;
            }
        }

        return true;
    }

    private static string ReadText(AvisaroClient client, Job job)
    {
        var text = client.Terminal.Run(job, "STPSEQ?").Trim();
        if (AvisaroTextCommands.Unescape(text).Length is 0 or > AvisaroTextCommands.LongestStopSequence)
        {
            const string Message =
                "The module did not tell a usable stop sequence, so a stream could not be ended. "
                + "Set one with STPSEQ.";
            throw client.Link.Error(RadioErrorId.InvalidReply, Message);
        }

        return text;
    }

    /// <summary>Under the wrong sequence, the rest of a file would be run as commands.</summary>
    private void Set(Job setting, string sequence)
    {
        client.Terminal.Run(setting, $"STPSEQ {sequence}");
        if (client.Terminal.Run(setting, "STPSEQ?").Trim() != sequence)
        {
            var message = $"The module did not keep the stop sequence {sequence}. Check its StopSequence setting.";
            throw _link.Error(RadioErrorId.VerifyFailed, message);
        }
    }
}
