namespace RadioTools.Cmdlets;

/// <summary>
/// Holds piped nodes back while they are of one port, so that they can be asked together and in their order.
/// </summary>
internal sealed class NodeGatherer(Action<RadioPort, List<DeviceRef>> work)
{
    private RadioPort? _port;
    private List<DeviceRef> _nodes = [];

    public void Add(RadioPort port, List<DeviceRef> nodes, bool mayWait)
    {
        // A 0 among piped nodes keeps its place in their order.
        var waits = mayWait && nodes.TrueForAll(device => device.Node is not null);
        if (port != _port || !waits)
        {
            Flush();
        }

        _port = port;
        _nodes.AddRange(nodes);
        if (!waits)
        {
            Flush();
        }
    }

    public void Flush()
    {
        var nodes = _nodes;
        _nodes = [];
        if (nodes.Count > 0)
        {
            work(_port!, nodes);
        }
    }
}
