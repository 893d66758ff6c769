using System.Text.RegularExpressions;

namespace RadioTools.Wavecard;

/// <summary>A span of whole minutes as text, such as 15m or 2d3h.</summary>
internal static class MeterSpan
{
    private const string Pattern = @"^(?=.)(?:([0-9]{1,5})d)?(?:([0-9]{1,5})h)?(?:([0-9]{1,5})m(?:in)?)?\z";

    /// <summary>Null for anything but such text or a TimeSpan.</summary>
    public static TimeSpan? Parse(object? value)
    {
        var match = Regex.Match((value as string)?.Replace(" ", "") ?? "", Pattern, RegexOptions.IgnoreCase);
        int Part(int group) => (int)(Values.AsInteger(match.Groups[group].Value) ?? 0);
        return match.Success ? new TimeSpan(Part(1), Part(2), Part(3), 0) : value as TimeSpan?;
    }

    public static string Format(TimeSpan span)
    {
        static string Part(int count, char unit) => count == 0 ? "" : $"{count}{unit}";
        return Part(span.Days, 'd') + Part(span.Hours, 'h') + Part(span.Minutes, 'm');
    }
}
