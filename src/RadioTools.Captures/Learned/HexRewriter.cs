using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Rewrites as rows of hex what a line by itself does not show to be bytes.</summary>
internal static class HexRewriter
{
    private static readonly Regex CharacterRow = Patterns.Of(
        @"^(?<offset>[0-9a-f]{6,8})( (?<cell>[0-3][0-7]{2}| \\[0abfnrtv]|  [ -~]))+$"
    );

    /// <summary>A terminal wraps at its edge, which may be between the two digits of a byte.</summary>
    public static IEnumerable<TextLine> Unwrap(IEnumerable<TextLine> lines)
    {
        var carried = "";
        foreach (var line in lines)
        {
            var text = carried + line.Text;
            var isHex = text.All(sign => sign == ' ' || Uri.IsHexDigit(sign));
            var lastWord = text.Length - text.LastIndexOf(' ') - 1;
            carried = isHex && lastWord % 2 == 1 ? text[^1..] : "";
            var unwrapped = line with { Text = text[..^carried.Length] };
            yield return unwrapped;
        }
    }

    /// <summary>od -c and hexdump -c show a byte as its character, its escape or its octal value.</summary>
    public static IEnumerable<TextLine> FromCharacters(IEnumerable<TextLine> lines)
    {
        // hexdump fills its last row with blanks, which only the offset below it tells from spaces.
        TextLine? held = null;
        foreach (var line in lines)
        {
            if (held is { } row)
            {
                yield return AsHex(row, line.Text);
            }

            held = line;
        }

        if (held is { } last)
        {
            yield return AsHex(last, "");
        }
    }

    private static TextLine AsHex(TextLine line, string below)
    {
        if (CharacterRow.Match(line.Text) is not { Success: true } row)
        {
            return line;
        }

        var offset = row.Text("offset");
        byte[] bytes = [.. row.All("cell").Select(ValueOf)];
        var shown = bytes.Length - bytes.Reversed().TakeWhile(value => value == ' ').Count();
        var isLast = below.Length == offset.Length && below.All(Uri.IsHexDigit);
        var sizes = isLast ? new DumpOffsets().Distances(offset, below) : [];
        var size = sizes.Contains(bytes.Length) ? 0 : sizes.FindLast(size => size >= shown && size < bytes.Length);
        return line with { Text = $"{offset}: {HexText.Format(size > 0 ? bytes.Slice(0, (int)size) : bytes)}" };
    }

    private static byte ValueOf(string cell) =>
        cell switch
        {
            [' ', ' ', var sign] => (byte)sign,
            [' ', ..] => EscapedText.Parse(cell[1..])[0],
            _ => Convert.ToByte(cell, 8),
        };
}
