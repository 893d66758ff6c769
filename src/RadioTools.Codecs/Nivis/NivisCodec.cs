namespace RadioTools.Nivis;

/// <summary>Simple API frames: F1, then header, type, id, size, data and a CCITT CRC, all escaped.</summary>
internal sealed class NivisCodec(string variant) : Codec
{
    public const string Protocol = "Nivis";
    public const byte Start = 0xF1;

    /// <summary>Header, type, id and data size.</summary>
    public const int HeadSize = 4;

    public const int ResponseBit = 8;

    public static readonly Crc Crc = new(0x1021, 0xFFFF, reflected: false);

    private const int MostData = byte.MaxValue;
    private const int Overhead = HeadSize + 2;
    private const int SizeAt = HeadSize - 1;
    private static readonly ByteStuffing Stuffing = new(Start, 0xF2, 0xFF);
    private NivisDialect _learnt;
    private int? _probeId;

    public NivisDialect Given { get; } =
        Enum.TryParse<NivisDialect>(variant, out var dialect) ? dialect : NivisDialect.Auto;

    /// <summary>As given, or as the traffic has shown it; Auto until then.</summary>
    public NivisDialect Dialect => Given == NivisDialect.Auto ? _learnt : Given;

    /// <summary>The attributes in a publish packet, for the Publish variant.</summary>
    public IReadOnlyList<int>? Published { get; set; }

    public static byte[] Plain(int header, int type, int id, byte[] data)
    {
        if (data.Length > MostData)
        {
            var message = $"A Nivis frame carries at most {MostData} data bytes, and {data.Length} were given.";
            throw RadioException.Argument(message);
        }

        byte[] checkedPart = [(byte)header, (byte)type, (byte)id, (byte)data.Length, .. data];
        return [.. checkedPart, .. Crc.Compute(checkedPart).ToBigEndian(2)];
    }

    public static byte[] Request(int messageClass, int type, int id, byte[] data) =>
        Wrap(messageClass << 4, type, id, data);

    public static byte[] Response(int messageClass, int type, int id, byte[]? data = null) =>
        Wrap((messageClass << 4) | ResponseBit, type, id, data ?? []);

    public static byte[] Wrap(int header, int type, int id, byte[] data) => Escape(Plain(header, type, id, data));

    public static byte[] Escape(byte[] plain)
    {
        var frame = new List<byte>(plain.Length + 4) { Start };
        Stuffing.Escape(plain, frame);
        return [.. frame];
    }

    public static byte[] Unescape(byte[] frame) => Stuffing.Unescape(frame, 1, frame.Length);

    public override FrameDecoder? CreateDecoder(Way way) => variant == "Publish" ? null : new Decoder();

    public override byte[] Frame(byte[] content)
    {
        if (content.Length < HeadSize || content[SizeAt] != content.Length - HeadSize)
        {
            const string Message =
                "A Nivis message is a header, a type, an id, a data size "
                + "and that many data bytes (at most 255), as in '10 02 04 01 01'.";
            throw RadioException.Argument(Message);
        }

        return Wrap(content[0], content[1], content[2], content.Slice(HeadSize));
    }

    /// <summary>A frame that a board must ignore, since one bit of its CRC is wrong.</summary>
    public static byte[] WithBadCrc(byte[] frame)
    {
        var plain = Unescape(frame);
        plain[^1] ^= 0x01;
        return Escape(plain);
    }

    /// <summary>A board's test sends a bad CRC on purpose, and that is no damage to its trace.</summary>
    public override RadioMessage? ReadRecorded(byte[] bytes, Way way, FrameDecoder? decoder)
    {
        if (base.ReadRecorded(bytes, way, decoder) is { } valid)
        {
            return valid;
        }

        var isOnPurpose = way == Way.Sent && bytes.Length > Overhead && Unescape(bytes).Length > 0;
        var message = isOnPurpose ? base.ReadRecorded(WithBadCrc(bytes), way, decoder) : null;
        message?.Bytes = bytes;
        message?.Fault = "its CRC is wrong";
        return message;
    }

    public override void Forget() => _learnt = NivisDialect.Auto;

