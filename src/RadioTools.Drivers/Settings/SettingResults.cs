namespace RadioTools;

/// <summary>A result about one setting. It names its device, so that it pipes on to the same one.</summary>
internal interface ISettingResult
{
    /// <summary>Null but for a device that is reached by its address.</summary>
    string? Address { get; }

    ValueCollection<string>? Route { get; }
}

/// <summary>A setting as a radio has it.</summary>
public sealed class RadioSetting : RadioResult, ISettingResult
{
    internal RadioSetting(int? node, SettingDefinition setting, object? value) =>
        (Node, Name, Value, Unit, IsWritable) = (node, setting.Name, value, setting.Unit, setting.IsWritable);

    public int? Node { get; }

    public string Name { get; }

    public object? Value { get; }

    public string? Unit { get; }

    public bool IsWritable { get; }

    public string? Address => Device?.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => Device?.Route;

    internal DeviceRef? Device { get; set; }
}

/// <summary>A setting beside what it should be.</summary>
public sealed class RadioSettingDrift : RadioResult, ISettingResult
{
    internal RadioSettingDrift(int? node, SettingValue wanted, object? actual, string status) =>
        (Node, Name, Expected, Actual, Unit, Status) = (
            node,
            wanted.Setting.Name,
            wanted.Shown,
            actual,
            wanted.Setting.Unit,
            status
        );

    public int? Node { get; }

    public string Name { get; }

    public object? Expected { get; }

    public object? Actual { get; }

    public string? Unit { get; }

    /// <summary>Drift, Equal, or Unverified for a setting that cannot be read.</summary>
    public string Status { get; }

    public string? Address => Device?.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => Device?.Route;

    internal DeviceRef? Device { get; set; }
}

/// <summary>What was, or would be, done to a setting.</summary>
public sealed class RadioSettingChange : RadioResult, ISettingResult
{
    internal RadioSettingChange(int? node, SettingValue wanted, object? old, ChangeState state) =>
        (Node, Wanted, OldValue, State) = (node, wanted, old, state);

    public int? Node { get; }

    public string Name => Wanted.Setting.Name;

    public object? OldValue { get; }

    public object? NewValue => Wanted.Shown;

    public string? Unit => Wanted.Setting.Unit;

    /// <summary>Unchanged, Changed, WouldChange, Failed, or Unverified for a write that cannot be read back.</summary>
    public string Status => State == ChangeState.WrittenEarlier ? Statuses.Unverified : State.ToString();

    public bool RestartRequired { get; internal set; }

    public string? Address => Device?.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => Device?.Route;

    internal DeviceRef? Device { get; set; }

    internal SettingValue Wanted { get; }

    /// <summary>Only the table of steps in Sites sets this.</summary>
    internal ChangeState State { get; set; }

    /// <summary>A key that is written on every run, since nothing tells whether the device has it already.</summary>
    internal bool MayBeRepeat { get; set; }

    internal bool NeedsWriting => State is not (ChangeState.Unchanged or ChangeState.WrittenEarlier);

    public override string ToString() => Describe(Name, OldValue, NewValue, Status);

    /// <summary>A change in one line, as a CSV and a report show it.</summary>
    internal static string Describe(string name, object? oldValue, object? newValue, string status)
    {
        var old = oldValue is null ? "?" : Values.Format(oldValue);
        var doubt = status is Statuses.Unverified or Statuses.Failed ? $" ({status.ToLowerInvariant()})" : "";
        return $"{name}: {old} -> {Values.Format(newValue)}{doubt}";
    }
}

/// <summary>A change's status is the name of its state. No result shows a pending or a skipped change.</summary>
internal enum ChangeState
{
    Unchanged,
    WouldChange,
    Pending,
    Changed,
    Unverified,

    /// <summary>It cannot be read, and the journal shows it written. Its status is Unverified.</summary>
    WrittenEarlier,
    Skipped,
    Failed,
}

internal static class Statuses
{
    public const string Unchanged = "Unchanged";
    public const string Changed = "Changed";
    public const string WouldChange = "WouldChange";
    public const string Failed = "Failed";
    public const string Unverified = "Unverified";
    public const string Skipped = "Skipped";
    public const string Drift = "Drift";
    public const string Equal = "Equal";
}
