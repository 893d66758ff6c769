namespace RadioTools.Dpa;

/// <summary>
/// Hears nodes by the low byte of their module ids, which must be what the coordinator lists. That shows that a node
/// is there. It is too little to vouch for the node before a write.
/// </summary>
internal sealed class DpaRollCall(DpaPlanner planner)
{
    private static readonly DpaWork OneRound = new DpaWork(DpaTrip.OsRead).Plus(1);
    private static readonly DpaWork WholeId = new DpaWork(DpaTrip.OsRead).Plus(DpaPoll.ModuleIdPasses);

    private Dictionary<int, string> _listed = [];

    /// <returns>The module id of each node that was heard. Any other has to be asked by unicast.</returns>
    public Dictionary<int, string> Hear(List<int> nodes)
    {
        Job.Succeeds(() => _listed = ListedIds(nodes));

        // Noise can put one bit in the place of a silent node, so a byte of one bit must come twice.
        // Those nodes go first, so that their second reading can share the last round.
        var called = _listed.Keys.Where(node => LowByte(node) != 0).OrderByDescending(HasOneBit).ToList();
        var capacity = planner.Capacity(8);
        var inFullRounds = Math.Max(1, called.Count / capacity) * capacity;
        var first = Answering([.. called.Take(inFullRounds)]);
        var doubtful = first.FindAll(HasOneBit);
        var rest = called.Skip(inFullRounds).Where(node => !HasOneBit(node));
        var last = Answering(planner.Plan(rest.Concat(doubtful), OneRound).ByFrc);

        var heard = new DpaPoll(planner).ModuleIds(planner.Plan(nodes.Except(_listed.Keys), WholeId).ByFrc);
        foreach (var node in first.Except(doubtful).Concat(last))
        {
            heard[node] = _listed[node];
        }

        return heard;
    }

    private Dictionary<int, string> ListedIds(List<int> nodes)
    {
        var tables = new DpaNodeTables(planner.Client, planner.Job);
        return nodes
            .Where(node => tables.ModuleIdOf(node) is not null)
            .ToDictionary(node => node, node => tables.ModuleIdOf(node)!);
    }

    private int LowByte(int node) => DpaFields.ModuleIdBytes(_listed[node])[0];

    private bool HasOneBit(int node) => (LowByte(node) & (LowByte(node) - 1)) == 0;

    private List<int> Answering(List<int> nodes)
    {
        var answers = planner.Collect("MemoryRead", DpaQuestion.OfOsRead(0).UserData, nodes);
        return nodes.FindAll(node => answers.TryGetValue(node, out var raw) && raw == LowByte(node));
    }
}