    protected override RadioMessage Parse(byte[] frame, Way way)
    {
        if (variant == "Publish")
        {
            return NivisPublishPacket.Read(frame, Published);
        }

        var message = new NivisFrame(Unescape(frame));
        LearnDialect(message);
        message.Dialect = Dialect;
        message.Spec = SpecOf(message);
        message.Name = message.Spec?.Name ?? NivisNames.Of(message.Class, message.Type, Dialect);
        message.Kind = KindOf(message);
        message.Fault = FaultOf(message);
        return message;
    }

    /// <summary>A poll has the response bit but answers nothing. Its shape tells it from any answer.</summary>
    private static bool IsPoll(NivisFrame message) =>
        message is { Class: NivisCommands.Api, IsResponse: true, MessageId: 0, Data.Length: 0 }
        && (message.Type == NivisCommands.Polling.Number || message.Type == NivisCommands.Polling.HartNumber);

    private static string KindOf(NivisFrame message) =>
        message switch
        {
            _ when IsPoll(message) => Kinds.Control,
            { Class: NivisCommands.Ack } => Kinds.Ack,
            { Class: NivisCommands.Nack } => Kinds.Nack,
            { IsResponse: true } => Kinds.Response,
            _ => Kinds.Request,
        };

    private static string? FaultOf(NivisFrame message)
    {
        var size = message.Data.Length;
        if (message.HasEntries && size % NivisAttributes.EntrySize != 0)
        {
            return "its data is not whole 5-byte entries";
        }

        var isMisfit = message.IsResponse && !message.Layout.Fits(size);
        return isMisfit ? $"{size} data byte(s) do not fit {message.Layout}" : null;
    }

    private NivisCommand? SpecOf(NivisFrame message)
    {
        if (IsPoll(message))
        {
            return NivisCommands.Polling;
        }

        var activation = NivisCommands.FirmwareActivation;
        var looksLikeActivation =
            message.Is(NivisCommands.Api, activation.Number)
            && !message.IsResponse
            && activation.Request.Fits(message.Data.Length);
        if (looksLikeActivation && Dialect != NivisDialect.WirelessHart)
        {
            return activation;
        }

        var isNumbered = message.Class == NivisCommands.Api && Dialect != NivisDialect.Auto;
        return isNumbered ? NivisCommands.Numbered(message.Type, Dialect) : null;
    }

    /// <summary>The probe is a query in WirelessHART, and unknown to ISA100.</summary>
    private void LearnDialect(NivisFrame message)
    {
        var isProbe = message.Is(NivisCommands.Api, NivisCommands.DialectProbe);
        var hasProbesId = message.MessageId == _probeId;
        if (message.IsResponse)
        {
            if (isProbe)
            {
                _learnt = NivisDialect.WirelessHart;
            }
            else if (hasProbesId && message.SaysUnknownCommand)
            {
                _learnt = NivisDialect.Isa100;
            }
        }
        else if (isProbe)
        {
            _probeId = message.MessageId;
        }
        else if (hasProbesId)
        {
            _probeId = null;
        }
    }

    private sealed class Decoder() : FrameDecoder(1 + (2 * (MostData + Overhead)))
    {
        private readonly byte[] _plain = new byte[MostData + Overhead];

        // SPI captures are padded with start bytes.
        protected override bool IsIdle(byte[] buffer, int start, int end) => end - start == 1;

        protected override Scan Examine(byte[] buffer, int start, int end)
        {
            if (buffer[start] != Start)
            {
                return Scan.Noise(1);
            }

            if (start + 1 < end && buffer[start + 1] == Start)
            {
                return Scan.Fill(1);
            }

            var at = start + 1;
            if (Stuffing.Unescape(buffer, ref at, end, _plain, 0, HeadSize) == HeadSize)
            {
                var size = _plain[SizeAt] + Overhead;
                if (Stuffing.Unescape(buffer, ref at, end, _plain, HeadSize, size) == size)
                {
                    return Crc.Compute(_plain, 0, size) == 0 ? Scan.Frame(at - start) : Scan.Damaged(at - start);
                }
            }

            var endsInEscape = at + 1 == end && buffer[at] != Start;
            return at == end || endsInEscape ? Scan.More : Scan.Damaged(at - start);
        }
    }
}
