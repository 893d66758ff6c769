namespace RadioTools.Nivis;

/// <summary>A line of a publisher file.</summary>
/// <param name="Place">Where the user finds it: a line of the file, or the row that it was made from.</param>
internal sealed record PublisherLine(string Place, string Text)
{
    public bool IsSection => Text is ['[', ..];

    public bool IsComment => Text is ['#', ..];

    /// <summary>In upper case, since the gateway takes either.</summary>
    public string Key => Text.Split('=')[0].Trim().ToUpperInvariant();

    /// <summary>Null for a line with no equals sign.</summary>
    public string? Value => Text.Split(['='], 2) is [_, var value] ? value.Trim() : null;
}

/// <summary>The words and numbers of a publisher file, as the gateway's parser takes them.</summary>
internal static class PublisherSyntax
{
    public const string Burst = "BURST";
    public const string Variable = "VARIABLE";
    public const string Trigger = "TRIGGER";

    /// <summary>Followed by a number, it overrides the period of the section's BURST line at that position.</summary>
    public const string Override = "BURST_SET_PUBLISH_PERIOD_";

    public const int LongestLine = 254;
    public const int LongestPeriodMs = 3_600_000;
    public const int ReadVariables = 9;
    public const int NotUsed = 250;
    public const int LastSlot = 7;
    public const char KeySeparator = '|';

    public static readonly int[] Commands = [1, 2, 3, ReadVariables, 33, 178];
    public static readonly string[] Triggers = ["Continuous", "Window", "Rising", "Falling", "OnChange"];

    private const int DashedLength = 23;

    public static bool IsOverride(string key) => key.StartsWith(Override, StringComparison.Ordinal);

    public static string Dashed(string eui64) => HexText.Format(HexText.Parse(eui64), "-");

    public static string ReadEui64(string text)
    {
        var bytes = text.Length == DashedLength ? HexText.TryParse(text, out _) : null;
        var isDashed = bytes is not null && text.Equals(HexText.Format(bytes, "-"), StringComparison.OrdinalIgnoreCase);
        return isDashed
            ? HexText.Format(bytes!, "")
            : throw Values.Refuse(
                text,
                "An EUI-64",
                "in the form 00-1B-1E-F8-70-00-00-01, the only one that the gateway reads"
            );
    }

    /// <summary>The gateway checks no range, and would take 261 for 5.</summary>
    public static int ReadNumber(string text, string name, int max = byte.MaxValue) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= max
            ? number
            : throw Values.Refuse(text.Trim(), name, $"a decimal number from 0 to {max}");

    public static double ReadReal(string text, string name) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real)
        && Math.Abs(real) <= float.MaxValue
            ? real
            : throw Values.Refuse(text.Trim(), name, "a number with a decimal point");

    /// <summary>The file counts in seconds.</summary>
    public static int ReadPeriodMs(string text, string name) =>
        Math.Round(ReadReal(text, name) * 1000) is > 0 and <= LongestPeriodMs and var ms
            ? (int)ms
            : throw Values.Refuse(text.Trim(), name, "above 0 and at most 3600 s");

    public static string Seconds(int ms) => Values.Format(ms / 1000m);
}
