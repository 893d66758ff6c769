using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A mesh: who can hear whom, how long routing takes, and what collides.</summary>
internal sealed class SimulatedNetwork
{
    private readonly Random _losses;
    private readonly Timers _underWay;
    private double _busyUntil;

    public SimulatedNetwork(SimulatedDevice host, NetworkPlan plan, int version, string moduleId)
    {
        Host = host;
        Plan = plan;
        _underWay = new(Clock);
        _losses = new Random(plan.Seed + 1);
        Tables = new CoordinatorTables(this);
        Coordinator = new Transceiver(this, version, moduleId, 0) { Address = DpaAddress.Coordinator };
        Bonds = new CoordinatorBonds(this);
        Frc = new CoordinatorFrc(this);
    }

    public SimulatedDevice Host { get; }

    public NetworkPlan Plan { get; }

    public RadioClock Clock => Host.Clock;

    public bool IsLowPower =>
        Coordinator.Has(DpaFeature.NetworkType) ? Coordinator.IsOn("StdAndLpNetwork") : Plan.IsLowPower;

    public Transceiver Coordinator { get; }

    public CoordinatorTables Tables { get; }

    public CoordinatorBonds Bonds { get; }

    public CoordinatorFrc Frc { get; }

    /// <summary>Every node around, bonded or not.</summary>
    public List<Transceiver> Devices { get; } = [];

    public int DiscoveryId { get; private set; }

    public int DpaParam { get; set; }

    public byte[] Hops { get; set; } = [0xFF, 0xFF];

    public long Collisions { get; private set; }

    /// <summary>The time that the mesh has spent routing, by the guide's formula.</summary>
    public double AirTimeMs { get; private set; }

    private Dictionary<int, (int Vrn, int Zone, int Parent)> Routes => Tables.Routes;

    /// <summary>What the coordinator keeps in RAM.</summary>
    public void ResetParameters()
    {
        DpaParam = 0;
        Hops = [0xFF, 0xFF];
        Frc.Parameters = 0;
    }

    public bool LosesPacket() => Plan.AirLoss > 0 && _losses.NextDouble() < Plan.AirLoss;

    /// <summary>The nodes that get one packet that is sent now.</summary>
    public List<Transceiver> Hearing() => InReach().FindAll(_ => !LosesPacket());

    /// <summary>The nodes that a packet can reach now. Any router of the zone before will do.</summary>
    public List<Transceiver> InReach()
    {
        if (Host.Defect == Air.DeafRadio)
        {
            return [];
        }

        // Bonding has channels of its own, so an unbonded node is in reach whatever its configuration.
        var isLowPower = IsLowPower;
        bool IsTunedIn(Transceiver device) =>
            device.Address is null || (SharesChannel(device) && device.JoinedLowPower == isLowPower);

        var listening = Devices.FindAll(device => device.IsReachable && device.IsListening && IsTunedIn(device));
        var reach = 0;
        while (listening.Exists(device => device.Zone == reach && device.Vrn > 0))
        {
            reach++;
        }

        return listening.FindAll(device => device.Zone <= reach);
    }

    /// <returns>How many nodes got a route.</returns>
    public int Discover(int maxAddress)
    {
        DiscoveryId = (DiscoveryId + 1) & 0xFF;
        Routes.Clear();
        Devices.ForEach(device => device.Vrn = 0);
        // A discovery has a TX power of its own, and leaves each device with its stored one.
        var txPower = DpaConfiguration.Setting("TxPower");
        Coordinator.Apply(txPower);
        List<Transceiver> routers = [Coordinator];
        for (var zone = 0; routers.Count > 0; zone++)
        {
            var found = InReach()
                .FindAll(device =>
                    device.Zone == zone
                    && Bonds.Has(device.Address)
                    && (maxAddress == 0 || device.Address <= maxAddress)
                    && device.Routes
                );
            for (var i = 0; i < found.Count; i++)
            {
                var parent = routers[i / NetworkBuilder.FanOut % routers.Count];
                found[i].Vrn = Routes.Count + 1;
                found[i].ParentVrn = parent.Vrn;
                found[i].Apply(txPower);
                Routes[found[i].Address!.Value] = (found[i].Vrn, zone, parent.Address!.Value);
            }

            routers = found;
        }

        return Routes.Count;
    }

