namespace RadioTools.Wavecard;

/// <summary>A route along which a module has answered.</summary>
public sealed class WavecardRoute : RadioResult
{
    private readonly WavecardDevice _device;

    internal WavecardRoute(WavecardDevice device, int tries) => (_device, Tries) = (device, tries);

    public string Address => _device.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string RadioAddress => Address;

    public string Model => _device.Model;

    /// <summary>The repeaters, the card's nearest first. Empty for a module in direct reach.</summary>
    public ValueCollection<string> Route => _device.Route;

    /// <summary>How well the module heard the last hop, in percent.</summary>
    public int Signal => _device.Signal;

    /// <summary>The raw level behind Signal. Below 7, a repeater is advised.</summary>
    public int Rssi => _device.Rssi;

    /// <summary>How many requests went on the air to find it.</summary>
    public int Tries { get; }
}
