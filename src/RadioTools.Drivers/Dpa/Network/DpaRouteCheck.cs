namespace RadioTools.Dpa;

/// <summary>Which nodes have a route, as the coordinator tells at one moment.</summary>
internal sealed class DpaRouteCheck(DpaClient client, Job job)
{
    private readonly HashSet<int> _discovered = [.. client.Discovered(job)];

    public bool Has(int node) => _discovered.Contains(node);

    /// <summary>A node with routing turned off is meant to stay undiscovered. This asks the node.</summary>
    public bool IsOptedOut(int node) =>
        Job.OrDefault(() =>
        {
            // The configuration is decoded by the node's version, so that is learnt first.
            client.Device(job, node);
            return client.ReadConfiguration(job, node).Settings["RoutingOff"] is true;
        });
}
