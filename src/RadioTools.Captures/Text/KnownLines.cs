namespace RadioTools;

/// <summary>
/// Apart from their stamps, most logs repeat a few lines of prose, and a few labels before plain pairs.
/// What those mean is worked out once, and remembered.
/// </summary>
internal sealed class KnownLines
{
    private const int MostKnown = 256;
    private const int LongestKnown = 256;
    private const int FewestSpaced = 3;
    private const int FewestDotted = 6;
    private const int PairWidth = 3;

    private readonly Dictionary<(string Label, char Separator), LogLine> _labels = [];
    private readonly Dictionary<string, LogLine> _prose = [];
    private (int, int) _context;

    /// <param name="context">What else decides whether a line is prose.</param>
    /// <returns>Null unless the text is known prose, or a known label and pairs.</returns>
    public LogLine? Read(string text, (int, int) context, DateTime? time, bool isStamped)
    {
        if (context != _context)
        {
            _prose.Clear();
            _context = context;
        }

        var count = CountPairs(text);
        if (count > 0 && _labels.TryGetValue(KeyOf(text, count), out var row))
        {
            return row with { Bytes = Pairs(text, count), Time = time, IsStamped = isStamped };
        }

        return _prose.TryGetValue(text, out var prose) ? prose with { Time = time, IsStamped = isStamped } : null;
    }

    public void Remember(string text, LogLine line)
    {
        if (line.Bytes is null && _prose.Count < MostKnown && text.Length <= LongestKnown)
        {
            _prose[text] = line;
        }

        var isPlain = line is { Bytes: not null, Offset: null, Length: null, Lane: null };
        if (isPlain && _labels.Count < MostKnown && line.Bytes!.Length == CountPairs(text))
        {
            _labels[KeyOf(text, line.Bytes.Length)] = line;
        }
    }

    private static int StartOf(string text, int pairs) => text.Length + 1 - (pairs * PairWidth);

    private static (string, char) KeyOf(string text, int pairs) => (text[..StartOf(text, pairs)], text[^PairWidth]);

    private static byte[] Pairs(string text, int count)
    {
        var bytes = new byte[count];
        for (int i = 0, at = StartOf(text, count); i < count; i++, at += PairWidth)
        {
            bytes[i] = (byte)((Uri.FromHex(text[at]) << 4) | Uri.FromHex(text[at + 1]));
        }

        return bytes;
    }

    /// <summary>The pairs at the end of a text, with a blank or a dot between them. None if they are too few.</summary>
    private static int CountPairs(string text)
    {
        if (text is not [.., (' ' or '.') and var separator, _, _])
        {
            return 0;
        }

        var count = 0;
        for (var at = text.Length - 2; at >= 0 && IsPair(text, at, separator); at -= PairWidth)
        {
            count++;
        }

        return count >= (separator == '.' ? FewestDotted : FewestSpaced) ? count : 0;
    }

    private static bool IsPair(string text, int at, char separator) =>
        Uri.IsHexDigit(text[at])
        && Uri.IsHexDigit(text[at + 1])
        && (at == 0 || text[at - 1] == ' ' || text[at - 1] == separator)
        && (at + 2 == text.Length || text[at + 2] == separator);
}
