namespace RadioTools.Dpa;

/// <summary>
/// SPI traffic as frames: the host's side of each write, the transceiver's side of each read, and a refusal where
/// a write was not taken. Status polls are left out.
/// </summary>
internal sealed class DpaSpiFraming : DpaFraming
{
    public const string Variant = "Spi";

    private const int RefusalSize = 2;

    /// <summary>
    /// The status that kept a request out, and its complement. A refusal lets even an unsafe request be sent again,
    /// so the zeros that stand for noise in a trace must not pass for one.
    /// </summary>
    public static byte[] Refusal(byte status) => [status, (byte)~status];

    public override FrameDecoder CreateDecoder() => new Decoder();

    public override (byte[] Head, byte[] Tail) Edges(byte[] content, bool toDevice)
    {
        var packet = toDevice ? DpaSpiPacket.Write(content) : DpaSpiPacket.Offer(content);
        return (packet.Slice(0, DpaSpiPacket.HeadSize), packet.Slice(DpaSpiPacket.HeadSize + content.Length));
    }

    public override byte[]? Unwrap(byte[] frame) => frame.Length == RefusalSize ? null : DpaSpiPacket.Data(frame);

    public override Way? WayOf(byte[] frame) => frame[0] == DpaSpiPacket.MessageCommand ? Way.Sent : Way.Received;

    /// <summary>A USB device is an SPI master too, so a refusal reads like its answer.</summary>
    public override DpaInterfaceMessage ReadControl(byte[] frame)
    {
        var mayPass = frame[0] is not (DpaSpiStatus.Programming or DpaSpiStatus.Debug);
        var refusal = base.ReadControl(DpaCdcFraming.Control(mayPass ? "<DS:BUSY" : "<DS:ERR"));
        refusal.Data = [frame[0]];
        return refusal;
    }

    public override string ExplainRefusal(string subject, DpaInterfaceMessage refusal)
    {
        var status = refusal.Bytes[0];
        var remedy = status switch
        {
            DpaSpiStatus.Programming or DpaSpiStatus.Debug =>
                "Restart it: name its power line or board, and open the port with reset=true.",
            DpaSpiStatus.BadChecksum => "Check the wiring. A TR-5x needs timing=slow.",
            _ => "Check that it is seated, that its power and enable lines are named, "
                + "and that it runs the SPI build of DPA.",
        };
        return $"The transceiver did not take {subject}: {DpaSpiStatus.Obstacle(status)} "
            + $"(SPI status {status:X2}). {remedy}";
    }

    private sealed class Decoder() : FrameDecoder(LongestMessage + DpaSpiPacket.Overhead)
    {
        protected override Scan Examine(byte[] buffer, int start, int end)
        {
            var first = buffer[start];
            var offered = DpaSpiStatus.WaitingBytes(first);
            var mayBeRefusal = DpaSpiStatus.Obstacle(first) is not null;
            if (first != DpaSpiPacket.MessageCommand && offered is null && !mayBeRefusal)
            {
                return Scan.Noise(1);
            }

            if (end - start < DpaSpiPacket.HeadSize)
            {
                return Scan.More;
            }

            var second = buffer[start + 1];
            if (mayBeRefusal)
            {
                return second == (byte)~first ? Scan.Frame(RefusalSize) : Scan.Noise(1);
            }

            var isHead = offered is null ? DpaSpiPacket.IsWrite(second) : second == first;
            if (!isHead || (offered ?? DpaSpiPacket.LengthOf(second)) is not { } length)
            {
                return Scan.Noise(1);
            }

            var size = length + DpaSpiPacket.Overhead;
            if (end - start < size)
            {
                return Scan.More;
            }

            // A damaged packet is dropped whole: the checksum is too weak to look for frames inside it.
            var packet = buffer.Slice(start, size);
            var isGood = offered is null
                ? DpaSpiPacket.IsSoundWrite(packet)
                : DpaSpiPacket.IsGood((byte)length, packet);
            return isGood ? Scan.Frame(size) : Scan.Damaged(size);
        }

        protected override bool IsIdle(byte[] buffer, int start, int end) =>
            end - start == 1 && buffer[start] == DpaSpiStatus.Check;
    }
}
