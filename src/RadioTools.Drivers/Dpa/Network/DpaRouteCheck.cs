namespace RadioTools.Dpa;

/// <summary>Which nodes have a route at one moment, and which are meant to have one.</summary>
/// <param name="maxAddress">Nodes above it are meant not to route. 0 is none, and null the last discovery's.</param>
internal sealed class DpaRouteCheck(DpaClient client, Job job, int? maxAddress = null)
{
    private static readonly DpaQuestion OwnVrn = new(DpaPeripheral.Node, 0x00, 1);

    private readonly HashSet<int> _discovered = [.. client.Discovered(job)];
    private readonly HashSet<int> _confirmed = [];

    public int MaxAddress { get; } = maxAddress ?? client.Routing.MaxAddress;

    /// <summary>The coordinator may list the route of a module that was removed, so only the node can tell.</summary>
    private bool NeedsNodesWord => DpaFeature.KeepsRouteOfRemovedBond.IsIn(client.Version(job));

    /// <summary>As the coordinator tells it.</summary>
    public bool Has(int node) => _discovered.Contains(node);

    public bool IsPlanned(int node) => MaxAddress == 0 || node <= MaxAddress;

    /// <summary>
    /// The highest address with a route, where several of these nodes lie above it and no routing plan is known. An
    /// earlier port's plan looks like that, and so do nodes that were bonded since the last discovery.
    /// </summary>
    public int? PossibleMaxAddress(IEnumerable<int> nodes)
    {
        if (maxAddress is not null || client.Routing.HasSeenDiscovery || _discovered.Count == 0)
        {
            return null;
        }

        var highest = _discovered.Max();
        return nodes.Count(node => node > highest) > 1 ? highest : null;
    }

    /// <summary>Whether a node that answers should have a route, and has none. This may ask the node.</summary>
    public bool IsMissing(int node) => IsPlanned(node) && (!Has(node) || IsDeniedBy(node)) && !IsOptedOut(node);

    /// <summary>Spares <see cref="IsMissing"/> its unicasts, where FRC is quicker.</summary>
    public void ReadAhead(DpaPlanner planner, IEnumerable<int> nodes)
    {
        if (!NeedsNodesWord)
        {
            return;
        }

        var asked = planner.Plan(nodes.Where(Has), new DpaWork(DpaTrip.Short).Plus(1)).ByFrc;
        var vrns = planner.Collect("MemoryRead", OwnVrn.UserData, asked);
        var tables = new DpaNodeTables(client, job);
        Job.Succeeds(() => _confirmed.UnionWith(vrns.Keys.Where(node => vrns[node] == tables.VrnOf(node))));
    }

    /// <summary>Whether the node says that the route which the coordinator lists is not its own.</summary>
    public bool IsDeniedBy(int node)
    {
        DpaNodeReadResponse? place = null;
        void Ask() => place = client.Ask<DpaNodeReadResponse>(job, node, DpaPeripheral.Node, "Read");

        if (NeedsNodesWord && !_confirmed.Contains(node))
        {
            Job.Succeeds(() => client.Link.TryPrecaution(Ask));
        }

        return place is not null && !DpaAddress.IsNode(place.Vrn);
    }

    /// <summary>A node with routing turned off is meant to stay undiscovered.</summary>
    private bool IsOptedOut(int node) =>
        Job.OrDefault(() =>
        {
            // The configuration is decoded by the node's version, so that is learnt first.
            client.Device(job, node);
            return client.ReadConfiguration(job, node).Settings["RoutingOff"] is true;
        });
}
