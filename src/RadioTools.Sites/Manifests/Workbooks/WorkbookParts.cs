using System.IO.Compression;
using System.Xml;

namespace RadioTools;

/// <summary>What the reader of values does not tell of a workbook: its active sheet, its fonts and its formulas.</summary>
internal sealed class WorkbookParts : IDisposable
{
    private const string Book = "xl/workbook.xml";

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        CloseInput = true,
    };

    private readonly ZipArchive _zip;
    private readonly List<(string Name, string? Link)> _sheets = [];
    private readonly int _activeTab;

    public WorkbookParts(byte[] archive)
    {
        _zip = new(new MemoryStream(archive), ZipArchiveMode.Read);
        foreach (var tag in Tags(Book))
        {
            switch (tag.LocalName)
            {
                case "workbook":
                    IsStrict = tag.NamespaceURI == StrictWorkbook.Cells;
                    break;
                case "workbookView":
                    _activeTab = Math.Max(_activeTab, Number(tag, "activeTab") ?? 0);
                    break;
                case "sheet":
                    _sheets.Add((tag["name"] ?? "", LinkOf(tag)));
                    break;
                case "calcPr":
                    AwaitsCalculation = Flag(tag, "fullCalcOnLoad") is true || Flag(tag, "calcOnSave") is false;
                    break;
            }
        }
    }

    public bool IsStrict { get; }

    /// <summary>Its writer calculated nothing, and may have stored 0 in the place of each result.</summary>
    public bool AwaitsCalculation { get; }

    /// <summary>The one that a spreadsheet opens on.</summary>
    public string? ActiveSheet => _sheets.ElementAtOrDefault(_activeTab).Name;

    public static bool? Flag(XmlReader tag, string name) => tag[name] is { } text ? text is "1" or "true" : null;

    public static int? Number(XmlReader tag, string name) => Number(tag[name]);

    public static int? Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static bool IsStrike(XmlReader tag) => tag.LocalName == "strike" && Flag(tag, "val") is not false;

    public XmlReader? OpenSheet(string name)
    {
        var link = _sheets.Find(sheet => sheet.Name == name).Link;
        var target = Tags("xl/_rels/workbook.xml.rels")
            .Where(tag => tag["Id"] == link)
            .Select(tag => tag["Target"])
            .FirstOrDefault(path => path is not null);
        return target is null ? null : Open(target is ['/', .. var whole] ? whole : $"xl/{target}");
    }

    /// <summary>The numbers of the cell styles whose font is struck through.</summary>
    public HashSet<int> StruckStyles()
    {
        const string Styles = "xl/styles.xml";
        var fonts = Struck(Within("fonts", Styles), "font");
        var styles = Within("cellXfs", Styles).Where(tag => tag.LocalName == "xf").Select(tag => Number(tag, "fontId"));
        return [.. styles.Select((font, i) => fonts.Contains(font ?? 0) ? i : -1).Where(i => i >= 0)];
    }

    /// <summary>The numbers of the shared texts that have a struck part.</summary>
    public HashSet<int> StruckTexts() => Struck(Tags("xl/sharedStrings.xml"), "si");

    public void Dispose() => _zip.Dispose();

    private static HashSet<int> Struck(IEnumerable<XmlReader> tags, string item)
    {
        var struck = new HashSet<int>();
        var index = -1;
        foreach (var tag in tags)
        {
            index += tag.LocalName == item ? 1 : 0;
            if (IsStrike(tag))
            {
                struck.Add(index);
            }
        }

        return struck;
    }

    private static string? LinkOf(XmlReader sheet) =>
        sheet.GetAttribute("id", StrictWorkbook.UsualLinks) ?? sheet.GetAttribute("id", StrictWorkbook.Links);

    /// <summary>The tags inside one child of the root.</summary>
    private IEnumerable<XmlReader> Within(string section, string part) =>
        Tags(part).SkipWhile(tag => tag.LocalName != section).Skip(1).TakeWhile(tag => tag.Depth > 1);

    /// <summary>The one reader, as it stands on each opening tag in turn.</summary>
    private IEnumerable<XmlReader> Tags(string part)
    {
        using var xml = Open(part);
        while (xml?.Read() == true)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    private XmlReader? Open(string part)
    {
        var entry = _zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
        );
        return entry is null ? null : XmlReader.Create(entry.Open(), Settings);
    }
}
