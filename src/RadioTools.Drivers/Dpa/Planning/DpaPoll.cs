namespace RadioTools.Dpa;

/// <summary>
/// Reads values from many nodes by FRC. No checksum guards such a value, so it counts only once confirmed.
/// A node that is missing from a result has to be asked by unicast.
/// </summary>
internal sealed class DpaPoll(DpaPlanner planner)
{
    /// <summary>The byte-wide FRCs that a node takes part in for <see cref="Read"/>.</summary>
    public const int ReadPasses = 2;

    /// <summary>The same for <see cref="ModuleIds"/>.</summary>
    public const int ModuleIdPasses = ModuleIdSize + 1;

    private const int ModuleIdSize = 4;
    private const string Plain = "MemoryRead";
    private const string Plus1 = "MemoryReadPlus1";

    private static readonly DpaWork OneMoreRound = new DpaWork(DpaTrip.OsRead).Plus(1);
    private static readonly DpaQuestion MinorVersion = DpaQuestion.OfEnumeration(0);
    private static readonly DpaQuestion MajorVersion = DpaQuestion.OfEnumeration(1) with
    {
        IsNeverZero = true,
        IsLikelyUniform = true,
    };

    private readonly DpaClient _client = planner.Client;
    private readonly Dictionary<int, int> _versions = [];
    private readonly HashSet<int> _askedForVersion = [];
    private bool? _hasNetworkState;

    public DpaPlanner Planner => planner;

    /// <summary>Takes the versions that earlier calls have learnt, and leaves its own for later ones. Not for a write.</summary>
    public bool SharesVersions { get; set; }

    /// <summary>
    /// Renews the port's cache, once. A trace that lacks the request for that lacks the plans which start with it.
    /// </summary>
    public bool HasNetworkState => _hasNetworkState ??= _client.Cache.Renew(planner.Job);

    /// <summary>
    /// The byte-wide FRCs that <see cref="Versions"/> is likely to take, by the versions known so far.
    /// </summary>
    public static int VersionPasses(int? coordinator, IEnumerable<int?> nodes)
    {
        if (nodes.Any(version => version is not null && version != coordinator))
        {
            return 2 * ReadPasses;
        }

        return coordinator is not { } own || HasUniqueMinor(own) ? 1 : 2;
    }

    /// <summary>Null while neither an enumeration nor <see cref="Versions"/> has told.</summary>
    public int? VersionOf(int node)
    {
        // The codec forgets a version when its node restarts, and a job must not lose it half-way.
        if (_client.Codec.VersionOf(node) is { } known)
        {
            _versions[node] = known;
        }
        else if (SharedVersionOf(node) is { } shared)
        {
            _versions[node] = shared;
        }

        return _versions.TryGetValue(node, out var version) ? version : null;
    }

    /// <summary>The byte of each node for which two readings agree.</summary>
    public Dictionary<int, byte> Read(DpaQuestion question, IReadOnlyCollection<int> nodes)
    {
        if (question.Drift > 0)
        {
            return ReadLive(question, nodes).ToDictionary(pair => pair.Key, pair => (byte)pair.Value.Settled!.Value);
        }

        if (question.IsNeverZero)
        {
            return Twice(question, nodes, [Plain, Plain]);
        }

        // An FRC gives 0 for a silent node. So a byte of 0 needs MemoryReadPlus1, and 255 needs MemoryRead.
        var byDefect = Versions(nodes)
            .ToLookup(pair => DpaFrcCommands.Plus1RepeatsBroadcast.IsIn(pair.Value), pair => pair.Key);
        var values = Twice(question, [.. byDefect[false]], [Plus1, Plain, Plus1]);
        foreach (var pair in Twice(question, planner.Plan(byDefect[true], OneMoreRound.Plus(1)).ByFrc, [Plain]))
        {
            values[pair.Key] = pair.Value;
        }

        return values;
    }

