namespace RadioTools.Dpa;

/// <summary>Which nodes have a route, as the coordinator tells at one moment.</summary>
internal sealed class DpaRouteCheck(DpaClient client, Job job)
{
    private readonly HashSet<int> _discovered =
    [
        .. client.AskCoordinator<DpaNodesResponse>(job, "DiscoveredNodes").Nodes,
    ];

    public bool Has(int node) => _discovered.Contains(node);

    /// <summary>A node with routing turned off is meant to stay undiscovered. This asks the node.</summary>
    public bool IsOptedOut(int node)
    {
        var isOff = false;
        Job.Succeeds(() =>
        {
            client.Device(job, node);
            var reply = client.Ask<DpaConfigurationResponse>(job, node, DpaPeripheral.OS, "ReadConfiguration");
            isOff = reply.Settings["RoutingOff"] is true;
        });
        return isOff;
    }
}
