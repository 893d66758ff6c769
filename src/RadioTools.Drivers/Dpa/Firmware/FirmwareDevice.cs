namespace RadioTools.Dpa;

/// <summary>What an update knows of one device, and how it has ended for it.</summary>
/// <param name="hops">The routers that a request to it passes.</param>
internal sealed class FirmwareDevice(int node, int hops)
{
    private const int HandlerBit = 2;

    public int Node => node;

    public int Hops => hops;

    public string Name => DpaAddress.Describe(node);

    public DpaModule? Module { get; set; }

    /// <summary>The flags of OS.Read.</summary>
    public byte? Flags { get; set; }

    public bool HasHandler => Flags?.Bit(HandlerBit) == true;

    public bool IsHandlerMissing => Flags?.Bit(3) == true;

    public bool? IsHandlerEnabled { get; set; }

    public int? Version { get; set; }

    public int? Hwpid { get; set; }

    public int? HwpidVersion { get; set; }

    /// <summary>What it was before the load. Null where that was not read.</summary>
    public int? OldHwpid { get; set; }

    /// <summary>The page that a write to the external EEPROM must stay within; 0 for none.</summary>
    public int Page { get; set; } = FirmwarePieces.ChipPage;

    /// <summary>Its external EEPROM is taken to be like that of another device of its kind.</summary>
    public bool IsMemoryAssumed { get; set; }

    /// <summary>After a reset the device listens for an RFPGM upload before it starts DPA.</summary>
    public bool WaitsForUpload { get; set; }

    /// <summary>The image's place was unused before this run.</summary>
    public bool WasBlank { get; set; }

    /// <summary>What the image's place held before this run, where that was read.</summary>
    public byte[]? OldContent { get; set; }

    public bool IsStored { get; set; }

    /// <summary>Null while the device is still being updated.</summary>
    public DpaFirmwareStatus? Status { get; private set; }

    public bool IsOpen => Status is null;

    public string? Reason { get; set; }

    public RadioException? Error { get; private set; }

    public bool Has(DpaFeature feature) => Version is not null && feature.IsIn(Version);

    public void End(DpaFirmwareStatus status, string? reason = null) => (Status, Reason) = (status, reason ?? Reason);

    public void Skip(string reason) => End(DpaFirmwareStatus.Skipped, reason);

    public void Fail(RadioException error)
    {
        Error = error;
        End(DpaFirmwareStatus.Failed, error.Message);
    }

    /// <summary>For a device whose HWPID shows that. The flags of its interface stay unknown, as no handler needs them.</summary>
    public void NoteRunningHandler() => Flags = 1 << HandlerBit;

    /// <summary>What the device said of its old code does not hold for the new.</summary>
    public void ForgetProduct() => (Flags, IsHandlerEnabled, Hwpid, HwpidVersion) = (null, null, null, null);
}

internal static class FirmwareAnswers
{
    /// <summary>The net472 target cannot take a dictionary's entries apart.</summary>
    public static IEnumerable<(FirmwareDevice Device, byte[] Bytes)> Pairs(
        this Dictionary<FirmwareDevice, byte[]> answers
    ) => answers.Select(pair => (pair.Key, pair.Value));
}
