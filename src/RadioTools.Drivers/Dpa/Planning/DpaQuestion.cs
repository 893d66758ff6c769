namespace RadioTools.Dpa;

/// <summary>One byte of the response to a request, as an FRC's memory read fetches it from many nodes.</summary>
internal sealed record DpaQuestion(DpaPeripheral Peripheral, int Command, int Offset)
{
    public static readonly DpaQuestion Rssi = OfOsRead(8) with { IsNeverZero = true, Drift = 6 };
    public static readonly DpaQuestion SupplyVoltage = OfOsRead(9) with { IsNeverZero = true, Drift = 2 };

    /// <summary>The request's data.</summary>
    public byte[] Data { get; init; } = [];

    /// <summary>Spares reading the nodes' versions, which tell who may be asked for the byte plus 1.</summary>
    public bool IsNeverZero { get; init; }

    /// <summary>How far the readings of a live value may lie apart. Such a value is never zero.</summary>
    public int Drift { get; init; }

    /// <summary>One reading will do if every node gives the same, since wrong bits do not fall that evenly.</summary>
    public bool IsLikelyUniform { get; init; }

    /// <summary>The caller has another check of the value, or the user has waived that.</summary>
    public bool IsReadOnce { get; init; }

    /// <summary>Null keeps the coordinator's.</summary>
    public int? ResponseTimeMs { get; init; } = DpaPlanner.ShortestResponseTimeMs;

    public byte[] UserData =>
        [
            .. (DpaFrcCommands.ResponseBuffer + Offset).ToLittleEndian(2),
            (byte)Peripheral,
            (byte)Command,
            (byte)Data.Length,
            .. Data,
        ];

    public static DpaQuestion OfOsRead(int offset) => new(DpaPeripheral.OS, 0x00, offset);

    public static DpaQuestion OfConfiguration(int address) => new(DpaPeripheral.OS, 0x02, address);

    public static DpaQuestion OfEnumeration(int offset) => new(DpaPeripheral.Explore, DpaCommands.Information, offset);
}
