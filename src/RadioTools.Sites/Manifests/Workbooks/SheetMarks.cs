using System.Xml;
using static RadioTools.WorkbookParts;

namespace RadioTools;

/// <summary>
/// What a sheet shows beside its values. The reader gives a blank for an error and for a formula with no result, and a
/// blank Node is the coordinator.
/// </summary>
internal sealed class SheetMarks
{
    private static readonly UnusableCell Uncalculated = new(
        "has a formula that was not calculated. Open the workbook in a spreadsheet, recalculate it all, and save it."
    );

    private readonly bool _awaitsCalculation;
    private readonly HashSet<int> _struckStyles;
    private readonly HashSet<int> _struckTexts;
    private int _formulas;
    private int _zeroResults;
    private int _row;
    private int _column;

    public SheetMarks(WorkbookParts book, string sheet)
    {
        _awaitsCalculation = book.AwaitsCalculation;
        _struckStyles = book.StruckStyles();
        _struckTexts = book.StruckTexts();
        using var xml = book.OpenSheet(sheet) ?? throw new InvalidDataException("the sheet's part is missing");
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                Take(xml);
            }
        }
    }

    public Dictionary<CellPlace, UnusableCell> Unusable { get; } = [];

    public HashSet<int> HiddenRows { get; } = [];

    public List<(int First, int Last)> HiddenColumns { get; } = [];

    /// <summary>The rows in which any value is struck through.</summary>
    public HashSet<int> StruckRows { get; } = [];

    public List<(CellPlace First, CellPlace Last)> Merged { get; } = [];

    /// <summary>LibreOffice keeps a script's placeholders, and drops the sign that they are such.</summary>
    public bool HasOnlyZeroResults => _formulas > 0 && _zeroResults == _formulas;

    private static bool IsHidden(XmlReader tag, string size) => Flag(tag, "hidden") is true || tag[size] is "0";

    private void Take(XmlReader tag)
    {
        switch (tag.LocalName)
        {
            case "col" when IsHidden(tag, "width"):
                HiddenColumns.Add(((Number(tag, "min") ?? 0) - 1, (Number(tag, "max") ?? 0) - 1));
                break;
            case "row":
                (_row, _column) = (Number(tag, "r") ?? _row + 1, -1);
                if (IsHidden(tag, "ht"))
                {
                    HiddenRows.Add(_row);
                }

                break;
            case "c":
                _column = tag["r"] is { } name ? CellPlace.Parse(name).Column : _column + 1;
                TakeCell(tag);
                break;
            case "mergeCell" when tag["ref"]?.Split(':') is [var first, var last]:
                Merged.Add((CellPlace.Parse(first), CellPlace.Parse(last)));
                break;
        }
    }

    private void TakeCell(XmlReader xml)
    {
        var type = xml["t"];
        var isStruck = _struckStyles.Count > 0 && _struckStyles.Contains(Number(xml, "s") ?? 0);
        var (value, hasFormula, hasStruckPart) = ReadContent(xml);
        isStruck |= hasStruckPart || (type == "s" && _struckTexts.Contains(Number(value) ?? -1));
        if (isStruck && value.Length > 0)
        {
            StruckRows.Add(_row);
        }

        _formulas += hasFormula ? 1 : 0;
        _zeroResults += hasFormula && value is "0" && type is (null or "n") ? 1 : 0;

        // A formula whose result is an empty text says so by its type, and is a true blank.
        var hasNoResult = _awaitsCalculation ? value is "" or "0" : value is "" && type is not ("str" or "inlineStr");
        if (type == "e")
        {
            Unusable[new(_row, _column)] = SheetErrors.Showing(value);
        }
        else if (hasFormula && hasNoResult)
        {
            Unusable[new(_row, _column)] = Uncalculated;
        }
    }

    private static (string Value, bool HasFormula, bool HasStruckPart) ReadContent(XmlReader xml)
    {
        var (value, hasFormula, hasStruckPart) = ("", false, false);
        var depth = xml.Depth;
        var inside = "";
        var hasContent = !xml.IsEmptyElement;
        while (hasContent && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                inside = xml.LocalName;
                hasFormula |= inside == "f";
                hasStruckPart |= IsStrike(xml);
            }
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && inside is "v" or "t")
            {
                value = xml.Value;
            }
        }

        return (value, hasFormula, hasStruckPart);
    }
}
