namespace RadioTools;

/// <summary>
/// Knows the rows of a log that only repeat the frames of other rows, as when a monitor shows a write on its way
/// down and on its way up, or a program logs a frame again once it is decoded. A real repeat is told by the same
/// words as its original, or is the exception among its rows.
/// </summary>
internal sealed class Retellers
{
    private const int MostTellers = 32;

    private readonly HashSet<Teller> _retellers = [];

    public Retellers(Content content, IEnumerable<Chunk> sample)
    {
        var frames = FramesOf(content, sample);
        var tellers = Enumerable.Range(0, frames.Count).ToLookup(at => frames[at].Teller);

        // Of two that repeat each other, the one with a direction stays, or else the first.
        foreach (var teller in tellers.Reverse().OrderBy(teller => teller.Key.Way != Way.Unknown))
        {
            var originals = teller.Select(at => OriginalOf(frames, at)).ToList();
            var isVaried = teller.Select(at => frames[at].Hex).Distinct().Count() > 1;
            if (!isVaried || originals.Contains(null))
            {
                continue;
            }

            var repeatsAll = originals.Distinct().Sum(other => tellers[other!].Count()) <= originals.Count + 1;
            if (repeatsAll || teller.Key.Way == Way.Unknown)
            {
                _retellers.Add(teller.Key);
            }
        }
    }

    public IEnumerable<Chunk> Omit(IEnumerable<Chunk> chunks, LineTally unused)
    {
        foreach (var chunk in chunks)
        {
            if (_retellers.Count > 0 && chunk.Fault is null && _retellers.Contains(TellerOf(chunk)))
            {
                unused.Skip(chunk);
                continue;
            }

            yield return chunk;
        }
    }

    private static Teller TellerOf(Chunk chunk) => new(chunk.Lane, chunk.Way, Marks.NameIn(chunk.Label));

    private static List<(Teller Teller, string Hex)> FramesOf(Content content, IEnumerable<Chunk> sample)
    {
        List<(Teller, string)> frames = [];
        var codec = content.Family.CreateCodec(content.Variant);
        var isBare = !content.HasFraming;
        var decoders = new Dictionary<Teller, FrameDecoder?>();
        foreach (var chunk in sample.Where(chunk => chunk.Label.Length > 0))
        {
            var teller = TellerOf(chunk);
            if (!decoders.TryGetValue(teller, out var decoder) && decoders.Count < MostTellers)
            {
                decoder = decoders[teller] = codec.CreateDecoder(Way.Unknown);
                decoder?.FrameFound = frame => frames.Add((teller, HexText.Format(frame)));
            }

            decoder?.Feed(chunk.Bytes);

            // A gateway names its layers, and those are compared message by message.
            if (isBare && chunk is { Layer: null, IsDotted: false })
            {
                frames.Add((teller, HexText.Format(chunk.Bytes)));
            }
        }

        return frames;
    }

    /// <summary>Who told the same frame just before or after. An echo, in the other direction, is real.</summary>
    private Teller? OriginalOf(List<(Teller Teller, string Hex)> frames, int at)
    {
        var (teller, hex) = frames[at];
        return new[] { at - 1, at + 1 }
            .Select(frames.ElementAtOrDefault)
            .Where(other => other.Hex == hex && other.Teller != teller && !_retellers.Contains(other.Teller))
            .Select(other => other.Teller)
            .FirstOrDefault(teller.MayRepeat);
    }

    private sealed record Teller(string Lane, Way Way, string Words)
    {
        /// <summary>Two names without directions may be two wires, but a name beside plain rows is a remark.</summary>
        public bool MayRepeat(Teller other) =>
            other.Way == Way.Unknown
                ? Way == Way.Unknown && Lane.Length > 0 && other.Lane.Length == 0
                : Way == Way.Unknown || Way == other.Way;
    }
}
