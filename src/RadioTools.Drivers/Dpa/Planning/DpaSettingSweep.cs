namespace RadioTools.Dpa;

/// <summary>Reads configuration bytes by FRC, and writes them by acknowledged broadcast.</summary>
internal sealed class DpaSettingSweep(DpaSettingStore store, DpaPoll poll) : SettingSweep
{
    private const int TripletSize = 3;

    /// <summary>Fewer nodes than this with one value make that value unexpected.</summary>
    private const int UsualCount = 3;

    /// <summary>
    /// A wrong value of these takes a node or its children out of reach, so each node is written alone.
    /// </summary>
    private static readonly string[] LinkSettings =
    [
        DpaConfiguration.Channel,
        "ChannelB",
        "SubChannelA",
        "SubChannelB",
        SettingDefinition.BaudRate,
        "RoutingOff",
        "StdAndLpNetwork",
    ];

    /// <summary>These can break the link too, in the versions that apply them as they are written.</summary>
    private static readonly string[] RadioSettings = ["TxPower", "RxFilter"];

    /// <summary>A write and its read-back, then a restart and a roll call.</summary>
    private static readonly DpaWork MoveWork = new DpaWork(
        new(TripletSize, 0),
        DpaTrip.ReadConfiguration,
        DpaTrip.Short,
        DpaTrip.ReadConfiguration
    )
    {
        NeedsVersion = true,
    }
        .Plus(2, bits: 2)
        .Plus(2 * DpaPoll.ReadPasses);

    private readonly DpaPlanner _planner = poll.Planner;

    private int? CoordinatorVersion => poll.VersionOf(DpaAddress.Coordinator);

    public override Dictionary<int, NodeReading> Read(IReadOnlyList<NodeQuery> queries, bool mayWrite)
    {
        var nodes = queries.Select(query => query.Node).ToList();

        poll.SharesVersions = !queries.Any(query => query.IsBeforeWrite);
        var isWhole = ReadsWhole(queries, mayWrite);

        // The first plan may learn versions, on which the work depends.
        _planner.Plan(nodes, ReadWork(queries, mayWrite, isWhole));
        var plan = _planner.Plan(nodes, ReadWork(queries, mayWrite, isWhole));
        _planner.Expect(plan.Ms + (mayWrite ? WriteMs(nodes, queries[0].Values) : 0));

        var asked = queries.Where(query => plan.ByFrc.Contains(query.Node)).ToList();
        var values = ReadValues(asked, isWhole);
        asked.RemoveAll(query => !values.ContainsKey(query.Node));
        asked = [.. asked.Except(Unexpected(asked, values))];

        var ids = poll.ModuleIds([.. asked.Where(query => query.NeedsIdentity).Select(query => query.Node)]);
        string? IdOf(NodeQuery query) => ids.TryGetValue(query.Node, out var id) ? id : null;
        asked.RemoveAll(query => query.NeedsIdentity && (IdOf(query) is not { } id || id != (query.Identity ?? id)));

        // A node that the coordinator hears is in the coordinator's band.
        var lastChannel = 0;
        if (asked.Count == 0 || !Job.Succeeds(() => lastChannel = store.LastChannel(_planner.Job)))
        {
            return [];
        }

        DpaLimits LimitsOf(int node) => new(_planner.Job, poll.VersionOf(node)!.Value, lastChannel);
        asked.ForEach(query => store.NoteLimits(query.Node, LimitsOf(query.Node)));
        return asked.ToDictionary(query => query.Node, query => new NodeReading(values[query.Node], IdOf(query)));
    }

    public override bool MayShare(IReadOnlyList<int> nodes, IEnumerable<SettingDefinition> settings) =>
        settings.Any(setting => IsShareable(setting, version: null))
        && _planner.Guess(nodes, WriteWork(bytes: 1)).ByFrc.Count > 0;

    public override List<int> BroadcastTargets(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values)
    {
        var able = nodes.Where(node => poll.VersionOf(node) is { } version && AreShareable(values, version));
        return _planner.Plan(able, WriteWork(AddressesOf(values).Count)).ByFrc;
    }

    /// <summary>An acknowledgement is one unguarded bit and proves no write, so every node is read back.</summary>
    public override List<int> Write(IReadOnlyList<int> targets, IReadOnlyList<SettingValue> values)
    {
        Broadcast(targets, values);
        return Holding(targets, values);
    }

    /// <returns>The nodes that acknowledged every part of the write.</returns>
    public List<int> Broadcast(IReadOnlyList<int> targets, IReadOnlyList<SettingValue> values)
    {
        var acknowledged = targets.ToList();
        var bytes = values.GroupBy(value => AddressOf(value.Setting)).ToList();
        foreach (var part in bytes.InGroupsOf(_planner.LargestRequest / TripletSize))
        {
            var draft = DpaSettingStore.MaskedWrite(DpaAddress.Broadcast, [.. part.SelectMany(sameByte => sameByte)]);
            var took = _planner.Send(draft.Resolve(DpaFeature.ConfigurationMask.First), targets);
            acknowledged.RemoveAll(node => !took.Contains(node));
        }

        return acknowledged;
    }

