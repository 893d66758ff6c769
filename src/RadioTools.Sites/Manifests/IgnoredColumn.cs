using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>
/// An ignored column that may say which device a row is for, such as "Sensor node". The name alone cannot tell
/// "Network address" from "Postal address", so the cell has a say too.
/// </summary>
internal sealed class IgnoredColumn
{
    // Sheets are also kept in Czech, German and French.
    private static readonly string[] NodeWords = ["NODE", "NODES", "NADR", "UZEL", "UZLU", "KNOTEN", "NOEUD"];
    private static readonly string[] AddressStems = ["ADDR", "ADRES", "NODE", "NADR", "UZEL", "UZLU", "KNOTEN"];
    private static readonly string[] DeviceWords =
    [
        "SENSOR",
        "METER",
        "DEVICE",
        "MODULE",
        "RADIO",
        "TARGET",
        "SLAVE",
        "MID",
        "IDENTITY",
    ];

    /// <summary>"Sensor No" is about a sensor, and "Sensor height" about a height.</summary>
    private static readonly string[] NumberWords = ["ID", "NO", "NR", "NUM", "NUMBER", "SERIAL", "HEX", "DEC"];
    private static readonly string[] CodeWords = ["CODE", "QR"];

    /// <summary>With one of these, a number is no radio's.</summary>
    private static readonly string[] OtherWords = ["POSTAL", "STREET", "MAC", "IP", "COUNT"];

    private static readonly Regex Word = new(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})");
    private static readonly Regex Zero = new(@"^(0x)?0+$");

    /// <summary>3, 3.0, 0A, 0x0A, #3, N3, or a list such as 1-5.</summary>
    private static readonly Regex NodeNumber = new(@"(?i)^(node|n|#|0x)? ?([0-9A-F]{1,2}|\d{3})(\.0+)?([-,; ]+\d+)*$");

    /// <summary>An address or an identity, also as a spreadsheet has rounded it.</summary>
    private static readonly Regex LongNumber = new(@"(?i)^(0x)?([0-9A-F][- ]?){8,}$|^\d[.,]\d+E\+?\d+$");
    private static readonly Regex JoinCode = new("^[0-9A-Za-z]{20,}$");

    private readonly bool _saysNode;
    private readonly bool _mayHoldNumber;
    private readonly bool _mayHoldCode;

    public IgnoredColumn(string name)
    {
        Name = Values.Shorten(name);
        var words = Word.Matches(name).Cast<Match>().Select(word => Names.Key(word.Value)).ToList();
        var subject = words.FindLast(word => !NumberWords.Contains(word));
        _saysNode = words.Exists(NodeWords.Contains);
        var isAboutDevice = _saysNode || DeviceWords.Contains(subject) || AddressStems.Any(Names.Key(name).Contains);
        _mayHoldNumber = isAboutDevice && !words.Exists(OtherWords.Contains);
        _mayHoldCode = words.Exists(CodeWords.Contains);
    }

    public string Name { get; }

    public bool IsSuspect => _saysNode || _mayHoldNumber || _mayHoldCode;

    /// <summary>The column that a filled cell may stand in for. Null where it is just a note.</summary>
    /// <param name="hasNodeColumn">Beside that, "Node name" is a note unless it holds a node's number.</param>
    public string? StandsInFor(RadioFamily family, string cell, bool hasNodeColumn)
    {
        var isLongNumber = _mayHoldNumber && LongNumber.IsMatch(cell);
        if (!family.HasNodes)
        {
            return isLongNumber && family is IAddressedFamily ? DeviceColumns.Address : null;
        }

        var mayBeNode =
            (_saysNode && !hasNodeColumn)
            || (_mayHoldNumber && NodeNumber.IsMatch(cell))
            || (_mayHoldCode && JoinCode.IsMatch(cell))
            || isLongNumber;
        return mayBeNode && !Zero.IsMatch(cell) ? DeviceColumns.Node : null;
    }
}
