using RadioTools.Avisaro;

namespace RadioTools.Simulators;

/// <summary>The module's line: it tells packets, command lines and streamed data apart, a byte at a time.</summary>
internal sealed class SimulatedModule : SimulatedDevice
{
    private const int LongestLine = 256;
    private const int UnpacedChunk = 2048;

    private readonly List<byte> _input = [];
    private readonly Dictionary<int, List<byte[]>> _scripted = [];
    private readonly ModuleCommands _commands;
    private readonly bool _isOnAir;
    private Queue<byte[]> _parts = new();
    private int _pings;

    public SimulatedModule(RadioFamily family, RadioClock clock, SimulatorOptions options)
        : base(family, "", clock, options, "NoCrc", "IgnoresWrites", Air.DeafRadio, Air.WeakRadio)
    {
        _isOnAir = Air.Of(options) is not null;
        Sockets = new ModuleSockets(clock, options.Flag("network"))
        {
            Polled = Stream,
            IsCutOff = Defect == Air.DeafRadio,
        };
        _commands = new ModuleCommands(this);
    }

    public ModuleSockets Sockets { get; }

    /// <summary>The handle that STREAM has joined to the line.</summary>
    public int? Streaming { get; set; }

    /// <summary>On a shared air, every host answers. A weak radio loses two pings in three.</summary>
    public bool Pings(string address) =>
        Defect switch
        {
            Air.DeafRadio => false,
            Air.WeakRadio when ++_pings % 3 != 0 => false,
            _ => _isOnAir || Sockets.MayReach(address),
        };

    /// <summary>How many more bytes WS takes for its sector, whatever they are. The sector itself is not kept.</summary>
    public int SectorBytesDue { get; set; }

    public override void Receive(byte[] bytes)
    {
        foreach (var value in bytes)
        {
            if (SectorBytesDue > 0)
            {
                TakeSectorByte();
            }
            else if (Streaming is { } handle)
            {
                TakeStreamed(handle, value);
            }
            else if (_input.Count > 0 && _input[0] == AvisaroCodec.CommandHeader)
            {
                TakePacket(value);
            }
            else
            {
                TakeFirstOrText(value);
            }
        }
    }

    public override void Restart()
    {
        _input.Clear();
        Streaming = null;
        SectorBytesDue = 0;
        _commands.Files.CloseAll();
        Sockets.Reset();
    }

    public override Controls ControlsOf(string? target)
    {
        if (target is null)
        {
            return new()
            {
                ["Disk"] = value => _commands.HasDisk = Values.ToBoolean(value, "Disk"),
                ["FreeBytes"] = value =>
                    _commands.Files.FreeBytes = Values.ToInteger(value, "FreeBytes", 0, int.MaxValue),
            };
        }

        return new() { ["Answer"] = value => Script(target, value) };
    }

    public override IEnumerable<RadioSimulatedDevice> Describe() =>
        Sockets.Describe().Prepend(new("module", "Avisaro 2.0", _commands.Settings));

    public override void Dispose()
    {
        Sockets.CloseAll();
        base.Dispose();
    }

    public void Prompt(byte[] answer) => Wire.ToHost([.. answer, .. AvisaroTextCommands.Prompt]);

    protected override void Handle(RadioMessage message)
    {
        var packet = (AvisaroPacket)message;
        if (packet.Handle is { } handle)
        {
            var isSent = Sockets.Find(handle)?.Send(packet.Data.Slice(AvisaroCodec.SendDataHeadSize)) == true;
            Writes += isSent ? 1 : 0;
            Answer(isSent ? [] : null, AvisaroErrors.NotOpen);
            return;
        }

        _parts = new(_scripted.TryGetValue(packet.Command ?? -1, out var parts) ? parts : []);
        var lacksHandle = packet.Command == AvisaroCodec.SendData.Number;
        AnswerNextPart(lacksHandle ? AvisaroErrors.ArgumentCount : AvisaroErrors.NoCommand);
    }

