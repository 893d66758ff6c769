namespace RadioTools.Dpa;

/// <summary>Reads standard sensors and on-board thermometers, node by node or by FRC.</summary>
internal sealed class DpaSensors(DpaClient client)
{
    private static readonly int[] EveryIndex = [.. Enumerable.Range(0, 32)];

    private DpaSleepingNodes? _sleeping;

    /// <summary>What the user says of the nodes: whether they sleep, and what they beam.</summary>
    public IReadOnlyDictionary<int, DeviceRef> Rows { get; init; } = new Dictionary<int, DeviceRef>();

    /// <summary>With no type, the index still picks one sensor of each node.</summary>
    public bool PicksByPlace { get; init; }

    /// <summary>After a stop, the values that were taken from a repeater and not given out.</summary>
    public IReadOnlyList<DpaSensorReading> Undelivered => _sleeping?.Undelivered ?? [];

    /// <summary>Further calls are for other quantities of the same nodes.</summary>
    /// <param name="type">Null reads all that a node has.</param>
    /// <param name="index">Which of a node's sensors of that type.</param>
    /// <param name="method">Auto, Frc or Unicast.</param>
    public IEnumerable<DpaSensorReading> Read(
        Job job,
        IReadOnlyList<int>? chosen,
        DpaSensorType? type,
        int index,
        bool onBoard,
        string method
    )
    {
        var nodes = chosen?.Select(DpaAddress.CheckDevice).ToList() ?? client.Bonded(job);
        var planned = job with { Method = (AskMethod)Enum.Parse(typeof(AskMethod), method) };
        var hasNoFrcForm = type is { FrcCommand: null } && !onBoard;
        if (planned.Method == AskMethod.Frc && (hasNoFrcForm || nodes.Exists(DpaAddress.IsLocal)))
        {
            throw RadioException.Argument("An FRC reads neither the coordinator nor a data block. Use -Method Auto.");
        }

        if (onBoard)
        {
            return ReadOne(planned, nodes, null, index);
        }

        var choice = new DpaSensorChoice(type, index, PicksByPlace);
        _sleeping ??= new(client, planned, nodes, Rows);
        return _sleeping.Read(choice, (watched, awake) =>
            type is null ? ReadAll(watched, awake, index) : ReadOne(watched, awake, type, index)
        );
    }

    private IEnumerable<DpaSensorReading> ReadAll(Job job, List<int> nodes, int index)
    {
        // A single pass does not show which sensor is in which place.
        var planner = new DpaPlanner(client, PicksByPlace ? job with { SkipsVerify = false } : job);
        var readings = new DpaSensorSweep(new(planner) { SharesVersions = true }).Read(nodes);
        return PicksByPlace ? DpaSensorIndex.Select(client, job, readings, index) : readings;
    }

    /// <param name="type">Null reads the on-board thermometers.</param>
    private IEnumerable<DpaSensorReading> ReadOne(Job job, List<int> nodes, DpaSensorType? type, int index)
    {
        var onBoard = type is null;
        var fitsFrc = type is not { FrcCommand: null } && !nodes.Exists(DpaAddress.IsLocal);
        var mayChoose = job.Method == AskMethod.Auto && fitsFrc && nodes.Count > 1;
        if (job.Method == AskMethod.Frc || (mayChoose && IsFrcQuicker(job, nodes, type, onBoard)))
        {
            var unconfirmed = onBoard ? [] : _sleeping!.Unconfirmed;
            return new DpaSensorFrc(new(client, job) { NeedsEveryRound = true }, type, index, unconfirmed).Read(nodes);
        }

        return job.Sweep(nodes, DpaAddress.Describe, node => Alone(job, node, type, index, onBoard));
    }

    public List<DpaSensorReading> Alone(Job job, int node, DpaSensorType? type, int index, bool onBoard) =>
        onBoard ? [Thermometer(job, node)] : OneByOne(job, node, type, index);

    /// <summary>
    /// All of the nodes or none, since the two ways give readings of different detail. Scripts and traces rely on where
    /// this choice falls.
    /// </summary>
    private bool IsFrcQuicker(Job job, List<int> nodes, DpaSensorType? type, bool onBoard)
    {
        var coordinator = client.Device(job, DpaAddress.Coordinator);
        if (!onBoard && !DpaFeature.FourByteFrc.IsIn(coordinator.Version))
        {
            return false;
        }

        var (bonded, isLowPower) = (client.Bonded(job), coordinator.RfMode != "STD");
        var perRound = (DpaFrcRound.BufferSize / (onBoard ? 1 : type!.Size)) - 1;
        var frcMs =
            ((nodes.Count + perRound - 1) / perRound)
            * DpaTiming.FrcFloorMs(bonded.Count, bonded.Count, isLowPower, 40);

        // A route has about as many hops as the node's rank, and a standard's request needs the node's version first.
        var unicastMs = nodes.Sum(node =>
            (onBoard || client.Codec.Device(node) is not null ? 2 : 4)
            * (bonded.Count(other => other <= node) + 1)
            * (isLowPower ? 80 : 40)
        );
        return frcMs < unicastMs;
    }

