using static RadioTools.Wavecard.MeterParameters;

namespace RadioTools.Wavecard;

/// <summary>The table of a meter's logging and alarm settings, after the WaveTherm application handbook.</summary>
internal static class MeterSettings
{
    public const string Off = "Off";
    public const string Periodic = "Periodic";
    public const string Weekly = "Weekly";
    public const string Monthly = "Monthly";

    private const string PeriodForm = "1 to 63 times 1, 5, 15 or 30 minutes, in ms (900000) or as text (15m, 2h)";
    private const string ClockForm = "Now, UtcNow, a lead such as Now+1h, or a date";
    private const string RecipientForm = "ThisCard, or an address with any repeaters after 'via'";
    private const int MinuteMs = 60_000;
    private const int LongestPeriodMs = 63 * 30 * MinuteMs;
    private const int LastHour = 23;
    private const int LastDayOfMonth = 28;

    public static readonly MeterSetting LogMode = new(
        OperatingMode,
        Field.Choice("LogMode", 0, Off, Periodic, Weekly, Monthly),
        "When the meter logs a record. A change erases the log."
    )
    {
        Bits = (2, 2),
        Scope = MeterScope.All,
    };

    public static readonly MeterSetting LogPeriod = new(
        0x80,
        new Field("LogPeriod", 1, 1, data => ReadPeriod(data), WritePeriod)
        {
            Unit = "ms",
            Form = PeriodForm,
            Minimum = MinuteMs,
            Maximum = LongestPeriodMs,
        },
        "The time between two records of a periodic log."
    )
    {
        Scope = MeterScope.All,
    };

    public static readonly MeterSetting LogDay = new(
        0x82,
        Field.Byte("LogDay", 0, LastDayOfMonth),
        "The day of a weekly record (0 to 6, from Sunday), or of a monthly one (1 to 28)."
    );

    public static readonly MeterSetting LogHour = new(
        0x83,
        Field.Byte("LogHour", 0, LastHour),
        "The hour of a weekly or monthly record."
    );

    public static readonly MeterSetting LogRecords = new(
        RecordCount,
        Field.Word("LogRecords").Taking("0 to 4500, or to 2000 on a PT100 or PT1000"),
        "How many values the long log holds."
    )
    {
        IsWritable = false,
    };

    public static readonly MeterSetting Precision = new(
        0x0C,
        Field.Byte("Precision", 0, 3),
        "How hard a PT100 or PT1000 filters mains hum. Higher levels cost battery."
    )
    {
        Scope = MeterScope.Platinum,
    };

    public static readonly MeterSetting DetectionPeriod = new(
        0x23,
        Minutes("DetectionPeriod"),
        "The time between two comparisons with the thresholds. 0 makes none."
    );

    public static readonly MeterSetting DetectionMode = new(
        OperatingMode,
        Field.Choice("DetectionMode", 0, "Successive", "Cumulative"),
        "Whether the periods beyond a threshold must follow each other, or are added up."
    )
    {
        Bits = (6, 1),
    };

    public static readonly MeterSetting HighDetection = Switch(
        OperatingMode,
        4,
        "HighDetection",
        "Watches the high thresholds."
    );
    public static readonly MeterSetting LowDetection = Switch(
        OperatingMode,
        5,
        "LowDetection",
        "Watches the low thresholds."
    );
    public static readonly MeterSetting LowAlarm = Switch(
        AlarmSwitches,
        0,
        "LowAlarm",
        "Sends an alarm for a low threshold."
    );
    public static readonly MeterSetting HighAlarm = Switch(
        AlarmSwitches,
        1,
        "HighAlarm",
        "Sends an alarm for a high threshold."
    );

    /// <summary>What the meter must have before its detection is switched on.</summary>
    // csharpier-ignore
    public static readonly MeterSetting[] DetectionRules =
    [
        DetectionPeriod,
        DetectionMode,
        Threshold(0x15, "HighThresholdA", "The temperature above which probe A is too warm."),
        Threshold(0x16, "LowThresholdA", "The temperature below which probe A is too cold."),
        new(0x17, Field.Byte("HighPeriodsA"), "How many detection periods probe A may be too warm."),
        new(0x18, Field.Byte("LowPeriodsA"), "How many detection periods probe A may be too cold."),
        Threshold(0x2B, "HighThresholdB", "The temperature above which probe B is too warm."),
        Threshold(0x2C, "LowThresholdB", "The temperature below which probe B is too cold."),
        new(0x2D, Field.Byte("HighPeriodsB"), "How many detection periods probe B may be too warm."),
        new(0x2E, Field.Byte("LowPeriodsB"), "How many detection periods probe B may be too cold."),
    ];

