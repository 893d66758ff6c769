namespace RadioTools.Dpa;

/// <summary>Takes the values of sleeping nodes out of their repeaters, and keeps each as it arrives.</summary>
/// <param name="rows">What the user says of the nodes, where that is known.</param>
internal sealed class DpaBeamedValues(DpaClient client, Job job, IReadOnlyDictionary<int, DeviceRef> rows)
{
    private const int MostSensors = 32;

    private readonly DpaRepeaters _repeaters = new(client, job);

    /// <summary>The readings that nobody has been given yet. They exist nowhere else.</summary>
    public List<DpaSensorReading> Held { get; } = [];

    /// <summary>They wait for <see cref="Held"/>, since an error can end a pipeline.</summary>
    public List<RadioException> Errors { get; } = [];

    /// <summary>Takes one sensor of each node.</summary>
    public void Take(List<int> nodes, DpaSensorType type, int index)
    {
        var answers = HasFrcForm(type) ? TakeRound(type, index, nodes) : nodes.ToLookup(_ => Answer.NoSuchSensor);
        Errors.AddRange(answers[Answer.NoSuchSensor].Select(node => new DpaSensors(client).Lacks(node, type)));
        Errors.AddRange(answers[Answer.NothingNew].Select(node => NothingNew(node, [type])));
        AddLevels([.. answers[Answer.Value]], isTaken: type == DpaSensorTypes.Rssi);
    }

    /// <summary>Takes the sensors that a node's row names, or else all that it has, and last its level.</summary>
    public void TakeAll(List<int> nodes)
    {
        var named = nodes.ToDictionary(node => node, SensorsOf);
        var unknown = nodes.FindAll(node => named[node].Count == 0);
        if (unknown.Count > 0)
        {
            job.Warn(
                $"{client.Link.Settings.Name}: A repeater does not list the sensors of node {Values.Format(unknown)}, "
                    + "so each quantity is tried. -Quantity, or a row's Sensors, is much quicker."
            );
        }

        var types = named.Values.SelectMany(some => some).Union(unknown.Count > 0 ? DpaSensorTypes.All : []).ToList();
        types.Remove(DpaSensorTypes.Rssi);
        var spent = nodes.ToDictionary(node => node, _ => new List<DpaSensorType>());
        for (var i = 0; i < types.Count; i++)
        {
            job.Report($"Asking the repeaters for {types[i].Quantity}", i, types.Count);
            TakeEach(types[i], named).ForEach(node => spent[node].Add(types[i]));
        }

        Errors.AddRange(spent.Where(pair => pair.Value.Count > 0).Select(pair => NothingNew(pair.Key, pair.Value)));
        TakeRound(DpaSensorTypes.Rssi, 0, nodes);
        AddLevels(nodes, isTaken: true);
    }

    /// <summary>Keeps a value that an FRC for other nodes has taken.</summary>
    public void Keep(int node, DpaSensorType type, long raw) =>
        Held.Add(
            new(node, null, type, type.FromFrc(raw, type.Size * 8))
            {
                Source = "Frc",
                Data = type.DataOfFrc(raw) ?? [],
                Port = client.Link.Port,
                Time = client.Link.Clock.UtcNow.ToLocalTime(),
                IsReadOnce = true,
            }
        );

    /// <param name="isTaken">The levels have just been read as a quantity.</param>
    public void AddLevels(List<int> nodes, bool isTaken)
    {
        var levels = isTaken ? nodes.ToDictionary(node => node, _repeaters.LevelOf) : _repeaters.Levels(nodes);
        foreach (var reading in Held.Where(reading => levels.ContainsKey(reading.Node)))
        {
            reading.Rssi = levels[reading.Node];
        }
    }

    public RadioException Error(RadioErrorId id, int node, string message) =>
        client.Link.Error(id, $"Node {node} sleeps, and {message}").About(new(node) { Sleeps = true });

    private List<DpaSensorType> SensorsOf(int node) =>
        rows.TryGetValue(node, out var row) ? [.. row.Sensors.Select(DpaSensorTypes.Named)] : [];

    private bool HasFrcForm(DpaSensorType type) =>
        type.Size is 1 or 2 || (type.Size == 4 && DpaFeature.FourByteFrc.IsIn(client.Version(job)));

    /// <summary>A node may have several sensors of one quantity.</summary>
    /// <returns>The nodes that have one, and nothing new from it.</returns>
    private List<int> TakeEach(DpaSensorType type, Dictionary<int, List<DpaSensorType>> named)
    {
        var spent = new List<int>();
        var searched = HasFrcForm(type) ? named.Keys.Where(node => named[node].Count == 0).ToList() : [];
        for (var index = 0; index < MostSensors; index++)
        {
            var expected = named.Keys.Where(node => named[node].Count(type.Equals) > index).ToList();
            List<int> asked = [.. expected, .. searched];
            if (asked.Count == 0)
            {
                break;
            }

            var answers = HasFrcForm(type) ? TakeRound(type, index, asked) : asked.ToLookup(_ => Answer.NoSuchSensor);
            var lacking = answers[Answer.NoSuchSensor].Intersect(expected);
            Errors.AddRange(lacking.Select(node => new DpaSensors(client).Lacks(node, type)));
            spent.AddRange(answers[Answer.NothingNew]);
            searched = [.. searched.Intersect(answers[Answer.Value])];
        }

        return spent;
    }

    private ILookup<Answer, int> TakeRound(DpaSensorType type, int index, List<int> nodes)
    {
        Answer Note(DpaFrcResult result)
        {
            if (result.Raw > DpaSensorType.FrcNotImplemented)
            {
                Keep(result.Node, type, result.Raw);
                return Answer.Value;
            }

            return result.Responded ? Answer.NoSuchSensor : Answer.NothingNew;
        }

        return _repeaters.Take(type, index, nodes).ToLookup(Note, result => result.Node);
    }

    private RadioException NothingNew(int node, List<DpaSensorType> types)
    {
        var quantities = Values.Format(types.Select(type => type.Quantity).Distinct());
        const string Remedy = "A value can be read once, by any reader. Try again after its next packet.";
        return Error(RadioErrorId.Timeout, node, $"its repeater holds no new {quantities}. {Remedy}");
    }

    private enum Answer
    {
        NothingNew,
        NoSuchSensor,
        Value,
    }
}
