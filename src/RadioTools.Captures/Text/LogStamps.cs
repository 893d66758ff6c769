using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Reads the time stamps of one log.</summary>
/// <param name="day">For a stamp that has no date, or one whose day and month cannot be earlier apart.</param>
internal sealed class LogStamps(DateTime day)
{
    private const string Month = "(?<name>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
    private const string Weekday = "((mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? +)?";
    private const int Century = 2000;
    private const int TickDigits = 7;

    private static readonly Regex Stamp = Patterns.Fast(
        @"(?<![\w:.])((?<y>\d{4})[-/.](?<m>\d\d?)[-/.](?<d>\d\d?),?[T_ \t]{1,4}"
            + @"|(?<y>20\d\d)(?<m>[01]\d)(?<d>[0-3]\d)[T_ -]"
            + @"|(?<a>\d\d?)(?<sign>[-/.])(?<b>\d\d?)[-/.](?<c>\d{4}|\d\d),?[ \t]{1,4}"
            + $@"|{Weekday}(?<d>\d\d?)[ -]{Month}[ -](?<y>\d{{4}}),? "
            + $@"|{Weekday}{Month} {{1,2}}(?<d>\d\d?),?( (?<y>\d{{4}}))? )?"
            + @"(?<h>\d\d?):(?<n>\d\d):(?<s>\d\d)([.,](?<f>\d{1,9})|:(?<f>\d{3})(?!\w))?(?![:.]\w)"
            + @"( ?(?<p>[AP]M)\b)?(?<z>Z|[+-]\d\d:?\d\d)?(?(name)( (?<y>20\d\d)\b)?)"
    );

    private static readonly Regex Seconds = Patterns.Of(
        @"^[\[(]? *\+?(?<s>\d{1,10})\.(?<f>\d{3,9})s?[\])]?([:,;]|\s|$)"
    );

    /// <summary>Whole seconds or milliseconds since 1970, before a mark or a label.</summary>
    private static readonly Regex Epoch = Patterns.Of(
        @"^\[?(?<s>1[3-9]\d{8})(?<f>\d{3})?\]?[:,;\s](?=\s*([<>\[-]|[a-z]*[g-z]))"
    );

    /// <summary>socat pads its microseconds to nine digits, on lines of this shape.</summary>
    private static readonly Regex PaddedMicroseconds = Patterns.Of(@"\.000\d{6} +length=\d+ from=");

    /// <summary>Neighbouring lines mostly share their minute, and working it out is slow.</summary>
    private ((DateTime?, string) Key, DateTime? Time) _lastMinute;

    private bool _hasDayFirst;
    private bool _hasMonthFirst;

