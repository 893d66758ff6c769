namespace RadioTools;

/// <summary>One way to read a file. It can be started any number of times.</summary>
internal delegate IEnumerable<Chunk> Reading(LineTally unused);

/// <summary>The ways in which a file of some shape may be read, the likeliest first.</summary>
internal sealed class Layouts(CaptureFile file, TraceSource source, DateTime day)
{
    private const int HeadLines = 64;
    private const int LinesToLearnFrom = 500;
    private const int LongestLesson = 2048;

    private static readonly CellRadix[] Radices = [CellRadix.Hex, CellRadix.Decimal, CellRadix.Characters];

    private readonly LogStamps _stamps = new(day);

    public bool LooksBinary => file.Head().Any(value => value is < 0x20 and not (9 or 10 or 12 or 13 or 0x1B));

    /// <summary>A block's number stands in for a line's.</summary>
    public Reading Binary =>
        _ =>
            file.Blocks()
                .Select((block, index) => new Chunk(index, index == 0 ? Unheaded(block) : block) { Lines = 0 });

    /// <summary>The readings of each kind of trace or export that the file's first lines fit.</summary>
    public IEnumerable<IEnumerable<Reading>> Exports()
    {
        var head = file.Lines().Take(HeadLines).Where(line => line.Text.Length > 0).ToList();
        if (CallReader.Fits(head))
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

    /// <summary>Lazy, since one reading may show that another is worth a try.</summary>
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
        var lessons = head.ConvertAll(Lesson);
        foreach (var shapes in Spellings.All.Select(spelling => RowShapes.Learn(lessons, spelling)))
        {
            if (shapes is not null)
            {
                yield return Log(NewStyle() with { Shapes = shapes }, file.Lines());
            }
        }

        if (!Respellings.Unwrap(head).SequenceEqual(head))
        {
            yield return Log(NewStyle(), Respellings.Unwrap(file.Lines()));
        }

        if (!Respellings.FromCharacters(head).SequenceEqual(head))
        {
            yield return Log(NewStyle(), Respellings.FromCharacters(file.Lines()));
        }
    }

    /// <summary>A terminal may head its raw log with a line of text, whose signs could pass for delimiters.</summary>
    private static byte[] Unheaded(byte[] block)
    {
        const int ShortestBanner = 40;
        var length = block.TakeWhile(value => value is >= 0x20 and < 0x7F).Count();
        var isBanner = length >= ShortestBanner && block.Skip(length).Take(2).Contains((byte)'\n');
        return isBanner ? [.. Enumerable.Repeat((byte)' ', length), .. block.Skip(length)] : block;
    }

    private static Reading Log(LogStyle style, IEnumerable<TextLine> lines, bool reversesWords = false) =>
        unused => BusPairs.Join(new NetworkPackets().Read(new LogReader(style, reversesWords, unused).Read(lines)));

    private WordedLine Lesson(TextLine line)
    {
        var start = line.Text[..Math.Min(line.Text.Length, LongestLesson)];
        return new(LogLineParser.Core(Decorations.WithoutColour(start).Trim(), _stamps));
    }

    private LogStyle NewStyle() => new(_stamps, new(), [.. source.Families.Select(family => family.Captures)]);

    private Reading Annotations(CellRadix radix, bool pairsBus) =>
        unused => BusPairs.Join(new AnnotationReader(file, radix, pairsBus).Read(unused));

    private Reading Table(AnalyserTable table, CellRadix radix) =>
        unused => BusPairs.Join(table.Read(file.Lines(), radix, _stamps, unused));

    private IEnumerable<Chunk> Calls(LineTally unused) =>
        new CallReader(_stamps, unused).Read(
            file.Lines().Select(line => line with { Text = Decorations.WithoutColour(line.Text) })
        );
}
