using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Rewrites the ways in which programs decorate bytes, such as [7E] or $7E, as plain hex.</summary>
internal static class Decorations
{
    private const int LongestLine = 2048;

    private static readonly char[] Signs = ['\u001B', '│'];
    private static readonly Regex Colour = Patterns.Of(@"\u001B\[[0-9;]*m");

    private static readonly Regex Decorated = Patterns.Of(
        @"(?<!\w)((?>[\[<{](?<byte>[0-9a-f]{2})[\]>}]|\$(?<byte>[0-9a-f]{2})\b|(?<byte>[0-9a-f]{2})h\b)[ ,]?){3,}$"
    );

    /// <summary>A string of bytes as Python prints it.</summary>
    private static readonly Regex Literal = Patterns.Of(@"\b(bytearray\()?b(?<quote>['""])(?<text>.+)\k<quote>\)?$");

    public static string WithoutColour(string line) =>
        line.IndexOfAny(Signs) < 0 ? line : Colour.Replace(line, "").Replace("│", " |").Replace('┊', ' ');

    /// <returns>Null for a line that does not end in decorated bytes.</returns>
    public static string? ToPlainHex(string line)
    {
        if (line.Length > LongestLine)
        {
            return null;
        }

        var mayBeDecorated = line is [.., ']' or '>' or '}' or 'h' or 'H' or ','] || line.Contains('$');
        if (mayBeDecorated && Decorated.Match(line) is { Success: true } decorated)
        {
            return $"{line[..decorated.Index]} {string.Join(" ", decorated.All("byte"))}";
        }

        var literal = line is [.., '\'' or '"' or ')'] ? Literal.Match(line) : Match.Empty;
        return literal.Success ? line[..literal.Index] + HexText.Format(EscapedText.Parse(literal.Text("text"))) : null;
    }
}
