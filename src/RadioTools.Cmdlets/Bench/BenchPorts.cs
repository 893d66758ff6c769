namespace RadioTools.Cmdlets;

/// <summary>The ports of a bench, and which of a manifest's families each may meet.</summary>
internal sealed class BenchPorts(PortOpener opener, List<Endpoint> endpoints)
{
    /// <summary>Stands in a row of a family that none of the ports speaks. It is never opened.</summary>
    private const string NoPort = "bench";

    public List<Endpoint> Endpoints => endpoints;

    /// <summary>A port under which a row of this protocol can be checked.</summary>
    public string NameFor(string? protocol) =>
        endpoints.Find(endpoint => protocol is null || MaySpeak(endpoint, protocol))?.Name ?? NoPort;

    public bool CanServe(ManifestRow row) => endpoints.Exists(endpoint => MaySpeak(endpoint, row.Port.Protocol!));

    /// <summary>The first row of a family says how a port is opened for it.</summary>
    public List<BenchSocket> Sockets(List<ManifestRow> rows, Journal journal)
    {
        var tasks = rows.ToLookup(row => row.Port.Protocol!, row => row.Task)
            .ToDictionary(same => same.Key, same => same.ToList());
        var ways = rows.GroupBy(row => row.Port.Protocol).Select(same => same.First().Port).ToList();
        void Prepare(RadioPort port, Job job) => PortApproach.Prepare(port, job, tasks[port.Protocol], journal);

        return endpoints.ConvertAll(endpoint => new BenchSocket(opener, WaysOf(endpoint, ways), Prepare));
    }

    private static List<PortSettings> WaysOf(Endpoint endpoint, List<PortSettings> ways)
    {
        var own = ways.FindAll(way => MaySpeak(endpoint, way.Protocol!));

        // A port that goes away here is a unit that was taken off, so nothing waits for it.
        return own.Count > 0
            ? own.ConvertAll(way => way with { Endpoint = endpoint, ReconnectMs = 0 })
            : throw RadioException.Argument(
                $"The manifest has no row for the family on {endpoint}. Leave that port out."
            );
    }

    private static bool MaySpeak(Endpoint endpoint, string protocol) =>
        endpoint.Scheme.ImpliedFamily(new(endpoint) { Protocol = protocol }) is not { } family
        || Names.Same(family.Protocol, protocol);
}
