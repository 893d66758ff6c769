namespace RadioTools.Nivis;

/// <summary>
/// One variable in a gateway's publisher file, with its burst message and its device. A device that has no burst
/// message is a row with only its Identity and its GatewayKeys.
/// </summary>
public sealed class NivisPublisherRow
{
    internal NivisPublisherRow() { }

    /// <summary>The device's EUI-64, as 16 hex digits.</summary>
    public string Identity { get; set; } = "";

    public int? Burst { get; set; }

    public int? Command { get; set; }

    /// <summary>The period in force.</summary>
    public int? PeriodMs { get; set; }

    public int? MaxPeriodMs { get; set; }

    public int? Slot { get; set; }

    public int? Code { get; set; }

    public string? Name { get; set; }

    public int? Classification { get; set; }

    public int? UnitCode { get; set; }

    /// <summary>Continuous, Window, Rising, Falling or OnChange. Null for a burst message with no trigger.</summary>
    public string? Trigger { get; set; }

    public int? TriggerClassification { get; set; }

    public int? TriggerUnitCode { get; set; }

    public double? TriggerLevel { get; set; }

    public string? SubDevice { get; set; }

    /// <summary>The period of the BURST line, where the gateway has overridden it.</summary>
    public int? AskedPeriodMs { get; set; }

    /// <summary>That override. It is written back only while PeriodMs equals it.</summary>
    public int? GrantedPeriodMs { get; set; }

    /// <summary>The device's other lines, which the gateway writes itself, with a bar between them.</summary>
    public string? GatewayKeys { get; set; }

    internal NivisPublisherRow Copy() => (NivisPublisherRow)MemberwiseClone();
}
