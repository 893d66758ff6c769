using System.Collections.Concurrent;

namespace RadioTools.Wavecard;

/// <summary>The card's serial frames: FF 02, a length, a command, data, CRC-16/KERMIT and 03.</summary>
internal sealed class WavecardCodec(string variant) : Codec
{
    public const string Protocol = "Wavecard";
    public const int MaxData = 250;
    public const byte Sync = 0xFF;
    public const byte Start = 0x02;
    public const byte End = 0x03;

    /// <summary>What a frame's length counts besides the data: itself, the command and the CRC.</summary>
    public const int Overhead = 4;

    /// <summary>The most modules of which anything is remembered.</summary>
    public const int MostModules = 4096;

    public static readonly Crc Crc = new(0x8408, 0, reflected: true);

    private WavecardParameterSpec? _lastRead;

    /// <summary>The type that each module has reported.</summary>
    public ConcurrentDictionary<string, int> ModuleTypes { get; } = new();

    private bool IsBare => variant == "Bare";

    public static byte[] Wrap(int command, byte[] data)
    {
        if (data.Length > MaxData)
        {
            var message = $"A Wavecard frame carries at most {MaxData} data bytes, and {data.Length} were given.";
            throw RadioException.Argument(message);
        }

        byte[] frame = [Sync, Start, (byte)(data.Length + Overhead), (byte)command, .. data, 0, 0, End];
        Crc.Compute(frame, 2, data.Length + 2).ToLittleEndian(2).CopyTo(frame, frame.Length - 3);
        return frame;
    }

    /// <summary>Until a module has told its type, the product byte of its address is the best hint.</summary>
    public WavecardMeter? MeterAt(string address) =>
        WavecardMeter.Of(ModuleTypes.TryGetValue(address, out var known) ? known : WavecardAddress.Product(address));

    public override FrameDecoder? CreateDecoder(Way way) => IsBare ? null : new WavecardDecoder();

    public override byte[] Frame(byte[] content)
    {
        if (content.Length == 0)
        {
            throw RadioException.Argument("A Wavecard message is a command byte and its data.");
        }

        return IsBare ? content : Wrap(content[0], content.Slice(1));
    }

    public override byte[] Frame(RadioMessage message) =>
        Frame([(byte)((WavecardFrame)message).Command, .. message.Data]);

    protected override void NoteDevices(RadioMessage received)
    {
        // A poll also reports the modules that stayed silent, with a status other than 0.
        if (received is WavecardFrame { Kind: Kinds.Received, Status: null or 0, Address: { } address } frame)
        {
            Seen.Add(address);
            frame.Route?.ToList().ForEach(Seen.Add);
        }
    }

    protected override RadioMessage Parse(byte[] frame, Way way)
    {
        var content = IsBare ? frame : Unwrap(frame);
        var command = content[0];
        var data = content.Slice(1);
        if (data.Length > MaxData)
        {
            var fault = $"A Wavecard frame carries at most {MaxData} data bytes.";
            throw new RadioException(RadioErrorId.InvalidFrame, fault);
        }

        var spec = WavecardCommands.Numbered(command);
        var layout = command == WavecardCommands.ReceivedRelayed ? RelayedLayout(data) : spec?.Request ?? Layout.Raw;
        var isAlarm = IsAlarm(command, layout, data);
        var kind = spec?.Kind ?? (command.Bit(0) ? Kinds.Response : Kinds.Request);
        var message = isAlarm ? new WavecardAlarm() : new WavecardFrame();
        message.Command = command;
        message.Data = data;
        message.Layout = layout;
        message.Name = spec?.Name ?? $"0x{command:X2}";
        message.Kind = isAlarm ? Kinds.Alarm : kind;
        if (layout.Fits(data.Length))
        {
            Interpret(message);
        }
        else
        {
            message.Fault = $"{data.Length} data byte(s) do not fit {layout}";
        }

        return message;
    }

    /// <summary>The command and its data.</summary>
    private static byte[] Unwrap(byte[] frame)
    {
        const int TrailerSize = 3;
        var at = frame[0] == Sync ? 3 : 2;
        return frame.Slice(at, frame.Length - at - TrailerSize);
    }

    private static Layout RelayedLayout(byte[] data)
    {
        var repeaters = data.Length > WavecardAddress.Size ? data[WavecardAddress.Size] : 0;
        var size = 1 + (WavecardAddress.Size * repeaters);
        var route = WavecardAddress.Route("Route", WavecardAddress.MaxRepeaters);
        var payload = Field.Bytes("Payload", 0, WavecardCommands.MaxPayload);
        return new(WavecardAddress.Field, route with { MinSize = size, MaxSize = size }, payload);
    }

    private bool IsAlarm(int command, Layout layout, byte[] data) =>
        command is WavecardCommands.ReceivedFrame or WavecardCommands.ReceivedRelayed
        && layout.Get(data, "Payload") is byte[] payload
        && WavecardAlarm.IsShapeOf(payload, isFromMeter: MeterAt(WavecardAddress.Format(data)) is not null);

    private void Interpret(WavecardFrame message)
    {
        var data = message.Data;
        switch (message.Command)
        {
            case WavecardCommands.ReadParameter:
                _lastRead = WavecardParameters.Numbered(data[0]);
                break;
            case WavecardCommands.ReadParameter + 1 when data[0] == 0 && _lastRead?.ValueIn(data.Slice(1)) is { } read:
                message.Parameter = _lastRead;
                message.Value = _lastRead.Field.Read(read);
                break;
            case WavecardCommands.WriteParameter
                when WavecardParameters.Numbered(data[0]) is { } written && written.Field.Allows(data.Length - 1):
                message.Parameter = written;
                message.Value = written.Field.Read(data.Slice(1));
                break;
            case WavecardCommands.RemoteRssi + 1 or WavecardCommands.LocalRssi + 1:
                message.Value = WavecardApplication.CardSignalPercent(data[0]);
                break;
            case WavecardCommands.Firmware + 1:
                message.Value = message.Get<string>("Version");
                break;
            case WavecardCommands.ReceivedFrame or WavecardCommands.ReceivedRelayed or WavecardCommands.ServiceResponse:
                Learn(message);
                break;
            case >= WavecardCommands.WriteTxPower and <= WavecardCommands.WriteSecondMode:
                message.Value = message.PayloadFields(0).Find(field => field.Name != "Status")?.Value;
                break;
        }
    }

    private void Learn(WavecardFrame message)
    {
        const int TypeReply = WavecardApplication.GetType | WavecardApplication.ReplyBit;
        if (message.Payload is [TypeReply, var type, _, _, _] && ModuleTypes.Count < MostModules)
        {
            ModuleTypes[message.Address!] = type;
        }

        if (message is WavecardAlarm alarm)
        {
            alarm.Meter = MeterAt(message.Address!);
        }
    }
}