    /// <summary>The readings of a byte that may move, for each node whose readings have settled.</summary>
    public Dictionary<int, DpaLiveReadings> ReadLive(DpaQuestion question, IReadOnlyCollection<int> nodes)
    {
        Dictionary<int, long> Ask(IReadOnlyCollection<int> asked) =>
            planner.Collect(Plain, question.UserData, asked, question.ResponseTimeMs);

        var readings = Once(question, nodes, [Plain, Plain])
            .ToDictionary(first => first.Key, first => new DpaLiveReadings(question.Drift, _ => true).Add(first.Value));
        foreach (var second in Ask(readings.Keys))
        {
            readings[second.Key].Add(second.Value);
        }

        var settled = DpaLiveReadings.Settle(planner, OneMoreRound, readings, Ask);
        return settled.Keys.ToDictionary(node => node, node => readings[node]);
    }

    public Dictionary<int, int> Versions(IReadOnlyCollection<int> nodes)
    {
        RecheckVersions(nodes);
        var unknown = nodes.Where(node => VersionOf(node) is null && _askedForVersion.Add(node)).ToList();
        if (unknown.Count > 0)
        {
            var isShared = SharesVersions && HasNetworkState;
            LearnVersions(unknown);
            foreach (var node in unknown.Where(node => isShared && _versions.ContainsKey(node)))
            {
                _client.Cache.Versions[node] = _versions[node];
            }
        }

        return nodes
            .Where(node => VersionOf(node) is not null)
            .ToDictionary(node => node, node => VersionOf(node)!.Value);
    }

    /// <summary>
    /// Each node's module id, confirmed by the coordinator's table or by a second reading.
    /// </summary>
    public Dictionary<int, string> ModuleIds(IReadOnlyCollection<int> nodes)
    {
        var read = ReadModuleIds(nodes);
        if (read.Count == 0)
        {
            return read;
        }

        var listed = new Dictionary<int, string?>();
        Job.Succeeds(() =>
            listed = read.Keys.ToDictionary(node => node, new DpaNodeTables(_client, planner.Job).ModuleIdOf)
        );
        string? Listed(int node) => listed.TryGetValue(node, out var id) ? id : null;

        // Modules of one batch differ in their last bits, so one wrong bit there could hide an exchanged module.
        var matching = read.Keys.Where(node => Listed(node) == read[node]).ToList();
        var lowBytes = planner.Collect(Plain, DpaQuestion.OfOsRead(0).UserData, matching);
        matching.RemoveAll(node => RawOf(lowBytes, node) != DpaFields.ModuleIdBytes(read[node])[0]);

        var unlisted = read.Keys.Where(node => Listed(node) is null);
        var again = ReadModuleIds(planner.Plan(unlisted, new DpaWork(DpaTrip.OsRead).Plus(ModuleIdSize)).ByFrc);
        var repeated = again.Keys.Where(node => again[node] == read[node]);
        return matching.Concat(repeated).ToDictionary(node => node, node => read[node]);
    }

    private static long RawOf(Dictionary<int, long> answers, int node) =>
        answers.TryGetValue(node, out var raw) ? raw : 0;

    /// <summary>
    /// Among the releases with a memory read, only minor numbers below 10 occur under two major ones.
    /// </summary>
    private static bool HasUniqueMinor(int version) => version % 100 >= 10;

    private static bool IsBcd(int value) => (value & 15) <= 9 && value >> 4 <= 9;

    private int? SharedVersionOf(int node)
    {
        var shared = _client.Cache.Versions;
        var isValid = SharesVersions && shared.ContainsKey(node) && HasNetworkState;
        return isValid && shared.TryGetValue(node, out var version) ? version : null;
    }

    /// <summary>A byte of zero reads as silence, and the id's other bytes show that the node was there.</summary>
    private Dictionary<int, string> ReadModuleIds(IReadOnlyCollection<int> nodes)
    {
        var ids = new Dictionary<int, long>();
        if (nodes.Count > 0 && AreFourBytesAtOnceQuicker(nodes))
        {
            ids = planner.Collect("MemoryRead4B", [0, 0, .. DpaQuestion.OfOsRead(0).UserData], nodes);
        }
        else
        {
            for (var at = 0; at < ModuleIdSize; at++)
            {
                foreach (var pair in planner.Collect(Plain, DpaQuestion.OfOsRead(at).UserData, nodes))
                {
                    ids[pair.Key] = RawOf(ids, pair.Key) | (pair.Value << (8 * at));
                }
            }
        }

        return ids.ToDictionary(pair => pair.Key, pair => pair.Value.ToHex(8));
    }

