using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>The Coordinator peripheral: the list of bonds, and the ways into it.</summary>
internal sealed class CoordinatorBonds(SimulatedNetwork network)
{
    private const int BondingMs = 1200;
    private const int ButtonWindowMs = 10000;
    private const int PairSize = 5;

    private readonly Dictionary<int, string> _removed = [];

    public int Count => Bonded.Count;

    private Dictionary<int, string> Bonded => network.Tables.ModuleIds;

    public bool Has(int? address) => address is not null && Bonded.ContainsKey(address.Value);

    public void Bond(Transceiver device, int address)
    {
        device.Join(address);
        Bonded[address] = device.ModuleId;
    }

    /// <returns>Null for a command that the peripheral shares with nodes.</returns>
    public Outcome? Execute(DpaRequest request)
    {
        var data = request.Data;
        return request.Spec!.Name switch
        {
            "AddressingInformation" => new byte[] { (byte)Count, (byte)network.DiscoveryId },
            "BondedNodes" => Bonded.Keys.ToBitmap(32),
            "DiscoveredNodes" => network.Tables.Routes.Keys.ToBitmap(32),
            "ClearAllBonds" => ClearAll(),
            "RemoveBond" => Move(data[0], Bonded, _removed),
            "RebondNode" => Move(data[0], _removed, Bonded),
            "Discovery" when network.Coordinator.FailsInDiscovery => Failure(),
            "Discovery" => Discover(maxAddress: data[1]),
            "SetDpaParams" => SetDpaParam(data[0]),
            "SetHops" => SetHops(data),
            "DiscoveryData" => DiscoveryData(request),
            "SetMid" => SetMid(data),
            "BondNode" => BondByButton(data),
            "AuthorizeBond" => data.Length > PairSize ? AuthorizeGroup(data) : Authorize(data),
            "SmartConnect" => data[0] == DpaAddress.Temporary ? Prebond() : SmartConnect(request),
            "Bridge" => DpaStatus.ErrorPcmd,
            _ => (Outcome?)null,
        };
    }

    public List<Transceiver> Unbonded() =>
        network
            .Hearing()
            .FindAll(device => device.Address is null && device.Password.SameAs(network.Coordinator.Password));

    private static Outcome Failure(int delayMs = 0) => new(DpaStatus.ErrorFail, []) { DelayMs = delayMs };

    private Outcome Success(int address, int delayMs = BondingMs) =>
        new(DpaStatus.Ok, [(byte)address, (byte)Count]) { DelayMs = delayMs };

    private DpaStatus ClearAll()
    {
        network.Tables.Clear();
        return DpaStatus.Ok;
    }

    private Outcome Move(int address, Dictionary<int, string> from, Dictionary<int, string> to)
    {
        if (!from.TryGetValue(address, out var moduleId))
        {
            return Failure();
        }

        to[address] = moduleId;
        from.Remove(address);
        if (!network.Coordinator.Has(DpaFeature.KeepsRouteOfRemovedBond))
        {
            network.Tables.Routes.Remove(address);
        }

        return new[] { (byte)Count };
    }

    private Outcome Discover(int maxAddress) =>
        new(DpaStatus.Ok, [(byte)network.Discover(maxAddress)])
        {
            DelayMs = 1500 + (Count * (network.IsLowPower ? 1500 : 600)),
        };

    private byte[] SetDpaParam(byte value)
    {
        var previous = network.DpaParam;
        network.DpaParam = value;
        return [(byte)previous];
    }

    private byte[] SetHops(byte[] hops)
    {
        var previous = network.Hops;
        network.Hops = hops;
        return previous;
    }

    private byte[] DiscoveryData(DpaRequest request)
    {
        var address = request.Get<int>("Address") * (request.Data.Length == 1 ? 16 : 1);
        return network.Tables.Read(address, request.Spec!.Reply.Fields[0].MaxSize);
    }

    private DpaStatus SetMid(byte[] data)
    {
        if (Has(data[4]))
        {
            Bonded[data[4]] = DpaFields.ModuleIdOf(data);
        }

        return DpaStatus.Ok;
    }

    /// <param name="wanted">0 takes the first free one.</param>
    private int? FreeAddress(int wanted)
    {
        var address =
            wanted != 0 ? wanted : Enumerable.Range(1, DpaAddress.LastNode).FirstOrDefault(free => !Has(free));
        return DpaAddress.IsNode(address) && !Has(address) ? address : null;
    }

    private Outcome BondByButton(byte[] data)
    {
        if (FreeAddress(data[0]) is not { } address)
        {
            return Failure();
        }

        if (Unbonded().Find(device => device.Zone == 0) is not { } newcomer)
        {
            return Failure(ButtonWindowMs);
        }

        Bond(newcomer, address);
        var isTested = network.Coordinator.Has(DpaFeature.BondingTest) && data[1] > 0;
        return Success(address, BondingMs + (isTested ? network.Frc.DurationMs : 0));
    }

    /// <summary>Nothing tells the coordinator whether the node heard it, so it records the bond either way.</summary>
    private Outcome Authorize(byte[] pair)
    {
        var half = pair.Slice(1);
        var newcomer = Prebonded().Find(device => DpaFields.ModuleIdBytes(device.ModuleId).Has(half, 0));
        if (pair[0] == DpaAddress.Broadcast)
        {
            newcomer?.UnbondAndRestart();
            return Success(pair[0]);
        }

        if (FreeAddress(pair[0]) is not { } address)
        {
            return Failure();
        }

        newcomer?.Join(address);
        Bonded[address] = newcomer?.ModuleId ?? DpaFields.ModuleIdOf([.. half, 0, 0]);
        return Success(address);
    }

    private Outcome AuthorizeGroup(byte[] data)
    {
        var pairs = data.InGroupsOf(PairSize).ToList();
        if (pairs.Exists(pair => FreeAddress(pair[0]) != pair[0]))
        {
            return Failure();
        }

        var able = Prebonded().FindAll(device => device.Has(DpaFeature.GroupAuthorization));
        foreach (var pair in pairs)
        {
            var moduleId = Bonded[pair[0]] = DpaFields.ModuleIdOf(pair, 1);
            able.Find(device => device.ModuleId == moduleId)?.Join(pair[0]);
        }

        return Success(0);
    }

    private Outcome SmartConnect(DpaRequest request)
    {
        if (FreeAddress(request.Data[0]) is not { } address)
        {
            return Failure();
        }

        var moduleId = request.Get<string>("ModuleId");
        var newcomer = Connectable()
            .Find(device => device.ModuleId == moduleId && device.Ibk.SameAs(request.Get<byte[]>("Ibk")));
        if (newcomer is null && request.Get<int>("TestRetries") > 0)
        {
            return Failure(3000);
        }

        newcomer?.Join(address);
        Bonded[address] = moduleId;
        return Success(address);
    }

    private Outcome Prebond()
    {
        Connectable().ForEach(device => device.Join(DpaAddress.Temporary));
        return Success(DpaAddress.Temporary, 1500);
    }

    private List<Transceiver> Connectable() => Unbonded().FindAll(device => device.Has(DpaFeature.SmartConnect));

    private List<Transceiver> Prebonded() =>
        network.Hearing().FindAll(device => device.Address == DpaAddress.Temporary);
}
