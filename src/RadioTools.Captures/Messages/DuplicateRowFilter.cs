namespace RadioTools;

/// <summary>
/// Drops the rows of a log that only repeat the frames of other rows. A port monitor may show a write on its way down
/// and again on its way up, and a program may log a frame again once it has decoded it. A frame that was really sent
/// twice is kept: its rows have the same label, or the rows with its label are not all repeats.
/// </summary>
internal sealed class DuplicateRowFilter
{
    private const int MostSources = 32;

    private readonly HashSet<RowSource> _duplicates = [];

    public DuplicateRowFilter(Content content, IEnumerable<Chunk> sample)
    {
        var frames = FramesOf(content, sample);
        var sources = Enumerable.Range(0, frames.Count).ToLookup(at => frames[at].RowSource);

        // Of two sources that repeat each other, the one with a direction stays, or else the first.
        foreach (var source in sources.Reverse().OrderBy(source => source.Key.Way != Way.Unknown))
        {
            var originals = source.Select(at => OriginalOf(frames, at)).ToList();
            var isVaried = source.Select(at => frames[at].Hex).Distinct().Count() > 1;
            if (!isVaried || originals.Contains(null))
            {
                continue;
            }

            var repeatsAll = originals.Distinct().Sum(other => sources[other!].Count()) <= originals.Count + 1;
            if (repeatsAll || source.Key.Way == Way.Unknown)
            {
                _duplicates.Add(source.Key);
            }
        }
    }

    public IEnumerable<Chunk> Omit(IEnumerable<Chunk> chunks, LineTally unused)
    {
        foreach (var chunk in chunks)
        {
            if (_duplicates.Count > 0 && chunk.Fault is null && _duplicates.Contains(SourceOf(chunk)))
            {
                unused.Skip(chunk);
                continue;
            }

            yield return chunk;
        }
    }

    private static RowSource SourceOf(Chunk chunk) => new(chunk.Lane, chunk.Way, Marks.NameIn(chunk.Label));

    private static List<(RowSource RowSource, string Hex)> FramesOf(Content content, IEnumerable<Chunk> sample)
    {
        List<(RowSource, string)> frames = [];
        var codec = content.Family.CreateCodec(content.Variant);
        var isBare = !content.HasFraming;
        var decoders = new Dictionary<RowSource, FrameDecoder?>();
        foreach (var chunk in sample.Where(chunk => chunk.Label.Length > 0))
        {
            var source = SourceOf(chunk);
            if (!decoders.TryGetValue(source, out var decoder) && decoders.Count < MostSources)
            {
                decoder = decoders[source] = codec.CreateDecoder(Way.Unknown);
                decoder?.FrameFound = frame => frames.Add((source, HexText.Format(frame)));
            }

            decoder?.Feed(chunk.Bytes);

            // A gateway names its layers, and those are compared message by message.
            if (isBare && chunk is { Layer: null, IsDotted: false })
            {
                frames.Add((source, HexText.Format(chunk.Bytes)));
            }
        }

        return frames;
    }

    /// <summary>The source that shows the same frame in the row above or below. An echo is no duplicate.</summary>
    private RowSource? OriginalOf(List<(RowSource RowSource, string Hex)> frames, int at)
    {
        var (source, hex) = frames[at];
        return new[] { at - 1, at + 1 }
            .Select(frames.ElementAtOrDefault)
            .Where(other => other.Hex == hex && other.RowSource != source && !_duplicates.Contains(other.RowSource))
            .Select(other => other.RowSource)
            .FirstOrDefault(source.MayRepeat);
    }

    /// <summary>The rows that share a lane, a direction and the words of their label.</summary>
    private sealed record RowSource(string Lane, Way Way, string Words)
    {
        /// <summary>Two named lanes with no direction may be two wires, so only unnamed rows count as repeated.</summary>
        public bool MayRepeat(RowSource other) =>
            other.Way == Way.Unknown
                ? Way == Way.Unknown && Lane.Length > 0 && other.Lane.Length == 0
                : Way == Way.Unknown || Way == other.Way;
    }
}
