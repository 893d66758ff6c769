using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>A number, date or truth value of a workbook, which a column of text must take as its cell shows it.</summary>
/// <param name="Plain">For a column that takes such values.</param>
/// <param name="Shown">Null where that is not known.</param>
/// <param name="IsExact">It shows so in every language, and with every digit.</param>
internal sealed record FormattedValue(string Plain, string? Shown = null, bool IsExact = false)
{
    /// <summary>Text in quotes, an escaped character, or the room that one takes.</summary>
    private static readonly Regex Literal = new(@"""[^""]*""|[\\_*].");

    /// <summary>A colour, or the room that a character takes.</summary>
    private static readonly Regex Unseen = new(@"(?<kept>""[^""]*""|\\.)|\[[A-Za-z]+\]|[_*].");

    /// <returns>Text where the format changes nothing.</returns>
    public static object Of(double number, NumberFormat format)
    {
        var whole = Values.AsInteger(number);
        var plain = whole is null ? number.ToString("G15", CultureInfo.InvariantCulture) : Values.Format(whole);
        if (format.IsGeneral)
        {
            return whole is null ? new FormattedValue(plain) : plain;
        }

        var shown =
            format.Pattern is null || number < 0
                ? null
                : number.ToString(format.Pattern, CultureInfo.InvariantCulture).Trim();

        // A cell that shows 50% holds 0.5, and no setting is a share.
        var meant = format.IsPercent ? shown ?? $"{plain}%" : plain;
        return new FormattedValue(meant, shown, shown is not null && whole is not null && format.IsDigitsOnly);
    }

    /// <summary>A time of day is stored as a date on the calendar's first day, which depends on the workbook.</summary>
    public static FormattedValue Of(DateTime time) =>
        time switch
        {
            { Year: 1899 } or { Year: 1904, DayOfYear: 1 } => Of(time.TimeOfDay),
            { TimeOfDay.Ticks: 0 } => new(time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
            _ => new(Values.Format(time)),
        };

    public static FormattedValue Of(TimeSpan span)
    {
        var seconds = (long)Math.Round(span.TotalSeconds);
        var rest = seconds % 60 == 0 ? "" : $":{seconds % 60:00}";
        return new($"{seconds / 3600}:{seconds / 60 % 60:00}{rest}");
    }

    /// <summary>As much of a cell's number format as .NET writes alike: digits, separators and literal text.</summary>
    internal sealed class NumberFormat
    {
        public NumberFormat(string code)
        {
            var forPositive = Unseen.Replace(code, "${kept}").Split(';')[0];
            var signs = Literal.Replace(forPositive, "");
            IsGeneral = code is "" or "@" || code.Equals("General", StringComparison.OrdinalIgnoreCase);
            IsPercent = signs.Contains('%');
            IsDigitsOnly = signs.All("0#-+:() ".Contains);
            var isKnown = signs.Any("0#".Contains) && signs.All("0#-+:() .,%E".Contains);
            Pattern = isKnown ? forPositive : null;
        }

        public bool IsGeneral { get; }

        public bool IsPercent { get; }

        public bool IsDigitsOnly { get; }

        public string? Pattern { get; }
    }
}
