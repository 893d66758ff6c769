namespace RadioTools;

/// <summary>What became of one row of a manifest.</summary>
public sealed class RadioProvisioningResult : IDeviceResult
{
    internal RadioProvisioningResult(object origin, IEnumerable<RadioSettingChange> changes)
    {
        Origin = origin;
        Changes = changes.ToValues();
    }

    public int Row { get; internal init; }

    public string Name => Device.Name ?? "";

    public string Port => Device.Port ?? "";

    public string Protocol { get; internal init; } = "";

    public int? Node => Device.Node;

    public string? Identity => Device.Identity;

    /// <summary>
    /// Unchanged, Changed, WouldChange, Failed, Skipped, or Unverified where only the journal says that all is set.
    /// </summary>
    public string Status { get; internal init; } = "";

    public ValueCollection<RadioSettingChange> Changes { get; }

    /// <summary>Also for what an earlier run wrote, where the journal has seen no restart since.</summary>
    public bool RestartRequired { get; internal init; }

    public string? ErrorId => Failure?.ErrorId.ToString();

    public string? Error => Failure?.Message;

    public string? Address => Device.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => Device.Route;

    /// <summary>The run restarted the device, and heard it again.</summary>
    public bool Restarted { get; internal init; }

    /// <summary>The file that the row is from, through which a copy of this result can be tried again.</summary>
    public string? Manifest { get; internal init; }

    /// <summary>The row, whose type is in Sites.</summary>
    internal object Origin { get; }

    internal DeviceRef Device { get; init; } = DeviceRef.Local;

    DeviceRef IDeviceResult.Device => Device;

    internal RadioException? Failure { get; init; }
}