    private static bool FailsCrc(byte[] frame)
    {
        var crcAt = frame.Length - AvisaroCodec.CrcSize;
        var crc = frame.BigEndian(crcAt, AvisaroCodec.CrcSize);
        return crc != 0 && crc != AvisaroCodec.Crc.Compute(frame, 0, crcAt);
    }

    private void Script(string command, object? answer)
    {
        var number = Values.ToInteger(command, "A binary command's number", 0, byte.MaxValue);
        List<object?> parts = answer is byte[] ? [answer] : Values.ToList(answer);
        _scripted[number] = parts.ConvertAll(part => Values.ToBytes(part, "Answer"));
    }

    private void AnswerNextPart(int errorIfNone) => Answer(_parts.Count > 0 ? _parts.Dequeue() : null, errorIfNone);

    private void Answer(byte[]? result, int error)
    {
        var header = result is null ? AvisaroCodec.NackHeader : AvisaroCodec.AckHeader;
        Wire.ToHost(AvisaroCodec.Wrap(header, result ?? [(byte)error], withCrc: Defect != "NoCrc"));
    }

    /// <summary>Only the first byte tells a packet from a line. Inside a line, a header is one more letter.</summary>
    private void TakeFirstOrText(byte value)
    {
        var isFirst = _input.Count == 0;
        if (isFirst && value == AvisaroCodec.Resync)
        {
            Answer(null, AvisaroErrors.NoFrame);
        }
        else if (isFirst && value == AvisaroCodec.Continue)
        {
            AnswerNextPart(AvisaroErrors.NoData);
        }
        else if (value == '\n')
        {
            var line = _input.ToArray().AsText();
            _input.Clear();
            Requests++;
            _commands.Run(line);
        }
        else if (value is not (AvisaroCodec.Filler or (byte)'\r') && _input.Count < LongestLine)
        {
            _input.Add(value);
        }
    }

    private void TakePacket(byte value)
    {
        _input.Add(value);
        var length = _input.Count < AvisaroCodec.HeadSize ? 0 : (_input[1] << 8) | _input[2];
        if (_input.Count < length + AvisaroCodec.Overhead && length <= AvisaroCodec.MaxPayload)
        {
            return;
        }

        byte[] frame = [.. _input];
        _input.Clear();
        Requests++;
        if (length > AvisaroCodec.MaxPayload)
        {
            Answer(null, AvisaroErrors.NoFrame);
        }
        else if (FailsCrc(frame))
        {
            Answer(null, AvisaroErrors.BadCrc);
        }
        else
        {
            Handle(Codec.Read(frame, Way.Sent));
        }
    }

    private void TakeSectorByte()
    {
        if (--SectorBytesDue == 0)
        {
            Writes++;
            Prompt([]);
        }
    }

    private void PassOn(int handle, byte value)
    {
        if (_commands.Files.IsOpen(handle))
        {
            // No source says that a stream tells of a full card.
            _commands.Files.Write(handle, [value]);
        }
        else
        {
            Sockets.Find(handle)?.Send([value]);
        }
    }

    private void TakeStreamed(int handle, byte value)
    {
        var stop = AvisaroTextCommands.Unescape((string)_commands.Settings["StopSequence"]!);
        _input.Add(value);

        // Bytes are held back for as long as they could be the start of the stop sequence.
        while (_input.Count > 0 && !stop.Has([.. _input], 0))
        {
            PassOn(handle, _input[0]);
            _input.RemoveAt(0);
        }

        if (_input.Count >= stop.Length)
        {
            _input.Clear();
            Streaming = null;
            Prompt([]);
        }
    }

    // No more is taken than the line can carry, so that the stop sequence is answered at once.
    private void Stream()
    {
        if (Streaming is not { } handle || _commands.Files.IsOpen(handle))
        {
            return;
        }

        var bytesPerPoll = Math.Max(1, BaudRate / 10 * ModuleSockets.PollMs / 1000);
        var data = Sockets.Find(handle)?.Receive(Wire.IsPaced ? bytesPerPoll : UnpacedChunk);
        if (data is null)
        {
            Streaming = null;
            Prompt([]);
        }
        else if (data.Length > 0)
        {
            Wire.ToHost(data);
        }
    }
}
