using System.Text.RegularExpressions;
using RadioTools.Wavecard;

namespace RadioTools.Simulators;

/// <summary>The card on the cable: its side of the serial link, and its parameters.</summary>
internal sealed class SimulatedCard : SimulatedDevice
{
    private const int StartMs = 100;
    private const byte Done = 0;
    private const byte Refused = 1;
    private const byte UnknownCommand = 1;

    /// <summary>The firmware that brought a parameter.</summary>
    private static readonly Dictionary<string, int> Since = new()
    {
        ["SwitchModeStatus"] = 0x0100,
        ["RelayRouteStatus"] = 0x0200,
        ["MulticastGroup"] = 0x0200,
        ["BcstReceptionTimeout"] = 0x0201,
    };

    private readonly int _firmware;
    private readonly Dictionary<string, byte[]> _values = [];
    private readonly CardOutbox _outbox;
    private readonly CardRadio _radio;
    private readonly bool _echoesParameter;
    private readonly Air? _air;

    public SimulatedCard(RadioFamily family, RadioClock clock, SimulatorOptions options)
        : base(family, "", clock, options, "NoAck", "IgnoresWrites", Air.DeafRadio, Air.WeakRadio)
    {
        _echoesParameter = options.Flag("echo");
        _firmware = ParseFirmware(options.Word("firmware") ?? "4.03");
        _outbox = new(this);
        _radio = new CardRadio(this, Neighbourhood.Build(this, options.Number("modules", 0, 1000) ?? 0));
        if (Defect == Air.WeakRadio)
        {
            _radio.Modules.ForEach(module => module.Rssi = DistantModule.WeakLevel);
        }

        _air = Air.Of(options);
        (string, object)[] defaults =
        [
            ("AwakeningPeriod", 1000),
            ("WakeupType", "Long"),
            ("WakeupLength", 1100),
            ("PollingGroup", 0),
            ("RadioAcknowledge", true),
            ("RadioAddress", options.Word("address") ?? FreeAddress(_air?.Members<SimulatedCard>() ?? [])),
            ("RelayRouteStatus", false),
            ("RelayRoute", "None"),
            ("PollingRoute", "None"),
            ("GroupNumber", 0),
            ("PollingTime", 1000),
            ("RadioUserTimeout", 2000),
            ("ExchangeStatus", 0),
            ("SwitchModeStatus", true),
            ("ReceptionStatus", 0),
            ("MulticastGroup", 255),
            ("BcstReceptionTimeout", 6000),
            ("Channel", 0),
            ("PhysicalMode", 0x00A3),
            ("TxPower", 14),
            ("Autocorrection", true),
        ];
        foreach (var (name, value) in defaults)
        {
            Set(WavecardParameters.Find(name), value);
        }

        AirAddress = Address;
        _air?.Join<SimulatedCard>(this, _ => this);
    }

    /// <summary>The address that it started with, which other simulators read without its lock.</summary>
    public string AirAddress { get; }

    /// <summary>While it is on the air, the card does not listen to its host.</summary>
    public double OnAirUntil { get; set; }

    public string Address => Get<string>(WavecardParameters.RadioAddress);

    /// <summary>Whether each of these stations hears the one before it, and the first the card.</summary>
    public bool Reaches(List<string> stations) => _radio.Walk(stations).Module is not null;

    public T Get<T>(WavecardParameterSpec spec) => (T)spec.Field.Read(_values[spec.Name])!;

    public void Set(WavecardParameterSpec spec, object? value) => _values[spec.Name] = spec.Field.Write(value);

    public void Send(int command, byte[] data, Action? then = null) =>
        _outbox.Send(WavecardCodec.Wrap(command, data), then);

    /// <summary>The frame in which the host gets a payload. It shows the route only if the card is set to.</summary>
    public (int Command, byte[] Data) Reception(DistantModule sender, IReadOnlyList<string> route, byte[] payload)
    {
        if (route.Count == 0 || !Get<bool>(WavecardParameters.RelayRouteStatus))
        {
            return (WavecardCommands.ReceivedFrame, sender.Signed(payload));
        }

        var repeaters = WavecardParameters.RelayRoute.Field.Write(route);
        return (WavecardCommands.ReceivedRelayed, sender.Signed([.. repeaters, .. payload]));
    }

    public override Controls ControlsOf(string? target)
    {
        if (target is not null)
        {
            return ControlsOf(Module(WavecardAddress.Parse(target)));
        }

        var controls = new Controls();
        foreach (var spec in _values.Keys.Select(WavecardParameters.Find))
        {
            controls[spec.Name] = value => Set(spec, value);
        }

        return controls;
    }

    public override IEnumerable<RadioSimulatedDevice> Describe()
    {
        var state = new Arguments();
        foreach (var spec in _values.Keys.Select(WavecardParameters.Find))
        {
            state[spec.Name] = Get<object?>(spec);
        }

        return _radio.Modules.Select(module => module.Describe()).Prepend(new(Address, "Local Wavecard", state));
    }

    public override void Restart()
    {
        _outbox.Clear();
        OnAirUntil = Clock.EventTime + StartMs;
        _radio.Abort();
        Set(WavecardParameters.RelayRoute, "None");
        Set(WavecardParameters.Find("TxPower"), 14);
        Set(WavecardParameters.Find("Autocorrection"), true);
    }

