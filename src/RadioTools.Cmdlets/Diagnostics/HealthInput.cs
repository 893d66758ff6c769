namespace RadioTools.Cmdlets;

/// <summary>A port, and the devices to check on it. Null devices stand for its whole network.</summary>
/// <param name="Place">An open port, or the settings with which to open one.</param>
internal sealed record HealthOrder(object Place, List<DeviceRef>? Devices);

/// <summary>Sorts ports, piped devices and manifest rows by port, so that a port's nodes are asked together.</summary>
internal sealed class HealthInput
{
    private readonly Dictionary<object, HealthOrder> _byPlace = [];

    public List<HealthOrder> Orders { get; } = [];

    public void AddNetwork(RadioPort port) => Orders.Add(new(port, null));

    public void Add(object place, DeviceRef device)
    {
        var key = (place as PortSettings)?.Endpoint ?? place;
        if (!_byPlace.TryGetValue(key, out var order))
        {
            Orders.Add(_byPlace[key] = order = new(place, []));
        }

        order.Devices!.Add(device);
    }
}
