namespace RadioTools.Dpa;

/// <summary>
/// Writes configuration bytes by acknowledged broadcast, and reads them neither before nor after. A node whose row
/// says who it is must still show that first.
/// </summary>
internal sealed class DpaUnverifiedSweep(DpaSettingStore store, DpaPoll poll) : SettingSweep
{
    private static readonly DpaWork WriteWork = new DpaWork(DpaTrip.Short).Plus(1, bits: 2);

    private readonly DpaPlanner _planner = poll.Planner;
    private readonly DpaClient _client = poll.Planner.Client;
    private readonly DpaSettingSweep _verified = new(store, poll);
    private Dictionary<int, int> _versions = [];

    /// <summary>Gives each setting that the node's version has as null, since no value is read.</summary>
    public override Dictionary<int, NodeReading> Read(IReadOnlyList<NodeQuery> queries, bool mayWrite)
    {
        var far = _planner.Begin(queries.Select(query => query.Node), WorkOf(queries));
        if (far.Count == 0)
        {
            return [];
        }

        var writable = queries.SelectMany(query => query.Values).Where(value => value.Setting.IsWritable).ToList();
        _versions = Versions(far, writable);
        var asked = queries.Where(query => CanTake(query.Node, query.Values)).ToList();
        var ids = poll.ModuleIds([.. asked.Where(query => query.NeedsIdentity).Select(query => query.Node)]);
        string? IdOf(NodeQuery query) => ids.TryGetValue(query.Node, out var id) ? id : null;
        asked.RemoveAll(query => query.NeedsIdentity && IdOf(query) is null);

        // A node that the coordinator hears is in the coordinator's band.
        var own = _client.ReadConfiguration(_planner.Job, DpaAddress.Coordinator).Configuration;
        asked.ForEach(query => store.NoteLimits(query.Node, new(_planner.Job, _versions[query.Node], own.LastChannel)));
        return asked.ToDictionary(query => query.Node, query => new NodeReading(Unread(query, own), IdOf(query)));
    }

    public override bool MayShare(IReadOnlyList<int> nodes, IEnumerable<SettingDefinition> settings) =>
        _planner.Guess(nodes, WriteWork).ByFrc.Count > 0;

    public override List<int> BroadcastTargets(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values) =>
        _planner.Plan(nodes.Where(node => CanTake(node, values)), WriteWork).ByFrc;

    public override List<int> Write(IReadOnlyList<int> targets, IReadOnlyList<SettingValue> values) =>
        _verified.Broadcast(targets, values);

    public override double WriteMs(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values) =>
        _planner.Guess(nodes, WriteWork).Ms;

    private static DpaWork WorkOf(IReadOnlyList<NodeQuery> queries) =>
        queries.Any(query => query.NeedsIdentity)
            ? (
                WriteWork with
                {
                    Trips = [DpaTrip.OsRead, DpaTrip.Enumeration, DpaTrip.ReadConfiguration, DpaTrip.Short],
                }
            ).Plus(DpaPoll.ModuleIdPasses)
            : WriteWork;

    /// <summary>
    /// A setting's bits must mean the same in every version. Some versions apply a filter at once, and a node that it
    /// makes deaf cannot be set back over the air. One with too little TX power still hears.
    /// </summary>
    private static bool MayAssumeVersion(SettingDefinition setting) =>
        DpaSettingStore.Of(setting).Versions.IsInEveryVersion && setting.Name != "RxFilter";

    private bool CanTake(int node, IEnumerable<SettingValue> values)
    {
        var version = _versions.TryGetValue(node, out var taken) ? taken : poll.VersionOf(node);
        return version is not null
            && DpaSettingSweep.AreShareable(values.Where(value => value.Setting.IsWritable), version);
    }

    /// <summary>
    /// Reading every version takes longer than the write. So nodes are taken to run the coordinator's, unless one is
    /// seen to differ, or a setting is too risky for that.
    /// </summary>
    private Dictionary<int, int> Versions(List<int> nodes, List<SettingValue> values)
    {
        _planner.SampleVersions(nodes);
        var own = _client.Version(_planner.Job);
        var seemsUniform = nodes.TrueForAll(node => (LastSeenVersion(node) ?? own) == own);
        return seemsUniform && values.TrueForAll(value => MayAssumeVersion(value.Setting))
            ? nodes.ToDictionary(node => node, _ => own)
            : poll.Versions(nodes);
    }

    /// <summary>What an earlier call has learnt is too old to write by, but it is a reason to ask.</summary>
    private int? LastSeenVersion(int node) =>
        poll.VersionOf(node) ?? (_client.Cache.Versions.TryGetValue(node, out var earlier) ? earlier : null);

    private Arguments Unread(NodeQuery query, DpaConfiguration coordinators)
    {
        var values = new Arguments { [DpaSettingStore.Band] = coordinators.Band };
        foreach (var setting in query.Values.Select(value => value.Setting).Where(setting => setting.IsWritable))
        {
            if (DpaSettingStore.Of(setting).IsIn(_versions[query.Node]))
            {
                values[setting.Name] = null;
            }
        }

        return values;
    }
}
