namespace RadioTools;

/// <summary>Bytes that stand side by side in a line.</summary>
/// <param name="First">The first of its words.</param>
/// <param name="End">The word after its last.</param>
/// <param name="Separator">Null for a run of one word.</param>
internal sealed record ByteRun(int First, int End, string? Separator, byte[] Bytes);

/// <summary>A line as words of letters and digits, and the gaps between them.</summary>
internal sealed class WordedLine
{
    private const int LongestSeparator = 4;
    private const int SmallestGroup = 4;

    private readonly string _text;
    private readonly List<(int Start, int End)> _words = [];

    public WordedLine(string text)
    {
        _text = text;
        for (var at = 0; at < text.Length; at++)
        {
            var start = at;
            while (at < text.Length && text[at] < 0x80 && char.IsLetterOrDigit(text[at]))
            {
                at++;
            }

            if (at > start)
            {
                _words.Add((start, at));
            }
        }
    }

    public int Count => _words.Count;

    public static bool IsNumber(string word) => word.Skip(word is ['0', 'x', _, ..] ? 2 : 0).All(Uri.IsHexDigit);

    public string Word(int index) => _text[_words[index].Start.._words[index].End];

    public string Before(int index) => _text[.._words[index].Start];

    public string After(ByteRun run) => _text[_words[run.End - 1].End..];

    /// <summary>What stands before each word in turn, with every number as # and every run of blanks as one.</summary>
    public IEnumerable<string> Shapes()
    {
        var shape = new StringBuilder();
        for (var i = 0; i < Count; i++)
        {
            foreach (var sign in Gap(i))
            {
                var followsBlank = shape.Length == 0 || shape[^1] == ' ';
                if (sign != ' ' || !followsBlank)
                {
                    shape.Append(sign);
                }
            }

            yield return shape.ToString();
            var word = Word(i);
            shape.Append(IsNumber(word) ? "#" : string.Concat(word.Where(char.IsLetter)));
        }
    }

    public ByteRun? LongestRun(ByteNotation notation)
    {
        ByteRun? longest = null;
        for (var first = 0; first < Count; )
        {
            var run = RunAt(first, notation, separator: null);
            longest = run?.Bytes.Length >= (longest?.Bytes.Length ?? 0) ? run : longest;

            // A run's last word may be the first of one with another separator.
            first = Math.Max(first + 1, (run?.End ?? 0) - 1);
        }

        return longest;
    }

    /// <param name="separator">Null for whatever follows the first word.</param>
    public ByteRun? RunAt(int first, ByteNotation notation, string? separator)
    {
        List<byte> bytes = [];
        var end = first;
        for (; end < Count && notation.Read(Word(end)) is { } more; end++)
        {
            if (end > first)
            {
                var gap = Gap(end);

                // Decimal numbers are padded with blanks.
                var sign = notation == ByteNotation.Decimal && gap.Trim(' ').Length == 0 ? " " : gap;
                if (gap.Length > LongestSeparator || !(sign == (separator ??= sign) || PartsGroups(gap, bytes.Count)))
                {
                    break;
                }
            }

            bytes.AddRange(more);
        }

        return end > first ? new(first, end, end - first > 1 ? separator : null, [.. bytes]) : null;
    }

    /// <summary>A row may have a wider gap, a dash or a bar between its halves or quarters.</summary>
    private static bool PartsGroups(string gap, int bytesBefore) =>
        bytesBefore % SmallestGroup == 0
        && bytesBefore % HexRow.UsualWidth != 0
        && gap is "  " or "   " or "-" or " - " or " | ";

    private string Gap(int index) => _text[(index == 0 ? 0 : _words[index - 1].End).._words[index].Start];
}
