using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Reads the part of a line that is an optional offset, bytes, and perhaps a comment.</summary>
internal static class HexRow
{
    /// <summary>The bytes in a row of most dumps.</summary>
    public const int UsualWidth = 16;

    private static readonly char[] Blanks = [' ', '\t'];

    private static readonly Regex Offset = Patterns.Fast(
        @"^(0x)?(?<offset>[0-9a-f]{2,16})(?<sign>h?:|h| ?\||(?<=\w{4}) -)?(?<gap>\s+)"
            + @"(?=(?<next>[0-9a-f]{2,}|0x..)(?<nextGap>\s*))"
    );

    private static readonly Regex Gutter = Patterns.Of(@"(?<!\s)\s{3,}\S.*$|\s\|.*$|\s(#|//).*$");
    private static readonly Regex NearGutter = Patterns.Of(@"(?<=\w\w)(\t|  )(?!([0-9a-f]{2})+(\s|$)).{1,36}$");
    private static readonly Regex Words = Patterns.Of(@"^(?<first>[0-9a-f]{4}|[0-9a-f]{8}|[0-9a-f]{16})(\s|$)");
    private static readonly Regex Octal = Patterns.Of(@"^(([01][0-7]{5}(\s+|$))+|([0-3][0-7]{2}(\s+|$))+)$");

    /// <param name="offsetWidth">The digits in the offset of the row above; none if it had no offset.</param>
    /// <returns>The line with its bytes, or else with its fault.</returns>
    public static LogLine Read(LogLine line, string body, int offsetWidth)
    {
        var offset = Offset.Match(body);
        if (IsOffset(offset, offsetWidth))
        {
            line = line with { Offset = offset.Text("offset") };
            body = body[offset.Length..];
            if (line.Offset.Length == DumpOffsets.OdWidth && Octal.IsMatch(body))
            {
                return line with { Bytes = OctalBytes(body) };
            }
        }

        var bytes = HexText.TryParse(body, out var fault) ?? HexText.TryParse(Gutter.Replace(body, ""), out fault);
        if (bytes is null && line is { Offset: not null, HasColumn: false })
        {
            bytes = HexText.TryParse(NearGutter.Replace(body, ""), out _) is { Length: 8 or 16 } row ? row : null;
        }

        int WordSize() => Math.Max(1, Words.Match(body).Text("first").Length / 2);
        return bytes?.Length > 0 ? line with { Bytes = bytes, WordSize = WordSize() } : line with { Fault = fault };
    }

    private static bool IsOffset(Match match, int offsetWidth)
    {
        const int Shortest = 4;
        var digits = match.Text("offset");
        if (!match.Success || match.Has("sign") || digits.Length < Shortest)
        {
            return match.Has("sign");
        }

        var isSetOff = match.Text("gap") != " " && match.Text("gap") != match.Text("nextGap");
        var standsApart = isSetOff && (digits[0] == '0' || digits.Length >= 2 * Shortest);
        var isOtherWidth = digits.Length != match.Text("next").Length;
        var isLow = digits.Length == Shortest ? digits == "0000" : digits is ['0', '0', ..];
        return standsApart || digits.Length == offsetWidth || digits.Length % 2 == 1 || (isOtherWidth && isLow);
    }

    /// <summary>Words in octal come from od, which shows them as a little-endian machine does.</summary>
    private static byte[] OctalBytes(string body)
    {
        const int DigitsOfByte = 3;
        var words = body.Split(Blanks, StringSplitOptions.RemoveEmptyEntries);
        return [.. words.SelectMany(word => Convert.ToInt32(word, 8).ToLittleEndian(word.Length / DigitsOfByte))];
    }
}
