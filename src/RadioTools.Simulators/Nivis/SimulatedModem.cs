using System.Collections;
using RadioTools.Nivis;

namespace RadioTools.Simulators;

/// <summary>A modem: it answers API commands, and asks its sensor board for data until it gets an answer.</summary>
internal sealed class SimulatedModem : SimulatedDevice
{
    private const int UsualPeriodMs = 4250;
    private const int FirstPollMs = 1000;
    private const int SpeedChangeMs = 10;
    private const int MainLoopMs = 1;
    private const int VersionSize = 16;

    private static readonly byte[] HartCodes = [5, 6, 7, 8, 9, 10, 11, 12];
    private static readonly byte[] IsaCodes = [1, 2, 3, 4, 16, 17, 18, 19];

    private readonly Arguments _state = new() { ["Reads"] = 0 };
    private readonly NivisDialect _dialect;
    private readonly ModemLines _lines;
    private readonly byte[] _codes;
    private readonly int _periodMs;
    private readonly ModemRequests _requests;
    private readonly ModemStack? _stack;
    private readonly ModemSpi? _spi;
    private readonly ModemRadio? _radio;
    private int _session;

    public SimulatedModem(RadioFamily family, RadioClock clock, SimulatorOptions options)
        : base(family, "Auto", clock, options, Air.DeafRadio, Air.WeakRadio)
    {
        var air = Air.Of(options);
        var dialect = options.Choice("dialect", "Isa100", "WirelessHart")
            ?? options.Choice("variant", "Isa100", "WirelessHart")
            ?? options.Port?.Variant;

        // Only a WirelessHART modem has a simulated gateway to join.
        dialect = air is not null && dialect is (null or "Auto") ? "WirelessHart" : dialect;
        _dialect = dialect == "WirelessHart" ? NivisDialect.WirelessHart : NivisDialect.Isa100;
        var handshake = options.Choice("handshake", "None", "FiveWire", "SixWire") ?? options.Port?.Handshake;
        _lines = new ModemLines(this, handshake ?? "None");
        _codes = _dialect == NivisDialect.WirelessHart ? HartCodes : IsaCodes;
        if (options.Word("codes") is { } codes)
        {
            _codes = [.. ParseCodes(codes).Take(NivisAttributes.MostEntries)];
        }

        _periodMs = options.Number("period", 0, 3_600_000) ?? UsualPeriodMs;
        if (options.Choice("interface", "Uart", "Spi") == "Spi")
        {
            _spi = new ModemSpi(this, _dialect, _state, base.Receive);
            _spi.Preset(options.Word("pollingPeriod"));
        }

        _requests = new ModemRequests(this, Send, _spi is null ? NivisRequests.RepeatMs : ModemSpi.RepeatMs);
        if (options.Choice("api", "Simple", "Full") == "Full")
        {
            _stack = new ModemStack(_dialect, _requests);
            _stack.Eui64 = NivisAddresses.ParseEui64(options.Word("eui64") ?? _stack.Eui64);
        }

        var backlog = options.Number("backlog", 0, ModemRequests.Capacity) ?? 0;
        for (var i = 0; i < backlog; i++)
        {
            _requests.Add(NivisCommands.PassThrough, NivisCommands.ReadData, _codes);
        }

        // A simulator that is refused is never ended, and so must not have joined.
        options.RefuseUnknown();
        if (air is not null && _dialect == NivisDialect.WirelessHart)
        {
            _radio = new(this, air, _codes);
            _state["HartAddress"] = _radio.Address;
        }
    }

    public override bool IsAwake => _lines.IsAwake;

    public override void SetLine(SerialLine line, bool isAsserted) => _lines.Set(line, isAsserted);

    public override bool GetLine(SerialLine line) => _lines.Get(line);

    public override void Receive(byte[] bytes)
    {
        if (_spi is null)
        {
            base.Receive(bytes);
        }
        else
        {
            _spi.Bridge.Load(bytes);
        }
    }

    public override void Connected()
    {
        _spi?.Resume();
        _requests.Resume();
        var session = ++_session;
        if (_periodMs == 0)
        {
            return;
        }

        if (_stack is null)
        {
            Clock.Schedule(Math.Min(_periodMs, FirstPollMs), () => Poll(session));
        }
        else
        {
            Clock.Schedule(0, _stack.AskIfDue);
        }
    }

    public override void Restart()
    {
        // Behind a bridge, the rate is the bridge's.
        BaudRate = _spi is null ? Family.BaudRates[0] : BaudRate;
        _spi?.Reset();
        _requests.Reset();
        _stack?.Reset();
        _radio?.Reset();
        Connected();
    }

