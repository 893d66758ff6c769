namespace RadioTools;

/// <summary>Numbers as people and spreadsheets write them, in any culture.</summary>
internal static class NumberText
{
    private const int ShortestHexId = 8;

    private static CultureInfo Culture => CultureInfo.InvariantCulture;

    public static long? ParseInteger(string text)
    {
        text = text.Trim();
        if (text.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
        {
            return uint.TryParse(text[2..], NumberStyles.AllowHexSpecifier, Culture, out var hex) ? hex : null;
        }

        // Spreadsheets write 7 as 7.0 or 7,00; three zeros could be a thousand.
        var mark = text.IndexOfAny(['.', ',']);
        var whole = mark > 0 && text[(mark + 1)..] is "0" or "00" ? text[..mark] : text;
        return long.TryParse(whole, NumberStyles.AllowLeadingSign, Culture, out var number) ? number : null;
    }

    public static double? ParseReal(string text, string name)
    {
        var plain = text.Trim().Replace(',', '.');
        if (MayBeThousands(plain))
        {
            var message =
                $"{name}: '{text.Trim()}' could have a decimal mark or a thousands separator. "
                + "Write it without the separator, or with another number of decimals.";
            throw RadioException.Argument(message);
        }

        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return double.TryParse(plain, Styles, Culture, out var real) ? real : null;
    }

    /// <summary>Spells a number such as 9.7E+00 out. Other text stays, as does an id in hex such as 81000E12.</summary>
    public static string WithoutExponent(string text)
    {
        var mayBeId = text.Length >= ShortestHexId && text.All(Uri.IsHexDigit);
        var hasExponent = text.IndexOfAny(['e', 'E']) >= 0;
        if (mayBeId || !hasExponent || !decimal.TryParse(text, NumberStyles.Float, Culture, out var real))
        {
            return text;
        }

        // A fourth decimal shows that the point is no thousands separator.
        return real % 1 == 0 ? real.ToString("0", Culture) : (real + 0.0000m).ToString(Culture);
    }

    private static bool MayBeThousands(string plain)
    {
        const int GroupSize = 3;
        var point = plain.IndexOf('.');
        return point is > 0 and <= GroupSize
            && plain.Length - point - 1 == GroupSize
            && plain.TrimStart('-')[0] is >= '1' and <= '9'
            && plain.All(letter => char.IsDigit(letter) || letter is '.' or '-');
    }
}
