namespace RadioTools.Hart;

/// <summary>A device's long address: its type and its id, as ten hex digits. Its EUI-64 ends in the same.</summary>
internal static class HartAddress
{
    public const int Size = 5;

    private const string Oui = "001B1E";
    private const byte PrimaryMaster = 0x80;

    /// <summary>In a frame, the top two bits tell the master and burst mode instead.</summary>
    private const byte OwnBits = 0x3F;

    /// <summary>Polling address 0, at which a server tells its long address.</summary>
    public static byte[] Polling => [PrimaryMaster];

    public static string Of(int deviceType, byte[] deviceId) => deviceType.ToHex(4) + HexText.Format(deviceId, "");

    public static string Eui64Of(string address) => Oui + address;

    public static byte[] InRequest(string address)
    {
        var bytes = HexText.Parse(address);
        bytes[0] = (byte)((bytes[0] & OwnBits) | PrimaryMaster);
        return bytes;
    }

    public static bool Same(byte[] left, byte[] right) =>
        (left[0] & OwnBits) == (right[0] & OwnBits) && left.Slice(1).SameAs(right.Slice(1));

    public static bool Same(string left, string right) => Same(HexText.Parse(left), HexText.Parse(right));

    /// <summary>Takes an address or an EUI-64, with any separators. Null for other text.</summary>
    public static string? TryParse(string text)
    {
        var digits = HexText.Format(HexText.TryParse(text, out _) ?? [], "");
        var isEui64 = digits.Length > 2 * Size && digits.StartsWith(Oui, StringComparison.Ordinal);
        var address = isEui64 ? digits[Oui.Length..] : digits;
        return address.Length == 2 * Size ? address : null;
    }

    public static string Parse(object? value, string name) =>
        TryParse(Values.Format(value)) ?? throw Values.Refuse(value, name, "an EUI-64 that starts with 00-1B-1E");
}
