namespace RadioTools.Dpa;

/// <summary>How a DPA message travels over a serial line or a bus.</summary>
internal abstract class DpaFraming
{
    public const int LongestMessage = 64;

    public static readonly DpaFraming Bare = new BareFraming();

    public static DpaFraming Named(string variant) =>
        variant switch
        {
            "Bare" => Bare,
            "Cdc" => new DpaCdcFraming(),
            DpaSpiFraming.Variant => new DpaSpiFraming(),
            _ => new DpaUartFraming(),
        };

    public abstract FrameDecoder? CreateDecoder();

    /// <summary>What stands before and after the message, unescaped.</summary>
    public abstract (byte[] Head, byte[] Tail) Edges(byte[] content, bool toDevice);

    public virtual byte[] Wrap(byte[] content, bool toDevice)
    {
        var (head, tail) = Edges(content, toDevice);
        return [.. head, .. content, .. tail];
    }

    /// <summary>Null for a frame that carries no DPA message.</summary>
    public abstract byte[]? Unwrap(byte[] frame);

    /// <summary>Null where a frame does not show which side sent it.</summary>
    public virtual Way? WayOf(byte[] frame) => null;

    /// <summary>Reads a frame that carries no DPA message.</summary>
    public virtual DpaInterfaceMessage ReadControl(byte[] frame) => DpaInterfaceMessage.Control(frame);

    /// <summary>The cause and the remedy, for a request that the interface would not pass on.</summary>
    public virtual string ExplainRefusal(string subject, DpaInterfaceMessage refusal) =>
        $"The USB device did not take {subject} ({refusal.Status}). Check that its transceiver is seated and runs DPA.";

    private sealed class BareFraming : DpaFraming
    {
        public override FrameDecoder? CreateDecoder() => null;

        public override (byte[] Head, byte[] Tail) Edges(byte[] content, bool toDevice) => ([], []);

        public override byte[] Unwrap(byte[] frame) => frame;
    }
}

/// <summary>HDLC-like flags and escapes, with a 1-Wire CRC.</summary>
internal sealed class DpaUartFraming : DpaFraming
{
    public static readonly Crc Crc = new(0x8C, 0xFF, reflected: true);

    private const byte Flag = 0x7E;
    private static readonly ByteStuffing Stuffing = new(Flag, 0x7D, 0x20);

    public override FrameDecoder CreateDecoder() => new Decoder();

    public override (byte[] Head, byte[] Tail) Edges(byte[] content, bool toDevice) =>
        ([Flag], [(byte)Crc.Compute(content), Flag]);

    public override byte[] Wrap(byte[] content, bool toDevice)
    {
        var frame = new List<byte>(content.Length + 8) { Flag };
        Stuffing.Escape([.. content, (byte)Crc.Compute(content)], frame);
        frame.Add(Flag);
        return [.. frame];
    }

    public override byte[] Unwrap(byte[] frame)
    {
        var plain = Stuffing.Unescape(frame, 1, frame.Length - 1);
        return plain.Slice(0, plain.Length - 1);
    }

    private sealed class Decoder() : FrameDecoder((2 * (LongestMessage + 2)) + 2)
    {
        private readonly byte[] _plain = new byte[LongestMessage + 2];

        protected override bool SharesDelimiter => true;

        protected override bool IsIdle(byte[] buffer, int start, int end) => end - start == 1 && buffer[start] == Flag;

        protected override Scan Examine(byte[] buffer, int start, int end)
        {
            if (buffer[start] != Flag)
            {
                return Scan.Noise(1);
            }

            if (start + 1 < end && buffer[start + 1] == Flag)
            {
                return Scan.Fill(1);
            }

            var at = start + 1;
            var count = Stuffing.Unescape(buffer, ref at, end, _plain, 0, _plain.Length);
            if (count == _plain.Length)
            {
                return Scan.Noise(at - start);
            }

            if (at == end || (buffer[at] != Flag && at + 1 == end))
            {
                return Scan.More;
            }

            if (buffer[at] != Flag || count <= DpaMessage.HeaderSize)
            {
                return Scan.Noise(at - start);
            }

            return Crc.Compute(_plain, 0, count) == 0 ? Scan.Frame(at + 1 - start) : Scan.Damaged(at - start);
        }
    }
}
