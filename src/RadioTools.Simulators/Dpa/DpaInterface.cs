using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>The transceiver on the cable: a coordinator with its network, or a node, on UART, USB CDC or SPI.</summary>
internal sealed class DpaInterface : SimulatedDevice
{
    private readonly SimulatedNetwork _network;
    private readonly Transceiver _local;
    private readonly SpiCarrier? _spi;
    private readonly NetworkGuests? _guests;

    public DpaInterface(RadioFamily family, RadioClock clock, SimulatorOptions options)
        : base(
            family,
            VariantOf(options),
            clock,
            options,
            "IgnoresHwpid",
            "IgnoresWrites",
            Air.DeafRadio,
            Air.WeakRadio
        )
    {
        var isNode = options.Choice("role", "coordinator", "node") == "node";
        var isBonded = options.Word("bonded") is not { } bonded || Values.ToBoolean(bonded, "bonded");
        if (!isBonded && !isNode)
        {
            throw RadioException.Argument(
                "bonded=false needs role=node. For a coordinator with no nodes, give nodes=0."
            );
        }

        _network = new NetworkBuilder(this, options).Build(isForUnbondedNode: !isBonded);
        _local = _network.Coordinator;
        if (isNode)
        {
            _local = _network.Devices.FirstOrDefault()
                ?? throw RadioException.Argument("role=node needs at least one node.");
        }

        _local.Preset(SettingDefinition.BaudRate, BaudRate);
        _local.Started = Announce;
        _spi = Variant == DpaSpiFraming.Variant ? new(this, _local, options) : null;
        var air = Air.Of(options);
        if (isNode)
        {
            air?.Join<Transceiver>(this, _ => _local);
        }
        else if (air is not null)
        {
            _guests = new(_network, air);
        }
    }

    public SimulatedNetwork Network => _network;

    public override bool CanBeServed => _spi is null;

    private List<Transceiver> All => [_network.Coordinator, .. _network.Devices];

    public override SimulatorTransport Plug(PortSettings settings, RadioSimulator simulator, bool ownsSimulator)
    {
        if (_spi is null)
        {
            return base.Plug(settings, simulator, ownsSimulator);
        }

        DpaSpiTransport.RefuseOtherVariant(settings);
        return new SpiSimulatorTransport(settings, simulator, ownsSimulator, _spi);
    }

    public override Controls ControlsOf(string? target)
    {
        if (Names.Same(target ?? "", "all"))
        {
            return ControlsOfAll();
        }

        var device = target is null ? _local : Find(target);
        var controls = device.Controls();
        if (device == _local && !device.IsCoordinator)
        {
            controls["NetworkRequest"] = value => FromNetwork(Values.ToBytes(value, "NetworkRequest"));
        }

        if (device == _local)
        {
            _spi?.Faults.AddTo(controls);
        }

        return controls;
    }

    public override IEnumerable<RadioSimulatedDevice> Describe() => All.Select(device => device.Describe());

    public override void Restart() => _local.PowerCycle();

    protected override void Handle(RadioMessage message)
    {
        if (message is not DpaRequest request)
        {
            if (Variant == "Cdc")
            {
                AnswerAsUsbDevice(message);
            }

            return;
        }

        _guests?.Refresh();
        var isDeaf = !_local.IsListening;
        if (Variant == "Cdc")
        {
            Wire.ToHost(DpaCdcFraming.Control(isDeaf ? "<DS:BUSY" : "<DS:OK"));
        }

        if (isDeaf)
        {
            return;
        }

        if (request.Node == DpaAddress.Local || (request.Node == DpaAddress.Coordinator && _local.IsCoordinator))
        {
            RunLocally(request);
        }
        else if (_local.IsCoordinator)
        {
            SendOverTheAir(request);
        }
    }

    private static string VariantOf(SimulatorOptions options) =>
        options.Choice("variant", "Uart", "Cdc", DpaSpiFraming.Variant) ?? options.Port?.Variant ?? "Uart";

