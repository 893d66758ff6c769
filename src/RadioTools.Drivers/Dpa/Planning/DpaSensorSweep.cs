namespace RadioTools.Dpa;

/// <summary>
/// Reads every sensor of many nodes. A near node, asked alone, shows which sensors to expect. Each is then read by FRC
/// by its quantity and by its place, and again if it moved. A last question shows that a node has no further one.
/// A job that skips verifying reads each sensor once, by its quantity.
/// </summary>
internal sealed class DpaSensorSweep(DpaPoll poll)
{
    private const int MostSensors = 32;
    private const int MostModels = 3;
    private const int AnyType = 0;
    private const int ReadWithTypes = 0x01;

    private readonly DpaPlanner _planner = poll.Planner;
    private readonly DpaClient _client = poll.Planner.Client;
    private readonly DpaSensors _sensors = new(poll.Planner.Client);
    private readonly Dictionary<int, List<DpaSensorReading>> _read = [];
    private readonly Dictionary<int, RadioException> _failed = [];

    private Job Job => _planner.Job;

    public IEnumerable<DpaSensorReading> Read(List<int> nodes)
    {
        bool IsKnown(int node) => _client.Codec.VersionOf(node) is not null || _client.Cache.Versions.ContainsKey(node);
        var knownBefore = Job.SkipsVerify ? [] : nodes.FindAll(IsKnown);

        // Until a node has shown its sensors, two are assumed.
        var far = _planner.Begin(nodes, WorkFor([DpaSensorTypes.Temperature, DpaSensorTypes.Temperature]));
        if (far.Count > 0)
        {
            ReadTogether([.. nodes.Where(DpaAddress.IsNode).Distinct()], knownBefore);
        }

        return Job.Sweep(nodes, DpaAddress.Describe, Take);
    }

    private DpaWork WorkFor(List<DpaSensorType> types)
    {
        var reading = new DpaTrip(4, types.Sum(type => type.Size + 1));
        if (Job.SkipsVerify)
        {
            var once = new DpaWork(reading) { IsSinglePass = true };
            return types.Aggregate(once.Plus(1), (sum, type) => sum.Plus(1, type.Size * 8));
        }

        var work = new DpaWork(DpaTrip.Short, reading) { NeedsVersion = true };
        return types.Aggregate(work.Plus(DpaPoll.ReadPasses), (sum, type) => sum.Plus(2, type.Size * 8));
    }

    private List<DpaSensorReading> Take(int node)
    {
        if (_failed.TryGetValue(node, out var error) && _failed.Remove(node))
        {
            throw error;
        }

        return _read.TryGetValue(node, out var readings) && _read.Remove(node) ? readings : ReadAlone(node);
    }

    private List<DpaSensorReading> ReadAlone(int node) =>
        Job.SkipsVerify ? _sensors.InOneRequest(Job, node) : _sensors.OneByOne(Job, node, null, 0);

    private void ReadTogether(List<int> nodes, List<int> knownBefore)
    {
        var tried = new List<List<DpaSensorType>>();
        var left = _planner.NearestFirst(nodes);

        // A reading by place would take a sleeping node's value and not tell its quantity. Being asked for its version
        // shows that a node listens, and one whose version is known has to show that otherwise.
        var silent = new DpaRepeaters(_client, Job).Silent([.. left.Intersect(knownBefore)]);
        left.RemoveAll(silent.Contains);
        for (var models = 0; models < MostModels && left.Count > 0; models++)
        {
            var types = ReadModel(left[0]);
            left.RemoveAt(0);
            if (types is not null && !tried.Exists(types.SequenceEqual))
            {
                tried.Add(types);
                ReadAlike(_planner.Begin(left, WorkFor(types)), types);
                left.RemoveAll(node => _read.ContainsKey(node) || !DpaFeature.Standards.IsIn(poll.VersionOf(node)));
            }
        }
    }

    /// <returns>The node's sensors; null unless FRC can read them all.</returns>
    private List<DpaSensorType>? ReadModel(int node)
    {
        if (Job.DeviceFailureOf(() => _read[node] = ReadAlone(node)) is { } error)
        {
            _failed[node] = error;
            return null;
        }

        var types = _read[node].ConvertAll(reading => DpaSensorTypes.Of(reading.Type));
        var version = _client.Codec.VersionOf(DpaAddress.Coordinator);
        bool Fits(DpaSensorType type) =>
            DpaSensorTypes.All.Contains(type)
            && (type.Size is 1 or 2 || (type.Size == 4 && DpaFeature.FourByteFrc.IsIn(version)));

        var areStandard = _read[node].TrueForAll(reading => reading.Index is not null);
        return areStandard && types.Count is > 0 and < MostSensors && types.TrueForAll(Fits) ? types : null;
    }

