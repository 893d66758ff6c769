namespace RadioTools.Wavecard;

/// <summary>A kind of meter: how it is asked, and how its values are coded.</summary>
internal sealed record WavecardMeter(
    int Type,
    string Model,
    string Unit,
    int ValueSize,
    Func<byte[], double?> Decode,
    Func<double?, byte[]> Encode
)
{
    public const int WaveFlowType = 0x16;

    /// <summary>A reply's code, operating mode and status, which come before its values.</summary>
    public const int HeaderSize = 3;

    private const long NoIndex = 0xFFFFFFFF;
    private const int NoDallasProbe = 0x4FFF;
    private const double DallasCountsPerDegree = 16;
    private const int FullScale = 0x0FFF;
    private const int NoAnalogValue = 0xFFFF;

    public static readonly WavecardMeter[] All =
    [
        Flow(),
        Dallas(0x19, "WaveTherm Dallas"),
        Dallas(0x33, "WaveTherm Dallas US"),
        Platinum(0x28, "WaveTherm PT1000"),
        Platinum(0x29, "WaveTherm PT100"),
        Analog(0x22, "WaveSense 0-5 V", "V", 819, 0),
        Analog(0x23, "WaveSense 4-20 mA", "mA", 256, 4),
        Analog(0x3A, "WaveTank", "%", 40.95, 0),
    ];

    public int Inputs { get; init; } = 1;

    public bool IsTherm { get; init; }

    public int LogCapacity { get; init; } = 4500;

    /// <summary>How many logged values fit into a relayed reply.</summary>
    public int PageSize { get; init; } = 59;

    /// <summary>How long a reading can take the meter.</summary>
    public int MeasuringMs { get; init; }

    public byte[] CurrentRequest { get; init; } = [WavecardApplication.ReadCurrent];

    public bool IsFlow => Type == WaveFlowType;

    public bool IsPlatinum => IsTherm && ValueSize == 4;

    public static WavecardMeter? Of(int type) => Array.Find(All, meter => meter.Type == type);

    public static WavecardMeter Named(string model) =>
        Array.Find(All, meter => Names.Same(meter.Model, model))
        ?? throw Names.Unknown(model, "a meter model", All.Select(meter => meter.Model));

    /// <summary>One value for each input.</summary>
    public List<double?> ReadCurrent(byte[] reply)
    {
        var size = HeaderSize + (Inputs * ValueSize);
        return reply.Length == size
            ? DecodeAll(reply.Slice(HeaderSize))
            : throw WavecardApplication.Malformed($"a {Model} gives its values in {size} bytes, not {reply.Length}");
    }

    public List<double?> DecodeAll(byte[] values) => [.. values.InGroupsOf(ValueSize).Select(Decode)];

    private static WavecardMeter Flow() =>
        new(WaveFlowType, "WaveFlow", "pulses", 4, ReadIndex, value => ((long?)value ?? NoIndex).ToBigEndian(4))
        {
            Inputs = 2,
            LogCapacity = 2100,
            PageSize = 29,
        };

    private static WavecardMeter Dallas(int type, string model) =>
        new(type, model, "°C", 2, ReadDallas, WriteDallas)
        {
            Inputs = 2,
            IsTherm = true,
            MeasuringMs = 1600,
        };

    private static WavecardMeter Platinum(int type, string model) =>
        new(type, model, "°C", 4, ReadPlatinum, WritePlatinum)
        {
            Inputs = 2,
            IsTherm = true,
            LogCapacity = 2000,
            PageSize = 29,
            MeasuringMs = 3000,
            CurrentRequest = [WavecardApplication.ReadCurrent, 0],
        };

    private static WavecardMeter Analog(int type, string model, string unit, double countsPerUnit, double offset)
    {
        double? Read(byte[] bytes)
        {
            var counts = bytes.BigEndian(0, 2);
            return counts <= FullScale ? offset + (counts / countsPerUnit) : null;
        }

        int Counts(double value) => Math.Max(0, Math.Min(FullScale, (int)Math.Round((value - offset) * countsPerUnit)));
        byte[] Write(double? value) => (value is null ? NoAnalogValue : Counts(value.Value)).ToBigEndian(2);
        return new(type, model, unit, 2, Read, Write);
    }

    private static double? ReadIndex(byte[] bytes)
    {
        // With the top bit set it may be a count that ran backwards. No source settles the sign.
        var index = bytes.BigEndian(0, 4);
        return index > int.MaxValue ? null : index;
    }

    // A value outside the probe's range is a status code, not a temperature.
    private static double? ReadDallas(byte[] bytes)
    {
        var degrees = (short)bytes.BigEndian(0, 2) / DallasCountsPerDegree;
        return degrees is >= -55 and <= 125 ? degrees : null;
    }

    private static byte[] WriteDallas(double? degrees) =>
        (degrees is null ? NoDallasProbe : (int)Math.Round(degrees.Value * DallasCountsPerDegree)).ToBigEndian(2);

    private static double? ReadPlatinum(byte[] bytes) => bytes.LittleEndian(0, 4).AsSingle();

    private static byte[] WritePlatinum(double? degrees) => (degrees?.SingleBits() ?? -1).ToLittleEndian(4);
}
