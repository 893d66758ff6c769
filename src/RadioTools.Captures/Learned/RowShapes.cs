namespace RadioTools;

/// <summary>The bytes of a row, and the words that tell of them.</summary>
internal readonly record struct LabelledBytes(string Label, byte[] Bytes);

/// <summary>
/// Learns from a log's long rows what stands before their bytes. That finds the bytes of every row, however few
/// they are, and whatever counters, lengths, offsets and remarks surround them.
/// </summary>
internal sealed class RowShapes
{
    /// <summary>The fewest numbers in a row that count as bytes. Shorter runs are common in prose.</summary>
    public const int LongRun = 4;

    private const int MostLabelWords = 40;
    private const string OffsetShape = "# ";

    private readonly ByteNotation _notation;
    private readonly Dictionary<string, Example> _shapes = [];
    private readonly bool _hasMarkLast;
    private readonly int _longestShape;

    /// <summary>Most rows are an offset and sixteen bytes, so any more are the start of their characters.</summary>
    private readonly bool _isDump;

    private RowShapes(ByteNotation notation, List<Example> examples)
    {
        _notation = notation;
        var votes = examples.ToLookup(example => example.Shape);
        foreach (var shape in votes)
        {
            // A row's first byte may spell the number of the others by chance.
            var withoutNumber = shape.Key[..Math.Max(0, shape.Key.LastIndexOf('#'))];
            var isChance = shape.All(example => example.IsGuess) && votes[withoutNumber].Count() > shape.Count();
            if (!isChance)
            {
                _shapes[shape.Key] = shape.OrderByDescending(example => example.Run.Bytes.Length).First();
            }
        }

        _hasMarkLast = examples.Count(example => example.HasMarkLast) * 10 >= examples.Count * 9;
        _isDump =
            votes[OffsetShape].Count(example => example.Run.Bytes.Length == HexRow.UsualWidth) * 2 > examples.Count;
        _longestShape = examples.Max(example => example.Shape.Length);
    }

    /// <param name="lines">Without their stamps and columns of characters.</param>
    /// <returns>Null where no line has bytes in that notation.</returns>
    public static RowShapes? Learn(IEnumerable<WordedLine> lines, ByteNotation notation)
    {
        var examples = lines.Select(line => ExampleOf(line, notation)).OfType<Example>().ToList();
        var sure = examples.FindAll(example => example.Run.Bytes.Length >= LongRun);

        // A log with a byte to a line must say that it is hex.
        sure =
            sure.Count > 0 ? sure : examples.FindAll(example => example.Line.Word(example.Run.First) is ['0', 'x', ..]);
        return sure.Count > 0 ? new(notation, sure) : null;
    }

    /// <returns>Null for a line of no known shape.</returns>
    public LabelledBytes? Split(string text)
    {
        var line = new WordedLine(text);
        var shapes = line.Shapes().TakeWhile(shape => shape.Length <= _longestShape).ToList();
        for (var first = shapes.Count - 1; first >= 0; first--)
        {
            if (!_shapes.TryGetValue(shapes[first], out var example))
            {
                continue;
            }

            if (line.RunAt(first, _notation, example.Run.Separator ?? "") is not { } run)
            {
                return null;
            }

            var bytes =
                _isDump && run.Bytes.Length > HexRow.UsualWidth ? run.Bytes.Slice(0, HexRow.UsualWidth) : run.Bytes;
            var after = line.After(run);
            var isProse = run.Bytes.Length < LongRun && GoesOnInWords(after) && !GoesOnInWords(example.After);
            return isProse ? null : new(_hasMarkLast ? line.Before(first) + after : line.Before(first), bytes);
        }

        return null;
    }

    private static bool GoesOnInWords(string after) => after is [' ', var next, ..] && char.IsLetterOrDigit(next);

    private static Example? ExampleOf(WordedLine line, ByteNotation notation)
    {
        if (line.LongestRun(notation) is not { First: < MostLabelWords } run)
        {
            return null;
        }

        var isGuess = run.End - run.First > LongRun && StartsWithNumber(line, run);
        run = isGuess ? line.RunAt(run.First + 1, notation, separator: null)! : run;
        return new(line, run, line.Shapes().ElementAt(run.First), isGuess);
    }

    /// <summary>A length or an offset of two digits looks like a byte.</summary>
    private static bool StartsWithNumber(WordedLine line, ByteRun run)
    {
        var rest = run.End - run.First - 1;
        var isLength = Values.AsInteger(line.Word(run.First).TrimStart('0')) == rest;
        var isOffset = rest == HexRow.UsualWidth && line.Word(run.First) is [_, '0'];
        return isLength || isOffset;
    }

    /// <param name="IsGuess">What looked like its first byte was taken for a number.</param>
    private sealed record Example(WordedLine Line, ByteRun Run, string Shape, bool IsGuess)
    {
        public string After { get; } = Line.After(Run);

        public bool HasMarkLast => !Marks.Find(Line.Before(Run.First)).Success && Marks.IsWord(Marks.Find(After));
    }
}
