using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>What the readings of one text log share, and learn as they go.</summary>
internal sealed record LogStyle(LogStamps Stamps, DumpOffsets Offsets, IReadOnlyList<CaptureRules> Rules)
{
    /// <summary>Some bytes were written in groups, which may be little-endian words.</summary>
    public bool HasWords { get; set; }

    public RowShapes? Shapes { get; init; }
}

/// <summary>Reads logs and dumps: rows of hex, with or without prose between them.</summary>
/// <param name="reversesWords">Takes the bytes of each word in the other order than the layout suggests.</param>
internal sealed class LogReader(LogStyle style, bool reversesWords, LineTally unused)
{
    private const int MostLanes = 64;
    private const int WideOffset = 8;

    /// <summary>The numbers of the columns, above a dump.</summary>
    private static readonly Regex Ruler = Patterns.Of(
        @"^(\s{4}|\W*(offset|address))\D{0,40}0?0 +0?1 +0?2 +0?3 +0?4 +0?5 +0?6 +0?7"
            + @"([ -]+0?8 +0?9 +0?a +0?b +0?c +0?d +0?e +0?f\b|(?<=^\W*(offset|address).*))"
    );

    private readonly LogLineParser _parser = new(style.Stamps, style.Shapes);
    private readonly DumpRows _rows = new(style.Offsets, unused);
    private readonly Heading _heading = new(unused);
    private readonly HashSet<string> _lanes = [];
    private bool _hasRows;
    private bool _hasProse;

    public IEnumerable<Chunk> Read(IEnumerable<TextLine> lines)
    {
        foreach (var chunk in JsonLineJoiner.Join(lines).SelectMany(Read))
        {
            yield return chunk;
        }

        _heading.Finish();
        foreach (var chunk in _rows.Release())
        {
            yield return chunk;
        }
    }

    private static bool IsComment(string text) => text is ['#' or ';', ..] or ['/', '/', ..];

    private static bool IsRuler(string line) => (line.Contains(" 7") || line.Contains(" 07")) && Ruler.IsMatch(line);

    private static byte[] Reversed(byte[] bytes, int wordSize) =>
        [.. bytes.InGroupsOf(wordSize).SelectMany(word => word.Reversed())];

    private List<Chunk> Read(TextLine source)
    {
        var whole = Decorations.WithoutColour(source.Text);
        var text = whole.Trim();
        if (source.Fault is not null)
        {
            return [.. _rows.Release(), Chunk.Damaged(source.Number, source.Fault)];
        }

        if (text.Length == 0 || IsComment(text) || (!_rows.IsInDump && IsRuler(whole)))
        {
            return [];
        }

        // A dump in a frame has its star and its last offset between bars.
        var inner = text is ['|', .., '|'] ? text.Trim(' ', '|') : text;
        if (inner == "*" && _rows.IsInDump)
        {
            _rows.Star(source.Number);
            return [];
        }

        if (_rows.IsOffset(inner))
        {
            return _rows.End(inner);
        }

        if (text.Contains('"') && Quoted(source, text) is { } quoted)
        {
            return [.. _rows.Release(), .. quoted];
        }

        var line = _parser.Parse(text, _rows.OffsetWidth, _lanes);
        var isIndented = whole is ['\t', ..] or [' ', ' ', ' ', ' ', ..];
        return line.Bytes is null ? Prose(source, line, isIndented) : Row(source, line, isIndented);
    }

    private List<Chunk>? Quoted(TextLine source, string text)
    {
        var opening = text[..text.IndexOf('"')];
        var place = new Chunk(source.Number, []) { Time = style.Stamps.Read(opening) ?? _heading.Time };
        var quotes = style.Rules.Select(rules => rules.ReadQuoted(place, text, style.Stamps.Read));
        var chunks = quotes.FirstOrDefault(quote => quote is not null);
        _hasProse |= chunks is not null;
        if (chunks is [])
        {
            unused.Skip(source.Number, source.Count);
        }

        return chunks;
    }

    private List<Chunk> Prose(TextLine source, LogLine line, bool isIndented)
    {
        // Some dumps put the characters on a line of their own, under their row.
        if (isIndented && _rows is { IsInDump: true, OffsetWidth: > 0 } && !line.IsStamped && !_hasProse)
        {
            return [];
        }

        // Prose is normal in a gateway's log. In a log that began with bare hex, it is a damaged row.
        var isStray = line is { Way: Way.Unknown, IsStamped: false } && _hasRows && !_hasProse;
        if ((line.Fault ?? (isStray && !Heading.IsTitle(line) ? line.Label : null)) is { } fault)
        {
            var damage = Chunk.Damaged(source.Number, $"'{Values.Shorten(fault)}' is not hex");
            var way = line.Way == Way.Unknown ? _heading.Way : line.Way;
            return [.. _rows.Release(), damage with { Way = way, IsCutShort = line.Fault is not null }];
        }

        _hasProse = true;
        _heading.ReadProse(source.Number, line);
        if (source.Count > 1)
        {
            unused.Skip(source.Number + 1, source.Count - 1);
        }

        return _rows.Release();
    }

    private List<Chunk> Row(TextLine source, LogLine line, bool isIndented)
    {
        _hasRows = true;

        // A monitor that counts its bytes or names its ports also reports other events.
        _hasProse |= line.Lane is not null || line.Length is not null;
        _heading.ReadRow(line);
        style.HasWords |= line.WordSize > 1;
        if (line.Lane is not null && _lanes.Count < MostLanes)
        {
            _lanes.Add(line.Lane);
        }

        var isOfMachine = line is { Offset.Length: DumpOffsets.OdWidth, HasColumn: false };
        var bytes =
            reversesWords != isOfMachine && line.WordSize > 1 ? Reversed(line.Bytes!, line.WordSize) : line.Bytes!;
        var chunk = new Chunk(source.Number, bytes)
        {
            Time = _heading.Time,
            Way = _heading.Way,
            Lane = _heading.Lane,
            Layer = _heading.Layer,
            Label = _heading.Label,
            IsDotted = line.IsDotted,
            MayBeRemark = line.Lane is not null && _heading.Way == Way.Unknown,
        };

        var isUnmarked = chunk is { Way: Way.Unknown, Lane: "" };
        if (isUnmarked && _heading.IsOfConnection)
        {
            chunk = chunk with { Lane = isIndented ? "server" : "client", Way = isIndented ? Way.Received : Way.Sent };
        }
        else if (isUnmarked && line.Offset?.Length >= WideOffset)
        {
            chunk = chunk with { Lane = isIndented ? "indented" : "left" };
        }

        return _rows.Add(chunk, line, _heading.Announces);
    }
}
