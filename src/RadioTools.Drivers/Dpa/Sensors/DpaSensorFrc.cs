namespace RadioTools.Dpa;

/// <summary>
/// Reads one quantity from many nodes by FRC. A value that stands out needs a second reading, as every value does
/// with -Method Frc. A node that is silent or leaves a doubt is asked alone.
/// </summary>
/// <param name="type">Null reads the on-board thermometers.</param>
/// <param name="unconfirmed">Gets the readings that left a doubt, since a repeater gives a value only once.</param>
internal sealed class DpaSensorFrc(
    DpaPlanner planner,
    DpaSensorType? type,
    int index,
    Dictionary<int, List<long>> unconfirmed
)
{
    private const int TimeNotTold = 0xFF;

    private readonly DpaClient _client = planner.Client;
    private readonly DpaSensors _sensors = new(planner.Client);
    private readonly Dictionary<int, (long Raw, DateTime Time)> _settled = [];

    private readonly byte[] _userData = type is null
        ? [0, 0]
        : [(byte)DpaPeripheral.Sensor, (byte)type.Code, (byte)index, 0];

    private Job Job => planner.Job;

    private int Bits => 8 * (type?.Size ?? 1);

    private DpaFrcCommand Command =>
        field ??= type is null
            ? DpaFrc.Prepare("Temperature", _userData, null).Command
            : DpaFrcCommands.Numbered(type.FrcCommand!.Value, _userData, null);

    private DateTime Now => _client.Link.Clock.UtcNow.ToLocalTime();

    private bool DoubtsAll => Job.Method == AskMethod.Frc && !Job.SkipsVerify;

    private int Passes => DoubtsAll ? DpaPoll.ReadPasses : 1;

    public IEnumerable<DpaSensorReading> Read(List<int> chosen)
    {
        List<int> nodes = [.. chosen.Select(DpaAddress.CheckNode).Distinct().OrderBy(node => node)];
        new DpaFrc(_client).CheckSupport(_client.Device(Job, DpaAddress.Coordinator), Command, _userData);
        planner.Begin(nodes, Work(nodes, Passes));

        List<int> bonded = [];
        void ReadTwice()
        {
            bonded = _client.Bonded(Job);
            ReadSilent(ReadTogether([.. nodes.Intersect(bonded)], responseTimeMs: null));
        }

        if (!_client.Link.TryPlan(ReadTwice))
        {
            return ReadOnce(nodes);
        }

        return Job.Sweep(nodes, DpaAddress.Describe, node => bonded.Contains(node) ? Take(node) : throw NoAnswer(node));
    }

    /// <summary>The plain plan: one round for each node, and no second reading.</summary>
    private IEnumerable<DpaSensorReading> ReadOnce(List<int> nodes)
    {
        foreach (var result in new DpaFrc(_client).Collect(Job, Command.Name, _userData, null, nodes))
        {
            if (!result.Responded)
            {
                Job.Fail(NoAnswer(result.Node));
            }
            else if (type is not null && result.Raw == DpaSensorType.FrcNotImplemented)
            {
                Job.Fail(_sensors.Lacks(result.Node, type));
            }
            else
            {
                yield return Reading(result.Node, result.Raw, Now);
            }
        }
    }

    /// <summary>A standard's unicast first needs the node's enumeration and its list of sensors.</summary>
    private DpaWork Work(List<int> nodes, int passes)
    {
        var isKnown = type is null || nodes.TrueForAll(_client.Codec.SensorTypes.ContainsKey);
        DpaTrip[] trips = isKnown ? [DpaTrip.Short] : [DpaTrip.Enumeration, DpaTrip.Short, DpaTrip.Short];
        return new DpaWork(trips).Plus(passes, Bits);
    }

    private List<int> Doubted(Dictionary<int, long> firsts) => DoubtsAll ? [.. firsts.Keys] : Unexpected(firsts);

    /// <summary>Block by block, so that a value's readings are close in time.</summary>
    /// <returns>The nodes from which nothing came.</returns>
    private List<int> ReadTogether(List<int> nodes, int? responseTimeMs)
    {
        Dictionary<int, long> Ask(List<int> asked) => planner.Collect(Command.Name, _userData, asked, responseTimeMs);

        var silent = new List<int>();
        foreach (var block in nodes.InGroupsOf(2 * planner.Capacity(Bits)))
        {
            var firsts = Ask([.. block]);
            silent.AddRange(block.Except(firsts.Keys));
            var doubted = Job.SkipsVerify ? [] : Doubted(firsts);
            foreach (var node in firsts.Keys.Except(doubted))
            {
                _settled[node] = (firsts[node], Now);
            }

            var readings = doubted.ToDictionary(node => node, node => DpaLiveReadings.OfSensor(type).Add(firsts[node]));
            foreach (var second in Ask([.. readings.Keys]))
            {
                readings[second.Key].Add(second.Value);
            }

            foreach (var value in DpaLiveReadings.Settle(planner, Work([.. block], 1), readings, Ask))
            {
                _settled[value.Key] = (value.Value, Now);
            }

            foreach (var node in firsts.Keys.Where(NeedsAskingAlone))
            {
                unconfirmed[node] = readings.TryGetValue(node, out var several) ? [.. several.Raws] : [firsts[node]];
            }
        }

        return silent;
    }

    private bool NeedsAskingAlone(int node) =>
        !_settled.TryGetValue(node, out var value) || value.Raw < DpaSensorType.FrcReserved;

    /// <summary>The nodes whose value lies far outside the middle half of all, by Tukey's outer fences.</summary>
    private List<int> Unexpected(Dictionary<int, long> raws)
    {
        const int fence = 3;
        var sorted = raws
            .Values.Where(raw => type is null || raw >= DpaSensorType.FrcReserved)
            .OrderBy(raw => raw)
            .ToList();
        if (sorted.Count == 0)
        {
            return [.. raws.Keys];
        }

        var lower = sorted[sorted.Count / 4];
        var upper = sorted[sorted.Count * 3 / 4];
        var margin = (fence * (upper - lower)) + DpaLiveReadings.OfSensor(type).Drift;
        bool StandsOut(long raw) => sorted.Contains(raw) && (raw < lower - margin || raw > upper + margin);
        return [.. raws.Keys.Where(node => StandsOut(raws[node]))];
    }

    /// <summary>A handler that overruns the FRC's response time stays silent. The thermometer is in time.</summary>
    private void ReadSilent(List<int> silent)
    {
        var nodes = planner.Plan(silent, Work(silent, Passes).Plus(type is null ? 0 : 1)).ByFrc;
        if (type is null)
        {
            ReadTogether(nodes, responseTimeMs: null);
            return;
        }

        var times = planner.Collect("ResponseTime", [(byte)type.FrcCommand!.Value, 0], nodes, responseTimeMs: null);
        var told = times.Where(time => time.Value != TimeNotTold).ToList();
        if (told.Count > 0)
        {
            var longest = told.Max(time => (int)time.Value & DpaTiming.FrcResponseTimeBits);
            ReadTogether(told.ConvertAll(time => time.Key), DpaTiming.FrcResponseTimeMs(longest, _client.Version(Job)));
        }
    }

    private List<DpaSensorReading> Take(int node)
    {
        if (!_settled.TryGetValue(node, out var value))
        {
            return AskAlone(node) ?? throw NoAnswer(node);
        }

        // The other reserved values do not tell an error from a value out of the FRC's range.
        // An index may also be a place among all the node's sensors, which only its list of them tells.
        return value.Raw switch
        {
            DpaSensorType.FrcNotImplemented when type is not null && index == 0 => throw _sensors.Lacks(node, type),
            DpaSensorType.FrcNotImplemented when type is not null => AskAlone(node) ?? throw _sensors.Lacks(node, type),
            < DpaSensorType.FrcReserved when type is not null && AskAlone(node) is { } readings => readings,
            _ => [Reading(node, value.Raw, value.Time)],
        };
    }

    /// <returns>Null where that is not available, so that the FRC's word stands.</returns>
    private List<DpaSensorReading>? AskAlone(int node)
    {
        List<DpaSensorReading>? readings = null;
        void Ask() => readings = _sensors.Alone(Job, node, type, index, type is null);
        return Job.IsAnswered(() => _client.Link.TryPrecaution(Ask)) ? readings : throw NoAnswer(node);
    }

    private DpaSensorReading Reading(int node, long raw, DateTime time)
    {
        var (value, _) = Command.Decode(raw, _userData, _client.Codec.VersionOf(DpaAddress.Coordinator));
        return new(node, null, type ?? DpaSensorTypes.Temperature, value as double?)
        {
            Source = "Frc",

            // Only its bytes tell what a binary input watches.
            Data = type == DpaSensorTypes.BinaryInput ? type.DataOfFrc(raw) ?? [] : [],
            Port = _client.Link.Port,
            Time = time,
            IsUnverified = Job.SkipsVerify,
        };
    }

    private RadioException NoAnswer(int node)
    {
        var result = new DpaFrcResult
        {
            Node = node,
            Command = Command.Name,
            Port = _client.Link.Port,
        };
        var message = $"Node {node} did not answer. Check that it is bonded, has power and is in reach.";
        return _client.Link.Error(RadioErrorId.Timeout, message, result).About(new(node));
    }
}
