using System.Collections.Concurrent;

namespace RadioTools.Dpa;

/// <summary>The configuration of a coordinator or node, as named settings.</summary>
internal sealed class DpaSettingStore(DpaClient client) : SettingStore
{
    public const string Band = DpaConfiguration.RfBand;

    private const string NetworkType = "StdAndLpNetwork";
    private const string Handler = DpaConfiguration.CustomHandler;
    private const int Coordinator = DpaAddress.Coordinator;

    public static readonly SettingDefinition[] Definitions =
    [
        .. DpaConfiguration.Settings.Select(Define),
        SettingDefinition.Of(DpaConfiguration.BandField) with
        {
            IsWritable = false,
        },
        .. DpaSecurity.Definitions,
    ];

    private readonly ConcurrentDictionary<int, DpaLimits> _limits = new();
    private DpaChannelLimits _channels = new(client);

    public override IBondKeeper Bonds => Security;

    private DpaSecurity Security { get; } = new(client);

    private bool IsOnUart => client.Link.Settings.Variant == "Uart";

    public static DpaSetting Of(SettingDefinition definition) => DpaConfiguration.Setting(definition.Name);

    /// <summary>Address, value and mask for each byte. The mask leaves every other bit as the device has it.</summary>
    public static DpaDraft MaskedWrite(int node, IReadOnlyList<SettingValue> values)
    {
        var configuration = With(new(new byte[DpaConfiguration.Hardware + 1]), values);
        var triplets = new List<byte>();
        foreach (var sameByte in values.Select(value => Of(value.Setting)).GroupBy(setting => setting.Address))
        {
            var mask = sameByte.Aggregate(0, (bits, setting) => bits | setting.Mask);
            triplets.AddRange([(byte)sameByte.Key, configuration.Bytes[sameByte.Key], (byte)mask]);
        }

        return DpaDraft.Create(node, DpaPeripheral.OS, "WriteConfigurationByte", [.. triplets]);
    }