    public override List<int> Holding(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values)
    {
        var found = ReadValues([.. nodes.Select(node => new NodeQuery(node, values))]);
        return [.. found.Keys.Where(node => Holds(found[node], values))];
    }

    public override List<int> MovableTogether(IReadOnlyList<int> nodes, SettingValue channel)
    {
        var candidates = nodes.Where(node => AwaitsRestart(channel, poll.VersionOf(node))).ToList();
        if (_planner.Begin(candidates, MoveWork).Count == 0)
        {
            return [];
        }

        // Near nodes go along whatever they cost, since one that left first would cut off those behind it.
        return
        [
            .. poll.Versions(candidates).Where(pair => AwaitsRestart(channel, pair.Value)).Select(pair => pair.Key),
        ];
    }

    public override List<int> Restart(IReadOnlyList<int> nodes) => _planner.Send(DpaRestarts.Request, nodes);

    public override double WriteMs(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values)
    {
        int? VersionOf(int node) => poll.VersionOf(node) ?? CoordinatorVersion;

        var work = WriteWork(AddressesOf(values).Count);
        if (values is [var channel] && store.MovesNetwork(channel.Setting))
        {
            var together = nodes.Where(node => AwaitsRestart(channel, VersionOf(node))).ToList();
            return _planner.Guess(together, MoveWork).Ms
                + _planner.UnicastMs(nodes.Except(together), new([.. work.Trips, DpaTrip.Short]));
        }

        var able = nodes.Where(node => AreShareable(values, VersionOf(node))).ToList();
        return _planner.Guess(able, work).Ms + _planner.UnicastMs(nodes.Except(able), work);
    }

    public static bool AreShareable(IEnumerable<SettingValue> values, int? version) =>
        values.All(value => IsShareable(value.Setting, version));

    /// <param name="version">Null asks whether it can in every version.</param>
    public static bool CanBreakLink(SettingDefinition setting, int? version)
    {
        var actsAtOnce = version is not null && DpaFeature.InstantRfSettings.IsIn(version);
        return LinkSettings.Contains(setting.Name) || (actsAtOnce && RadioSettings.Contains(setting.Name));
    }

    /// <summary>The node can take the channel in a shared write, and stays where it is until it restarts.</summary>
    private static bool AwaitsRestart(SettingValue channel, int? version) =>
        version is not { } known
        || (DpaFeature.ConfigurationMask.IsIn(known) && DpaSettingStore.Of(channel.Setting).NeedsRestart(known));

    private static int AddressOf(SettingDefinition setting) =>
        setting.Name == DpaSettingStore.Band ? DpaConfiguration.Hardware : DpaSettingStore.Of(setting).Address;

    private static List<int> AddressesOf(IEnumerable<SettingValue> values) =>
        [.. values.Select(value => AddressOf(value.Setting)).Distinct()];

    /// <param name="version">Null asks whether any version allows it.</param>
    private static bool IsShareable(SettingDefinition setting, int? version) =>
        setting.IsWritable && !CanBreakLink(setting, version) && DpaFeature.ConfigurationMask.IsIn(version);

    private static bool Holds(Arguments found, IEnumerable<SettingValue> values) =>
        values.All(value =>
            found.TryGetValue(value.Setting.Name, out var actual) && SettingDefinition.AreEqual(actual, value.Value)
        );

    private static DpaWork WriteWork(int bytes) =>
        new DpaWork(new(bytes * TripletSize, 0), DpaTrip.ReadConfiguration)
            .Plus(1, bits: 2)
            .Plus(bytes * DpaPoll.ReadPasses);

    /// <summary>
    /// The nodes to read again by unicast: their values are not wanted and few share them, as after a bit error
    /// in both readings. Where many nodes are like that, the network just varies, so only some are read again.
    /// </summary>
    private static IEnumerable<NodeQuery> Unexpected(List<NodeQuery> queries, Dictionary<int, Arguments> values) =>
        queries
            .GroupBy(query =>
                Values.Format(values[query.Node].Select(pair => $"{pair.Key}={Values.Format(pair.Value)}"))
            )
            .Where(alike => alike.Count() < UsualCount)
            .SelectMany(alike => alike)
            .Where(query => !Holds(values[query.Node], query.Values))
            .Take(Math.Max(UsualCount - 1, queries.Count / 10));

