namespace RadioTools;

/// <summary>Tells contents apart without holding them. It is FNV-1a, and no proof against a forger.</summary>
internal static class Fingerprint
{
    private const ulong Start = 14695981039346656037;
    private const ulong Prime = 1099511628211;

    public static string Of(byte[] bytes) => Of(new MemoryStream(bytes));

    public static string Of(Stream content)
    {
        var hash = Start;
        while (content.ReadByte() is >= 0 and var value)
        {
            hash = unchecked((hash ^ (byte)value) * Prime);
        }

        return hash.ToString("X16", CultureInfo.InvariantCulture);
    }
}
