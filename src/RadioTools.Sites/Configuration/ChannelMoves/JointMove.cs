namespace RadioTools;

/// <summary>
/// The part of a move that nodes make together, where the channel comes into force at a restart. They all store it and
/// are read back while the network still stands, and one request then restarts them.
/// </summary>
/// <remarks>Lists of nodes are in the order of the move, from the far end inwards.</remarks>
internal sealed class JointMove(DeviceSettings devices, Job job, SettingValue channel)
{
    private readonly SettingSweep? _sweep = devices.Store.Sweep(job);
    private List<MovingNode> _restarted = [];

    /// <summary>A node that goes alone leaves first, so those behind it cannot wait for the others.</summary>
    public List<MovingNode> Choose(List<MovingNode> nodes)
    {
        var waiting = Without(nodes, node => !devices.Store.NeedsRestart(node.Node, channel));
        var able = _sweep?.MovableTogether(AddressesOf(waiting), channel) ?? [];
        return Without(waiting, node => !able.Contains(node.Node));
    }

    /// <returns>The nodes that were read back with the channel.</returns>
    public List<MovingNode> Store(List<MovingNode> nodes)
    {
        job.Report($"Storing channel {channel.Value} in {nodes.Count} node(s)");
        var confirmed = _sweep!.Write(AddressesOf(nodes), [channel]);
        return nodes.FindAll(node => confirmed.Contains(node.Node));
    }

    /// <returns>The nodes that missed the request, and can still be reached.</returns>
    public List<MovingNode> Restart(List<MovingNode> nodes)
    {
        job.Report($"Restarting {nodes.Count} node(s) on channel {channel.Value}");
        var acknowledged = _sweep!.Restart(AddressesOf(nodes));
        _restarted = nodes.FindAll(node => acknowledged.Contains(node.Node));
        _restarted.ForEach(node => node.HasRestarted = true);

        bool HasLeft(MovingNode node) =>
            _restarted.Contains(node) || devices.TryRead(job, node.Node, channel.Setting) is null;
        return Without(nodes, HasLeft);
    }

    /// <summary>Listens for the restarted nodes, once the coordinator has followed them.</summary>
    /// <returns>Those that answer, and have the channel stored.</returns>
    public List<MovingNode> CallRoll()
    {
        if (_restarted.Count == 0)
        {
            return [];
        }

        job.Report($"Listening for {_restarted.Count} node(s) on channel {channel.Value}");
        var heard = _sweep!.Holding(AddressesOf(_restarted), [channel]);
        return _restarted.FindAll(node => heard.Contains(node.Node));
    }

    private static List<int> AddressesOf(List<MovingNode> nodes) => nodes.ConvertAll(node => node.Node);

    /// <summary>Leaves some nodes out, and with them all that they route for, which are then not looked at.</summary>
    private static List<MovingNode> Without(List<MovingNode> nodes, Predicate<MovingNode> isLeftOut)
    {
        var leftOut = new HashSet<int>();
        foreach (var node in Enumerable.Reverse(nodes))
        {
            // Where a route is not known, any nearer node may be a router on it.
            var isBehind = node.Parent is { } parent ? leftOut.Contains(parent) : leftOut.Count > 0;
            if (isBehind || isLeftOut(node))
            {
                leftOut.Add(node.Node);
            }
        }

        return nodes.FindAll(node => !leftOut.Contains(node.Node));
    }
}
