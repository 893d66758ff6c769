using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>How an analyser was set to show bytes. Its export does not say.</summary>
internal enum CellRadix
{
    Hex,
    Decimal,
    Characters,
}

/// <summary>Reads the cells of a logic analyser's table.</summary>
internal static class TableCell
{
    private static readonly Regex Explicit = Patterns.Of(
        @"^(.{1,7} \()?0x(00)?(?<hex>[0-9a-f]{2})\)?$|^\[(?<hex>[0-9a-f]{2})\]$"
    );
    private static readonly Regex Bits = Patterns.Of("^0b ?(?<high>[01]{4}) ?(?<low>[01]{4})$");
    private static readonly Regex Number = Patterns.Of(@"^'?(?<number>[0-9]{1,3})'?$");

    public static List<string> Split(string line, char separator)
    {
        List<string> cells = [];
        for (var at = 0; at <= line.Length; )
        {
            // A lone quote is the character itself.
            var isQuoted = at + 2 < line.Length && line[at] == '"' && (line[at + 1], line[at + 2]) != ('"', separator);
            var close = isQuoted ? line.IndexOf('"', at + 2) : -1;
            var end = line.IndexOf(separator, Math.Max(at, close));
            end = end < 0 ? line.Length : end;
            var cell = line[at..end];
            cells.Add(cell is ['"', _, .., '"'] or "\"\"" ? cell[1..^1].Replace("\"\"", "\"") : cell);
            at = end + 1;
        }

        return cells;
    }

    /// <returns>Null for a cell that holds no bytes in that radix.</returns>
    public static byte[]? Parse(string cell, CellRadix radix)
    {
        var text = cell.Trim();
        if (Explicit.Match(text) is { Success: true } hex)
        {
            return HexText.Parse(hex.Text("hex"));
        }

        if (Bits.Match(text) is { Success: true } bits)
        {
            return [Convert.ToByte(bits.Text("high") + bits.Text("low"), 2)];
        }

        var isNumber = radix == CellRadix.Decimal || text is ['\'', _, .., '\''];
        if (isNumber && Number.Match(text).Number("number") is <= byte.MaxValue and var number)
        {
            return [(byte)number];
        }

        return radix switch
        {
            CellRadix.Hex => HexText.TryParse(text, out _) is { Length: > 0 } bytes ? bytes : null,
            CellRadix.Characters => Character(text.Length == 0 ? cell : text),
            _ => null,
        };
    }

    private static byte[]? Character(string text) =>
        text switch
        {
            "COMMA" or @"\," => [(byte)','],
            "' '" => [(byte)' '],
            [< (char)0x80 and var sign] => [(byte)sign],
            ['\\', ..] when EscapedText.Parse(text) is [var only] => [only],
            _ => null,
        };
}
