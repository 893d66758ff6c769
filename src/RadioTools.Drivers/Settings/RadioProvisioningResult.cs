namespace RadioTools;

/// <summary>What became of one row of a manifest.</summary>
public sealed class RadioProvisioningResult
{
    internal RadioProvisioningResult(object origin, IEnumerable<RadioSettingChange> changes)
    {
        Origin = origin;
        Changes = changes.ToValues();
    }

    public int Row { get; internal init; }

    public string Name { get; internal init; } = "";

    public string Port { get; internal init; } = "";

    public string Protocol { get; internal init; } = "";

    public int? Node { get; internal init; }

    public string? Identity { get; internal init; }

    /// <summary>
    /// Unchanged, Changed, WouldChange, Failed, Skipped, or Unverified where only the journal says that all is set.
    /// </summary>
    public string Status { get; internal init; } = "";

    public ValueCollection<RadioSettingChange> Changes { get; }

    /// <summary>Also for what an earlier run wrote, where the journal has seen no restart since.</summary>
    public bool RestartRequired { get; internal init; }

    public string? ErrorId => Failure?.ErrorId.ToString();

    public string? Error => Failure?.Message;

    public string? Address => Addressee?.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => Addressee?.Via.ToValues();

    /// <summary>The run restarted the device, and heard it again.</summary>
    public bool Restarted { get; internal init; }

    /// <summary>The file that the row is from, through which a copy of this result can be tried again.</summary>
    public string? Manifest { get; internal init; }

    /// <summary>The row, whose type is in Sites.</summary>
    internal object Origin { get; }

    internal Addressee? Addressee { get; init; }

    internal RadioException? Failure { get; init; }
}
