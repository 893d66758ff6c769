namespace RadioTools.Wavecard;

/// <summary>A distant module.</summary>
public sealed class WavecardDevice : RadioResult
{
    internal WavecardDevice(string address, IEnumerable<string> route, byte[] typeReply)
    {
        Address = address;
        Route = route.ToValues();
        Type = typeReply[1];
        Rssi = typeReply[2];
        WakeupPeriodMs = typeReply[3] * 1000;
    }

    public string Address { get; }

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string RadioAddress => Address;

    public int Type { get; }

    public string Model => WavecardApplication.ModelOf(Type);

    public string? Firmware { get; internal set; }

    public string? PhysicalMode { get; internal set; }

    /// <summary>How well the module heard the request, in percent.</summary>
    public int Signal => WavecardApplication.ModuleSignalPercent(Rssi);

    /// <summary>The raw level behind Signal. Below 7, a repeater is advised.</summary>
    public int Rssi { get; }

    public int WakeupPeriodMs { get; }

    public ValueCollection<string> Route { get; }
}