    protected override void HandleDamage()
    {
        if (Clock.EventTime >= OnAirUntil)
        {
            Wire.ToHost(WavecardCodec.Wrap(WavecardCommands.Nak, []));
        }
    }

    protected override void Handle(RadioMessage message)
    {
        var frame = (WavecardFrame)message;
        if (WavecardExchange.IsControl(frame))
        {
            Requests--;
            if (frame.Command == WavecardCommands.Ack)
            {
                _outbox.Acknowledged();
            }
        }
        else if (Clock.EventTime >= OnAirUntil)
        {
            Take(frame);
        }
    }

    /// <summary>What a script can set on a distant module, and make it send unasked.</summary>
    private Controls ControlsOf(DistantModule module)
    {
        void Emit(int command, object? value)
        {
            var payload = Field.Bytes("The payload", 0, WavecardCommands.MaxPayload).Write(value);
            Send(command, module.Signed([.. payload.Take(WavecardCommands.MaxPayload)]));
        }

        var controls = module.Controls();
        controls["Send"] = value => Emit(WavecardCommands.ReceivedFrame, value);
        controls["Broadcast"] = value => Emit(WavecardCommands.ReceivedBroadcast, value);
        return controls;
    }

    private DistantModule Module(string address) =>
        _radio.Modules.Find(module => module.Address == address)
        ?? throw RadioException.Argument($"The simulator has no module {address}. Its Devices property lists them.");

    private void Take(WavecardFrame request)
    {
        var spec = WavecardCommands.Numbered(request.Command);
        var isUnderstood = request.Fault is null || spec?.Answer == WavecardCommands.FrameSent;
        if (spec?.Kind != Kinds.Request || spec.Number == WavecardCommands.ReadSecondMode || !isUnderstood)
        {
            Wire.ToHost(WavecardCodec.Wrap(WavecardCommands.Error, [UnknownCommand]));
            return;
        }

        if (Defect != "NoAck")
        {
            Wire.ToHost(WavecardCodec.Wrap(WavecardCommands.Ack, []));
        }

        if (spec.UsesRadio)
        {
            _radio.Meet(_air?.Members<SimulatedCard>() ?? []);
            _radio.Start(request, spec.Answer!.Value);
        }
        else if (spec.Number == WavecardCommands.Firmware)
        {
            var mode = _values[WavecardParameters.PhysicalMode.Name];
            Send(spec.Answer!.Value, [(byte)'V', .. mode, .. _firmware.ToBigEndian(2)]);
        }
        else if (spec.Answer is not null)
        {
            Access(request.Command, request.Data);
        }
    }

    private void Access(int command, byte[] data)
    {
        var isNumbered = command is WavecardCommands.ReadParameter or WavecardCommands.WriteParameter;
        var spec = isNumbered
            ? WavecardParameters.Numbered(data[0])
            : Array.Find(WavecardParameters.All, row => row.ReadCommand == command || row.WriteCommand == command);
        if (spec is null || !Has(spec))
        {
            Send(command + 1, [Refused]);
        }
        else if (command == spec.ReadCommand)
        {
            // The power's reply alone has no status.
            byte[] status = command == WavecardCommands.ReadTxPower ? [] : [Done];
            var number = _echoesParameter ? spec.Prefix : [];
            Send(command + 1, [.. status, .. number, .. _values[spec.Name]]);
        }
        else
        {
            Write(command, spec, isNumbered ? data.Slice(1) : data);
        }
    }

    private bool Has(WavecardParameterSpec spec)
    {
        if (spec == WavecardParameters.Channel)
        {
            return Get<string>(WavecardParameters.PhysicalMode) == WavecardParameters.ChannelMode;
        }

        return !Since.TryGetValue(spec.Name, out var first) || _firmware >= first;
    }

    private void Write(int command, WavecardParameterSpec spec, byte[] value)
    {
        if (command != spec.WriteCommand || !IsValid(spec, value))
        {
            Send(command + 1, [Refused]);
            return;
        }

        Writes++;
        if (spec == WavecardParameters.BaudRate)
        {
            Send(command + 1, [Done], then: () => BaudRate = (int)spec.Field.Read(value)!);
            return;
        }

        if (Defect != "IgnoresWrites")
        {
            _values[spec.Name] = value;
        }

        Send(command + 1, [Done]);
    }

    private static string FreeAddress(List<SimulatedCard> others) =>
        Enumerable
            .Range(1, others.Count + 1)
            .Select(number => $"011804C0{number:X4}")
            .First(address => !others.Exists(other => other.AirAddress == address));

    private static int ParseFirmware(string version) =>
        Regex.IsMatch(version, @"^[0-9]{1,2}\.[0-9]{2}\z")
            ? Convert.ToInt32(version.Replace(".", ""), 16)
            : throw Values.Refuse(version, "firmware", "a version such as 2.00");

    private static bool IsValid(WavecardParameterSpec spec, byte[] value)
    {
        try
        {
            return spec.Field.Allows(value.Length)
                && spec.Field.Read(value) is { } read
                && spec.Field.Write(read).SameAs(value);
        }
        catch (RadioException)
        {
            return false;
        }
    }
}
