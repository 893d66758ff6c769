namespace RadioTools.Dpa;

/// <summary>A device that took a request to restart, and was not listened for afterwards.</summary>
public sealed class DpaRestartResult : RadioResult
{
    internal DpaRestartResult(int node) => Node = node;

    public int Node { get; }

    public string Status { get; } = Statuses.Unverified;
}

/// <summary>Restarts nodes, far ones together, and hears each of them again unless the job skips that.</summary>
internal sealed class DpaRestarts(DpaClient client, Job job)
{
    private static readonly DpaWork Unheard = new DpaWork(DpaTrip.Short).Plus(1, bits: 2);
    private static readonly DpaWork BeforeHearing = Unheard with { Trips = [DpaTrip.Short, DpaTrip.OsRead] };
    private static readonly DpaWork WithRollCall = BeforeHearing.Plus(1);
    private static readonly DpaWork WithWholeIds = BeforeHearing.Plus(DpaPoll.ModuleIdPasses);

    private readonly Dictionary<int, RadioException> _failures = [];
    private List<int> _restarted = [];
    private Dictionary<int, string> _heardAgain = [];

    public static DpaRequest Request =>
        DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.OS, "Restart").Resolve(null);

    private DpaWork Work
    {
        get
        {
            var listsIds = DpaFeature.FullNodeTables.IsIn(client.Codec.VersionOf(DpaAddress.Coordinator));
            var heard = listsIds ? WithRollCall : WithWholeIds;
            return job.SkipsVerify ? Unheard : heard;
        }
    }

    public double EstimateMs(IEnumerable<int> nodes) => new DpaPlanner(client, job).Guess(nodes, Work).Ms;

    public void StartTogether(IReadOnlyList<int> nodes)
    {
        if (!client.Link.TryPlan(() => StartAndCallRoll(nodes)))
        {
            StartAndReadIds(nodes);
        }
    }

    /// <summary>Does for one node whatever the FRCs left undone.</summary>
    public void Complete(int node)
    {
        var hasRestarted = _restarted.Remove(node);
        if (!hasRestarted)
        {
            client.RequestRestart(job, node);
        }
        else if (_failures.TryGetValue(node, out var failure))
        {
            throw failure;
        }

        if (!job.SkipsVerify)
        {
            var identity =
                hasRestarted && _heardAgain.TryGetValue(node, out var id) ? id : client.ReadOs(job, node).ModuleId;
            SeenRestarts.Note(client.Link.Port, identity);
        }
    }

    private void StartAndCallRoll(IReadOnlyList<int> nodes)
    {
        // The first plan may learn the coordinator's version, on which the work depends.
        var planner = new DpaPlanner(client, job) { NeedsEveryRound = true };
        planner.Plan(nodes, Work);
        _restarted = planner.Send(Request, planner.Begin(nodes, Work));
        if (job.SkipsVerify || _restarted.Count == 0)
        {
            return;
        }

        _heardAgain = new DpaRollCall(planner).Hear(_restarted);
        foreach (var node in _restarted.Except(_heardAgain.Keys).ToList())
        {
            job.Report($"Listening for node {node}");
            if (Job.DeviceFailureOf(() => _heardAgain[node] = client.ReadOs(job, node).ModuleId) is { } failure)
            {
                _failures[node] = failure;
            }
        }
    }

    /// <summary>The plan for a trace that lacks the roll call.</summary>
    private void StartAndReadIds(IReadOnlyList<int> nodes)
    {
        _restarted = [];
        _failures.Clear();
        var planner = new DpaPlanner(client, job);
        var far = planner.Begin(nodes, WithWholeIds);
        client.Link.TryPlan(() => _restarted = planner.Send(Request, far));
        _heardAgain = new DpaPoll(planner).ModuleIds(_restarted);
    }
}
