namespace RadioTools.Hart;

/// <summary>The gateway, or the wired device, that a port leads to.</summary>
public sealed class HartInfo : RadioInfo
{
    internal HartInfo()
        : base(HartCodec.Protocol) { }

    public string? Tag { get; internal set; }

    /// <summary>False for a device that speaks HART-IP itself, and has none behind it.</summary>
    public bool IsGateway { get; internal set; }

    public int? Manufacturer { get; internal set; }

    public int HartRevision { get; internal set; }
}

/// <summary>A device that a gateway lists.</summary>
public sealed class HartDevice : RadioResult
{
    /// <param name="entry">An answer to command 0 or 84, which name these fields alike.</param>
    internal HartDevice(HartPdu entry)
    {
        Address = HartAddress.Of((int)entry.Get("DeviceType")!, (byte[])entry.Get("DeviceId")!);
        Tag = (string?)entry.Get("Tag");
        Manufacturer = (int?)entry.Get("Manufacturer");
        HartRevision = (int)entry.Get("HartRevision")!;
        Card = (int?)entry.Get("Card") ?? 0;
        Channel = (int?)entry.Get("Channel") ?? 0;
    }

    public string? Tag { get; internal set; }

    /// <summary>The EUI-64, as 16 hex digits.</summary>
    public string Identity => HartAddress.Eui64Of(Address);

    /// <summary>The long address: the device's type and its id.</summary>
    public string Address { get; }

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string RadioAddress => Address;

    public int? Manufacturer { get; }

    public int HartRevision { get; }

    internal int Card { get; }

    internal int Channel { get; }

    public override string ToString() => Address;
}
