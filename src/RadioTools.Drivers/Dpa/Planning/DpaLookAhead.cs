namespace RadioTools.Dpa;

/// <summary>
/// For a check that gets its nodes one at a time, and cannot know how many will come. Once so many have come that FRC
/// would have been quicker, it reads all the others together.
/// </summary>
/// <param name="sweep">Reads the nodes by FRC. It leaves out those that it is not sure of.</param>
internal sealed class DpaLookAhead<T>(
    DpaClient client,
    DpaWork work,
    Func<DpaPoll, List<int>, Dictionary<int, T>> sweep
)
{
    private readonly HashSet<int> _askedAlone = [];
    private Dictionary<int, T>? _swept;

    public T Read(Job job, int node, Func<T> askAlone)
    {
        var planner = new DpaPlanner(client, job);
        if (_swept is null && planner.Guess(_askedAlone, work).ByFrc.Count > 1)
        {
            _swept = [];
            Job.Succeeds(() => client.Link.TryPrecaution(() => SweepTheRest(planner)));
        }

        if (_swept is not null && _swept.TryGetValue(node, out var value))
        {
            return value;
        }

        _askedAlone.Add(node);
        return askAlone();
    }

    private void SweepTheRest(DpaPlanner planner)
    {
        var rest = client.Bonded(planner.Job).Except(_askedAlone);
        _swept = sweep(new(planner), planner.Plan(rest, work).ByFrc);
    }
}
