namespace RadioTools.Dpa;

/// <summary>Restarts nodes, far ones together, and hears each of them again.</summary>
internal sealed class DpaRestarts(DpaClient client, Job job)
{
    private static readonly DpaWork Work = new DpaWork(DpaTrip.Short, DpaTrip.OsRead)
        .Plus(1, bits: 2)
        .Plus(DpaPoll.ModuleIdPasses);

    private readonly DpaPlanner _planner = new(client, job);
    private List<int> _restarted = [];
    private Dictionary<int, string> _heardAgain = [];

    public double EstimateMs(IEnumerable<int> nodes) => _planner.Guess(nodes, Work).Ms;

    public void StartTogether(IEnumerable<int> nodes)
    {
        var request = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.OS, "Restart").Resolve(null);
        var far = _planner.Begin(nodes, Work);
        client.Link.TryPlan(() => _restarted = _planner.Send(request, far));
        _heardAgain = new DpaPoll(_planner).ModuleIds(_restarted);
    }

    /// <summary>Does for one node whatever the FRCs left undone.</summary>
    public void Complete(int node)
    {
        if (!_restarted.Remove(node))
        {
            client.Restart(job, node);
            return;
        }

        var identity = _heardAgain.TryGetValue(node, out var id) ? id : client.ReadOs(job, node).ModuleId;
        SeenRestarts.Note(client.Link.Port, identity);
    }
}
