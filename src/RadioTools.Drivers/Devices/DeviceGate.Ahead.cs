namespace RadioTools;

// What many nodes have said together, for the checks of each that follow.
internal sealed partial class DeviceGate
{
    private readonly double _startedAt = port.Link.Now;
    private Dictionary<int, NodeIdentity> _ahead = [];

    /// <summary>All that the gate would ask of these devices one by one.</summary>
    public static IdentityQuery QueryFor(IEnumerable<DeviceRef> devices)
    {
        var awake = devices.Where(device => device is { IsNode: true, Sleeps: false });
        var described = awake
            .Where(device => (device.Identity ?? device.Hwpid ?? device.HwpidVersion) is not null)
            .ToList();
        return new(described.ConvertAll(device => device.Node!.Value))
        {
            NeedsProduct = described.Exists(device => (device.Hwpid ?? device.HwpidVersion) is not null),
            NeedsBuild = described.Exists(device => device.HwpidVersion is not null),
        };
    }

    /// <summary>Asks the nodes together where that is quicker. The others are asked alone when their turn comes.</summary>
    public void ReadAhead(Job job, IdentityQuery query)
    {
        _ahead = [];
        if (query.Nodes.Count > 0)
        {
            Job.Succeeds(() => _ahead = port.Client.Identify(job, query, _startedAt));

            // The nodes that are left are quicker to ask alone.
            _products?.LooksAhead = false;
        }
    }

    /// <summary>Null where the device has to be asked alone, as it is before it is called a stranger.</summary>
    public NodeIdentity? Ahead(DeviceRef device) =>
        device.IsNode
        && _ahead.TryGetValue(device.Node!.Value, out var found)
        && Objection(device, found.Identity) is null
            ? found
            : null;
}
