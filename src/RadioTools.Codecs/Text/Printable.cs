namespace RadioTools;

/// <summary>Makes text safe to print: a terminal would obey its control characters, and a log keep its secrets.</summary>
internal static class Printable
{
    /// <summary>Line ends and tabs stay. A lone carriage return would overwrite the line, and does not.</summary>
    public static string Escape(string text)
    {
        text = SecretShapes.Mask(text);
        return text.Any(IsObeyed) ? string.Concat(text.Replace("\r\n", "\n").Select(Show)) : text;
    }

    /// <summary>For a name or a note of the user's, which may have tabs and line breaks of any kind.</summary>
    /// <returns>Null for a text with no other control character.</returns>
    public static string? WhyRefused(string text) =>
        text.Where(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter)).Select(Show).FirstOrDefault()
            is { } shown
            ? $"It holds the control character {shown}. Take that out."
            : null;

    private static bool IsObeyed(char letter) =>
        (char.IsControl(letter) && letter is not ('\n' or '\t')) || ReordersText(letter);

    private static bool ReordersText(char letter) =>
        letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Show(char letter)
    {
        if (!IsObeyed(letter))
        {
            return letter.ToString();
        }

        return letter <= byte.MaxValue ? $"\\x{(int)letter:X2}" : $"\\u{(int)letter:X4}";
    }
}
