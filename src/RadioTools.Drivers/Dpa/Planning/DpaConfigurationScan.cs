namespace RadioTools.Dpa;

/// <summary>
/// Reads whole configurations by FRC, each byte once. The configuration's own checksum stands in for the second
/// reading of a byte that is as on most nodes. Any other byte is read twice, so a wrong value still takes two wrong bits.
/// </summary>
internal sealed class DpaConfigurationScan(DpaPoll poll)
{
    private const int Checksum = 0;

    /// <summary>Fewer nodes than this with one value do not make it the usual one.</summary>
    private const int UsualCount = 3;

    private static readonly DpaWork OneMoreRound = new DpaWork(DpaTrip.ReadConfiguration).Plus(1);

    private readonly Dictionary<int, byte[]> _replies = [];

    /// <summary>Whether these are nearly all the bytes under the checksum, so that little else can move it.</summary>
    public static bool Suits(IReadOnlyCollection<int> addresses) =>
        DpaConfiguration
            .Settings.Where(setting => setting.Versions.IsInEveryVersion && setting.Address < DpaConfiguration.Rfpgm)
            .All(setting => addresses.Contains(setting.Address));

    public static int Passes(IReadOnlyCollection<int> addresses, int? version) =>
        Summed(version).Count
        + (addresses.Contains(DpaConfiguration.Rfpgm) ? DpaPoll.ReadPasses : 0)
        + (addresses.Contains(DpaConfiguration.Hardware) ? 1 : 0);

    /// <param name="wanted">The addresses that are wanted of any node.</param>
    /// <returns>The reply to ReadConfiguration of each node that leaves no doubt, as far as it was read.</returns>
    public Dictionary<int, byte[]> Read(Dictionary<int, int> versions, IReadOnlyCollection<int> wanted)
    {
        foreach (var node in versions.Keys)
        {
            _replies[node] = new byte[DpaConfiguration.Hardware + 1];
        }

        var summed = versions.ToDictionary(pair => pair.Key, pair => Summed(pair.Value));
        var addresses = summed.Values.SelectMany(ofNode => ofNode).Distinct().ToList();
        foreach (var address in addresses)
        {
            Fill(Once(address), [.. _replies.Keys.Where(node => summed[node].Contains(address))]);
        }

        var doubts = _replies.Keys.GroupBy(node => versions[node]).SelectMany(alike => Doubts([.. alike], alike.Key));
        foreach (var ofAddress in doubts.ToLookup(doubt => doubt.Address, doubt => doubt.Node))
        {
            ReadAgain(ofAddress.Key, [.. ofAddress.Where(_replies.ContainsKey)]);
        }

        // The checksum leaves these two out. A node that the coordinator hears is in its band, so they all give the same.
        foreach (var address in wanted.Where(address => address >= DpaConfiguration.Rfpgm))
        {
            var isBand = address == DpaConfiguration.Hardware;
            Fill(DpaQuestion.OfConfiguration(address) with { IsLikelyUniform = isBand }, [.. _replies.Keys]);
        }

        return _replies;
    }

    /// <summary>The checksum, and the bytes under it that hold this version's settings.</summary>
    private static List<int> Summed(int? version) =>
        [
            Checksum,
            .. DpaConfiguration
                .Settings.Where(setting => setting.IsIn(version) && setting.Address < DpaConfiguration.Rfpgm)
                .Select(setting => setting.Address)
                .Distinct(),
        ];

    private static DpaQuestion Once(int address) => DpaQuestion.OfConfiguration(address) with { IsReadOnce = true };

    /// <summary>The nodes that do not have the value which most of them have.</summary>
    private static List<int> Unusual(List<int> nodes, Func<int, byte> valueOf)
    {
        var most = nodes.GroupBy(valueOf).OrderByDescending(alike => alike.Count()).First().ToList();
        return most.Count < UsualCount ? nodes : [.. nodes.Except(most)];
    }

    /// <summary>What a node's bytes leave of its checksum is the sum of the unread ones, which nodes have in common.</summary>
    private IEnumerable<(int Node, int Address)> Doubts(List<int> nodes, int version)
    {
        var unbalanced = Unusual(nodes, node => _replies[node].Xor(0));
        return Summed(version)
            .Where(address => address != Checksum)
            .SelectMany(address =>
                Unusual(nodes, node => _replies[node][address]).Union(unbalanced).Select(node => (node, address))
            );
    }

    private void Fill(DpaQuestion question, List<int> nodes)
    {
        var bytes = poll.Read(question, nodes);
        foreach (var node in nodes)
        {
            if (!bytes.TryGetValue(node, out _replies[node][question.Offset]))
            {
                _replies.Remove(node);
            }
        }
    }

    private void ReadAgain(int address, List<int> nodes)
    {
        var bytes = poll.Read(Once(address), poll.Planner.Plan(nodes, OneMoreRound).ByFrc);
        bool Agrees(int node) => bytes.TryGetValue(node, out var second) && second == _replies[node][address];
        nodes.FindAll(node => !Agrees(node)).ForEach(node => _replies.Remove(node));
    }
}
