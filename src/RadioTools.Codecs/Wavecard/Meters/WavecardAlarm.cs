namespace RadioTools.Wavecard;

/// <summary>A meter's alarm. The meter repeats it, and holds later ones back, until it is acknowledged.</summary>
public sealed class WavecardAlarm : WavecardFrame
{
    internal const int ThresholdBits = 0b11;

    private const int DetailStart = 8;
    private static readonly string[] ThermCauses = ["LowThreshold", "HighThreshold", "BatteryLow", "ProbeFault"];

    internal WavecardAlarm() { }

    public int AlarmBits => Payload![1];

    /// <summary>By the meter's own clock.</summary>
    public DateTime? AlarmTime => WavecardApplication.ReadDate(Payload!, 2);

    /// <summary>Null except on a WaveTherm: no source gives the other meters' bits.</summary>
    public ValueCollection<string>? Causes =>
        Meter is { IsTherm: true } ? ThermCauses.Where((_, bit) => Payload![1].Bit(bit)).ToValues() : null;

    public byte[] Detail => Payload!.Slice(DetailStart);

    public int? Probe => HasThreshold ? Detail[0] : null;

    public int? DurationPeriods => HasThreshold ? (int)Detail.BigEndian(1, 2) : null;

    /// <summary>Degrees Celsius.</summary>
    public double? MeanValue => HasThreshold ? Meter!.Decode(Detail.Slice(3)) : null;

    public override string Summary =>
        $"Alarm from {Address}: {Causes?.ToString() ?? $"bits 0x{AlarmBits:X2}"} at {Values.Format(AlarmTime)}";

    internal WavecardMeter? Meter { get; set; }

    private bool HasThreshold =>
        Meter is { IsTherm: true } && (AlarmBits & ThresholdBits) != 0 && Detail.Length == 3 + Meter.ValueSize;

    /// <summary>Data between cards is free-form, so from anything but a meter the date must hold too.</summary>
    internal static bool IsShapeOf(byte[] payload, bool isFromMeter) =>
        payload.Length >= DetailStart
        && payload[0] == WavecardApplication.Alarm
        && (isFromMeter || WavecardApplication.ReadDate(payload, 2) is not null);
}