    /// <returns>Null when a value is not one that its setting can have.</returns>
    private static Arguments? Decode(byte[] reply, int version, NodeQuery query)
    {
        var configuration = DpaConfiguration.FromReply(reply, version);
        var values = new Arguments();
        foreach (var setting in query.Values.Select(value => value.Setting))
        {
            var isBand = setting.Name == DpaSettingStore.Band;
            if (isBand || DpaSettingStore.Of(setting).IsIn(version))
            {
                values[setting.Name] = isBand ? configuration.Band : configuration.Get(DpaSettingStore.Of(setting));
                if (!IsPossible(setting, values[setting.Name]))
                {
                    return null;
                }
            }
        }

        return values;
    }

    private static bool IsPossible(SettingDefinition setting, object? value)
    {
        try
        {
            return value is not null && SettingDefinition.AreEqual(setting.Parse(value), value);
        }
        catch (RadioException)
        {
            return false;
        }
    }

    private bool ReadsWhole(IReadOnlyList<NodeQuery> queries, bool mayWrite) =>
        queries.Count >= UsualCount
        && queries.All(query => DpaConfigurationScan.Suits(AddressesOf(query.Values)))
        && _planner.Guess(queries.Select(query => query.Node), ReadWork(queries, mayWrite, isWhole: true)).ByFrc.Count
            > 0
        && poll.HasNetworkState;

    private DpaWork ReadWork(IReadOnlyList<NodeQuery> queries, bool mayWrite, bool isWhole)
    {
        var values = queries.SelectMany(query => query.Values).ToList();
        var needsIdentity = queries.Any(query => query.NeedsIdentity);
        DpaTrip[] trips = needsIdentity ? [DpaTrip.OsRead, DpaTrip.ReadConfiguration] : [DpaTrip.ReadConfiguration];
        var addresses = AddressesOf(values);
        var passes = isWhole
            ? DpaConfigurationScan.Passes(addresses, CoordinatorVersion)
            : addresses.Count * DpaPoll.ReadPasses;
        passes += needsIdentity ? DpaPoll.ModuleIdPasses : 0;

        var work = new DpaWork(trips) { NeedsVersion = true }.Plus(passes);

        // A node that is then written alone is enumerated all the same, so FRC does not spare that.
        var versions = queries.Select(query => poll.VersionOf(query.Node) ?? CoordinatorVersion).Distinct();
        var writable = values.Where(value => value.Setting.IsWritable).Distinct().ToList();
        return work with { EnumeratesAnyway = mayWrite && !versions.All(version => AreShareable(writable, version)) };
    }

    private Dictionary<int, byte[]> ReadEachTwice(List<NodeQuery> queries, IEnumerable<int> able)
    {
        var replies = able.ToDictionary(node => node, _ => new byte[DpaConfiguration.Hardware + 1]);
        foreach (var address in AddressesOf(queries.SelectMany(query => query.Values)))
        {
            var nodes = queries
                .Where(query => AddressesOf(query.Values).Contains(address))
                .Select(query => query.Node)
                .Intersect(replies.Keys)
                .ToList();
            var bytes = poll.Read(DpaQuestion.OfConfiguration(address), nodes);
            foreach (var node in nodes)
            {
                if (!bytes.TryGetValue(node, out replies[node][address]))
                {
                    replies.Remove(node);
                }
            }
        }

        return replies;
    }

    private Dictionary<int, Arguments> ReadValues(List<NodeQuery> queries, bool isWhole = false)
    {
        var versions = poll.Versions([.. queries.Select(query => query.Node)]);
        var replies = isWhole
            ? new DpaConfigurationScan(poll).Read(versions, AddressesOf(queries.SelectMany(query => query.Values)))
            : ReadEachTwice(queries, versions.Keys);
        AddTxPowers(replies, [.. replies.Keys.Where(node => DpaFeature.MayMaskConfiguration.IsIn(versions[node]))]);
        return queries
            .Where(query => replies.ContainsKey(query.Node))
            .Select(query => (query.Node, Values: Decode(replies[query.Node], versions[query.Node], query)))
            .Where(read => read.Values is not null)
            .ToDictionary(read => read.Node, read => read.Values!);
    }

    /// <summary>In one version only the TX power tells whether the other bytes are masked.</summary>
    private void AddTxPowers(Dictionary<int, byte[]> replies, List<int> nodes)
    {
        const int at = DpaConfiguration.TxPowerAddress;
        var unread = nodes.FindAll(node => replies[node][at] == 0);
        var powers = new Dictionary<int, byte>();
        var question = DpaQuestion.OfConfiguration(at) with { IsLikelyUniform = true };
        _planner.Client.Link.TryPrecaution(() => powers = poll.Read(question, unread));

        // With no answer at all, the rounds were not available.
        foreach (var node in unread.Where(_ => powers.Count > 0))
        {
            if (!powers.TryGetValue(node, out replies[node][at]))
            {
                replies.Remove(node);
            }
        }
    }
}
