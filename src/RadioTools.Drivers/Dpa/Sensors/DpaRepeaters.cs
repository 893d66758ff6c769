namespace RadioTools.Dpa;

/// <summary>
/// Asks the aggregating repeaters, which answer sensor FRCs in the place of beaming sensors. Only
/// <see cref="Take"/> and <see cref="Levels"/> clear anything there.
/// </summary>
internal sealed class DpaRepeaters(DpaClient client, Job job)
{
    /// <summary>A sensor beams about once a minute, so a level that was taken stands for that long.</summary>
    private const int BeamingPeriodMs = 60000;

    private const int LastIndex = 31;

    /// <summary>A limit for each answer is meant for a unicast, and would cut every round short.</summary>
    private readonly Job _rounds = job with { TimeoutMs = null, Failures = null };

    /// <summary>The sleeping nodes among those that their rows name, and among those that have no route.</summary>
    public List<int> Find(IEnumerable<int> declared, IReadOnlyCollection<int> others)
    {
        var unrouted = job.Method == AskMethod.Unicast ? [] : OrNone(others, Unrouted);
        return Asleep(Silent([.. declared.Union(unrouted)]));
    }

    /// <summary>The nodes that do not listen, and that a repeater has heard.</summary>
    public List<int> Asleep(IReadOnlyCollection<int> nodes) => Silent(Heard(nodes));

    /// <summary>The nodes for which something answers twice, so that no wrong bit passes for a repeater.</summary>
    public List<int> Heard(IReadOnlyCollection<int> nodes) => OrNone(nodes, asked => Lacking(Lacking(asked)));

    /// <summary>The nodes that do not answer a ping, as no repeater does for them.</summary>
    public List<int> Silent(IReadOnlyCollection<int> nodes) => OrNone(nodes, asked =>
        {
            var answers = new DpaFrc(client) { NeedsFirstBitOnly = true }.Collect(_rounds, "Ping", null, asked);
            return [.. answers.Where(answer => answer.Value is not true).Select(answer => answer.Node)];
        });

    /// <summary>Takes one value of each node out of its repeater, round by round.</summary>
    /// <returns>The raw values, of which 0 is nothing new and 1 no such sensor.</returns>
    public IEnumerable<DpaFrcResult> Take(DpaSensorType type, int index, IReadOnlyList<int> nodes)
    {
        foreach (var result in Ask(type.FrcCommand!.Value, type, index, nodes))
        {
            if (type == DpaSensorTypes.Rssi && type.FromFrc(result.Raw, bits: 8) is { } dbm)
            {
                client.BeamLevels[result.Node] = (dbm, client.Link.Now);
            }

            yield return result;
        }
    }

    /// <summary>Takes the levels at which the nodes were heard.</summary>
    public Dictionary<int, double?> Levels(IReadOnlyList<int> nodes) =>
        Take(DpaSensorTypes.Rssi, 0, nodes).ToDictionary(result => result.Node, result => LevelOf(result.Node));

    /// <summary>The level that this port took last, while it can still be that of the node's last packet.</summary>
    public double? LevelOf(int node) =>
        client.BeamLevels.TryGetValue(node, out var level) && client.Link.Now - level.At < BeamingPeriodMs
            ? level.Dbm
            : null;

    /// <summary>A question that cannot be asked, as of a coordinator with no FRC, singles out no node.</summary>
    private List<int> OrNone(IReadOnlyCollection<int> nodes, Func<List<int>, List<int>> ask)
    {
        List<int> found = [];
        if (nodes.Count > 0)
        {
            Job.Succeeds(() => client.Link.TryPrecaution(() => found = ask([.. nodes])));
        }

        return found;
    }

    private List<int> Unrouted(List<int> nodes)
    {
        var unrouted = nodes.Except(client.Discovered(job)).ToList();
        return unrouted.Count == 0 ? [] : [.. unrouted.Intersect(client.Bonded(job))];
    }

    /// <summary>No FRC carries a data block, so a repeater keeps all its values and says that there is none.</summary>
    private List<int> Lacking(List<int> nodes)
    {
        var answers = Ask(DpaSensorTypes.Rssi.FrcCommand!.Value, DpaSensorTypes.DataBlock, LastIndex, nodes);
        return [.. answers.Where(answer => answer.Raw == DpaSensorType.FrcNotImplemented).Select(one => one.Node)];
    }

    /// <summary>A round needs no extra result, whose loss would take the values of the whole round with it.</summary>
    private IEnumerable<DpaFrcResult> Ask(int command, DpaSensorType type, int index, IReadOnlyList<int> nodes)
    {
        byte[] userData = [(byte)DpaPeripheral.Sensor, (byte)type.Code, (byte)index, 0];
        var capacity = DpaFrcRound.CapacityOf(DpaFrcCommands.Bits(command, null), null, hasExtraResult: false);
        return nodes
            .InGroupsOf(capacity)
            .SelectMany(group => new DpaFrc(client).Collect(_rounds, command, userData, null, group));
    }
}
