namespace RadioTools.Cmdlets;

/// <summary>One check of one radio.</summary>
public sealed class RadioAcceptanceResult : IDeviceResult
{
    private readonly DeviceRef _device;

    internal RadioAcceptanceResult(AcceptanceRecord record, AcceptanceCheck check)
    {
        Name = record.Name;
        Port = record.Port;
        _device = record.Device with { Node = record.Node };
        Check = check.Name;
        Message = check.Message;
        IsGap = check.IsGap;
        IsDerived = check.IsDerived;
        Method = check.Method?.ToString();
        Passed = check.Outcome == CheckOutcome.NotChecked ? null : check.Outcome == CheckOutcome.Passed;
    }

    public string Name { get; }

    public string Port { get; }

    public string Check { get; }

    /// <summary>Passed, Failed, or Skipped for what was not checked.</summary>
    public string Result =>
        Passed switch
        {
            true => "Passed",
            false => "Failed",
            null => "Skipped",
        };

    /// <summary>Null for a check that was skipped.</summary>
    public bool? Passed { get; }

    /// <summary>Why the check failed or was skipped.</summary>
    public string Message { get; }

    /// <summary>Null for the port's own radio.</summary>
    public int? Node => _device.Node;

    /// <summary>Null but for a device that is reached by its address.</summary>
    public string? Address => _device.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => _device.Route;

    /// <summary>It was skipped although it was asked for, or leaves devices or a radio untested.</summary>
    public bool IsGap { get; }

    /// <summary>It follows from another result of the same radio. Leave these out to count each fault once.</summary>
    public bool IsDerived { get; }

    /// <summary>Frc or Unicast, as a DPA node was asked. Null for any other radio, and for a skipped check.</summary>
    public string? Method { get; }

    DeviceRef IDeviceResult.Device => _device;

    public override string ToString() => $"{Check}: {Result}";
}
