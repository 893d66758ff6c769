namespace RadioTools.Hart;

/// <summary>Variable codes, units, and the forms in which commands 1, 3 and 9 carry values.</summary>
internal static class HartVariables
{
    public const int SlotSize = 8;
    public const int MostSlots = 8;
    public const int StampSize = 4;

    /// <summary>A unit and a value, as commands 1 and 3 give them.</summary>
    public const int PairSize = 5;

    /// <summary>From here on a code names a role, such as the primary variable, which any variable may have.</summary>
    public const int FirstRole = 243;

    public const int Primary = 246;

    /// <summary>As a code, a unit and a classification alike.</summary>
    public const int NotUsed = 250;

    private const int StampsPerMs = 32;
    private const long NoValue = 0x7FA00000;

    private static readonly string[] Qualities = ["Bad", "Poor", "Manual", "Good"];
    private static readonly string?[] Limits = [null, "Low", "High", "Constant"];

    /// <summary>The primary to the fourth variable.</summary>
    public static byte[] Dynamic => [Primary, Primary + 1, Primary + 2, Primary + 3];

    // csharpier-ignore
    public static string? UnitOf(int code) =>
        code switch
        {
            6 => "psi", 7 => "bar", 8 => "mbar", 11 => "Pa", 12 => "kPa",
            17 => "L/min", 19 => "m³/h",
            32 => "°C", 33 => "°F", 35 => "K",
            36 => "mV", 37 => "ohm", 38 => "Hz", 39 => "mA", 58 => "V",
            45 => "m", 49 => "mm", 61 => "kg",
            57 => "%", 139 => "ppm", 161 => "% LEL", 169 => "ppb",
            NotUsed or 251 or 252 => null,
            253 => "special",
            _ => $"unit {code}",
        };

    /// <summary>Null for a count that is no time of day.</summary>
    public static TimeSpan? ReadStamp(byte[] bytes)
    {
        var time = TimeSpan.FromTicks(bytes.BigEndian(0, StampSize) * TimeSpan.TicksPerMillisecond / StampsPerMs);
        return time.Days == 0 ? time : null;
    }

    public static byte[] WriteStamp(TimeSpan time) => ((long)(time.TotalMilliseconds * StampsPerMs)).ToBigEndian(4);

    public static byte[] WriteValue(double? value) => (value?.SingleBits() ?? NoValue).ToBigEndian(4);

    public static List<HartVariable> InSlots(byte[] slots, TimeSpan? stamp) =>
        [.. slots.InGroupsOf(SlotSize).Select(slot => InSlot(slot, stamp))];

    public static List<HartVariable> InPairs(byte[] pairs) =>
        [
            .. pairs
                .InGroupsOf(PairSize)
                .Select((pair, index) => new HartVariable(Primary + index, pair[0], pair.BigEndian(1, 4).AsSingle())),
        ];

    private static HartVariable InSlot(byte[] slot, TimeSpan? stamp) =>
        new(code: slot[0], unitCode: slot[2], slot.BigEndian(3, 4).AsSingle())
        {
            Classification = slot[1],
            Status = Qualities[slot[7] >> 6],
            Limit = Limits[(slot[7] >> 4) & 3],
            Stamp = stamp,
        };
}
