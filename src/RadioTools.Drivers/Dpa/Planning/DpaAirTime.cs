namespace RadioTools.Dpa;

/// <summary>What unicasts and FRC rounds cost in one network, by the guide's formulas.</summary>
internal sealed class DpaAirTime(DpaClient client, Dictionary<int, int> hops, int bonded, int discovered)
{
    /// <summary>
    /// An FRC may leave nodes to be asked again, and its formula is a floor. So it has to win clearly.
    /// </summary>
    private const double FrcHandicap = 1.5;

    private readonly DpaEnumerationResponse? _coordinator = client.Codec.Device(DpaAddress.Coordinator);

    private bool IsLowPower => _coordinator is { RfMode: not "STD" };

    /// <summary>Asks nothing, and takes the network to be filled and routed in the order of its addresses.</summary>
    public static DpaAirTime Guess(DpaClient client, IReadOnlyCollection<int> nodes)
    {
        var size = nodes.DefaultIfEmpty().Max();
        return new(client, nodes.ToDictionary(node => node), size, size);
    }

    /// <summary>Asks the coordinator alone, which takes no air time.</summary>
    public static DpaAirTime Read(DpaClient client, Job job)
    {
        var tables = new DpaNodeTables(client, job);
        var bonded = client.Bonded(job);
        var routed = client.Discovered(job).Intersect(bonded).ToList();

        // A node with no route is reached through every router. Without the table, its rank gives the hops.
        int GuessHops(int node) => routed.Contains(node) ? routed.IndexOf(node) + 1 : routed.Count;
        var hops = bonded.ToDictionary(node => node, GuessHops);
        Job.Succeeds(() => routed.ForEach(node => hops[node] = tables.VrnOf(node) ?? hops[node]));
        return new(client, hops, bonded.Count, routed.Count);
    }

    public bool IsBonded(int node) => hops.ContainsKey(node);

    public int HopsTo(int node) => hops.TryGetValue(node, out var count) ? count : 0;

    public int Capacity(int bits) =>
        DpaFrcRound.CapacityOf(bits, _coordinator?.Version, hasExtraResult: !client.Link.Transport.IsShared);

    public double RoundMs(int responseTimeMs) => DpaTiming.FrcFloorMs(bonded, discovered, IsLowPower, responseTimeMs);

    /// <summary>Gives FRC the nodes whose unicasts take longest, as many as make the whole job quickest.</summary>
    public DpaPlan Plan(IReadOnlyCollection<int> nodes, DpaWork work, AskMethod method)
    {
        var dearestFirst = nodes.Where(IsBonded).OrderByDescending(node => UnicastMs(node, work)).ToList();
        var asksVersions = work.NeedsVersion && dearestFirst.Exists(node => client.Codec.VersionOf(node) is null);
        var byFrc = asksVersions
            ? work.Plus(DpaPoll.VersionPasses(_coordinator?.Version, hops.Keys.Select(client.Codec.VersionOf)))
            : work;

        var spared = work.EnumeratesAnyway ? work with { NeedsVersion = false } : work;
        var restMs = dearestFirst.Sum(node => UnicastMs(node, work));
        var best = (Count: 0, Ms: restMs, Score: restMs);
        for (var count = 1; count <= dearestFirst.Count && method != AskMethod.Unicast; count++)
        {
            restMs -= UnicastMs(dearestFirst[count - 1], spared);
            var frcMs = Rounds(count, byFrc) * RoundMs(work.ResponseTimeMs);
            var score = (frcMs * (work.IsSinglePass ? 1 : FrcHandicap)) + restMs;
            if (score < best.Score || method == AskMethod.Frc)
            {
                best = (count, frcMs + restMs, score);
            }
        }

        return new([.. dearestFirst.Take(best.Count).OrderBy(node => node)], best.Ms);
    }

    private int Rounds(int nodes, DpaWork work) =>
        work.Passes.Sum(bits => (nodes + Capacity(bits) - 1) / Capacity(bits));

    private double UnicastMs(int node, DpaWork work)
    {
        var version = client.Codec.VersionOf(node);
        var there = Timing(_coordinator?.Version);
        var back = Timing(version ?? _coordinator?.Version);
        var trips = work.NeedsVersion && version is null ? [DpaTrip.Enumeration, .. work.Trips] : work.Trips;
        return (HopsTo(node) + 1)
            * trips.Sum(trip =>
                there.SlotMs(trip.Request) + back.SlotMs(trip.ResponseIn(version ?? _coordinator?.Version))
            );
    }

    private DpaTiming Timing(int? version) =>
        DpaTiming.For(version ?? DpaFeature.RetunedSlots.First, IsLowPower, isSeries5: false);
}
