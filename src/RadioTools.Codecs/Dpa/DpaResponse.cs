namespace RadioTools.Dpa;

/// <summary>A device's answer. Subtypes add what the command's reply means.</summary>
public class DpaResponse : DpaMessage
{
    internal DpaResponse() { }

    public DpaStatus Status { get; internal set; }

    public int DpaValue => Content[HeaderSize + 1];

    /// <summary>Rssi, Voltage, System or User, once Coordinator.SetDpaParams was seen to choose it.</summary>
    public string? DpaValueType { get; internal set; }

    /// <summary>The DPA value in dBm or volts, where its type is known to be one of those.</summary>
    public double? DpaValueReading =>
        DpaValueType switch
        {
            "Rssi" => DpaUnits.Rssi(DpaValue & 0x7F),
            "Voltage" when HasVoltageScale => DpaUnits.Volts(DpaValue & 0x7F),
            _ => null,
        };

    /// <summary>Null for the coordinator's own answers.</summary>
    public DpaConfirmation? Confirmation { get; internal set; }

    public override string Summary => Status != DpaStatus.Ok ? StatusName : Meaning ?? base.Summary;

    internal string StatusName =>
        Status > DpaStatus.ErrorMissingCustomDpaHandler ? $"user error 0x{(int)Status:X2}" : Status.ToString();

    /// <summary>The request that this answers, where it was seen.</summary>
    internal DpaRequest? Request { get; set; }

    /// <summary>False for a device that is known to be of the TR-5x series.</summary>
    internal virtual bool HasVoltageScale => !IsFromSeries5;

    internal bool IsFromSeries5 { get; set; }

    internal override Layout Layout => Spec?.Reply ?? Layout.Raw;

    private protected virtual string? Meaning => null;

    /// <summary>Works out what depends on earlier traffic.</summary>
    /// <returns>Why the reply cannot be right, or null.</returns>
    internal virtual string? Complete(DpaCodec context) => null;
}

internal static class DpaUnits
{
    public static int? Rssi(int raw) => raw == 0 ? null : raw - 130;

    public static int SignalCount(int raw) => raw >= 0x80 ? (raw & 0x7F) * 128 : Math.Max(0, raw - 1);

    public static double? Volts(int raw) => raw is > 0 and < 127 ? 261.12 / (127 - raw) : null;
}
