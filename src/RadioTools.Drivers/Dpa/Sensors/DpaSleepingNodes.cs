namespace RadioTools.Dpa;

/// <summary>
/// Joins the readings of sleeping nodes with those of the others, for one call. A value that was taken from a
/// repeater is given out whatever else fails.
/// </summary>
internal sealed class DpaSleepingNodes(
    DpaClient client,
    Job job,
    List<int> nodes,
    IReadOnlyDictionary<int, DeviceRef> rows
)
{
    private readonly DpaRepeaters _repeaters = new(client, job);
    private readonly DpaBeamedValues _values = new(client, job, rows);
    private List<int>? _asleep;

    /// <summary>The sleepers that have a route and no row, each with the level at which it was heard.</summary>
    private Dictionary<int, double?>? _routed;

    /// <summary>By node, what an FRC gave once and no reading confirmed. It may be a repeater's only copy.</summary>
    public Dictionary<int, List<long>> Unconfirmed { get; } = [];

    public IReadOnlyList<DpaSensorReading> Undelivered => _values.Held;

    /// <summary>A single node with no row is quicker to ask alone first.</summary>
    private List<int> Asleep =>
        _asleep ??= _repeaters.Find(nodes.Where(IsDeclared), nodes.Count > 1 ? nodes.FindAll(DpaAddress.IsNode) : []);

    private bool MustHoldErrors => _values.Held.Count > 0 || Unconfirmed.Count > 0;

    /// <summary>A sleeper was seen, or a value was gone when read again. Other networks are spared a round.</summary>
    private bool MayHaveSleepers =>
        Asleep.Count > 0
        || !client.BeamLevels.IsEmpty
        || Unconfirmed.Values.Any(raws => raws is [> DpaSensorType.FrcNotImplemented]);

    /// <param name="readOthers">Reads the nodes that listen. It fills <see cref="Unconfirmed"/>.</param>
    public IEnumerable<DpaSensorReading> Read(
        DpaSensorChoice choice,
        Func<Job, List<int>, IEnumerable<DpaSensorReading>> readOthers
    )
    {
        var others = nodes.FindAll(node => !Asleep.Contains(node));
        var watched = job with { Failures = error => Failed(error, choice) };
        return Merge(choice, others.Count == 0 && Asleep.Count > 0 ? [] : readOthers(watched, others));
    }

    /// <summary>One wrong bit can fill a silent node's place, but not with this value.</summary>
    private static bool IsBeyondNoise(long raw) => (raw & (raw - 1)) != 0;

    private bool IsDeclared(int node) => DpaAddress.IsNode(node) && rows.TryGetValue(node, out var row) && row.Sleeps;

    private IEnumerable<DpaSensorReading> Merge(DpaSensorChoice choice, IEnumerable<DpaSensorReading> others)
    {
        using var source = others.GetEnumerator();
        Keep(() => Take([.. Asleep], choice));
        var hasMore = true;
        while (hasMore)
        {
            hasMore = false;
            Keep(() => hasMore = source.MoveNext());
            var place = hasMore ? nodes.IndexOf(source.Current.Node) : nodes.Count;
            foreach (var reading in HeldBefore(place))
            {
                _values.Held.Remove(reading);
                yield return reading;
            }

            if (!MustHoldErrors || !hasMore)
            {
                ReportErrors();
            }

            if (hasMore)
            {
                Unconfirmed.Remove(source.Current.Node);
                yield return Marked(source.Current);
            }
        }

        Unconfirmed.Clear();
    }

    /// <summary>A value that one FRC gave and nothing doubted may be a repeater's, which only a ping shows.</summary>
    private DpaSensorReading Marked(DpaSensorReading reading)
    {
        if (reading.Source != "Frc" || job.Method != AskMethod.Auto || job.SkipsVerify)
        {
            return reading;
        }

        _routed ??= MayHaveSleepers ? FindRouted() : null;
        if (_routed is not null && _routed.TryGetValue(reading.Node, out var level))
        {
            reading.IsReadOnce = true;
            reading.Rssi = reading.Type == DpaSensorTypes.Rssi.Code ? reading.Value : level;
        }

        return reading;
    }

    /// <summary>The values are taken already, so even a lost port is told only after them.</summary>
    private Dictionary<int, double?> FindRouted()
    {
        Dictionary<int, double?> levels = [];
        void Find()
        {
            var heard = _repeaters.Heard(_repeaters.Silent([.. nodes.Where(DpaAddress.IsNode).Except(Asleep)]));
            levels = heard.ToDictionary(node => node, _repeaters.LevelOf);
            client.Link.TryPrecaution(() => levels = _repeaters.Levels(heard));
        }

        if (Job.ErrorOf(Find) is { } error)
        {
            _values.Errors.Add(error);
        }

        return levels;
    }

    private List<DpaSensorReading> HeldBefore(int place) =>
        [.. _values.Held.Where(one => nodes.IndexOf(one.Node) < place).OrderBy(one => nodes.IndexOf(one.Node))];

    /// <summary>Even a lost port is told only after the values that were taken before it.</summary>
    private void Keep(Action step)
    {
        try
        {
            step();
        }
        catch (RadioException error) when (_values.Held.Count > 0 || error.IsDeviceFailure)
        {
            _values.Errors.Add(error);
        }
    }

    private void ReportErrors()
    {
        List<RadioException> errors = [.. _values.Errors];
        _values.Errors.Clear();
        errors.ForEach(error => job.Attempt(() => throw error));
    }

    private void Take(List<int> asleep, DpaSensorChoice choice)
    {
        if (asleep.Count == 0)
        {
            return;
        }

        if (choice.Type is { } type)
        {
            _values.Take(asleep, type, choice.Index);
        }
        else if (choice.IsByPlace)
        {
            const string Cause = "its repeater does not tell which sensor is at an index. Choose with -Quantity.";
            _values.Errors.AddRange(asleep.Select(node => _values.Error(RadioErrorId.Unsupported, node, Cause)));
        }
        else
        {
            _values.TakeAll(asleep);
        }
    }

    private void Failed(RadioException error, DpaSensorChoice choice)
    {
        if (error.Device is { IsNode: true, Node: { } node })
        {
            var taken = Unconfirmed.TryGetValue(node, out var raws) ? raws : [];
            Unconfirmed.Remove(node);
            if (error.ErrorId == RadioErrorId.Timeout && TryRecover(node, taken, choice))
            {
                return;
            }

            const string Unheard = "no repeater holds a packet of it. Check its battery, and that one is in reach.";
            var isUnheard = error.ErrorId == RadioErrorId.Timeout && IsDeclared(node) && !error.WasInterrupted;
            error = isUnheard ? _values.Error(RadioErrorId.Timeout, node, Unheard) : error;
        }

        _values.Errors.Add(error);
        if (!MustHoldErrors)
        {
            ReportErrors();
        }
    }

    /// <summary>A silent node may sleep although nothing showed that beforehand.</summary>
    private bool TryRecover(int node, List<long> taken, DpaSensorChoice choice)
    {
        var values = taken.FindAll(raw => raw > DpaSensorType.FrcNotImplemented);
        if (values.Count > 0 && (values.Exists(IsBeyondNoise) || _repeaters.Heard([node]).Count > 0))
        {
            values.Distinct().ToList().ForEach(raw => _values.Keep(node, choice.Type!, raw));
            Job.Succeeds(() => client.Link.TryPrecaution(() => _values.AddLevels([node], isTaken: false)));
            return true;
        }

        var isWorthAsking = IsDeclared(node) || (nodes.Count == 1 && job.Method != AskMethod.Unicast);
        if (!isWorthAsking || _repeaters.Asleep([node]).Count == 0)
        {
            return false;
        }

        Asleep.Add(node);
        Keep(() => Take([node], choice));
        return true;
    }
}

/// <summary>Which of a node's standard sensors are meant.</summary>
/// <param name="Type">Null is all of them.</param>
/// <param name="IsByPlace">With no type, only the one at the index is meant.</param>
internal sealed record DpaSensorChoice(DpaSensorType? Type, int Index, bool IsByPlace);
