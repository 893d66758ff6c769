namespace RadioTools.Cmdlets;

/// <summary>Turns -Node, -Address and -Via into devices. It is made before the pipeline binds anything.</summary>
internal sealed class DeviceChoice(InvocationInfo invocation)
{
    private readonly bool _isAddressGiven = invocation.BoundParameters.ContainsKey("Address");
    private readonly bool _isViaGiven =
        invocation.BoundParameters.TryGetValue("Via", out var via) && via is string[] and not [];

    public List<DeviceRef> On(
        RadioPort port,
        IReadOnlyList<DeviceRef> piped,
        int[]? nodes,
        string[]? addresses,
        string[]? via
    )
    {
        // A block of memory or a socket has an Address too, which names no device.
        if (!_isAddressGiven && piped.All(device => device.Address is null))
        {
            return _isViaGiven
                ? throw RadioException.Argument("-Via is the route to a device. Name that with -Address.")
                : nodes?.Select(node => new DeviceRef(node)).ToList() ?? [DeviceRef.Local];
        }

        if (nodes is not null || addresses is null or [])
        {
            throw RadioException.Argument("-Address must name at least one device, and does not go with -Node.");
        }

        var route = Input.Route(via, invocation);
        var all = Input
            .Addresses(addresses, invocation)
            .Select(address => port.Family.Spell(new(Address: address) { Via = route }));
        return [.. all.GroupBy(device => device.Place).Select(same => same.First())];
    }
}
