using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>
/// Finds the column of characters beside a row of bytes. It is known by repeating the bytes' letters and digits,
/// so it is found wherever it stands, and even when it looks like hex, a stamp or a direction mark.
/// </summary>
internal static class CharacterColumn
{
    /// <summary>Enough for the 256 bytes of the widest xxd.</summary>
    private const int LongestRow = 1100;

    private const int ShortestFullRow = 8;

    /// <summary>Bars around a column, and a space in its middle.</summary>
    private const int MostFrameCharacters = 4;

    private static readonly Regex Run = Patterns.Fast(
        @"(?<!\S)((?<group>(0x)?([0-9a-f]{2})+(([.-][0-9a-f]{2})+\.?|,)?)(\s+-(?= [0-9a-f]{2} ))?(\s+|$))+"
    );

    /// <returns>The line without its column; null when it has none.</returns>
    public static string? Cut(string line)
    {
        if (line.Length > LongestRow || EndsInBytes(line))
        {
            return null;
        }

        for (var run = Run.Match(line); run.Success; run = run.NextMatch())
        {
            // The first group may be an offset.
            var groups = run.Groups["group"].Captures;
            if (new[] { EndOfBytes(line, groups, 0), EndOfBytes(line, groups, 1) }.Min() is { } end)
            {
                return line[..end];
            }
        }

        return null;
    }

    /// <summary>A quick test that saves the search. A column that looks like hex needs a wide gap or an offset.</summary>
    private static bool EndsInBytes(string line) =>
        line is [.., ' ', var high, var low]
        && Uri.IsHexDigit(high)
        && Uri.IsHexDigit(low)
        && !line.Contains("  ")
        && !line.Contains('\t')
        && !line.Contains("000");

    private static int? EndOfBytes(string line, CaptureCollection groups, int first)
    {
        List<byte> bytes = [];
        for (var i = first; i < groups.Count; i++)
        {
            AddBytes(line, groups[i], bytes);
            var end = groups[i].Index + groups[i].Length;
            var start = end;
            while (start < line.Length && char.IsWhiteSpace(line[start]))
            {
                start++;
            }

            var length = line.Length - start;
            var isSetOff = start - end > 1 || (start > end && line[end] == '\t');
            var mayBeColumn = length > 0 && length <= bytes.Count + MostFrameCharacters;
            if (!mayBeColumn || !(isSetOff || bytes.Count >= ShortestFullRow))
            {
                continue;
            }

            var mayHideZeros = start - end > 2 || (first == 1 && bytes.Count == HexRow.UsualWidth);
            if (Shows(line[start..], bytes, groups[first].Length > 2, mayHideZeros))
            {
                return end;
            }
        }

        return null;
    }

    private static void AddBytes(string line, Capture group, List<byte> bytes)
    {
        for (var at = group.Index; at + 1 < group.Index + group.Length; at++)
        {
            if (Uri.IsHexDigit(line[at]) && Uri.IsHexDigit(line[at + 1]))
            {
                bytes.Add((byte)((Uri.FromHex(line[at]) << 4) | Uri.FromHex(line[++at])));
            }
        }
    }

    /// <param name="hasWords">The bytes of a word may stand in either order.</param>
    private static bool Shows(string column, List<byte> bytes, bool hasWords, bool mayHideZeros)
    {
        var letters = bytes.Select(value => (char)value).Where(IsPlain).ToList();
        var shown = column.Where(IsPlain).ToList();
        if (column is [.., '…'] && bytes.Count >= ShortestFullRow)
        {
            return letters.Take(shown.Count).SequenceEqual(shown);
        }

        if (hasWords)
        {
            letters.Sort();
            shown.Sort();
        }

        // A column that could be read as more hex must also have a character for each byte.
        var visible = bytes.Count(value => value != ' ' && !(mayHideZeros && value == 0));
        var isLongEnough = column.Count(letter => letter != ' ') >= visible;
        return letters.SequenceEqual(shown) && (isLongEnough || HexText.TryParse(column, out _) is null);
    }

    private static bool IsPlain(char letter) => letter < 0x80 && char.IsLetterOrDigit(letter);
}
