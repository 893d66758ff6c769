using RadioTools.Hart;

namespace RadioTools.Simulators;

/// <summary>A WirelessHART gateway with devices of its own, and those that share its air.</summary>
internal sealed class SimulatedGateway : SimulatedDevice
{
    private const int UsualDevices = 2;
    private const int MostDevices = 250;
    private const byte Good = 0xC0;

    private readonly Air? _air;
    private readonly List<FieldDevice> _own;
    private readonly GatewayCache _cache;
    private readonly GatewayCommands _commands;
    private readonly GatewaySession _onWire;

    public SimulatedGateway(RadioFamily family, RadioClock clock, SimulatorOptions options)
        : base(family, "", clock, options)
    {
        var isNivis = options.Choice("kind", "Nivis", "Standard") != "Standard";
        _air = Air.Of(options);
        var count = options.Number("devices", 0, MostDevices) ?? (_air is null ? UsualDevices : 0);
        _own = [.. Enumerable.Range(1, count).Select(GasSensor)];
        _cache = new(clock, hasPublications: !options.Flag("unpublished"), offersNewest: isNivis);
        _commands = new(isNivis, _cache, ListDevices);
        _onWire = CreateSession(frame => Wire.ToHost(frame));
    }

    /// <summary>Tells a server with sessions of its own to end them.</summary>
    public event Action? Restarted;

    public GatewaySession CreateSession(Action<byte[]> send) => new(Clock, _commands, send);

    /// <summary>For a request that did not come over the wire.</summary>
    public void CountRequest() => Requests++;

    public override SimulatorTransport Plug(PortSettings settings, RadioSimulator simulator, bool ownsSimulator) =>
        new NetworkTransport(settings, simulator, ownsSimulator);

    public override void Connected() => _onWire.End();

    public override void Restart()
    {
        _cache.Clear();
        _onWire.EndAndTell();
        Restarted?.Invoke();
    }

    public override Controls ControlsOf(string? target)
    {
        if (target is null)
        {
            return [];
        }

        var address = HartAddress.TryParse(target);
        var device = ListDevices().Find(one => one.Address == address || Names.Same(one.Tag, target))
            ?? throw Names.Unknown(target, "a device of this gateway", ListDevices().Select(one => one.Address));
        var controls = new Controls
        {
            ["Reachable"] = value => device.IsReachable = Values.ToBoolean(value, "Reachable"),
        };
        foreach (var (code, variable) in device.Variables.Select(pair => (pair.Key, pair.Value)))
        {
            var name = NameOf(code);
            controls[name] = controls[Values.Format(code)] = value =>
                device.Set(code, variable with { Value = value is null ? null : Values.ToReal(value, name) });
        }

        return controls;
    }

    public override IEnumerable<RadioSimulatedDevice> Describe() =>
        ListDevices()
            .Select(Describe)
            .Prepend(new("gateway", "WirelessHART gateway", new() { ["Address"] = _commands.Gateway.Address }));

    protected override void Handle(RadioMessage message) => _onWire.Handle((HartFrame)message);

    private static string NameOf(int code) => $"Variable{code}";

    private static RadioSimulatedDevice Describe(FieldDevice device)
    {
        var state = new Arguments { ["Tag"] = device.Tag, ["Reachable"] = device.IsReachable };
        foreach (var pair in device.Variables)
        {
            state[NameOf(pair.Key)] = pair.Value.Value;
        }

        return new(device.Address, "Field device", state);
    }

    /// <summary>It publishes its gas reading and its temperature. The loop current has to be asked for.</summary>
    private static FieldDevice GasSensor(int number)
    {
        var device = new FieldDevice($"F870{number:X6}", $"Sensor {number}") { Published = [5, 1] };
        device.Set(0, new(4, Unit: 39, Classification: 84, Good));
        device.Set(1, new(20.5 + number, Unit: 32, Classification: 64, Good));
        device.Set(5, new(143 + (2 * number), Unit: 139, Classification: 90, Good));
        return device;
    }

    private List<FieldDevice> ListDevices() => [.. _own, .. _air?.Members<FieldDevice>() ?? []];

    private sealed class NetworkTransport : SimulatorTransport
    {
        public NetworkTransport(PortSettings settings, RadioSimulator simulator, bool ownsSimulator)
            : base(settings, simulator, ownsSimulator) => BaudRate = null;

        public override string SilenceRemedy => "Nothing came back from the simulated gateway.";
    }
}
