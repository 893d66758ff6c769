namespace RadioTools.Dpa;

/// <summary>The coordinator, or the node, on the other end of the cable.</summary>
public sealed class DpaInfo : RadioInfo
{
    internal DpaInfo(DpaOsReadResponse os, DpaEnumerationResponse device)
        : base(DpaCodec.Protocol)
    {
        Identity = os.ModuleId;
        Model = os.Model;
        Firmware = device.DpaVersion;
        OsVersion = os.OsVersion;
        OsBuild = os.OsBuild;
        SupplyVoltage = os.SupplyVoltage;
        Hwpid = device.DeviceHwpid;
        RfMode = device.RfMode;
    }

    public string OsVersion { get; }

    public string OsBuild { get; }

    public double? SupplyVoltage { get; }

    /// <summary>SupplyVoltage, as the table of nodes heads it.</summary>
    public double? Volts => SupplyVoltage;

    public int Hwpid { get; }

    public string RfMode { get; }
}