    // csharpier-ignore
    public static readonly MeterSetting[] All =
    [
        LogMode,
        LogPeriod,
        new(0x81, Field.Byte("LogStartHour", 0, LastHour), "The hour of the first record, when a periodic log starts."),
        LogDay,
        LogHour,
        LogRecords,
        Precision,
        HighDetection,
        LowDetection,
        .. DetectionRules,
        HighAlarm,
        LowAlarm,
        Switch(AlarmSwitches, 2, "BatteryAlarm", "Sends an alarm when the battery nears its end."),
        Switch(AlarmSwitches, 3, "ProbeAlarm", "Reports a probe fault.") with { Scope = MeterScope.Platinum },
        new(0x19, Field.Byte("AlarmRetries"), "How often an alarm is repeated until it is acknowledged."),
        new(0x1A, Field.Byte("AlarmRetryDelay"), "The wait before each repeat, raw: its unit is not published."),
        Raw(OperatingMode, "OperatingMode", "The byte behind the logging and detection modes, raw."),
        Raw(ApplicationStatus, "ApplicationStatus", "The meter's status byte, raw."),
    ];

    public static Field Clock =>
        Field
            .Text(MeterClock.Name, ClockForm, value => MeterClock.Parse(value, DateTime.Now))
            .Means("The meter's clock, as its lead over this computer's time.") with
        {
            Choices = [MeterClock.Now, "UtcNow"],
        };

    public static Field ClockTime =>
        Field.Text(MeterClock.TimeName, "a date and time", Values.Format).Means("The time that the meter shows.");

    public static Field Recipient =>
        Field
            .Text(MeterRecipient.Name, RecipientForm, MeterRecipient.Normalize)
            .Means("Where the meter sends its alarms.") with
        {
            Choices = [MeterRecipient.ThisCard],
        };

    /// <summary>Null for the clock and the alarm recipient, which are not single parameters.</summary>
    public static MeterSetting? Find(string name) =>
        All.Concat(MeterWakeup.All).FirstOrDefault(setting => setting.Name == name);

    /// <summary>What the meter must have before logging in that mode is switched on.</summary>
    public static MeterSetting[] ScheduleOf(object? mode) =>
        mode switch
        {
            Periodic => [LogPeriod, Precision],
            Weekly or Monthly => [LogDay, LogHour, Precision],
            _ => [],
        };

    private static MeterSetting Switch(byte number, int bit, string name, string description) =>
        new(number, Field.Flag(name), description) { Bits = (bit, 1) };

    private static MeterSetting Raw(byte number, string name, string description) =>
        new(number, Field.Byte(name), description) { Scope = MeterScope.All, IsWritable = false };

    // Until the model is known, a temperature is only a number.
    private static MeterSetting Threshold(byte number, string name, string description)
    {
        byte[] Write(object? value) => BitConverter.GetBytes(ToDegrees(value, name));
        var field = new Field(name, sizeof(double), sizeof(double), bytes => BitConverter.ToDouble(bytes, 0), Write);
        return new(number, field.In(MeterSetting.Celsius).Taking("a temperature in °C"), description);
    }

    // No probe reaches a thousand degrees, so the mark in 10.125 or 10,125 can only be a decimal one.
    private static double ToDegrees(object? value, string name)
    {
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        var text = (value as string)?.Trim().Replace(',', '.');
        var isPlain = double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var degrees);
        return Values.ToReal(isPlain ? degrees : value, name);
    }

    private static Field Minutes(string name)
    {
        var field = Field.Milliseconds(name, 1, MinuteMs, 0, byte.MaxValue * MinuteMs);
        return field with { Write = value => field.Write(MeterSpan.Parse(value)?.TotalMilliseconds ?? value) };
    }

    private static int? ReadPeriod(byte[] data)
    {
        var periodMs = (int)WavecardApplication.ReadPeriod(data[0]).TotalMilliseconds;
        return periodMs > 0 ? periodMs : null;
    }

    private static byte[] WritePeriod(object? value)
    {
        var period = MeterSpan.Parse(value);
        if (period is null && Values.AsInteger(value) is { } ms and >= 0 and <= int.MaxValue)
        {
            period = TimeSpan.FromMilliseconds(ms);
        }

        var code = period is null ? null : WavecardApplication.WritePeriod(period.Value);
        return [code ?? throw Values.Refuse(value, "LogPeriod", PeriodForm)];
    }
}
