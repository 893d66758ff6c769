using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Bytes as they are written between the quotes of a C string.</summary>
internal static class EscapedText
{
    private const string Letters = "abtnvfr";
    private static readonly Regex Part = Patterns.Of(@"\\x(?<hex>[0-9a-f]{2})|\\(?<octal>[0-7]{1,3})|\\(?<sign>.)|.");

    public static byte[] Parse(string text) =>
        [.. Part.Matches(text).Cast<Match>().Select(part => (byte)ValueOf(part))];

    private static int ValueOf(Match part) =>
        part.Text("sign") switch
        {
            [var sign] when Letters.Contains(sign) => '\a' + Letters.IndexOf(sign),
            [var sign] => sign,
            _ when part.Has("hex") => Convert.ToInt32(part.Text("hex"), 16),
            _ when part.Has("octal") => Convert.ToInt32(part.Text("octal"), 8),
            _ => part.Value[0],
        };
}