    public override Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings)
    {
        var (configuration, version) = ReadAll(job, node ?? Coordinator);
        var values = new Arguments { [Band] = configuration.Band };
        foreach (var pair in configuration.ReadPossible(version))
        {
            values[pair.Key] = pair.Value;
        }

        return values;
    }

    public override SettingSweep Sweep(Job job)
    {
        // A module may have been replaced since the last job.
        _channels = new(client);
        var poll = new DpaPoll(new(client, job));
        return job.SkipsVerify ? new DpaUnverifiedSweep(this, poll) : new DpaSettingSweep(this, poll);
    }

    /// <summary>For a node that was read by other means, so that the checks can follow.</summary>
    public void NoteLimits(int node, DpaLimits limits) => _limits[node] = limits;

    public int LastChannel(Job job) => ReadAll(job, Coordinator).Configuration.LastChannel;

    public override void Check(int? node, SettingValue wanted)
    {
        var (_, version, lastChannel) = _limits[node ?? Coordinator];
        if (wanted.Setting.IsSecret)
        {
            DpaSecurity.CheckVersion(wanted.Setting, version);
        }

        if (wanted is { Setting.IsWritable: true, Value: int } && Of(wanted.Setting).IsLimitedByBand)
        {
            Values.ToInteger(wanted.Value, $"{wanted.Setting.Name} in this device's band", 0, lastChannel);
        }

        if (MovesNetwork(wanted.Setting))
        {
            CheckOwnChannels(node, wanted);
        }

        if (wanted.Value is 230400 && !DpaFeature.Baud230400.IsIn(version))
        {
            throw RadioException.Unsupported($"DPA {DpaVersions.Format(version)} has no 230400 baud.");
        }
    }

    public override void CheckHasEffect(int? node, SettingValue wanted)
    {
        var (job, version, _) = _limits[node ?? Coordinator];
        if (!MovesNetwork(wanted.Setting))
        {
            CheckOwnChannels(node, wanted);
        }

        if (wanted.Setting.Name == "RoutingOff" && !IsLocal(node) && DpaFeature.RoutingStaysOff.IsIn(version))
        {
            job.Warn(
                $"{client.Link.Settings.Name}: Node {node} runs DPA {DpaVersions.Format(version)}, where a node that "
                    + "has had RoutingOff on does not route when it is off again. Update its DPA to have it route."
            );
        }

        var turnsIoOn = wanted is { Setting.Name: "IoSetup" or "EnableIO", Value: true };
        if (turnsIoOn && IsLocal(node) && !client.Cable.HasNode && !DpaFeature.CoordinatorIo.IsIn(version))
        {
            var cause = $"A coordinator with DPA {DpaVersions.Format(version)} has no IO.";
            client.Link.RefuseByVersion($"{cause} Leave {wanted.Setting.Name} out.");
        }
    }

    public override string? DangerOf(Job job, int? node, SettingValue wanted)
    {
        string? danger = null;
        client.Link.TryPrecaution(() => danger = AskForDanger(job, node, wanted));
        return danger;
    }

    private string? AskForDanger(Job job, int? node, SettingValue wanted)
    {
        var device = node ?? Coordinator;
        if (wanted is { Setting.Name: Handler, Value: true } && !client.ReadOs(job, device).HasCustomHandler)
        {
            return $"No handler is loaded in {DpaAddress.Describe(device)}, "
                + $"which with {Handler} on would refuse most requests after its next restart.";
        }

        if (wanted.Setting.Name != NetworkType || !IsLocal(node) || client.Cable.HasNode)
        {
            return null;
        }

        var bonded = client.Bonded(job).Count;
        return bonded == 0
            ? null
            : $"A change of {NetworkType} stops a network, and this coordinator has {bonded} bonded node(s).";
    }

    public override void Write(Job job, int? node, IReadOnlyList<SettingValue> values)
    {
        var device = node ?? Coordinator;
        if (values is [{ Setting.IsSecret: true } key])
        {
            Security.Write(job, device, key);
            return;
        }

        using var turn = client.Link.Begin(job);
        var hasMask = DpaFeature.ConfigurationMask.IsIn(client.Version(job, device));
        if (hasMask && client.Link.TryPlan(() => client.Send(job, MaskedWrite(device, values))))
        {
            return;
        }

        var whole = With(ReadAll(job, device).Configuration, values).ToWriteRequest();
        client.Send(job, DpaDraft.Create(device, DpaPeripheral.OS, "WriteConfiguration", whole));
    }

    /// <summary>A node that has not told its version is taken to run the coordinator's.</summary>
    public override bool CanBreakLink(Job job, int? node, SettingDefinition setting) =>
        base.CanBreakLink(job, node, setting)
        || DpaSettingSweep.CanBreakLink(setting, client.Codec.VersionOf(node ?? Coordinator) ?? client.Version(job));

    public override bool NeedsRestart(int? node, SettingValue written)
    {
        // The coordinator has just answered at the port's rate, so that rate is in force.
        var isRateInUse =
            written.Setting.Name == SettingDefinition.BaudRate
            && IsLocal(node)
            && IsOnUart
            && Equals(written.Value, client.Link.Transport.BaudRate);
        return written.Setting.MayNeedRestart
            && !isRateInUse
            && _limits.TryGetValue(node ?? Coordinator, out var known)
            && Of(written.Setting).NeedsRestart(known.Version);
    }

    public override void Restart(Job job, int? node)
    {
        if (!IsLocal(node))
        {
            client.Ask(job, node!.Value, DpaPeripheral.OS, "Restart");
            return;
        }

        using var turn = client.Link.Begin(job);
        var storedRate = Read(job, Coordinator, [])[SettingDefinition.BaudRate] as int?;
        var silence = Job.TimeoutOf(() => client.RequestRestart(job, Coordinator));

        // A coordinator that still answers may have missed the request. A silent one has a new rate.
        if (silence is not null && Job.Succeeds(() => client.ReadOs(job, Coordinator)))
        {
            throw silence;
        }

        FollowRate(storedRate);
        client.ReadOs(job, Coordinator);
    }

    public override bool MovesNetwork(SettingDefinition setting) => setting.Name == DpaConfiguration.Channel;

    /// <summary>Nodes that route nothing go first, then the routers from the far end inwards, and the coordinator last.</summary>
    public override IReadOnlyList<NetworkMember> MovingOrder(Job job)
    {
        if (client.Cable.HasNode)
        {
            return [new(Coordinator, null)];
        }

        var farFirst = new DpaNetwork(client)
            .List(job)
            .OrderByDescending(node => node.IsDiscovered ? node.Vrn ?? node.Node : int.MaxValue);
        return [.. farFirst.Select(node => new NetworkMember(node.Node, node.Parent)), new(Coordinator, null)];
    }

    private static bool IsLocal(int? node) => DpaAddress.IsLocal(node ?? Coordinator);

    private static SettingDefinition Define(DpaSetting setting)
    {
        var definition = SettingDefinition.Of(setting.Field) with { MayNeedRestart = true };
        return setting.Name switch
        {
            SettingDefinition.BaudRate => definition with { LinkOrder = 1, Alias = "BaudRate" },
            DpaConfiguration.Channel => definition with { LinkOrder = 2, Alias = "Channel" },
            _ => definition,
        };
    }

    private static DpaConfiguration With(DpaConfiguration configuration, IReadOnlyList<SettingValue> values)
    {
        foreach (var value in values)
        {
            configuration.Set(Of(value.Setting), value.Value);
        }

        return configuration;
    }

    private void CheckOwnChannels(int? node, SettingValue wanted)
    {
        var isNone = wanted is { Setting.Name: "ServiceChannel", Value: 0 };
        if (!isNone && wanted is { Setting.IsWritable: true, Value: int channel } && Of(wanted.Setting).IsLimitedByBand)
        {
            _channels.Check(node ?? Coordinator, _limits[node ?? Coordinator], wanted.Setting.Name, channel);
        }
    }

    /// <summary>A coordinator starts at its stored rate, which an earlier write may have changed.</summary>
    public void FollowRate(int? storedRate)
    {
        var transport = client.Link.Transport;
        if (IsOnUart && storedRate is { } rate && transport.CanChangeBaudRate && transport.BaudRate != rate)
        {
            transport.ChangeBaudRate(rate);
        }
    }

    private (DpaConfiguration Configuration, int Version) ReadAll(Job job, int node)
    {
        var version = client.Version(job, DpaAddress.CheckDevice(node));
        var configuration = client.ReadConfiguration(job, node).Configuration;
        var hardware = configuration.Bytes[DpaConfiguration.Hardware];
        _limits[node] = new(job, version, configuration.LastChannel) { Hardware = hardware };
        return (new DpaConfiguration(configuration.Bytes.Slice(0)), version);
    }
}
