namespace RadioTools.Dpa;

/// <summary>
/// Learns who many nodes are, where FRC is quicker. A node whose id the port knows only has to confirm it. A node that
/// is left out has to be asked alone.
/// </summary>
internal sealed class DpaIdentities(DpaClient client, Job job, IdentityQuery query)
{
    /// <summary>A round of two bits for each product, where there are a few.</summary>
    private const int ProductRounds = 2;

    private const int BuildPasses = 2;

    /// <summary>The low byte of the id twice, and its second byte once.</summary>
    private const int ConfirmingPasses = DpaPoll.ReadPasses + 1;

    private readonly DpaPoll _poll = new(new(client, job)) { SharesVersions = !query.IsBeforeWrite };
    private readonly DpaNodeCache _cache = client.Cache;

    private DpaPlanner Planner => _poll.Planner;

    public Dictionary<int, NodeIdentity> Read(double runStartedAt)
    {
        var nodes = query.Nodes.Where(DpaAddress.IsNode).Distinct().ToList();
        if (Planner.Guess(nodes, WorkFor(nodes.Exists(IsKnown))).ByFrc.Count == 0 || !_poll.HasNetworkState)
        {
            return [];
        }

        var known = nodes.FindAll(IsKnown);
        var ids = Confirm(Planner.Begin(known, WorkFor(areKnown: true)), runStartedAt);
        foreach (var read in _poll.ModuleIds(Planner.Begin(nodes.Except(known), WorkFor(areKnown: false))))
        {
            ids[read.Key] = read.Value;
            _cache.Note(read.Key, read.Value);
        }

        var found = ids.ToDictionary(pair => pair.Key, pair => new NodeIdentity(pair.Value));
        found = query.NeedsFirmware ? WithFirmware(found) : found;
        return query.NeedsProduct ? WithProducts(found) : found;
    }

    private bool IsKnown(int node) => !query.IsBeforeWrite && !query.IsForSheet && _cache.ModuleIds.ContainsKey(node);

    private DpaWork WorkFor(bool areKnown)
    {
        var asksVersions = !areKnown && (query.NeedsFirmware || query.NeedsBuild);
        return new DpaWork(DpaTrip.OsRead)
            .Plus(areKnown ? ConfirmingPasses : DpaPoll.ModuleIdPasses)
            .Plus(asksVersions || query.JudgesFirmware ? 1 : 0)
            .Plus(query.NeedsProduct ? ProductRounds : 0, bits: 2)
            .Plus(query.NeedsBuild ? BuildPasses : 0);
    }

    /// <summary>
    /// A module that was exchanged by hand shows in the coordinator's table, or in the two low bytes of its id.
    /// Modules of one batch differ in the lowest alone, so that is read twice. A reading that this run has made for
    /// another purpose counts as the first.
    /// </summary>
    private Dictionary<int, string> Confirm(List<int> nodes, double runStartedAt)
    {
        var ids = _cache
            .ModuleIds.ToArray()
            .Where(id => nodes.Contains(id.Key))
            .ToDictionary(id => id.Key, id => id.Value);
        long IdByte(int node, int at) => DpaFields.ModuleIdBytes(ids[node])[at];
        bool WasJustRead(int node) =>
            _cache.LowIdBytes.TryGetValue(node, out var seen)
            && seen.At > runStartedAt
            && seen.Value == IdByte(node, 0);
        List<int> Matching(List<int> asked, int at)
        {
            var answers = Planner.Collect("MemoryRead", DpaQuestion.OfOsRead(at).UserData, asked);
            var others = answers.Keys.Where(node => answers[node] != IdByte(node, at)).ToList();
            others.ForEach(client.Codec.Forget);

            // A second byte of zero reads as silence, and the low byte shows that the node is there.
            var zeros = asked.Where(node => at > 0 && IdByte(node, at) == 0);
            return [.. answers.Keys.Union(zeros).Except(others)];
        }

        var listed = AsListed(ids);
        var justRead = listed.FindAll(WasJustRead);
        List<int> once = [.. justRead, .. Matching([.. listed.Except(justRead)], at: 0)];
        var withSecondByte = Matching(once, at: 1);
        return Matching(withSecondByte, at: 0).ToDictionary(node => node, node => ids[node]);
    }

    /// <summary>The nodes for which the coordinator lists no other module.</summary>
    private List<int> AsListed(Dictionary<int, string> ids)
    {
        var tables = new DpaNodeTables(client, job);
        List<int> others = [];
        Job.Succeeds(() => others = [.. ids.Keys.Where(node => tables.ModuleIdOf(node) is { } id && id != ids[node])]);
        others.ForEach(client.Codec.Forget);
        return [.. ids.Keys.Except(others)];
    }

    private Dictionary<int, NodeIdentity> WithFirmware(Dictionary<int, NodeIdentity> found)
    {
        var earlier = found.Keys.Where(node => query.JudgesFirmware && _poll.VersionOf(node) is not null).ToList();
        var versions = _poll.Versions(found.Keys);
        var minors = Planner.Collect("MemoryRead", DpaQuestion.OfEnumeration(0).UserData, earlier);
        bool IsConfirmed(int node) =>
            minors.TryGetValue(node, out var minor)
            && versions.TryGetValue(node, out var version)
            && minor == DpaVersions.ToBcd(version)[0];

        return versions
            .Keys.Where(node => !earlier.Contains(node) || IsConfirmed(node))
            .ToDictionary(node => node, node => found[node] with { Firmware = DpaVersions.Format(versions[node]) });
    }

    /// <summary>A handler can be switched or loaded with no trace in the coordinator, so no product is shared.</summary>
    private Dictionary<int, NodeIdentity> WithProducts(Dictionary<int, NodeIdentity> found)
    {
        var scan = new DpaProductScan(_poll);
        var hwpids = scan.Hwpids(found.Keys);
        var builds = query.NeedsBuild ? scan.Versions(hwpids.Keys) : null;
        DeviceProduct ProductOf(int node) => new(hwpids[node], builds?[node]);
        return (builds ?? hwpids).Keys.ToDictionary(
            node => node,
            node => found[node] with { Product = ProductOf(node) }
        );
    }
}