    public override Controls ControlsOf(string? target)
    {
        RefuseTarget(target);
        var controls = new Controls
        {
            ["Read"] = value =>
                _requests.Add(NivisCommands.PassThrough, NivisCommands.ReadData, [.. ParseCodes(value)]),
            ["Write"] = value => _requests.Add(NivisCommands.PassThrough, NivisCommands.WriteData, ParseEntries(value)),
            ["FirmwareActivation"] = AnnounceFirmware,
        };
        if (_stack is not null)
        {
            controls["Eui64"] = value => _stack.Eui64 = NivisAddresses.ParseEui64(value);
        }

        return controls;
    }

    public override IEnumerable<RadioSimulatedDevice> Describe() => [new("modem", $"{_dialect} modem", _state)];

    protected override void Handle(RadioMessage message)
    {
        var frame = (NivisFrame)message;
        if (frame.IsResponse)
        {
            Requests--;
            TakeAnswer(frame);
            return;
        }

        void Reply(int messageClass, int type, byte[]? data = null)
        {
            if (!_requests.IsFull)
            {
                Send(NivisCodec.Response(messageClass, type, frame.MessageId, data));
            }
        }

        var command = frame.Class == NivisCommands.Api ? NivisCommands.Numbered(frame.Type, _dialect) : null;
        if (command is not null && _spi?.AnswerTo(command, frame) is { } spiAnswer)
        {
            Reply(spiAnswer.Class, spiAnswer.Type, spiAnswer.Data);
        }
        else if (command is not null && NivisFirmware.AnswerTo(command, _dialect) is { } answer)
        {
            Reply(NivisCommands.Api, frame.Type, answer);
        }
        else if (frame.Class == NivisCommands.Stack && _stack?.AnswerTo(frame.Type) is { } status)
        {
            Reply(NivisCommands.Stack, frame.Type, status);
        }
        else if (command != NivisCommands.UpdateUartSpeed)
        {
            Reply(NivisCommands.Nack, NivisCommands.Unsupported);
        }
        else if (command.Request.Get(frame.Data.Length == 0 ? [1] : frame.Data, "Value") is int rate)
        {
            // As in the firmware: with no data a leftover byte is the code, and the ACK comes at the new speed.
            BaudRate = rate;
            Writes++;
            Clock.Schedule(SpeedChangeMs, () => Reply(NivisCommands.Ack, NivisCommands.ChangeAccepted));
        }
        else
        {
            Reply(NivisCommands.Nack, NivisCommands.CommandError);
        }
    }

    private static IEnumerable<byte> ParseCodes(object? value) =>
        Values.ToWords(value).Select(code => (byte)NivisAttributes.Parse(code));

    private static byte[] ParseEntries(object? value)
    {
        if (value is not IDictionary table)
        {
            throw Values.Refuse(value, "Write", "a hashtable such as @{ 16 = $true }");
        }

        byte[] Entry(int code, object? given) => [(byte)code, .. NivisAttributes.Encode(code, given)];
        return [.. table.Keys.Cast<object>().SelectMany(key => Entry(NivisAttributes.Parse(key), table[key]))];
    }

    private void Send(byte[] frame)
    {
        if (_spi is null)
        {
            _lines.Send(frame);
        }
        else
        {
            _spi.Send(frame);
        }
    }

    private void AnnounceFirmware(object? version)
    {
        byte[] cutover = [0, 0, 0, 0];
        var name = Values.Format(version).PadRight(VersionSize)[..VersionSize].AsAscii();
        _requests.Add(NivisCommands.Api, NivisCommands.FirmwareActivation.Number, [.. cutover, .. name]);
    }

    private void Poll(int session)
    {
        if (session == _session && Wire.Host is not null)
        {
            _requests.Add(NivisCommands.PassThrough, NivisCommands.ReadData, _codes);
            Clock.Schedule(_periodMs, () => Poll(session));
        }
    }

    private void TakeAnswer(NivisFrame answer)
    {
        if (!_requests.TryEnd(answer))
        {
            return;
        }

        _state["LastAnswer"] = answer.Name;
        if (_stack is not null && _periodMs > 0)
        {
            _stack.TakeAnswer(answer);
            Clock.Schedule(MainLoopMs, _stack.AskIfDue);
        }

        if (answer.Channels is { } channels)
        {
            Publish(channels);
            _state["LastData"] = HexText.Format(answer.Data);
        }
    }

    /// <summary>A channel left out keeps its last value. Of a digital one, only the last byte is read.</summary>
    private void Publish(IEnumerable<NivisChannel> channels)
    {
        _state["Reads"] = (int)_state["Reads"]! + 1;
        foreach (var channel in channels)
        {
            var isDigital = NivisAttributes.IsDigital(channel.Attribute);
            _state[$"Attribute{channel.Attribute}"] = isDigital ? channel.Data[^1] != 0 : channel.Value;
            _radio?.Publish(channel);
        }
    }
}
