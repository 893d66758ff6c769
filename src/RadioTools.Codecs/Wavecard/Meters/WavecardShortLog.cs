namespace RadioTools.Wavecard;

/// <summary>A meter's short log: 96 bytes of values, newest first.</summary>
internal sealed record WavecardShortLog(
    WavecardMeter Meter,
    byte Mode,
    byte Status,
    List<double?> Values,
    DateTime? Newest,
    TimeSpan Period
)
{
    public const int ValueBytes = 96;

    private const int Size = WavecardMeter.HeaderSize + ValueBytes + WavecardApplication.DateSize + 1;
    private const int TwoProbesBit = 2;
    private const int ByPeriod = 1;
    private const int Weekly = 2;
    private const int Monthly = 3;

    // Any further back, and a date would leave the calendar.
    private const int MostMonths = 12000;

    /// <summary>Each value as it was sent.</summary>
    public List<byte[]> Raw { get; init; } = [];

    public bool LogsByPeriod => Logging == ByPeriod;

    public bool HasTwoProbes => Meter.IsTherm && Status.Bit(TwoProbesBit);

    /// <summary>A counter never falls, so a jump in the middle means that a second input starts there.</summary>
    public bool LooksLikeTwoCounters
    {
        get
        {
            var half = Values.Count / 2;
            var steps = Values.Zip(Values.Skip(1), (newer, older) => newer - older).ToList();
            var middle = steps[half - 1];
            steps.RemoveAt(half - 1);
            var startsAgain = Values[half - 1] is null && Values[half] is not null;
            var jumps = middle < 0 || middle > (4 * steps.Max()) + 4;
            return Meter.IsFlow && (startsAgain || jumps);
        }
    }

    /// <summary>Only the WaveTherm's handbook defines these bits.</summary>
    private int Logging => (Mode >> 2) & 3;

    public static WavecardShortLog Read(WavecardMeter meter, byte[] reply)
    {
        if (reply.Length != Size)
        {
            throw WavecardApplication.Malformed($"a short log has {Size} bytes, not {reply.Length}");
        }

        var status = reply[2];
        var probes = meter.IsTherm && status.Bit(TwoProbesBit) ? 2 : 1;
        var bytes = reply.Slice(WavecardMeter.HeaderSize, ValueBytes);
        var values = bytes.InGroupsOf(ValueBytes / probes).SelectMany(block => ReadBlock(meter, block)).ToList();
        var newest = WavecardApplication.ReadDate(reply, WavecardMeter.HeaderSize + ValueBytes);
        var period = WavecardApplication.ReadPeriod(reply[Size - 1]);
        return new(meter, reply[1], status, values, newest, period) { Raw = [.. bytes.InGroupsOf(meter.ValueSize)] };
    }

    /// <summary>When the value was taken that is <paramref name="age"/> records older than the newest.</summary>
    public DateTime? TimeOf(DateTime? newest, int age) =>
        (Meter.IsTherm ? Logging : ByPeriod) switch
        {
            _ when age == 0 => newest,
            ByPeriod when Period > TimeSpan.Zero => newest?.AddTicks(-Period.Ticks * age),
            Weekly => newest?.AddDays(-7 * age),
            Monthly when age < MostMonths => newest?.AddMonths(-age),
            _ => null,
        };

    // A log that is not full ends in FF bytes, which a Dallas probe's coding would read as -0.0625 °C.
    private static IEnumerable<double?> ReadBlock(WavecardMeter meter, byte[] block)
    {
        bool IsPadding(int index) => block.Skip(index * meter.ValueSize).All(part => part == 0xFF);
        return meter.DecodeAll(block).Select((value, index) => IsPadding(index) ? null : value);
    }
}
