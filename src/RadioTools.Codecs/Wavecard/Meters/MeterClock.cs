namespace RadioTools.Wavecard;

/// <summary>
/// A meter's clock as its lead over this computer's local time: Now, Now+1h, Now-37m.
/// Unlike a date, that stays true in a profile, a manifest or a journal.
/// </summary>
internal static class MeterClock
{
    public const string Name = "Clock";
    public const string TimeName = "ClockTime";
    public const string Now = "Now";

    private const string UtcNow = "UtcNow";

    /// <summary>A computer whose clock is outside these years has lost its time. A meter was never set.</summary>
    private const int FirstLikelyYear = 2025;
    private const int LastLikelyYear = 2060;

    private static readonly TimeSpan LongestZoneLead = TimeSpan.FromHours(26);
    private static readonly TimeSpan Year = TimeSpan.FromDays(365);

    /// <summary>A meter tells no seconds, so a smaller lead cannot be seen.</summary>
    private static readonly TimeSpan Resolution = TimeSpan.FromMinutes(1);

    /// <summary>A minute for the seconds that are not written, and one for those that are not read.</summary>
    private static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan HalfMinute = TimeSpan.FromSeconds(30);
    private static readonly string[] DateForms = ["yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm", "s"];

    /// <summary>A date is the time that the meter should show at <paramref name="now"/>.</summary>
    public static string Parse(object? value, DateTime now)
    {
        const string Allowed =
            "Now, UtcNow, a lead such as Now+1h or Now-30m, or a date from 2000 to 2255 such as 2026-03-01 14:30";
        var lead = AsDate(value, now) - now ?? LeadOf(value);
        if (
            lead is not null
            && now.Year < WavecardApplication.FirstYear
            && (now + lead.Value).Year < WavecardApplication.FirstYear
        )
        {
            var cause = $"This computer's clock says {Values.Format(now)}, which no meter can hold.";
            throw RadioException.Argument($"{cause} Set the computer's clock first.");
        }

        var year = lead is null ? 0 : (now + lead.Value).Year;
        return year is >= WavecardApplication.FirstYear and <= WavecardApplication.LastYear
            ? Format(lead!.Value)
            : throw Values.Refuse(value, Name, Allowed);
    }

    /// <summary>The lead of a meter, which is taken to be half way through the minute that it shows.</summary>
    public static string Describe(DateTime shown, DateTime now) => Format(shown + HalfMinute - now);

    /// <summary>The time to write, which is rounded since the meter takes no seconds.</summary>
    public static DateTime TimeFor(object? clock, DateTime now) => now + LeadOf(clock)!.Value + HalfMinute;

    /// <summary>Why this computer's clock should not be trusted for a write. Null where nothing speaks against it.</summary>
    /// <param name="shown">The meter's own time, if it has one.</param>
    public static string? DoubtOf(object? clock, DateTime? shown, DateTime now)
    {
        // A long lead is a date that the user gave, and rests on no clock.
        if (LeadOf(clock)?.Duration() > LongestZoneLead)
        {
            return null;
        }

        var isMeterSet = shown?.Year is >= FirstLikelyYear and <= LastLikelyYear;
        var isFarBack = isMeterSet && shown - now > LongestZoneLead;
        var isFarOn = isMeterSet && now - shown > Year;
        var meters = shown is null ? "" : $", and the meter's {Values.Format(shown)}";
        return now.Year is < FirstLikelyYear or > LastLikelyYear || isFarBack || isFarOn
            ? $"This computer's clock says {Values.Format(now)}{meters}. If the computer is wrong, set it and write {Name} again."
            : null;
    }

    public static bool Agree(object? left, object? right) => (LeadOf(left) - LeadOf(right))?.Duration() <= Tolerance;

    public static DateTime ParseTime(object? value) =>
        AsDate(value, DateTime.Now) ?? throw Values.Refuse(value, TimeName, "a date such as 2026-03-01 14:30");

    private static string Format(TimeSpan lead)
    {
        var size = TimeSpan.FromMinutes(Math.Round(lead.Duration().TotalMinutes));
        var sign = lead < TimeSpan.Zero ? '-' : '+';
        return size <= Resolution ? Now : $"{Now}{sign}{MeterSpan.Format(size)}";
    }

    private static TimeSpan? LeadOf(object? value)
    {
        var text = (value as string)?.Replace(" ", "") ?? "";
        if (!text.StartsWith(Now, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var rest = text[Now.Length..];
        return rest switch
        {
            "" => TimeSpan.Zero,
            _ when rest[0] == '+' => MeterSpan.Parse(rest[1..]),
            _ when rest[0] == '-' => -MeterSpan.Parse(rest[1..]),
            _ => null,
        };
    }

    private static DateTime? AsDate(object? value, DateTime now)
    {
        if (value is not string text)
        {
            return value as DateTime?;
        }

        if (text.Trim().Equals(UtcNow, StringComparison.OrdinalIgnoreCase))
        {
            return now.ToUniversalTime();
        }

        var culture = CultureInfo.InvariantCulture;
        return DateTime.TryParseExact(text.Trim(), DateForms, culture, default, out var date) ? date : null;
    }
}
