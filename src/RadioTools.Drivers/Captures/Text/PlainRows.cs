namespace RadioTools;

/// <summary>
/// Most logs put the same few labels before plain pairs. What a label means is worked out once, and remembered.
/// </summary>
internal sealed class PlainRows
{
    private const int MostLabels = 64;
    private const int FewestBytes = 3;
    private const int PairWidth = 3;

    private readonly Dictionary<string, LogLine> _labels = [];

    /// <returns>Null unless the text is a known label and pairs.</returns>
    public LogLine? Read(string text, DateTime? time, bool isStamped)
    {
        var count = CountPairs(text);
        if (count < FewestBytes || !_labels.TryGetValue(LabelOf(text, count), out var known))
        {
            return null;
        }

        var bytes = new byte[count];
        for (int i = 0, at = text.Length + 1 - (count * PairWidth); i < count; i++, at += PairWidth)
        {
            bytes[i] = (byte)((Uri.FromHex(text[at]) << 4) | Uri.FromHex(text[at + 1]));
        }

        return known with
        {
            Bytes = bytes,
            Time = time,
            IsStamped = isStamped,
        };
    }

    public void Remember(string text, LogLine line)
    {
        var isPlain = line is { Bytes.Length: >= FewestBytes, Offset: null, Length: null, Lane: null, IsDotted: false };
        if (isPlain && _labels.Count < MostLabels && line.Bytes!.Length == CountPairs(text))
        {
            _labels[LabelOf(text, line.Bytes.Length)] = line;
        }
    }

    private static string LabelOf(string text, int pairs) => text[..(text.Length + 1 - (pairs * PairWidth))];

    private static int CountPairs(string text)
    {
        var count = 0;
        for (var at = text.Length - 2; at >= 0 && (at == 0 || text[at - 1] == ' '); at -= PairWidth)
        {
            if (!Uri.IsHexDigit(text[at]) || !Uri.IsHexDigit(text[at + 1]))
            {
                break;
            }

            count++;
        }

        return count;
    }
}
