namespace RadioTools;

/// <summary>One way to read a file. It can be started any number of times.</summary>
internal delegate IEnumerable<Chunk> Reading(LineTally unused);

/// <summary>The ways in which a file of some shape may be read, the likeliest first.</summary>
internal sealed class Layouts(CaptureFile file, CaptureSource source, DateTime day)
{
    private const int HeadLines = 64;
    private const int LinesToLearnFrom = 500;
    private const int LongestSample = 2048;

    private static readonly CellRadix[] Radices = [CellRadix.Hex, CellRadix.Decimal, CellRadix.Characters];

    private readonly LogStamps _stamps = new(day);

    public bool LooksBinary => file.Head().Any(value => value is < 0x20 and not (9 or 10 or 12 or 13 or 0x1B));

    /// <summary>A block's number stands in for a line's.</summary>
    public Reading Binary =>
        _ =>
            file.Blocks()
                .Select((block, index) => new Chunk(index, index == 0 ? WithoutBanner(block) : block) { Lines = 0 });

    /// <summary>The readings of each kind of trace or export that the file's first lines fit.</summary>
    public IEnumerable<IEnumerable<Reading>> Exports()
    {
        var head = file.Lines().Take(HeadLines).Where(line => line.Text.Length > 0).ToList();
        if (StraceReader.Fits(head))
        {
            var port = TracedPort.Find(Calls(new()), sample => Content.Recognize(source, sample));
            yield return [unused => TracedPort.Keep(Calls(unused), port, unused)];
        }

        if (AnnotationReader.Fits(head))
        {
            var ofOneWire = Radices.Select(radix => Annotations(radix, pairsBus: false));
            yield return ofOneWire.Prepend(Annotations(CellRadix.Hex, pairsBus: true));
        }

        if (AnalyserTable.Find(head) is { } table)
        {
            yield return Radices.Select(radix => Table(table, radix));
        }
    }

    /// <summary>The readings of a text log. They come lazily, since the first shows whether a second is needed.</summary>
    public IEnumerable<Reading> Logs()
    {
        var style = NewStyle();
        yield return Log(style, file.Lines());
        if (style.HasWords)
        {
            yield return Log(style, file.Lines(), reversesWords: true);
        }
    }

    /// <summary>Readings for a log whose lines do not explain themselves one by one.</summary>
    public IEnumerable<Reading> Guesses()
    {
        var head = file.Lines().Take(LinesToLearnFrom).ToList();
        var samples = head.ConvertAll(SampleOf);
        foreach (var shapes in ByteNotations.All.Select(notation => RowShapes.Learn(samples, notation)))
        {
            if (shapes is not null)
            {
                yield return Log(NewStyle() with { Shapes = shapes }, file.Lines());
            }
        }

        if (!HexRewriter.Unwrap(head).SequenceEqual(head))
        {
            yield return Log(NewStyle(), HexRewriter.Unwrap(file.Lines()));
        }

        if (!HexRewriter.FromCharacters(head).SequenceEqual(head))
        {
            yield return Log(NewStyle(), HexRewriter.FromCharacters(file.Lines()));
        }
    }

    /// <summary>A terminal may head its raw log with a line of text, whose signs could pass for delimiters.</summary>
    private static byte[] WithoutBanner(byte[] block)
    {
        const int ShortestBanner = 40;
        var length = block.TakeWhile(value => value is >= 0x20 and < 0x7F).Count();
        var isBanner = length >= ShortestBanner && block.Skip(length).Take(2).Contains((byte)'\n');
        return isBanner ? [.. Enumerable.Repeat((byte)' ', length), .. block.Skip(length)] : block;
    }

    private static Reading Log(LogStyle style, IEnumerable<TextLine> lines, bool reversesWords = false) =>
        unused => BusPairs.Join(new NetworkPackets().Read(new LogReader(style, reversesWords, unused).Read(lines)));

    private WordedLine SampleOf(TextLine line)
    {
        var start = line.Text[..Math.Min(line.Text.Length, LongestSample)];
        return new(LogLineParser.Core(Decorations.WithoutColour(start).Trim(), _stamps));
    }

    private LogStyle NewStyle() => new(_stamps, new(), [.. source.Trace.Families.Select(source.RulesOf)]);

    private Reading Annotations(CellRadix radix, bool pairsBus) =>
        unused => BusPairs.Join(new AnnotationReader(file, radix, pairsBus).Read(unused));

    private Reading Table(AnalyserTable table, CellRadix radix) =>
        unused => BusPairs.Join(table.Read(file.Lines(), radix, _stamps, unused));

    private IEnumerable<Chunk> Calls(LineTally unused) =>
        new StraceReader(_stamps, unused).Read(
            file.Lines().Select(line => line with { Text = Decorations.WithoutColour(line.Text) })
        );
}
