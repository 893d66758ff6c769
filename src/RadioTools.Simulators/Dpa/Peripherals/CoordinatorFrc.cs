using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>The FRC peripheral: one round over the nodes in reach.</summary>
internal sealed class CoordinatorFrc(SimulatedNetwork network)
{
    private const byte NoNodesStatus = 0xFF;

    private readonly Random _errors = new(network.Plan.Seed + 2);
    private readonly Dictionary<Transceiver, NodeFrc> _lastBroadcasts = [];
    private byte[]? _buffer;

    /// <summary>By address, bits that are wrong in every value of a byte or more.</summary>
    public Dictionary<int, long> StuckBits { get; } = [];

    public int Parameters { get; set; }

    public long Rounds { get; private set; }

    public int DurationMs =>
        DpaTiming.FrcFloorMs(network.Bonds.Count, network.Tables.Routes.Count, network.IsLowPower, ResponseTimeMs);

    private Transceiver Coordinator => network.Coordinator;

    private int ResponseTimeMs => DpaTiming.FrcResponseTimeMs(Parameters, Coordinator.Version);

    /// <summary>Any other request overwrites the rest of the result.</summary>
    public void ForgetResult() => _buffer = null;

    public Outcome Execute(DpaRequest request) =>
        request.Spec!.Name switch
        {
            "ExtraResult" => _buffer?.Slice(DpaFrcRound.FirstPart) ?? new byte[9],
            "SetParams" => SetParameters(request.Data[0]),
            _ => Send(request),
        };

    private byte[] SetParameters(byte value)
    {
        var previous = Parameters;
        Parameters = value;
        return Coordinator.Has(DpaFeature.PreviousFrcParams) ? [(byte)previous] : [];
    }

    private Outcome Send(DpaRequest request)
    {
        _buffer = new byte[DpaFrcRound.BufferSize];
        var round = AsNodesGetIt(DpaFrcRound.Of(request, _buffer, Coordinator.Version)!);
        if (network.Bonds.Count == 0 && !round.Command.IsForPrebonded)
        {
            return (byte[])[NoNodesStatus, .. new byte[DpaFrcRound.FirstPart]];
        }

        Rounds++;
        var isOffline = TakeOfflineBit();
        var isSent = network.Occupy(DurationMs);
        var heard = isSent ? network.Hearing() : [];
        var asked = heard.FindAll(device => !isOffline && IsAsked(device, round));
        var answers = asked.ConvertAll(device => new NodeFrc(device, round));
        foreach (var answer in answers.Where(_ => !network.LosesPacket()))
        {
            round.Place(PlaceOf(answer.Device, round), answer.Value(ResponseTimeMs));
        }

        if (round.Command.Standard == (int)DpaPeripheral.Sensor && heard.Exists(device => device.Aggregates))
        {
            Aggregate(round);
        }

        Damage(round);
        byte[] reply = [(byte)asked.Count, .. _buffer.Slice(0, DpaFrcRound.FirstPart)];
        return new(DpaStatus.Ok, reply) { DelayMs = DurationMs, Then = () => Finish(round, answers) };
    }

    /// <summary>A repeater clears a value as it sends it, whether or not that arrives.</summary>
    private void Aggregate(DpaFrcRound round)
    {
        foreach (var sensor in network.Devices.Where(device => device.IsBeaming && IsAsked(device, round)))
        {
            var hasPlace = round.EndOf(sensor.Address!.Value) <= DpaFrcRound.BufferSize;
            if (hasPlace && sensor.LastPacket()?.Take(round) is { } raw && !network.LosesPacket())
            {
                round.Place(sensor.Address.Value, raw);
            }
        }
    }

    private void Finish(DpaFrcRound round, List<NodeFrc> answers)
    {
        answers.ForEach(RunRequest);
        if (round.Command.SleepIn(round.UserData) is not { } time)
        {
            return;
        }

        var sleep = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.OS, "Sleep", time).Resolve(null);
        foreach (var sensor in answers.Select(answer => answer.Device).Where(device => device.Standards is not null))
        {
            sensor.Finish(sensor.Execute(sleep.Content));
        }
    }

    private void RunRequest(NodeFrc answer)
    {
        if (answer.IsAcknowledgedBroadcast)
        {
            _lastBroadcasts[answer.Device] = answer;
            answer.RunAcknowledgedRequest();
        }
        else if (answer.RepeatsLastBroadcast && _lastBroadcasts.TryGetValue(answer.Device, out var last))
        {
            last.RunAcknowledgedRequest();
        }
    }

    /// <summary>No checksum guards a value, and noise can also fill the place of a silent node.</summary>
    private void Damage(DpaFrcRound round)
    {
        var share = network.Plan.FrcErrors;
        var bonded = Enumerable.Range(1, DpaAddress.LastNode).Where(at => network.Bonds.Has(at));
        foreach (var node in round.Selected ?? bonded)
        {
            if (share > 0 && _errors.NextDouble() < share)
            {
                round.Flip(node, 1L << _errors.Next(round.Bits));
            }

            if (round.Bits > 2 && StuckBits.TryGetValue(node, out var bits))
            {
                round.Flip(node, bits);
            }
        }
    }

    private DpaFrcRound AsNodesGetIt(DpaFrcRound round)
    {
        var isCut = Coordinator.Has(DpaFeature.ShortFrcUserData);
        byte Passed(byte value, int at) => at < DpaFrcRound.ShortUserData ? value : (byte)0;
        return isCut ? round with { UserData = [.. round.UserData.Select(Passed)] } : round;
    }

    /// <summary>An offline FRC asks only aggregating repeaters.</summary>
    private bool TakeOfflineBit()
    {
        var isOffline = Coordinator.Has(DpaFeature.OfflineFrc) && (Parameters & DpaTiming.OfflineFrcBit) != 0;
        Parameters &= ~DpaTiming.OfflineFrcBit;
        return isOffline;
    }

    private bool IsAsked(Transceiver device, DpaFrcRound round)
    {
        var isAddressed = round.Command.IsForPrebonded
            ? device.Address == DpaAddress.Temporary
            : network.Bonds.Has(device.Address);
        return isAddressed && round.Selected?.Contains(PlaceOf(device, round)) != false;
    }

    /// <summary>A prebonded node has a virtual address, which changes with the seed.</summary>
    private int PlaceOf(Transceiver device, DpaFrcRound round) =>
        round.Command.IsForPrebonded
            ? ((network.Devices.IndexOf(device) + round.UserData[0]) % DpaAddress.LastNode) + 1
            : device.Address!.Value;
}
