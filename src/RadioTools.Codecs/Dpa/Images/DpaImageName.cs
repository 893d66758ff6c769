namespace RadioTools.Dpa;

/// <summary>What only the name of a file tells, by the vendor's custom: DPA-Node-LP-7xD-V403-190612.</summary>
/// <param name="fileName">Tells the role, interface and RF mode where the name in a header does not.</param>
internal sealed class DpaImageName(string text, string fileName = "")
{
    private readonly string[] _words = Words(text);
    private readonly string[] _fileWords = Words(fileName);

    public string Text => text;

    public bool ChangesOs => Holds("CHANGEOS") || Holds("CHANGEIQRFOS");

    public bool IsHandler => Holds("HANDLER");

    /// <summary>Null where the name says neither, or both. The same goes for the next two.</summary>
    public bool? IsForCoordinator => Either("COORDINATOR", "NODE");

    public bool? IsForUart => Either("UART", "SPI");

    public bool? IsForLowPower => Either("LP", "STD");

    /// <summary>A DPA plug-in whose name gives no interface has none. Null for any other such name.</summary>
    public string? Interface =>
        IsForUart switch
        {
            true => "UART",
            false => "SPI",
            _ when IsForCoordinator is not null || IsForLowPower is not null || Holds("DPA") || Holds("HWP") => "None",
            _ => null,
        };

    /// <summary>
    /// The vendor's repository starts a handler's name with its HWPID and version: 0002_0001_Relay.hex.
    /// </summary>
    public int? Hwpid =>
        text.Split('_') is [var hwpid, var version, _, ..] && IsHexWord(hwpid) && IsHexWord(version)
            ? Convert.ToInt32(hwpid, 16)
            : null;

    public int? DpaVersion =>
        Array.Find(_words, word => word is ['V', >= '2' and <= '9', >= '0' and <= '9', >= '0' and <= '9']) is { } word
            ? int.Parse(word[1..], CultureInfo.InvariantCulture)
            : null;

    private static bool IsHexWord(string part) => part.Length == 4 && part.All(Uri.IsHexDigit);

    private static string[] Words(string name) => name.ToUpperInvariant().Split('-', '_', '.', ' ');

    private static bool? Either(string[] words, string yes, string no) =>
        words.Contains(yes) == words.Contains(no) ? null : words.Contains(yes);

    private bool Holds(string part) => Array.Exists(_words, word => word.Contains(part));

    private bool? Either(string yes, string no) => Either(_words, yes, no) ?? Either(_fileWords, yes, no);
}
