using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Takes a line apart into stamp, mark or label, offset, bytes and character column.</summary>
/// <param name="shapes">Where the bytes stand in this log's rows, if that was learned.</param>
internal sealed class LogLineParser(LogStamps stamps, RowShapes? shapes)
{
    private const int LongestLabel = 160;
    private const int FewestUnmarkedBytes = 3;

    private static readonly char[] Edges = [' ', '\t', ':', ']', ')', '<', '>', '=', '|', '"', '\'', ',', ';', '}'];
    private static readonly char[] Openers = [.. Edges, '[', '(', '-', '{'];
    private static readonly char[] Separators = [' ', '\t', '.', ',', '-'];

    private static readonly Regex Dotted = Patterns.Fast(@"(?<![\w.])[0-9a-f]{2}(\.[0-9a-f]{2}){5,}\.?(?![\w.])");
    private static readonly Regex Pair = Patterns.Of("^(0x)?[0-9a-f]{2}$");
    private static readonly Regex BracketedLength = Patterns.Of(@"^(\(\d+\)|\[\d+\])");
    private static readonly Regex Numbers = Patterns.Of(@"(?<!\w)[\d.]+(?!\w)");
    private static readonly Regex Length = Patterns.Fast(
        @"\b(len|length|size)[ =:]{1,2}(?<length>\d{1,9})\b|\(?\b(?<length>\d{1,9}) byte(s|\(s\))?(?!\w)\)?"
    );

    /// <summary>Where bytes may start after a label: a pair among pairs, or a long word.</summary>
    private static readonly Regex Start = Patterns.Of(
        @"(?<=[\s:=""'\[(,;|])((0x)?[0-9a-f]{2}([\s,.-]|$)|[0-9a-f]{12}|(0x)?0[0-9a-f]{3,7}:?\s)"
    );

    /// <summary>interceptty's lines. Its arrows point the other way, to the device.</summary>
    private static readonly Regex IntercepttyRow = Patterns.Of(
        @"^(\[\d+:\d+\]\s*)?(?<arrow>[<>])\s+"
            + @"(0x(?<byte>[0-9a-f]{2})( \(.{0,5}\))?|((?<byte>[0-9a-f]{2})\((.|\[\w+\])\):?)+)$"
    );

    /// <summary>The same bytes, as interceptty-nicedump gathers them into rows of ten.</summary>
    private static readonly Regex NicedumpRow = Patterns.Of(
        @"^(?=.{33}\|)(?<arrow>[<>])  ((?<byte>[0-9a-f]{2}) )+ *\|"
    );

    private readonly BinaryRows _binary = new();
    private readonly KnownLines _known = new();
    private bool? _isInterceptty;

    /// <summary>What is left of a line for <see cref="RowShapes"/>.</summary>
    public static string Core(string text, LogStamps stamps)
    {
        text = CharacterColumn.Cut(text) ?? text;
        stamps.Take(ref text, out _);
        return text;
    }

    /// <param name="offsetWidth">The digits in the offset of the row above; none if it had no offset.</param>
    /// <param name="knownLanes">Labels that have carried bytes, and so may carry a single one.</param>
    public LogLine Parse(string text, int offsetWidth, ISet<string> knownLanes)
    {
        // A terminal's log may have one byte to a line too, but it opens with a plain arrow for what was sent.
        var spelt = text is ['[' or '<' or '>', ..] ? IntercepttyRow.Match(text) : Match.Empty;
        if (spelt.Success && (_isInterceptty ??= text is not ['>', ' ', '0', _, _, _]))
        {
            return ReadInterceptty(spelt);
        }

        if (text is ['<' or '>', ' ', ' ', ..] && NicedumpRow.Match(text) is { Success: true } gathered)
        {
            return ReadInterceptty(gathered);
        }

        var line = _binary.Read(text) ?? ParseRow(text, offsetWidth, knownLanes);
        return line.Bytes is null && Decorations.ToPlainHex(text) is { } plain
            ? ParseRow(plain, offsetWidth, knownLanes)
            : line;
    }

    private LogLine ParseRow(string text, int offsetWidth, ISet<string> knownLanes)
    {
        var row = CharacterColumn.Cut(text);
        text = row ?? text;
        var time = stamps.Take(ref text, out var isStamped);
        var mayBePlain = row is null && shapes is null;
        if (mayBePlain && _known.Read(text, (offsetWidth, knownLanes.Count), time, isStamped) is { } known)
        {
            return known;
        }

        var line = new LogLine
        {
            Time = time,
            IsStamped = isStamped,
            HasColumn = row is not null,
        };
        var split = shapes?.Split(text);
        line = split is null ? Search(line, text, offsetWidth, knownLanes) : Shaped(line, split.Value);
        if (shapes is not null && split is null && line.Bytes?.Length <= RowShapes.LongRun)
        {
            // This line lacks the shape of the rows, so it is prose that ends in a number.
            line = line with { Bytes = null, Offset = null, Lane = null, Label = text.Trim() };
        }

        if (line.Way != Way.Unknown && Route.Of(line.Label) is { } route)
        {
            line = line with { Route = route, Way = route.Way };
        }

        if (mayBePlain)
        {
            _known.Remember(text, line);
        }

        return line;
    }

