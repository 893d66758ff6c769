namespace RadioTools.Dpa;

/// <summary>The byte that a transceiver clocks out when the host asks for its state.</summary>
internal static class DpaSpiStatus
{
    /// <summary>What the host sends to ask.</summary>
    public const byte Check = 0x00;

    public const byte Disabled = 0x00;
    public const byte Suspended = 0x07;
    public const byte BadChecksum = 0x3E;
    public const byte Full = 0x3F;
    public const byte Ready = 0x80;
    public const byte Programming = 0x81;
    public const byte Debug = 0x82;
    public const byte Slow = 0x83;
    public const byte Fault = 0xFF;

    private const byte DataWaits = 0x40;

    /// <returns>Null when no message waits. A length of zero stands for a full buffer.</returns>
    public static int? WaitingBytes(byte status) =>
        status switch
        {
            DataWaits => DpaFraming.LongestMessage,
            > DataWaits and < Ready => status - DataWaits,
            _ => null,
        };

    public static byte Offering(int length) => (byte)(DataWaits + (length % DpaFraming.LongestMessage));

    /// <summary>Why this state keeps a request out. Null for ready, for waiting data and for a misread.</summary>
    public static string? Obstacle(byte status) =>
        status switch
        {
            Disabled => "its SPI is off, as during a long job or with no transceiver",
            Suspended => "its program has suspended SPI",
            BadChecksum => "the packet reached it damaged",
            Full => "its buffer is full",
            Programming => "it is in programming mode",
            Debug => "it is in debug mode",
            Slow => "it is in slow mode, where SPI does not run in the background",
            Fault => "there is a hardware fault, or no transceiver",
            _ => null,
        };
}