    private bool AreFourBytesAtOnceQuicker(IReadOnlyCollection<int> nodes)
    {
        int Rounds(int bits) => nodes.ToList().InGroupsOf(planner.Capacity(bits)).Count();
        bool HasIt(int node) => VersionOf(node) is { } version && DpaFeature.MemoryRead4BFrc.IsIn(version);
        return nodes.Append(DpaAddress.Coordinator).All(HasIt) && Rounds(32) <= ModuleIdSize * Rounds(8);
    }

    /// <summary>Another client of a gateway may have updated nodes since an earlier call enumerated them.</summary>
    private void RecheckVersions(IReadOnlyCollection<int> nodes)
    {
        bool IsStale(int node) =>
            _client.Codec.VersionOf(node) is not null && _client.Sharing.IsStale(planner.Job, node);
        var stale = nodes.Where(node => IsStale(node) && _askedForVersion.Add(node)).ToList();
        if (stale.Count == 0)
        {
            return;
        }

        stale.ForEach(node => _versions.Remove(node));
        _client.Link.TryPrecaution(() => LearnVersions(stale));

        // With no answer at all, the rounds were not available, and nothing newer is known.
        if (stale.Exists(_versions.ContainsKey))
        {
            bool IsConfirmed(int node) =>
                _versions.TryGetValue(node, out var now) && now == _client.Codec.VersionOf(node);
            stale.FindAll(node => !IsConfirmed(node)).ForEach(_client.Codec.Forget);
        }
    }

    private void LearnVersions(List<int> nodes)
    {
        // MemoryRead goes first, so that only a minor number of 0 is left for MemoryReadPlus1.
        var question = MinorVersion with { IsLikelyUniform = true };
        var minors = Twice(question, nodes, [Plain, Plain, Plus1]);

        var own = _client.Version(planner.Job);
        var ownMinor = DpaVersions.ToBcd(own)[0];
        foreach (var node in minors.Keys.Where(node => HasUniqueMinor(own) && minors[node] == ownMinor))
        {
            _versions[node] = own;
        }

        var others = minors.Keys.Where(node => !_versions.ContainsKey(node) && IsBcd(minors[node]));
        var worthAsking = planner.Plan(others, new DpaWork(DpaTrip.Enumeration, DpaTrip.OsRead).Plus(1)).ByFrc;
        foreach (var major in Read(MajorVersion, worthAsking).Where(pair => pair.Value is >= 2 and <= 9))
        {
            _versions[major.Key] = DpaVersions.FromBcd(minors[major.Key], major.Value);
        }
    }

    private Dictionary<int, byte> Twice(DpaQuestion question, IReadOnlyCollection<int> nodes, string[] commands)
    {
        var first = Once(question, nodes, commands);
        var isUniform = question.IsLikelyUniform && first.Count > 2 && first.Values.Distinct().Count() == 1;
        if (isUniform || question.IsReadOnce)
        {
            return first;
        }

        bool Agrees(KeyValuePair<int, byte> second) => second.Value == first[second.Key];
        return Once(question, first.Keys, commands).Where(Agrees).ToDictionary(pair => pair.Key, pair => pair.Value);
    }

    /// <param name="commands">
    /// The first goes to all, and each further one to those still silent, while that pays.
    /// </param>
    private Dictionary<int, byte> Once(DpaQuestion question, IReadOnlyCollection<int> nodes, string[] commands)
    {
        var values = new Dictionary<int, byte>();
        var asked = nodes;
        foreach (var command in commands)
        {
            // A node that was silent twice may run DPA 4.02 all the same.
            if (command == Plus1 && asked.Any(node => VersionOf(node) is null))
            {
                asked = new DpaPlusOneGuard(planner).Disarm(asked);
            }

            foreach (var pair in planner.Collect(command, question.UserData, asked, question.ResponseTimeMs))
            {
                values[pair.Key] = (byte)(command == Plus1 ? pair.Value - 1 : pair.Value);
            }

            asked = planner.Plan(asked.Except(values.Keys), OneMoreRound).ByFrc;
        }

        return values;
    }
}
