namespace RadioTools.Wavecard;

/// <summary>The requests that every Coronis module knows. A reply's code is the request's plus 0x80.</summary>
internal static class WavecardApplication
{
    public const byte ReadCurrent = 0x01;
    public const byte ReadShortLog = 0x03;
    public const byte ReadResistance = 0x07;
    public const byte ReadParameters = 0x10;
    public const byte WriteParameters = 0x11;
    public const byte ReadClock = 0x12;
    public const byte WriteClock = 0x13;
    public new const byte GetType = 0x20;
    public const byte ConfigureAlarms = 0x23;
    public const byte GetFirmware = 0x28;
    public const byte Alarm = 0x40;
    public const byte AcknowledgeAlarm = 0xC0;
    public const int CardType = 0x12;
    public const int RepeaterType = 0x15;
    public const int ReplyBit = 0x80;
    public const int DateSize = 6;
    public const int FirstYear = 2000;
    public const int LastYear = FirstYear + byte.MaxValue;

    private const int MostPeriodUnits = 63;
    private const double CardFullSignal = 47;
    private const double ModuleFullSignal = 32;

    private static readonly int[] PeriodUnits = [1, 5, 15, 30];

    public static Layout Type =>
        new(Field.Byte("Type"), Field.Byte("Rssi"), Field.Byte("WakeupPeriod"), Field.Byte("EquipmentType"));

    public static Layout Firmware =>
        new(
            Field.Reserved(1),
            WavecardParameters.ModeField("Mode"),
            Field
                .Bytes("Version", 2)
                .ReadBy(bytes => $"{bytes[0]:X}.{bytes[1]:X2}")
                .Means("The major and the minor number.")
        );

    public static string ModelOf(int type) =>
        WavecardMeter.Of(type)?.Model
        ?? type switch
        {
            CardType => "Wavecard",
            RepeaterType => "WaveTalk",
            _ => $"Type 0x{type:X2}",
        };

    public static int CardSignalPercent(int raw) => Math.Min(100, (int)Math.Round(raw * 100 / CardFullSignal));

    /// <summary>A module's own report saturates lower than the card's.</summary>
    public static int ModuleSignalPercent(int raw) => Math.Min(100, (int)Math.Ceiling(raw * 100 / ModuleFullSignal));

    public static TimeSpan ReadPeriod(byte period) => TimeSpan.FromMinutes((period >> 2) * PeriodUnits[period & 3]);

    /// <summary>In the largest unit that fits. Null for a period that no byte stands for.</summary>
    public static byte? WritePeriod(TimeSpan period)
    {
        for (var unit = PeriodUnits.Length - 1; unit >= 0; unit--)
        {
            var count = period.TotalMinutes / PeriodUnits[unit];
            if (count is >= 1 and <= MostPeriodUnits && count % 1 == 0)
            {
                return (byte)(((int)count << 2) | unit);
            }
        }

        return null;
    }

    /// <summary>Day, month, year, weekday, hour, minute. Null when the module's clock holds no date.</summary>
    public static DateTime? ReadDate(byte[] data, int at)
    {
        int day = data[at];
        int month = data[at + 1];
        var year = FirstYear + data[at + 2];
        int hour = data[at + 4];
        int minute = data[at + 5];
        var isDay = month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        var isTime = hour < 24 && minute < 60;
        return isDay && isTime ? new DateTime(year, month, day, hour, minute, 0, DateTimeKind.Unspecified) : null;
    }

    public static byte[] WriteDate(DateTime time) =>
        [
            (byte)time.Day,
            (byte)time.Month,
            (byte)(time.Year - FirstYear),
            (byte)time.DayOfWeek,
            (byte)time.Hour,
            (byte)time.Minute,
        ];

    public static RadioException Malformed(string cause) =>
        new(
            RadioErrorId.InvalidReply,
            $"The module's reply cannot be right: {cause}. No value was taken from it; read it again."
        );
}
