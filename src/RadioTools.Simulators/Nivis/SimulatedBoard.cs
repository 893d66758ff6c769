using RadioTools.Nivis;

namespace RadioTools.Simulators;

/// <summary>A sensor board with four analog and four digital channels.</summary>
internal sealed class SimulatedBoard : SimulatedDevice
{
    public const int LastCode = 19;
    private const int UsualAnswerMs = 8;
    private const int SlowAnswerMs = 400;

    private readonly SortedDictionary<int, byte[]> _channels = [];
    private readonly int _answerMs;
    private NivisFrame? _lastAnswer;
    private int _queryId;

    public SimulatedBoard(RadioFamily family, RadioClock clock, SimulatorOptions options)
        : base(family, "Auto", clock, options, "NoEscape", "WrongId", "Slow", "AnswersBadCrc", "IgnoresWrites")
    {
        _answerMs = options.Number("answerMs", 0, 60000) ?? (Defect == "Slow" ? SlowAnswerMs : UsualAnswerMs);
        Restart();
    }

    public override void Restart()
    {
        (int, object)[] initial =
        [
            (1, 21.5),
            (2, 48.25),
            (3, 1013.2),
            (4, 3.3),
            (16, true),
            (17, false),
            (18, false),
            (19, true),
        ];
        foreach (var (code, value) in initial)
        {
            _channels[code] = NivisAttributes.Encode(code, value);
        }
    }

    public override Controls ControlsOf(string? target)
    {
        RefuseTarget(target);
        var controls = new Controls { ["Query"] = Query };
        foreach (var code in Enumerable.Range(1, LastCode))
        {
            controls[NivisAttributes.NameOf(code, NivisDialect.Isa100)] = value => SetChannel(code, value);
            controls[Values.Format(code)] = value => SetChannel(code, value);
        }

        return controls;
    }

    public override IEnumerable<RadioSimulatedDevice> Describe()
    {
        var state = new Arguments { ["QueryAnswer"] = _lastAnswer?.Hex };
        foreach (var pair in _channels)
        {
            state[NivisAttributes.NameOf(pair.Key, NivisDialect.Isa100)] = NivisAttributes.Decode(pair.Key, pair.Value);
        }

        return [new("board", "Sensor board", state)];
    }

    protected override void HandleDamage()
    {
        if (Defect == "AnswersBadCrc")
        {
            Reply(0, NivisCommands.Nack, NivisCommands.CrcFailure, []);
        }
    }

    protected override void Handle(RadioMessage message)
    {
        var frame = (NivisFrame)message;
        if (frame.IsResponse)
        {
            _lastAnswer = frame;
        }
        else if (!TryRead(frame) && !TryWrite(frame))
        {
            var isKnown = frame.Class == NivisCommands.PassThrough;
            var cause = isKnown ? NivisCommands.CommandError : NivisCommands.Unsupported;
            Reply(frame.MessageId, NivisCommands.Nack, cause, []);
        }
    }

    private bool TryRead(NivisFrame frame)
    {
        var known = frame.Attributes?.Where(_channels.ContainsKey).Take(NivisAttributes.MostEntries).ToList() ?? [];
        if (known.Count == 0)
        {
            return false;
        }

        byte[] entries = [.. known.SelectMany(code => _channels[code].Prepend((byte)code))];
        Reply(frame.MessageId, NivisCommands.PassThrough, NivisCommands.ReadDataResponse, entries);
        return true;
    }

    private bool TryWrite(NivisFrame frame)
    {
        bool IsKnown(NivisChannel channel) => _channels.ContainsKey(channel.Attribute);
        if (frame is not { Type: NivisCommands.WriteData, Channels: { Count: > 0 } written } || !written.All(IsKnown))
        {
            return false;
        }

        Writes++;
        if (Defect != "IgnoresWrites")
        {
            foreach (var channel in written)
            {
                _channels[channel.Attribute] = channel.Data;
            }
        }

        Reply(frame.MessageId, NivisCommands.Ack, NivisCommands.DataReceived, []);
        return true;
    }

    private void Query(object? name)
    {
        var command = NivisCommands.Named(Values.Format(name));
        _queryId = NivisRequests.HostIdAfter(_queryId);
        Wire.ToHost(NivisCodec.Request(NivisCommands.Api, command.Number, _queryId, []));
    }

    private void SetChannel(int code, object? value)
    {
        if (value is null)
        {
            _channels.Remove(code);
        }
        else
        {
            _channels[code] = NivisAttributes.Encode(code, value);
        }
    }

    private void Reply(int id, int messageClass, int type, byte[] data)
    {
        var header = (messageClass << 4) | NivisCodec.ResponseBit;
        var plain = NivisCodec.Plain(header, type, Defect == "WrongId" ? 1 : id, data);
        byte[] frame = Defect == "NoEscape" ? [NivisCodec.Start, .. plain] : NivisCodec.Escape(plain);
        Clock.Schedule(_answerMs, () => Wire.ToHost(frame));
    }
}
