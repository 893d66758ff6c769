namespace RadioTools.Dpa;

/// <summary>The time slots of the mesh, by DPA version and RF mode.</summary>
/// <param name="Limits">The longest payload of each slot but the last.</param>
internal sealed record DpaTiming(int ShortestMs, int[] Limits)
{
    public const int DiagnosticSlotMs = 200;

    /// <summary>The bits of the FRC parameters that choose the response time.</summary>
    public const int FrcResponseTimeBits = 0x70;

    /// <summary>The bit of the FRC parameters that makes the next FRC ask repeaters in place of the nodes.</summary>
    public const int OfflineFrcBit = 0x08;

    private static readonly DpaTiming[] Standard =
    [
        new(30, [11, 32, 53]),
        new(30, [18, 41]),
        new(40, [15, 39]),
        new(40, [16, 40]),
    ];
    private static readonly DpaTiming[] LowPower =
    [
        new(80, [13, 35]),
        new(80, [8, 31]),
        new(80, [10, 33, 56]),
        new(80, [16, 40]),
    ];

    public static DpaTiming For(int version, bool isLowPower, bool isSeries5)
    {
        var tables = isLowPower ? LowPower : Standard;
        return version switch
        {
            _ when DpaFeature.RetunedSlots.IsIn(version) => tables[3],
            _ when DpaFeature.LongerSlots.IsIn(version) => tables[2],
            _ when isSeries5 => tables[0],
            _ => tables[1],
        };
    }

    /// <summary>The tables that could have given a confirmation's slot.</summary>
    public static List<DpaTiming> Giving(int slotMs, int requestLength) =>
        [.. Standard.Concat(LowPower).Where(table => table.SlotMs(requestLength) == slotMs)];

    /// <summary>The least that an FRC takes; real ones may take longer.</summary>
    public static int FrcFloorMs(int bonded, int discovered, bool isLowPower, int responseTimeMs) =>
        (30 * bonded) + ((isLowPower ? 160 : 110) * (discovered + 2)) + responseTimeMs + (isLowPower ? 260 : 220);

    /// <summary>The time that bits 4-6 of the FRC parameters stand for. IQRF OS 3 used slightly shorter ones.</summary>
    public static int FrcResponseTimeMs(int parameters, int? version) =>
        ((parameters >> 4) & 7) switch
        {
            0 => 40,
            var code when !DpaFeature.LongerFrcResponseTimes.IsIn(version) => 160 << code,

            var code => (160 << code) + 40,
        };

    /// <summary>The FRC parameters with the shortest response time that is long enough, or else with the longest.</summary>
    public static int FrcParametersFor(int leastMs, int? version)
    {
        const int step = 0x10;
        var parameters = 0;
        while (parameters < FrcResponseTimeBits && FrcResponseTimeMs(parameters, version) < leastMs)
        {
            parameters += step;
        }

        return parameters;
    }

    public int SlotMs(int dataLength) => ShortestMs + (10 * Limits.Count(limit => dataLength > limit));
}