    /// <returns>Hops, slot and response hops, as in a confirmation. Null for an address that is not bonded.</returns>
    public byte[]? Routing(byte[] request)
    {
        int node = request[0];
        if (node is not (DpaAddress.Broadcast or DpaAddress.Temporary) && !Bonds.Has(node))
        {
            return null;
        }

        var needed = Routes.TryGetValue(node, out var route) ? route.Vrn : Routes.Count;
        byte Count(int setting) => (byte)(setting is 0 or 0xFF ? needed : setting - 1);
        return
        [
            Count(Hops[0]),
            (byte)(SlotMs(Coordinator, request.Length - DpaMessage.HeaderSize) / 10),
            IsUnanswered(node) ? (byte)0 : Count(Hops[1]),
        ];
    }

    /// <summary>Takes the air. A packet that runs into routing is lost, and so is what was under way.</summary>
    public bool Occupy(double durationMs)
    {
        var isFree = Clock.EventTime >= _busyUntil - 0.01;
        if (!isFree)
        {
            Collisions++;
            _underWay.Cancel();
        }

        _busyUntil = Math.Max(_busyUntil, Clock.EventTime + durationMs);
        AirTimeMs += durationMs;
        return isFree;
    }

    public void Transmit(byte[] request, Action<byte[]> respond)
    {
        var routing = Routing(request)!;
        var routingMs = (routing[0] + 1) * routing[1] * 10;
        if (!Occupy(routingMs))
        {
            return;
        }

        bool IsAddressed(Transceiver device) =>
            request[0] == DpaAddress.Broadcast ? device.Address is not null : device.Address == request[0];

        var addressed = Hearing().FindAll(device => device.Zone <= routing[0] && IsAddressed(device));
        _underWay.Schedule(routingMs, () =>
        {
            addressed.RemoveAll(device => !device.IsListening);
            if (IsUnanswered(request[0]))
            {
                addressed.ForEach(device => device.Finish(device.Execute(request)));
            }
            else if (addressed.Count > 0)
            {
                Serve(addressed[0], request, routing[2], respond);
            }
        });
    }

    private bool SharesChannel(Transceiver device) =>
        device.Channel == Coordinator.Channel && device.WorksOnItsChannel && Coordinator.WorksOnItsChannel;

    private bool IsUnanswered(int node) =>
        node == DpaAddress.Broadcast
        || (node == DpaAddress.Temporary && Coordinator.Has(DpaFeature.SilentTemporaryAddress));

    private void Serve(Transceiver device, byte[] request, int hops, Action<byte[]> respond)
    {
        if (device.Subnet is not { } subnet || request is not [_, _, 0x00, 0x0E, _, _, _, _, _, _, _, _, ..])
        {
            Answer(device, request, device.Execute(request), hops, respond);
            return;
        }

        var inner = request.Slice(DpaMessage.HeaderSize);
        void PassOn() => subnet.Transmit(inner, nested => Answer(device, request, nested, hops, respond));
        var routing = subnet.Routing(inner);
        var outcome = routing is null ? DpaStatus.ErrorNadr : new Outcome(DpaStatus.Ok, routing) { Then = PassOn };
        Answer(device, request, outcome, hops, respond);
    }

    // The coordinator hears the response a slot before its routing ends.
    private void Answer(Transceiver device, byte[] request, Outcome outcome, int hops, Action<byte[]> respond)
    {
        var slotMs = SlotMs(device, outcome.Data.Length);
        var response = device.Response(request, outcome);
        var totalMs = outcome.DelayMs + ((hops + 1) * slotMs);
        device.Timers.Schedule(totalMs, () => device.Finish(outcome));
        if (!Occupy(totalMs) || device.Zone > hops || LosesPacket())
        {
            return;
        }

        var channel = Coordinator.Channel;
        _underWay.Schedule(outcome.DelayMs + (Math.Max(1, hops) * slotMs), () =>
        {
            if (device.IsPowered && Coordinator.IsListening && Coordinator.Channel == channel)
            {
                Coordinator.Rssi = device.Rssi;
                respond(response);
            }
        });
    }

    private int SlotMs(Transceiver sender, int length) =>
        (DpaParam & 8) != 0 && DpaFeature.DiagnosticSlot.IsIn(Coordinator.Version)
            ? DpaTiming.DiagnosticSlotMs
            : DpaTiming.For(sender.Version, IsLowPower, isSeries5: false).SlotMs(length);
}
