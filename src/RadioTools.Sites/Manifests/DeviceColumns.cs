namespace RadioTools;

/// <summary>
/// The columns that say which device a row is for. With one of them lost, the row's values go to another radio.
/// </summary>
internal static class DeviceColumns
{
    public const string Node = "Node";
    public const string Address = "Address";

    /// <summary>With any of these filled, a row cannot go to the radio on the cable by mistake.</summary>
    public static readonly string[] Naming = [Node, Address, "Identity", "Code"];

    private static readonly string[] All = [.. Naming, "Via"];
    private static readonly string[] Prefixes = ["Meter", "Module", "Radio", "Device", "Dpa", "Iqrf", "Wavenis"];
    private static readonly string[] Suffixes = ["Number", "Num", "No", "Nr", "Id", "Hex"];

    /// <summary>The one that an unknown column looks like, such as Node for "Nodes" or "Node No".</summary>
    public static string? Resembling(string name)
    {
        var key = Names.Key(Values.Shorten(name));
        var core = WithoutSuffix(WithoutPrefix(key));
        if (StartsWith(core, Node) || core == Names.Key("Nadr"))
        {
            return Node;
        }

        if (core == Names.Key("Addr") || core == Names.Key("Addresses"))
        {
            return Address;
        }

        return ColumnSpelling.Meant(key, All) ?? ColumnSpelling.Meant(core, All);
    }

    private static bool StartsWith(string key, string word) => key.StartsWith(word, StringComparison.OrdinalIgnoreCase);

    private static string WithoutPrefix(string key)
    {
        var prefix = Array.Find(Prefixes, word => StartsWith(key, word));
        return prefix is null ? key : key[prefix.Length..];
    }

    private static string WithoutSuffix(string key)
    {
        var suffix = Array.Find(Suffixes, word => key.EndsWith(word, StringComparison.OrdinalIgnoreCase));
        return suffix is null ? key : key[..^suffix.Length];
    }
}