    private static LogLine Shaped(LogLine line, LabelledBytes row)
    {
        var way = Marks.WayOf(Marks.Find(row.Label));
        var name = way == Way.Unknown ? Marks.NameIn(row.Label) : "";
        var first = row.Label.Trim(Edges);
        var isOffset = first.Length > 0 && first.All(Uri.IsHexDigit) && name.Length == 0;
        return line with
        {
            Bytes = row.Bytes,
            Way = way,
            Label = isOffset ? "" : row.Label.Trim(),
            Offset = isOffset ? first : null,
            Lane = name.Length > 0 ? Marks.BusLaneOf(name) ?? name : null,
        };
    }

    private static LogLine Search(LogLine line, string text, int offsetWidth, ISet<string> knownLanes)
    {
        var length = Length.Match(text);
        var rest = length.Success ? text.Remove(length.Index, length.Length) : text;
        var dotted = Dotted.Match(rest);
        var mark = Marks.Find(rest);
        var body = Body(rest, mark);
        line = line with { Way = Marks.WayOf(mark), IsDotted = dotted.Success, Length = length.Number("length") };
        var marked = HexRow.Read(line, body, offsetWidth);
        if (marked.Bytes is not null)
        {
            return marked with { Label = mark.Success ? rest[..rest.LastIndexOf(body, StringComparison.Ordinal)] : "" };
        }

        // A comment's characters can look like a direction mark.
        if (mark.Success && HexRow.Read(line, Body(rest, Match.Empty), offsetWidth) is { Bytes.Length: > 2 } plain)
        {
            return plain with { Way = Way.Unknown };
        }

        if (dotted.Success)
        {
            return line with { Bytes = HexText.Parse(dotted.Value), Label = rest[..dotted.Index] };
        }

        string? Fault() => LooksLikeHex(body) ? marked.Fault : null;
        return AfterLabel(line, rest, offsetWidth, knownLanes) ?? line with { Label = text.Trim(), Fault = Fault() };
    }

    private static LogLine ReadInterceptty(Match spelt) =>
        new()
        {
            Lane = spelt.Text("arrow"),
            Way = spelt.Text("arrow") == "<" ? Way.Sent : Way.Received,
            Bytes = HexText.Parse(string.Concat(spelt.All("byte"))),
        };

    /// <summary>What follows the mark and its label, such as "Sending to the port:".</summary>
    private static string Body(string line, Match mark)
    {
        var body = line[(mark.Index + mark.Length)..];
        var colon = body.IndexOf(':');
        var label = mark.Success && colon >= 0 ? body[..colon] : "";
        if (HexText.TryParse(label, out _) is null && !label.Split(' ').Any(Pair.IsMatch))
        {
            body = body[(colon + 1)..];
        }

        body = body.TrimStart(Edges);
        body = body is ['(' or '[', ..] ? BracketedLength.Replace(body, "") : body;
        return body.TrimStart(Openers).TrimEnd(Edges);
    }

    /// <summary>Bytes that end a line of words which are no known mark.</summary>
    private static LogLine? AfterLabel(LogLine line, string text, int offsetWidth, ISet<string> knownLanes)
    {
        for (var start = Start.Match(text); start.Success && start.Index < LongestLabel; start = start.NextMatch())
        {
            var label = text[..start.Index];
            var row = HexRow.Read(line with { Label = label }, text[start.Index..].TrimEnd(Edges), offsetWidth);
            if (row.Bytes is null)
            {
                continue;
            }

            var name = Numbers.Replace(label, "").Trim(Openers);
            var lane = Marks.BusLaneOf(name) ?? name;
            var isExpected = lane != name || knownLanes.Contains(lane) || Marks.WayOfLane(lane) != Way.Unknown;
            var isVouchedFor =
                row.HasColumn || row.Length == row.Bytes.Length || (isExpected && line.Way == Way.Unknown);
            if (!(isVouchedFor || row.Bytes.Length >= FewestUnmarkedBytes) || EndsInDamage(label, isExpected))
            {
                return null;
            }

            return line.Way == Way.Unknown && lane.Length > 0 ? row with { Lane = lane } : row;
        }

        return null;
    }

    /// <summary>True when the label is really the start of the bytes, with a typing error in it.</summary>
    private static bool EndsInDamage(string label, bool isExpected)
    {
        var words = label.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        var isMangledPair = words is [.., { Length: <= 2 } last] && last.All(char.IsLetterOrDigit);
        var followsPair = words is [.., var before, var slip] && Pair.IsMatch(before) && slip.Length <= 5;
        var isLabelClosed = label.TrimEnd() is [.., ':' or ']' or '=' or '"' or ')'];
        return !isLabelClosed && (followsPair || (isMangledPair && !(isExpected && words.Length == 1)));
    }

    private static bool LooksLikeHex(string body)
    {
        var words = body.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        var pairs = words.Count(Pair.IsMatch);
        var hasLongWord = Array.Exists(words, word => word.Length > "0x0".Length && !Pair.IsMatch(word));
        return words.Length > 1 && pairs * 2 >= words.Length && (pairs >= FewestUnmarkedBytes || !hasLongWord);
    }
}
