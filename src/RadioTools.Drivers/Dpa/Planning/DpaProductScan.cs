namespace RadioTools.Dpa;

/// <summary>
/// Reads the nodes' HWPIDs and HWPID versions by FRC. A node that it leaves out has to be asked alone.
/// </summary>
internal sealed class DpaProductScan(DpaPoll poll)
{
    public const int HwpidAt = 7;
    public const int VersionAt = 9;

    /// <summary>From here on a node's second bit is in the extra result, which another client can overwrite.</summary>
    public const int FirstInExtraResult = 184;

    /// <summary>The acknowledgement of a node that has the request's HWPID. Any other differs in both bits.</summary>
    private const int Match = 1;

    /// <summary>
    /// After so many samples that were silent or the only one of their kind, reading bytes is quicker.
    /// </summary>
    private const int MostMisses = 3;

    private static readonly DpaWork OneRound = new DpaWork(DpaTrip.Short).Plus(1, bits: 2);

    private readonly DpaPlanner _planner = poll.Planner;

    /// <summary>Every response has the HWPID in its header, and this one is short and needs no handler.</summary>
    public static int AskAlone(DpaClient client, Job job, int node) =>
        client.Send(job, DpaDraft.Create(node, DpaPeripheral.OS, DpaCommands.Information)).Hwpid;

    public Dictionary<int, int> Hwpids(IReadOnlyCollection<int> nodes)
    {
        var found = ByAcknowledgement(nodes);
        var rest = nodes.Except(found.Keys).ToList();
        var worthReading = found.Count == 0 ? rest : _planner.Plan(rest, new DpaWork(DpaTrip.Short).Plus(3)).ByFrc;
        foreach (var pair in Words(HwpidAt, worthReading))
        {
            found[pair.Key] = pair.Value;
        }

        return found;
    }

    public Dictionary<int, int> Versions(IReadOnlyCollection<int> nodes) => Words(VersionAt, nodes);

    /// <summary>
    /// One node tells its HWPID, and one round of two bits tells who else has it, in a network of any size.
    /// </summary>
    public Dictionary<int, int> ByAcknowledgement(IReadOnlyCollection<int> nodes)
    {
        var found = new Dictionary<int, int>();
        _planner.Client.Link.TryPrecaution(() => Sort(nodes, found));
        return found;
    }

    private void Sort(IReadOnlyCollection<int> nodes, Dictionary<int, int> found)
    {
        var isShared = _planner.Client.Link.Transport.IsShared;
        var left = nodes.Where(node => !isShared || node < FirstInExtraResult).ToList();
        for (var misses = 0; misses < MostMisses && _planner.Plan(left, OneRound).ByFrc.Count > 1; )
        {
            var sample = _planner.NearestFirst(left)[0];
            left.Remove(sample);
            var hwpid = Job.OrDefault<int?>(() => AskAlone(_planner.Client, _planner.Job, sample));
            var alike = hwpid is null or DpaMessage.AnyHwpid ? [] : Having(hwpid.Value, left);
            misses += alike.Count == 0 ? 1 : 0;
            left.RemoveAll(alike.Contains);
            if (hwpid is not null)
            {
                alike.Add(sample);
                alike.ForEach(node => found[node] = hwpid.Value);
            }
        }
    }

    private List<int> Having(int hwpid, List<int> nodes)
    {
        var harmless = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.Node, "Read", hwpid: hwpid);
        var answers = _planner.Collect("AcknowledgedBroadcastBits", DpaBatch.Entry(harmless.Resolve(null)), nodes);
        return [.. answers.Keys.Where(node => answers[node] == Match)];
    }

    private Dictionary<int, int> Words(int offset, IReadOnlyCollection<int> nodes)
    {
        var low = poll.Read(DpaQuestion.OfEnumeration(offset) with { IsLikelyUniform = true }, nodes);
        var high = poll.Read(DpaQuestion.OfEnumeration(offset + 1) with { IsLikelyUniform = true }, low.Keys);
        return high.ToDictionary(pair => pair.Key, pair => low[pair.Key] | (pair.Value << 8));
    }
}
