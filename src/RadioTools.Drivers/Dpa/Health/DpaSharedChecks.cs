namespace RadioTools.Dpa;

/// <summary>The acceptance checks that FRC can make of many nodes at once. A node that is left out is checked alone.</summary>
internal sealed class DpaSharedChecks(DpaClient client, Job job)
{
    /// <summary>Ping, which is Prebonding below DPA 4.00. Every node that hears it sets its first bit.</summary>
    private const int Ping = 0x00;

    /// <summary>A node that has this HWPID takes the request, and so is checked alone with another.</summary>
    private const int ForeignHwpid = 1;

    /// <summary>The acknowledgement of a node with another HWPID. A match differs from it in both bits.</summary>
    private const int OtherHwpid = 2;

    private const int MostFarthest = 3;

    /// <summary>A small network has one farthest node for every so many.</summary>
    private const int NodesForEachFarthest = 4;

    private static readonly DpaWork RefusalWork = new DpaWork(DpaTrip.OsRead, DpaTrip.Short).Plus(2, bits: 2);

    private readonly DpaPoll _poll = new(new(client, job));

    private DpaPlanner Planner => _poll.Planner;

    /// <summary>The nodes that twice refused a request for another hardware profile.</summary>
    public List<int> RefusingOtherHwpid(List<int> nodes)
    {
        var harmless = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.Node, "Read", hwpid: ForeignHwpid);
        List<int> Refusing(List<int> asked)
        {
            var answers = Planner.Collect("AcknowledgedBroadcastBits", DpaBatch.Entry(harmless.Resolve(null)), asked);
            return [.. answers.Keys.Where(node => answers[node] == OtherHwpid)];
        }

        var isShared = client.Link.Transport.IsShared;
        var able = nodes.FindAll(node => !isShared || node < DpaProductScan.FirstInExtraResult);
        return Refusing(Refusing(ByFrc(able, RefusalWork)));
    }

    /// <summary>
    /// With -Method Frc, how many of so many rounds each node missed. It leaves out the farthest nodes, whose unicasts
    /// pass the most routers, and any that missed every round, since a unicast tells why.
    /// </summary>
    public Dictionary<int, int> Losses(List<int> nodes, int rounds)
    {
        var isWanted = job.Method == AskMethod.Frc && nodes.Count > 1;
        var asked = isWanted ? ByFrc(nodes, new DpaWork(DpaTrip.OsRead).Plus(rounds, bits: 2)) : [];
        var lost = asked.ToDictionary(node => node, _ => 0);

        // A round that fails as a whole says nothing of any node.
        if (asked.Count == 0 || !Job.Succeeds(() => CountLosses(lost, rounds)))
        {
            return [];
        }

        var heard = Planner.NearestFirst(asked.FindAll(node => lost[node] < rounds));
        var farthest = Math.Min(MostFarthest, (heard.Count + NodesForEachFarthest - 1) / NodesForEachFarthest);
        return heard.Take(heard.Count - farthest).ToDictionary(node => node, node => lost[node]);
    }

    private List<int> ByFrc(List<int> nodes, DpaWork work) =>
        Planner.Guess(nodes, work).ByFrc.Count > 0 && _poll.HasNetworkState ? Planner.Begin(nodes, work) : [];

    private void CountLosses(Dictionary<int, int> lost, int rounds)
    {
        var frc = new DpaFrc(client) { NeedsFirstBitOnly = true };
        var whole = job with { TimeoutMs = null, Failures = null };
        List<int> nodes = [.. lost.Keys];
        for (var round = 0; round < rounds; round++)
        {
            job.Report($"Counting the losses of {nodes.Count} nodes by FRC", round, rounds);
            foreach (var answer in frc.Collect(whole, Ping, [0, 0], null, nodes))
            {
                lost[answer.Node] += (answer.Raw & 1) == 0 ? 1 : 0;
            }
        }
    }
}
