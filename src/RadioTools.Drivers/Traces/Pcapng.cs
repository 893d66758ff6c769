namespace RadioTools;

/// <summary>The numbers of the pcapng format, and of our use of it.</summary>
internal static class Pcapng
{
    public const int FormatVersion = 1;

    /// <summary>Release 0.2.0 replays a trace in full only if it has this mark. It never changes again.</summary>
    public const int ExchangesVersion = 2;

    public const int Section = 0x0A0D0D0A;
    public const int Interface = 1;
    public const int Packet = 6;
    public const int ByteOrder = 0x1A2B3C4D;
    public const int UserLinkType = 147;
    public const int Comment = 1;
    public const int Flags = 2;
    public const int InterfaceName = 2;
    public const int InterfaceDescription = 3;
    public const int Application = 4;
    public const int TimeResolution = 9;

    public const int Inbound = 1;
    public const int Outbound = 2;

    /// <summary>A block's type and length, the end of its options, and its length again.</summary>
    public const int BlockOverhead = 16;

    public static readonly DateTime Epoch = new(1970, 1, 1, 0, 0, 0, DateTimeKind.Utc);
}