    /// <summary>Asks for every index at once, since a node skips those that it lacks. That spares listing them first.</summary>
    public List<DpaSensorReading> InOneRequest(Job job, int node)
    {
        const int readWithTypes = 0x01;
        const int largestSensor = 5;
        var draft = DpaDraft.Create(node, DpaPeripheral.Sensor, readWithTypes, EveryIndex.ToBitmap(4));
        DpaMessage? reply = null;
        if (DpaAddress.IsNode(node) && DpaFeature.Standards.IsIn(client.Codec.VersionOf(node)))
        {
            Job.RejectionOf(() => reply = client.Send(job, draft));
        }

        // A reply that is nearly full may have had no room for the rest.
        var hasRoom = reply?.Data.Length <= DpaMessage.MaxData - largestSensor;
        return hasRoom && reply is DpaSensorResponse { Readings: { Count: > 0 } all }
            ? [.. all]
            : OneByOne(job, node, null, 0);
    }

    public List<DpaSensorReading> OneByOne(Job job, int node, DpaSensorType? type, int index)
    {
        var device = client.Device(job, node);
        if (!DpaFeature.Standards.IsIn(device.Version) || !device.UserPeripherals.Contains((int)DpaPeripheral.Sensor))
        {
            return type is null ? [Thermometer(job, node)] : throw Lacks(node, type);
        }

        var types = client.Sharing.SensorTypes(job, node);
        var indexes = EveryIndex
            .Take(types.Length)
            .Where(at => type is null || types[at] == type.Code)
            .Skip(type is null ? 0 : index)
            .Take(type is null ? 32 : 1)
            .ToList();

        // A reading shows its place among all the node's sensors, and that selects it too.
        if (indexes.Count == 0 && index < types.Length && types[index] == type?.Code)
        {
            indexes.Add(index);
        }

        if (indexes.Count == 0 && type is not null)
        {
            throw Lacks(node, type);
        }

        var readings = new List<DpaSensorReading>();
        while (indexes.Count > 0)
        {
            var group = FirstThatFit(indexes, types);
            var chosen = new Arguments { ["Sensors"] = group };
            var reply = client.Ask<DpaSensorResponse>(job, node, DpaPeripheral.Sensor, "ReadSensorsWithTypes", chosen);
            if (reply.Readings!.Count != group.Count)
            {
                var message = $"Node {node} gave {reply.Readings.Count} of the {group.Count} sensors that it lists.";
                throw client.Link.Error(RadioErrorId.InvalidReply, $"{message} Read it again.", reply).About(new(node));
            }

            readings.AddRange(reply.Readings);
            indexes.RemoveRange(0, group.Count);
        }

        return readings;
    }

    /// <summary>A reply holds 56 bytes, and a data block can fill them alone.</summary>
    private static List<int> FirstThatFit(List<int> indexes, byte[] types)
    {
        var group = new List<int>();
        var room = DpaMessage.MaxData;
        foreach (var index in indexes)
        {
            var size = DpaSensorTypes.Of(types[index]).Size;
            room -= size > 0 ? size + 1 : DpaMessage.MaxData;
            if (room < 0)
            {
                break;
            }

            group.Add(index);
        }

        return group;
    }

    private DpaSensorReading Thermometer(Job job, int node)
    {
        var reply = client.Ask<DpaThermometerResponse>(job, node, DpaPeripheral.Thermometer, "Read");
        return new(node, null, DpaSensorTypes.Temperature, reply.Temperature)
        {
            Source = "Thermometer",
            Data = reply.Data,
            Port = reply.Port,
            Time = reply.Time,
        };
    }

    public RadioException Lacks(int node, DpaSensorType type)
    {
        var message =
            $"Node {node} has no such standard {type.Quantity} sensor. "
            + "Leave -Quantity out to see what it has, or use -OnBoard for its thermometer.";
        return client.Link.Error(RadioErrorId.Unsupported, message).About(new(node));
    }
}