    /// <summary>
    /// Block by block, so that a value's two readings are close in time, and a bad start costs little.
    /// </summary>
    private void ReadAlike(List<int> nodes, List<DpaSensorType> types)
    {
        foreach (var block in nodes.InGroupsOf(2 * _planner.Capacity(16)))
        {
            // In a single pass, the last question comes first and shows that a node listens.
            var listening = Job.SkipsVerify ? WithNoMoreThan(types.Count, block) : WithStandards(block);
            var found = listening.ToDictionary(node => node, _ => new List<DpaSensorReading>());
            for (var place = 0; place < types.Count; place++)
            {
                ReadPlace(found, types, place);
            }

            var complete = Job.SkipsVerify ? [.. found.Keys] : WithNoMoreThan(types.Count, found.Keys);
            complete.ForEach(node => _read[node] = found[node]);
            if (Job.Method == AskMethod.Auto && 3 * complete.Count < block.Length)
            {
                return;
            }
        }
    }

    private List<int> WithStandards(int[] nodes) =>
        [.. poll.Versions(nodes).Where(pair => DpaFeature.Standards.IsIn(pair.Value)).Select(pair => pair.Key)];

    /// <summary>Adds a reading for each node, and drops the nodes that leave a doubt.</summary>
    private void ReadPlace(Dictionary<int, List<DpaSensorReading>> found, List<DpaSensorType> types, int place)
    {
        var type = types[place];
        Dictionary<int, long> Ask(int code, int index, IReadOnlyCollection<int> nodes) =>
            _planner.Collect(
                type.FrcCommand!.Value,
                [(byte)DpaPeripheral.Sensor, (byte)code, (byte)index, 0],
                nodes,
                responseTimeMs: null
            );

        Dictionary<int, long> AskByQuantity(List<int> nodes) =>
            Ask(type.Code, types.Take(place).Count(type.Equals), nodes);

        var byQuantity = AskByQuantity([.. found.Keys]);
        var valid = byQuantity.Keys.Where(node => type.DataOfFrc(byQuantity[node]) is not null).ToList();
        if (Job.SkipsVerify)
        {
            Add(found, type, place, valid.ToDictionary(node => node, node => byQuantity[node]));
            return;
        }

        var readings = Ask(AnyType, place, valid)
            .ToDictionary(
                byPlace => byPlace.Key,
                byPlace => DpaLiveReadings.OfSensor(type).Add(byQuantity[byPlace.Key]).Add(byPlace.Value)
            );

        // Further readings go by quantity, so that another sensor in this place cannot decide the value.
        var oneMore = new DpaWork([DpaTrip.Enumeration, .. WorkFor(types).Trips]).Plus(1, type.Size * 8);
        Add(found, type, place, DpaLiveReadings.Settle(_planner, oneMore, readings, AskByQuantity));
    }

    private void Add(
        Dictionary<int, List<DpaSensorReading>> found,
        DpaSensorType type,
        int place,
        Dictionary<int, long> settled
    )
    {
        foreach (var node in found.Keys.ToList())
        {
            if (!settled.TryGetValue(node, out var frc))
            {
                found.Remove(node);
                continue;
            }

            var data = type.DataOfFrc(frc)!;
            var reading = new DpaSensorReading(node, place, type, type.Decode(data))
            {
                Data = data,
                Port = _client.Link.Port,
                Time = _client.Link.Clock.UtcNow.ToLocalTime(),
                IsUnverified = Job.SkipsVerify,
            };
            found[node].Add(reading);
        }
    }

    /// <summary>
    /// Asks for all further sensors. An empty response leaves the request's first byte, which is no type.
    /// </summary>
    private List<int> WithNoMoreThan(int count, IReadOnlyCollection<int> nodes)
    {
        // Sensor indexes have no gaps, so the next index alone decides. The further bits only keep the request's
        // first byte from being a sensor type's code.
        var further = Enumerable.Range(count, MostSensors - count).ToBitmap(4);
        if (Array.Exists(DpaSensorTypes.All, type => type.Code == further[0]))
        {
            further[0] = (byte)(1 << count);
        }

        var isTelling = !Array.Exists(DpaSensorTypes.All, type => type.Code == further[0]);
        DpaQuestion question = new(DpaPeripheral.Sensor, ReadWithTypes, 0)
        {
            Data = further,
            ResponseTimeMs = null,
            IsReadOnce = Job.SkipsVerify,
            IsNeverZero = Job.SkipsVerify && isTelling && further[0] != 0,
        };
        var firsts = poll.Read(question, nodes);
        return [.. firsts.Keys.Where(node => firsts[node] == 0 || (isTelling && firsts[node] == further[0]))];
    }
}
