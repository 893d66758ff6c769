namespace RadioTools.Dpa;

/// <summary>The RF test of one channel. For nodes, the FRC response time must be set to its duration.</summary>
internal sealed class DpaRfTest(DpaClient client, int durationMs, int channel, int rxFilter)
{
    /// <summary>In place of a filter, this has a node repeat its last count.</summary>
    private const int LastCount = 0xFF;

    private const int Tries = 3;

    private readonly DpaFrc _frc = new(client, durationMs);

    public int AtCoordinator(Job job)
    {
        var test = Request(rxFilter);
        test["TimeMs"] = durationMs;
        return client
            .Ask<DpaRfSignalResponse>(job, DpaAddress.Coordinator, DpaPeripheral.OS, "TestRfSignal", test)
            .TimesHeard;
    }

    /// <summary>An FRC has no checksum, and no unicast can ask again. So a count must come twice.</summary>
    /// <param name="counts">Receives those that held.</param>
    public void AtNodes(Job job, List<int> nodes, Dictionary<int, int> counts)
    {
        var measured = new HashSet<(int Node, long Raw)>();
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var fresh = Collect(job, rxFilter, nodes.FindAll(node => !counts.ContainsKey(node)));
            var confirmed = fresh.FindAll(answer => !measured.Add((answer.Node, answer.Raw)));

            // A node that missed the test would repeat another channel's count, so it is not asked.
            var repeated = Collect(job, LastCount, [.. fresh.Except(confirmed).Select(answer => answer.Node)]);
            confirmed.AddRange(repeated.Where(answer => measured.Contains((answer.Node, answer.Raw))));
            confirmed.ForEach(answer => counts[answer.Node] = DpaUnits.SignalCount((int)answer.Raw));
        }
    }

    private List<DpaFrcResult> Collect(Job job, int filter, List<int> nodes)
    {
        if (nodes.Count == 0)
        {
            return [];
        }

        // A limit for each answer is meant for a unicast, and would cut a round short.
        var rounds = job with { TimeoutMs = null };
        var answers = Retry.OnTimeout(() => _frc.Collect(rounds, "TestRfSignal", Request(filter), nodes));
        return answers.FindAll(answer => answer.Responded);
    }

    private Arguments Request(int filter) => new() { ["Channel"] = channel, ["RxFilter"] = filter };
}