    public static DateTime? FromEpoch(string seconds, string fraction)
    {
        const int EpochDigits = 10;
        return
            seconds.Length == EpochDigits
            && long.TryParse(seconds + fraction.PadRight(TickDigits, '0')[..TickDigits], out var ticks)
            ? new DateTime(1970, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddTicks(ticks)
            : null;
    }

    public DateTime? Read(string text) => Take(ref text, out _);

    /// <summary>Takes the stamp out of a line. One that only counts seconds from the start gives no time.</summary>
    public DateTime? Take(ref string line, out bool isStamped)
    {
        var stamp = HasClock(line) ? Stamp.Match(line) : Match.Empty;
        isStamped = true;
        if (stamp.Success)
        {
            var fraction = stamp.Text("f");
            var isPadded = fraction.Length == 9 && PaddedMicroseconds.IsMatch(line);
            var time = TimeOf(stamp, isPadded ? fraction[3..] : fraction);
            line = line.Remove(stamp.Index, stamp.Length);
            return time;
        }

        var seconds = line.Contains('.') ? Seconds.Match(line) : Match.Empty;
        seconds = !seconds.Success && line is ['1' or '[', ..] ? Epoch.Match(line) : seconds;
        isStamped = seconds.Success;
        if (!isStamped)
        {
            return null;
        }

        line = line[seconds.Length..];
        return FromEpoch(seconds.Text("s"), seconds.Text("f"));
    }

    private static bool HasClock(string line)
    {
        var colon = line.IndexOf(':');
        while (colon >= 0 && colon + 3 < line.Length && line[colon + 3] != ':')
        {
            colon = line.IndexOf(':', colon + 1);
        }

        return colon >= 0 && colon + 3 < line.Length;
    }

    private static long TicksOf(string fraction) =>
        long.TryParse(fraction.PadRight(TickDigits, '0')[..TickDigits], out var ticks) ? ticks : 0;

    private static DateTime? MinuteOf(DateTime? date, string clock)
    {
        var text = $"{date?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)} {clock}";
        const DateTimeStyles Styles = DateTimeStyles.AssumeLocal | DateTimeStyles.AdjustToUniversal;
        var isTime = DateTime.TryParse(text, CultureInfo.InvariantCulture, Styles, out var time);
        return isTime && date is not null && time.Year < DateTime.MaxValue.Year ? time : null;
    }

    private static DateTime? Date(long year, long month, long dayOfMonth)
    {
        var isMonth = year is >= 1 and <= 9999 && month is >= 1 and <= 12;
        var isDate = isMonth && dayOfMonth >= 1 && dayOfMonth <= DateTime.DaysInMonth((int)year, (int)month);
        return isDate ? new((int)year, (int)month, (int)dayOfMonth) : null;
    }

    private DateTime? TimeOf(Match stamp, string fraction)
    {
        var date = DateOf(stamp);
        var clock = $"{stamp.Text("h")}:{stamp.Text("n")}:00 {stamp.Text("p")} {stamp.Text("z")}";
        if ((date, clock) != _lastMinute.Key)
        {
            _lastMinute = ((date, clock), MinuteOf(date, clock));
        }

        return stamp.Number("s") is < 60 and var seconds
            ? _lastMinute.Time?.AddTicks((seconds * TimeSpan.TicksPerSecond) + TicksOf(fraction))
            : null;
    }

    private DateTime? DateOf(Match stamp)
    {
        if (stamp.Has("a"))
        {
            return DateOfNumbers(stamp);
        }

        if (stamp.Number("d") is not { } dayOfMonth)
        {
            return day;
        }

        const string Months = "jan feb mar apr may jun jul aug sep oct nov dec ";
        var month = stamp.Number("m")
            ?? (Months.IndexOf(stamp.Text("name"), StringComparison.OrdinalIgnoreCase) / 4) + 1;
        if (stamp.Number("y") is { } year)
        {
            return Date(year, month, dayOfMonth);
        }

        // A log is not written before its events.
        var thisYear = Date(day.Year, month, dayOfMonth);
        return thisYear <= day.AddDays(1) ? thisYear : Date(day.Year - 1, month, dayOfMonth);
    }

    private DateTime? DateOfNumbers(Match stamp)
    {
        var (first, second, third) = (stamp.Number("a") ?? 0, stamp.Number("b") ?? 0, stamp.Number("c") ?? 0);
        var isYearShort = stamp.Text("c").Length == 2;
        var year = isYearShort ? Century + third : third;
        var dayFirst = Date(year, second, first);
        var monthFirst = Date(year, first, second);
        if (isYearShort && Date(Century + first, second, third) is { } yearFirst && stamp.Text("sign") != ".")
        {
            return yearFirst == dayFirst && (monthFirst ?? dayFirst) == dayFirst ? dayFirst : day;
        }

        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
        {
            _hasDayFirst |= dayFirst is not null && monthFirst is null;
            _hasMonthFirst |= dayFirst is null && monthFirst is not null;
            return dayFirst ?? monthFirst ?? day;
        }

        // One date that can be read only one way settles the others of its log.
        if (_hasDayFirst != _hasMonthFirst)
        {
            return _hasDayFirst ? dayFirst : monthFirst;
        }

        return stamp.Text("sign") == "/" ? day : dayFirst;
    }
}
