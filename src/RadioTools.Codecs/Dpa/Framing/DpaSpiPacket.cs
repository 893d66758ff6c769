namespace RadioTools.Dpa;

/// <summary>
/// An IQRF SPI packet. The host clocks out a command, a type, the data, CRCM and a status check. Meanwhile the
/// transceiver clocks out two bytes to ignore, its own data, CRCS and its verdict on CRCM.
/// </summary>
internal static class DpaSpiPacket
{
    public const byte MessageCommand = 0xF0;
    public const int HeadSize = 2;

    /// <summary>The head, the checksum and the last status.</summary>
    public const int Overhead = HeadSize + 2;

    private const byte WriteBit = 0x80;
    private const byte ChecksumStart = 0x5F;

    public static byte[] Write(byte[] message) => FromHost(MessageCommand, (byte)(WriteBit | message.Length), message);

    public static byte[] Read(int length, byte command = MessageCommand) =>
        FromHost(command, (byte)length, new byte[length]);

    /// <summary>The transceiver's side of a good read.</summary>
    public static byte[] Offer(byte[] message)
    {
        var status = DpaSpiStatus.Offering(message.Length);
        return [status, status, .. message, Crcs((byte)message.Length, message), DpaSpiStatus.Full];
    }

    public static bool IsWrite(byte type) => (type & WriteBit) != 0;

    /// <returns>Null for a type that no packet has.</returns>
    public static int? LengthOf(byte type) =>
        (type & ~WriteBit) is >= 1 and <= DpaFraming.LongestMessage and var length ? length : null;

    public static byte Crcm(byte command, byte type, byte[] sent) => sent.Xor((byte)(ChecksumStart ^ command ^ type));

    /// <summary>Unlike CRCM, it leaves the command out.</summary>
    public static byte Crcs(byte type, byte[] received) => received.Xor((byte)(ChecksumStart ^ type));

    /// <summary>The data of either side of a whole packet.</summary>
    public static byte[] Data(byte[] packet) => packet.Slice(HeadSize, packet.Length - Overhead);

    public static bool IsSoundWrite(byte[] packet) =>
        packet.Length > Overhead
        && packet.Length <= DpaFraming.LongestMessage + Overhead
        && packet.SameAs(Write(Data(packet)));

    /// <summary>Whether both checksums held, by what the transceiver clocked out for a packet of this type.</summary>
    public static bool IsGood(byte type, byte[] received) =>
        received[^2] == Crcs(type, Data(received)) && received[^1] == DpaSpiStatus.Full;

    private static byte[] FromHost(byte command, byte type, byte[] data) =>
        [command, type, .. data, Crcm(command, type, data), DpaSpiStatus.Check];
}
