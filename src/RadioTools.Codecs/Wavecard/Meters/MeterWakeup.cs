namespace RadioTools.Wavecard;

/// <summary>The table of when a WaveTherm listens, and to which polls, after its application handbook.</summary>
internal static class MeterWakeup
{
    public const int FactoryPeriodMs = 1000;

    /// <summary>Also how often a meter listens on an off day.</summary>
    public const int LongestPeriodMs = 10_000;

    private const string DayBits = "as a sum: 1 is Monday, 2 Tuesday, 4 Wednesday, and so on to 64 for Sunday.";
    private const int EveryDay = 0x7F;

    public static readonly MeterSetting Period = PeriodAt(0x03, "WakeupPeriod", "How often the meter listens.");

    public static readonly MeterSetting UsesWindows = new(
        MeterParameters.WakeupScheme,
        Field.Flag("UseWakeupWindows"),
        "Gives two windows of the day their own wake-up periods."
    )
    {
        Bits = (0, 1),
    };

    public static readonly MeterSetting UsesOffDays = new(
        MeterParameters.WakeupScheme,
        Field.Flag("UseWakeupOffDays"),
        "Makes the meter listen only every 10 s on its WakeupOffDays."
    )
    {
        Bits = (1, 1),
    };

    public static readonly MeterSetting[] WindowPeriods =
    [
        PeriodAt(0x05, "WakeupWindow1Period", "How often the meter listens in the first window."),
        PeriodAt(0x07, "WakeupWindow2Period", "How often the meter listens in the second window."),
    ];

    public static readonly MeterSetting WindowDays = new(
        0x08,
        Field.Byte("WakeupWindowDays"),
        $"The days that have the windows, {DayBits}"
    );

    public static readonly MeterSetting OffDays = new(
        0x09,
        Field.Byte("WakeupOffDays"),
        $"The days without the periodic wake-up, {DayBits}"
    );

    /// <summary>The settings that decide whether a card's wake-up reaches the meter.</summary>
    public static readonly MeterSetting[] Schedule =
    [
        Period,
        UsesWindows,
        new(0x04, Field.Byte("WakeupWindow1Hour", 0, 23), "The hour at which the first window starts."),
        WindowPeriods[0],
        new(0x06, Field.Byte("WakeupWindow2Hour", 0, 23), "The hour at which the second window starts."),
        WindowPeriods[1],
        WindowDays,
        UsesOffDays,
        OffDays,
    ];

    public static readonly MeterSetting[] All =
    [
        new(0x85, Field.Byte("PollingGroup"), "The group with which the meter answers a selective poll."),
        .. Schedule,
    ];

    /// <summary>The longest that the meter goes without listening, at any time of the week.</summary>
    public static int LongestSleepMs(Func<MeterSetting, object?> valueOf)
    {
        bool IsInUse(MeterSetting use, MeterSetting days) =>
            valueOf(use) is true && valueOf(days) is int mask && (mask & EveryDay) != 0;

        if (IsInUse(UsesOffDays, OffDays))
        {
            return LongestPeriodMs;
        }

        MeterSetting[] periods = IsInUse(UsesWindows, WindowDays) ? [Period, .. WindowPeriods] : [Period];
        return periods.Max(period => valueOf(period) as int? ?? FactoryPeriodMs);
    }

    // A meter keeps a period that is out of range, which then is no period and reads as null.
    private static MeterSetting PeriodAt(byte number, string name, string description)
    {
        const int SecondMs = 1000;
        var field = Field.Milliseconds(name, 1, SecondMs, SecondMs, LongestPeriodMs);
        object? Read(byte[] data) => field.Read(data) is int ms and >= SecondMs and <= LongestPeriodMs ? ms : null;
        return new(number, field with { Read = Read }, description);
    }
}
