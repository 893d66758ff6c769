namespace RadioTools.Hart;

/// <summary>HART-IP version 1: a header of version, type, id, status, sequence and length, then the body.</summary>
internal sealed class HartCodec(string variant) : Codec
{
    public const string Protocol = "Hart";

    /// <summary>The variant in which each input is one message, as over UDP.</summary>
    public const string Datagram = "Datagram";

    public const int HeaderSize = 8;
    public const int SequenceAt = 4;

    public const int Request = 0;
    public const int Response = 1;
    public const int Publication = 2;

    public const int Open = 0;
    public const int Close = 1;
    public const int KeepAlive = 2;
    public const int PassThrough = 3;

    public static readonly Layout OpenLayout = new(
        Field.Byte("MasterType"),
        Field.Bytes("IdleMs", 4).ReadBy(bytes => bytes.BigEndian(0, 4))
    );

    private const byte Version = 1;
    private const int LengthAt = 6;

    /// <summary>A pass-through message has at most 272 bytes. The rest is room for those that stay raw.</summary>
    private const int LongestMessage = 1024;

    public static byte[] Message(int type, int id, int sequence, byte[] body, int status = 0) =>
        [
            Version,
            (byte)type,
            (byte)id,
            (byte)status,
            .. sequence.ToBigEndian(2),
            .. (HeaderSize + body.Length).ToBigEndian(2),
            .. body,
        ];

    public static byte[] Body(HartPdu pdu) => WithCheckByte(pdu.ToBytes());

    public static byte[] WithCheckByte(byte[] frame) => [.. frame, frame.Xor(0)];

    public static bool PassesCheck(byte[] body) => body.Xor(0) == 0;

    /// <summary>Null when the bytes are one whole message.</summary>
    public static string? FaultOfHeader(byte[] bytes)
    {
        if (bytes.Length < HeaderSize)
        {
            return $"{bytes.Length} byte(s) are less than a header";
        }

        if (!StartsHeader(bytes, 0, bytes.Length))
        {
            return $"{HexText.Format(bytes.Slice(0, 2))} starts no HART-IP header";
        }

        var length = bytes.BigEndian(LengthAt, 2);
        return length == bytes.Length ? null : $"its header says {length} bytes, and {bytes.Length} came";
    }

    // A reply with a wrong check byte is handed on, so that its request fails at once and names the cause.
    public override FrameDecoder? CreateDecoder(Way way) =>
        variant == Datagram ? null : new Decoder(dropsDamaged: way != Way.Received);

    public override byte[] Frame(byte[] content)
    {
        var (pdu, fault) = HartPdu.Read(content);
        if (pdu is null)
        {
            const string Form = "a delimiter, an address, a command, a byte count and the data, as in '02 80 00 00'";
            throw RadioException.Argument($"Those bytes are no HART message: {fault}. Give {Form}.");
        }

        var type = pdu.Code is null ? Request : (pdu.IsBurst ? Publication : Response);
        return Message(type, PassThrough, sequence: 1, WithCheckByte(content));
    }

    protected override RadioMessage Parse(byte[] frame, Way way) => new HartFrame(frame);

    /// <summary>A server of version 2 refuses a session under its own version.</summary>
    private static bool StartsHeader(byte[] buffer, int start, int end) =>
        buffer[start] is Version or 2 && (start + 1 == end || (buffer[start + 1] & ~0x10) is <= 3 or 15);

    private sealed class Decoder(bool dropsDamaged) : FrameDecoder(LongestMessage)
    {
        protected override Scan Examine(byte[] buffer, int start, int end)
        {
            if (!StartsHeader(buffer, start, end))
            {
                return Scan.Noise(1);
            }

            if (end - start < HeaderSize)
            {
                return Scan.More;
            }

            var length = (int)buffer.BigEndian(start + LengthAt, 2);
            if (length is < HeaderSize or > LongestMessage)
            {
                return Scan.Noise(1);
            }

            if (end - start < length)
            {
                return Scan.More;
            }

            var hasCheckByte = buffer[start + 2] == PassThrough && length > HeaderSize;
            if (hasCheckByte && PassesCheck(buffer.Slice(start + HeaderSize, length - HeaderSize)))
            {
                return Scan.Frame(length);
            }

            // Inside a message that is merely slow, a few zeros can spell a header.
            if (!IsHead(start))
            {
                return Scan.Noise(1);
            }

            return hasCheckByte && dropsDamaged ? Scan.Damaged(length) : Scan.Frame(length);
        }
    }
}
