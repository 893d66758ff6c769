namespace RadioTools;

/// <summary>How one device is. What it did not tell is null.</summary>
public sealed class RadioHealthResult : IDeviceResult
{
    private readonly DeviceRef _device;

    internal RadioHealthResult(object port, HealthFacts facts, HealthVerdict verdict)
    {
        Port = port;
        _device = facts.Target with { Port = Values.Format(port) };
        Status = verdict.Status;
        Responded = facts.Answered;
        Signal = facts.Signal?.Value;
        SignalUnit = facts.Signal?.Unit;
        SupplyVoltage = facts.Supply?.Value;
        IsBatteryLow = facts.IsBatteryLow;
        Problems = verdict.Problems.ToValues();
    }

    /// <summary>The open port; or its name, where the check opened it for itself.</summary>
    public object Port { get; }

    /// <summary>What its manifest row calls it.</summary>
    public string? Name => _device.Name;

    public int? Node => _device.Node;

    public string? Address => _device.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string> Route => field ??= _device.Via.ToValues();

    /// <summary>Healthy, Asleep, Weak, Unreachable or NotChecked.</summary>
    public string Status { get; }

    /// <summary>Null when the device was not asked, or sleeps.</summary>
    public bool? Responded { get; }

    public double? Signal { get; }

    public string? SignalUnit { get; }

    /// <summary>The signal where it is in dBm, under the name that a node's other results use.</summary>
    public double? Rssi => SignalUnit == "dBm" ? Signal : null;

    public double? SupplyVoltage { get; }

    /// <summary>SupplyVoltage, as the table of nodes heads it.</summary>
    public double? Volts => SupplyVoltage;

    public bool? IsBatteryLow { get; }

    /// <summary>Each with its remedy. Empty when the device is healthy, or asleep with nothing in doubt.</summary>
    public ValueCollection<string> Problems { get; }

    DeviceRef IDeviceResult.Device => _device;

    public override string ToString() => $"{Name ?? Address ?? Values.Format(Node ?? Port)}: {Status}";
}
