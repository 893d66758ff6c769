using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>What a simulator's options say of all its devices.</summary>
/// <param name="AirLoss">The share of radio packets that each receiver misses.</param>
internal sealed record NetworkPlan(bool IsLowPower, bool IsSeriesG, int Channel, double AirLoss, int Seed)
{
    /// <summary>The share of FRC values that arrive with one wrong bit.</summary>
    public double FrcErrors { get; init; }
}

/// <summary>Lays out a believable network from a simulator's options.</summary>
internal sealed class NetworkBuilder(SimulatedDevice host, SimulatorOptions options)
{
    public const int FanOut = 3;

    private const long DefaultFirstId = 0x8100A000;

    /// <summary>A node that waits for a bond is none of the usual network's, with which it may share the air.</summary>
    private const long UnbondedFirstId = 0x8100E000;

    private readonly int _version = options.Word("version") is { } text
        ? DpaVersions.Parse(text)
        : Firmware.DefaultVersion;

    private readonly NetworkPlan _plan = new(
        IsLowPower: options.Choice("rfMode", "STD", "LP") == "LP",
        IsSeriesG: options.Choice("series", "D", "G") == "G",
        Channel: options.Number("channel", 0, 67) ?? Transceiver.FactoryChannel,
        AirLoss: Share(options, "airLoss"),
        Seed: options.Number("seed", 0, int.MaxValue) ?? 1
    )
    {
        FrcErrors = Share(options, "frcErrors"),
    };

    public SimulatedNetwork Build(bool isForUnbondedNode = false)
    {
        if (_plan.IsSeriesG && !DpaFeature.SeriesG.IsIn(_version))
        {
            throw RadioException.Argument($"series=G needs a version {DpaFeature.SeriesG}.");
        }

        var usualId = isForUnbondedNode ? UnbondedFirstId : DefaultFirstId;
        var firstId = options.Word("moduleId") is { } id ? DpaFields.ModuleIdBytes(id).LittleEndian(0, 4) : usualId;
        var bonded = options.Number("nodes", 0, DpaAddress.LastNode) ?? 5;
        bonded = isForUnbondedNode ? 0 : bonded;
        var unbonded = options.Number("unbonded", 0, DpaAddress.LastNode) ?? 3;
        var network = Create(_version, NodeVersions(bonded + unbonded), firstId, bonded);
        foreach (var node in Values.ToWords(options.Word("unreachable")))
        {
            network.Devices[Values.ToInteger(node, "unreachable", 1, bonded) - 1].IsReachable = false;
        }

        AddBeamingSensors(network, bonded);
        if (options.Flag("bridge"))
        {
            AddNestedNetworks(network, firstId);
        }

        new NetworkTroubles(network, options).Apply();
        return network;
    }

    private static double Share(SimulatorOptions options, string name) =>
        Values.ToShare(options.Word(name) ?? "0", name);

    private static int ZoneOf(int place) => place <= FanOut ? 0 : 1 + ZoneOf((place - 1) / FanOut);

    /// <summary>Plain versions are dealt out in turn, and one such as 4:3.01 is for that node alone.</summary>
    private int[] NodeVersions(int count)
    {
        var entries = (options.Word("nodeVersions")?.Split(',') ?? []).Select(entry => entry.Split(':')).ToList();
        int[] listed = [.. entries.Where(entry => entry.Length == 1).Select(entry => DpaVersions.Parse(entry[0]))];
        var inTurn = options.Flag("mixed") ? Firmware.MixedVersions : [.. listed.DefaultIfEmpty(_version)];
        int[] versions = [.. Enumerable.Range(0, count).Select(index => inTurn[index % inTurn.Length])];
        foreach (var entry in entries.Where(entry => entry.Length > 1))
        {
            versions[Values.ToInteger(entry[0], "A node of nodeVersions", 1, count) - 1] = DpaVersions.Parse(entry[1]);
        }

        return versions;
    }

    /// <summary>They were asleep at the discovery, so they have no route and are nobody's router.</summary>
    private void AddBeamingSensors(SimulatedNetwork network, int bonded)
    {
        var nodes = Values.ToWords(options.Word("beaming"));
        foreach (var node in nodes)
        {
            network.Devices[Values.ToInteger(node, "beaming", 1, bonded) - 1].Controls()["Beaming"](true);
        }

        if (nodes.Count > 0)
        {
            network.Discover(0);
        }
    }

    /// <summary>As in the guide's example: node 1 leads a second network, and its node 2 a third.</summary>
    private void AddNestedNetworks(SimulatedNetwork network, long firstId)
    {
        if (network.Devices.Find(device => device.Address == 1) is not { } leader || !leader.Has(DpaFeature.Bridge))
        {
            throw RadioException.Argument("bridge needs a node 1 with a DPA version below 4.00.");
        }

        var version = leader.Version;
        leader.Subnet = Create(version, [version, version], firstId + 0x1000, bonded: 2);
        leader.Subnet.Devices[1].Subnet = Create(version, [version, version, version], firstId + 0x2000, bonded: 3);
    }

    private SimulatedNetwork Create(int version, int[] nodeVersions, long firstId, int bonded)
    {
        var network = new SimulatedNetwork(host, _plan, version, firstId.ToHex(8));
        network.Coordinator.Preset(DpaConfiguration.Channel, _plan.Channel);
        for (var index = 1; index <= nodeVersions.Length; index++)
        {
            var moduleId = ((firstId + index) & 0xFFFFFFFF).ToHex(8);
            var zone = ZoneOf(index > bonded ? index - bonded : index);
            var device = new Transceiver(network, nodeVersions[index - 1], moduleId, index) { Zone = zone };
            network.Devices.Add(device);
            if (index <= bonded)
            {
                device.Preset(DpaConfiguration.Channel, _plan.Channel);
                network.Bonds.Bond(device, index);
            }
        }

        network.Discover(0);
        return network;
    }
}
