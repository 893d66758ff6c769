namespace RadioTools;

/// <summary>Reads a logic analyser's annotations, in the order of their samples.</summary>
/// <param name="pairsBus">Unnamed bytes of a bus come in pairs, MISO before MOSI, and are not of one wire.</param>
internal sealed class AnnotationReader(CaptureFile file, CellRadix radix, bool pairsBus)
{
    private const int MostLanes = 4;
    private const int LongestSummary = 8192;

    private static readonly string[] PairOrder = [Chunk.MisoLane, Chunk.MosiLane];

    public static bool Fits(IReadOnlyList<TextLine> head) =>
        head.Count(line => Annotation.Parse(line) is not null) * 2 > head.Count;

    /// <summary>An export may give one wire after the other, so the wires are read side by side.</summary>
    public IEnumerable<Chunk> Read(LineTally unused)
    {
        var (rows, isTimed) = Survey(unused);
        bool IsWanted(Annotation item) => rows.TryGetValue(item.Lane, out var isSummary) && item.IsSummary == isSummary;
        var wires = isTimed
            ? rows.Keys.Select(lane => Bytes(item => IsWanted(item) && item.Lane == lane))
            : [Bytes(IsWanted)];
        var cursors = wires.Select(wire => wire.GetEnumerator()).Where(cursor => cursor.MoveNext()).ToList();
        while (cursors.Count > 0)
        {
            var next = cursors.Aggregate((first, other) => other.Current.Start < first.Current.Start ? other : first);
            yield return next.Current.Chunk;
            if (!next.MoveNext())
            {
                cursors.Remove(next);
            }
        }
    }

    /// <summary>A short text that is no bit is a value, so the file may be in another radix.</summary>
    private static bool IsOfOtherRadix(Annotation item) => item is { Text.Length: > 0 and <= 3, IsBit: false };

    /// <summary>Between start and stop bit the value comes last. Any 0 or 1 before it is one of its bits.</summary>
    private static IEnumerable<Annotation> WithoutBits(IEnumerable<Annotation> items)
    {
        var isFramed = false;
        Annotation? held = null;
        foreach (var item in items)
        {
            if (held is not null && item.Bytes is null)
            {
                yield return held;
            }

            isFramed |= item.Text == "Start bit";
            held = isFramed && item is { IsBit: true, Row: "" } ? item : null;
            if (held is null)
            {
                yield return item;
            }
        }
    }

    private Annotation? Parse(TextLine line) =>
        Annotation.Parse(line) is { } item ? item with { Bytes = item.BytesIn(radix) } : null;

    /// <returns>For each lane, whether it has only summaries; and whether samples are numbered.</returns>
    private (Dictionary<string, bool> Rows, bool IsTimed) Survey(LineTally unused)
    {
        var rows = new Dictionary<string, bool>();
        var isTimed = true;
        foreach (var line in file.Lines().Where(line => line.Text.Any(char.IsLetterOrDigit)))
        {
            var item = Parse(line);
            var hasRoom = item is not null && (rows.Count < MostLanes || rows.ContainsKey(item.Lane));
            if (item?.Bytes is not null && hasRoom)
            {
                rows[item.Lane] = item.IsSummary && (!rows.TryGetValue(item.Lane, out var before) || before);
                isTimed &= item.Start is not null;
            }
            else if (item is null ? !Annotation.IsTitle(line.Text) : item.Bytes is not null || IsOfOtherRadix(item))
            {
                unused.Skip(line.Number);
            }
        }

        return (rows, isTimed);
    }

    private IEnumerable<(long? Start, Chunk Chunk)> Bytes(Func<Annotation, bool> isWanted)
    {
        var wires = new Dictionary<string, Wire>();
        var (count, sinceBit) = (0L, (int?)null);
        var items = file.Lines().Select(Parse).OfType<Annotation>();
        foreach (var item in radix == CellRadix.Hex ? items : WithoutBits(items))
        {
            sinceBit = item.IsBit ? 0 : sinceBit + 1;
            if (item.Bytes is null || !isWanted(item))
            {
                continue;
            }

            var isPaired = pairsBus && item is { IsOfBus: true, Row: "" };
            var lane = isPaired ? PairOrder[count++ % 2] : item.Lane;
            var wire = wires[lane] = wires.TryGetValue(lane, out var known) ? known : new();

            // Where bits are listed, a pair of bytes follows its bits, and a later pair is their transfer.
            if (!(isPaired && sinceBit > 2) && wire.IsNew(item))
            {
                yield return (item.Start, new(item.Line, item.Bytes) { Lane = lane, Way = Marks.WayOfLane(item.Row) });
            }
        }
    }

    /// <summary>Drops an unnamed summary, which shows by repeating the single bytes before it.</summary>
    private sealed class Wire
    {
        private readonly Queue<byte> _singles = new();
        private long? _lastStart;

        public bool IsNew(Annotation item)
        {
            var bytes = item.Bytes!;
            var coversLast = item.Start <= _lastStart && item.End > _lastStart && item.IsOfBus;
            if (bytes.Length > 1 || coversLast)
            {
                var repeats = _singles.Skip(_singles.Count - bytes.Length).SequenceEqual(bytes);
                _singles.Clear();
                return !repeats;
            }

            _lastStart = item.Start;
            _singles.Enqueue(bytes[0]);
            if (_singles.Count > LongestSummary)
            {
                _singles.Dequeue();
            }

            return true;
        }
    }
}
