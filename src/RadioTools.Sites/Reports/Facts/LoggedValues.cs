using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Reads back the numbers and times that Export-Csv wrote, in whatever culture it ran.</summary>
internal static class LoggedValues
{
    private const int FirstYear = 1980;
    private const int LastYear = 2200;

    private static readonly Regex Letters = new(@"[\p{L}\p{M}]+");
    private static readonly Regex ShortNumbers = new("(?<![0-9])[0-9]{1,2}(?![0-9])");
    private static readonly Regex Digits = new("[0-9]");

    /// <summary>Export-Csv writes no thousands separator, so any mark is the decimal one.</summary>
    public static double? ParseNumber(string text)
    {
        var plain = string.Concat(Visible(text).Select(Westernize));
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    /// <summary>Dates of one shape are read in one culture, so that a 13th settles the order for them all.</summary>
    /// <returns>The times that could be read, by their text.</returns>
    public static Dictionary<string, DateTime> ParseTimes(IEnumerable<string> texts, Action<string> warn)
    {
        var times = new Dictionary<string, DateTime>();
        foreach (var alike in texts.Distinct().GroupBy(ShapeOf).Select(group => group.ToList()))
        {
            var readings = Interpretations(alike);
            var example = Values.Shorten(alike[0]);
            if (readings.Count == 0)
            {
                warn($"Times such as '{example}' cannot be read, so those readings are not charted over time.");
                continue;
            }

            var best = readings.OrderBy(reading => reading.Max() - reading.Min()).First();
            if (readings.Exists(other => !other.SequenceEqual(best)))
            {
                const string Remedy = "Make the report in the culture that wrote the log to be sure.";
                var guess = $"'{example}' is read as {Html.Time(best[0])}.";
                warn($"The log does not show which is day and month. {guess} {Remedy}");
            }

            for (var i = 0; i < alike.Count; i++)
            {
                times[alike[i]] = best[i];
            }
        }

        return times;
    }

    private static char Westernize(char letter) =>
        letter switch
        {
            ',' or '\u066B' => '.',
            '\u2212' => '-',
            _ => letter,
        };

    /// <summary>Without spaces of any width, and the marks of right-to-left scripts.</summary>
    private static string Visible(string text) => string.Concat(text.Where(IsVisible));

    private static bool IsVisible(char letter) =>
        !char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.Format;

    private static string ShapeOf(string text) =>
        Digits.Replace(ShortNumbers.Replace(Letters.Replace(Visible(text), "a"), "n"), "Y");

    /// <summary>
    /// The user's own culture if it writes these very texts; else those that do; else those that read them.
    /// </summary>
    private static List<List<DateTime>> Interpretations(List<string> texts)
    {
        if (ReadAll(texts, CultureInfo.CurrentCulture, isExact: true) is { } own)
        {
            return [own];
        }

        List<List<DateTime>> ReadByEach(IEnumerable<CultureInfo> cultures, bool isExact) =>
            [
                .. cultures
                    .Where(culture => Read(texts[0], culture, isExact) is not null)
                    .GroupBy(culture => FormOf(culture.DateTimeFormat))
                    .Select(same => ReadAll(texts, same.First(), isExact))
                    .OfType<List<DateTime>>(),
            ];

        CultureInfo[] all = [CultureInfo.InvariantCulture, .. CultureInfo.GetCultures(CultureTypes.SpecificCultures)];
        var exact = ReadByEach(all, isExact: true);
        if (exact.Count > 0)
        {
            return exact;
        }

        // A spreadsheet has rewritten them, or a script chose its own format.
        return ReadAll(texts, CultureInfo.CurrentCulture, isExact: false) is { } loose
            ? [loose]
            : ReadByEach(all, isExact: false);
    }

    private static (string, string, string, Type) FormOf(DateTimeFormatInfo form) =>
        (form.ShortDatePattern, form.LongTimePattern, form.PMDesignator, form.Calendar.GetType());

    private static List<DateTime>? ReadAll(List<string> texts, CultureInfo culture, bool isExact)
    {
        var times = texts.Select(text => Read(text, culture, isExact)).TakeWhile(time => time is not null).ToList();
        return times.Count == texts.Count ? times.ConvertAll(time => time!.Value) : null;
    }

    private static DateTime? Read(string text, CultureInfo culture, bool isExact)
    {
        var isRead =
            DateTime.TryParseExact(text, "G", culture, DateTimeStyles.AllowWhiteSpaces, out var time)
            || DateTime.TryParse(text, culture, DateTimeStyles.None, out time);

        // Another calendar reads the same digits as a year that is centuries off.
        if (!isRead || time.Year is < FirstYear or > LastYear || time > culture.Calendar.MaxSupportedDateTime)
        {
            return null;
        }

        return !isExact || Visible(time.ToString("G", culture)) == Visible(text) ? time : null;
    }
}