    private Transceiver Find(string target)
    {
        var missing =
            $"The simulated network has no node or module id '{Values.Shorten(target)}'. "
            + "Its Devices property lists them.";
        bool IsMeant(Transceiver device) =>
            device.Target == target || device.ModuleId.Equals(target, StringComparison.OrdinalIgnoreCase);

        return All.Find(IsMeant) ?? throw RadioException.Argument(missing);
    }

    /// <summary>For a power cut of the whole site.</summary>
    private Controls ControlsOfAll()
    {
        Action<object?> OnEach(string name) => value => All.ForEach(device => device.Controls()[name](value));
        return new() { ["Power"] = OnEach("Power"), ["PowerCut"] = OnEach("PowerCut") };
    }

    /// <summary>A start opens the interface at the configured rate, and sends the start-up message.</summary>
    private void Announce()
    {
        if (Variant != "Cdc")
        {
            BaudRate = _local.Running.Get(DpaConfiguration.Setting(SettingDefinition.BaudRate)) as int? ?? BaudRate;
        }

        var code = _local.Has(DpaFeature.UnsolicitedFlag) ? (byte)0x80 : (byte)0;
        byte[] header = [0, 0, (byte)DpaPeripheral.Explore, DpaCommands.Information, .. _local.Hwpid.ToLittleEndian(2)];
        Send([.. header, code, 0, .. _local.Enumeration()]);
    }

    private void RunLocally(DpaRequest request)
    {
        var outcome = _local.Execute(request.Content);
        void Answer()
        {
            Send(_local.Response(request.Content, outcome));
            _local.Finish(outcome);
        }

        _local.DeafUntil = outcome.DelayMs == 0 ? 0 : Clock.EventTime + outcome.DelayMs;
        if (outcome.DelayMs == 0)
        {
            Answer();
        }
        else
        {
            _local.Timers.Schedule(outcome.DelayMs, Answer);
        }
    }

    private void SendOverTheAir(DpaRequest request)
    {
        _network.Frc.ForgetResult();
        if (_network.Routing(request.Content) is not { } routing)
        {
            Send(_local.Response(request.Content, DpaStatus.ErrorNadr));
            return;
        }

        Send([.. request.Content.Slice(0, DpaMessage.HeaderSize), 0xFF, _local.DpaValue, .. routing]);
        _network.Transmit(request.Content, Send);
    }

    private void FromNetwork(byte[] content)
    {
        if (content.Length < DpaMessage.HeaderSize)
        {
            throw RadioException.Argument("NetworkRequest is a whole DPA request, without framing.");
        }

        var outcome = _local.Execute(content);
        _local.Finish(outcome);
        var request = DpaCodec.ReadRequest(content, _local.Version);
        if (outcome.Status == DpaStatus.Ok && DpaEffects.Of(request) != Effect.Reads)
        {
            Send([0, 0, content[2], content[3], .. _local.Hwpid.ToLittleEndian(2)]);
        }
    }

    private void AnswerAsUsbDevice(RadioMessage message)
    {
        byte[] ModuleInfo() => [.. HexText.Parse(_local.ModuleId), .. _local.OsRead().Slice(4, 4)];
        var answer = message.Name switch
        {
            "Test" => DpaCdcFraming.Control("<OK"),
            "Info" => DpaCdcFraming.Control("<I:GW-USB-SIM#01.00#00000001"),
            "Blink" => DpaCdcFraming.Control("<B:OK"),
            "ResetModule" => DpaCdcFraming.Control("<RT:OK"),
            "SpiStatus" => [.. "<S:".AsAscii(), 0x80, 0x0D],
            "ModuleInfo" => [.. "<IT:".AsAscii(), .. ModuleInfo(), 0x0D],
            _ => DpaCdcFraming.Control("<ERR"),
        };
        Wire.ToHost(answer);
        if (message.Name == "ResetModule")
        {
            Restart();
        }
    }

    private void Send(byte[] content) => Wire.ToHost(((DpaCodec)Codec).Framing.Wrap(content, toDevice: false));
}
