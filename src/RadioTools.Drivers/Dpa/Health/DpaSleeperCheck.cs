namespace RadioTools.Dpa;

/// <summary>Judges sleeping nodes by what their repeaters hold. It takes the level, and no other value.</summary>
internal sealed class DpaSleeperCheck(DpaClient client, Job job)
{
    public const string Unheard =
        "It sleeps, and no repeater holds a packet of it. Check its battery, and that a repeater is in its reach.";

    private const string NoLevel =
        "Its repeater holds no new level, so it is not known when it was heard. Another reader may have taken that; "
        + "check it again after its next packet.";

    private readonly DpaRepeaters _repeaters = new(client, job);
    private readonly HashSet<int> _asked = [];
    private readonly Dictionary<int, double?> _levels = [];

    private DpaNodeTables Tables => field ??= new(client, job);

    /// <summary>Asks for each node once, and for these together.</summary>
    public void Ask(IEnumerable<int> nodes)
    {
        var asleep = _repeaters.Asleep([.. nodes.Where(_asked.Add)]);
        Job.Succeeds(() => _repeaters.Levels(asleep));
        asleep.ForEach(node => _levels[node] = _repeaters.LevelOf(node));
    }

    public bool IsAsleep(int node) => _levels.ContainsKey(node);

    public void Note(HealthFacts facts, int node)
    {
        facts.IsAsleep = true;
        facts.Identity = Job.OrDefault(() => Tables.ModuleIdOf(node));
        facts.Signal = DpaSignalAndSupply.Signal(_levels[node]);
        if (facts.Signal is null)
        {
            facts.Gaps.Add(NoLevel);
        }
    }
}
