namespace RadioTools.Dpa;

/// <summary>How far a device got with new code.</summary>
public enum DpaFirmwareStatus
{
    /// <summary>It did not answer, did not take the image, or did not come back.</summary>
    Failed,

    /// <summary>The code does not fit it, and no image was written to it.</summary>
    Skipped,

    /// <summary>It passed every check of a dry run.</summary>
    WouldUpdate,

    /// <summary>It holds the verified image, and runs its old code.</summary>
    Stored,

    /// <summary>It loaded the verified image, as its own answer or its new version shows, and answers again.</summary>
    Updated,
}

/// <summary>One device's part in a firmware update.</summary>
public sealed class DpaFirmwareResult : RadioResult, INumbered
{
    internal DpaFirmwareResult() { }

    public int Node { get; internal init; }

    public DpaFirmwareStatus Status { get; internal init; }

    /// <summary>The image's checksum, as this device's DPA version works it out.</summary>
    public int Checksum { get; internal init; }

    /// <summary>The image's length in bytes, with its padding.</summary>
    public int Length { get; internal init; }

    /// <summary>The image's address in the external EEPROM.</summary>
    public int StoredAt { get; internal init; }

    /// <summary>Why it was skipped or failed, or what else there is to know.</summary>
    public string? Reason { get; internal init; }

    /// <summary>This and the following are what the device last said of itself. Null when it was not asked.</summary>
    public string? DpaVersion { get; internal init; }

    public string? OsVersion { get; internal init; }

    public int? Hwpid { get; internal init; }

    public int? HwpidVersion { get; internal init; }

    public bool? HasCustomHandler { get; internal init; }

    public bool? IsCustomHandlerEnabled { get; internal init; }

    int INumbered.Number => Node;

    public override string ToString() => $"{Node}: {Status}";
}
