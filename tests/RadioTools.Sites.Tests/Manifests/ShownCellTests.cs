using System.IO.Compression;

namespace RadioTools.Tests;

/// <summary>A cell means what it shows, or the sheet is refused with the cell's name.</summary>
public sealed class ShownCellTests : IDisposable
{
    private const string Three = "Port,Node,TxPower|sim://dpa,1,3|sim://dpa,2,|sim://dpa,3,";
    private const string Meter = "Port,Address,DetectionPeriod|sim://wavecard,0519063028B5,";
    private const string Key = "Port,Node,AccessPassword|sim://dpa,1,";

    private readonly Scratch _folder = new();
    private readonly List<string> _warnings = [];
    private ManifestOptions _options = new();
    private string _format = "General";
    private string _bookTags = "";

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("#N/A")]
    [InlineData("#NV")]
    [InlineData("#NENÍ_K_DISPOZICI")]
    [InlineData("#¿NOMBRE?")]
    [InlineData("#ЗНАЧ!")]
    [InlineData("Err:502")]
    [InlineData("Fehler:508")]
    public void An_error_in_a_csv_file_is_refused_in_every_column(string error)
    {
        foreach (var column in (string[])["AccessPassword", "Name", "TxPower", "# Room"])
        {
            var text = $"Port,Node,{column}\nsim://dpa,1,{error}";
            Refused($"Cell C2 shows the error {error}", () => Reader().ReadText(text));
        }

        Refused("Cell B1 shows the error", () => Reader().ReadText($"Port,{error}\nsim://dpa,1"));
    }

    [Theory]
    [InlineData("#SECRET!")]
    [InlineData("#REF")]
    [InlineData("Room:502")]
    public void A_key_that_only_resembles_an_error_is_taken(string key) =>
        Assert.Equal(key, KeyOf(Reader().ReadText((Key + key).Replace('|', '\n'))));

    [Fact]
    public void A_key_that_a_spreadsheet_rounded_is_refused() =>
        Refused("Cell C2 holds a number", () => Reader().ReadText((Key + "1.23457E+11").Replace('|', '\n')));

    [Theory]
    [InlineData("0000", "42", "0042")]
    [InlineData("&quot;K&quot;00\\-00", "42", "K00-42")]
    [InlineData("0.00", "42", null)]
    [InlineData("#,##0", "4200", null)]
    [InlineData("0000", "4.2", null)]
    [InlineData("d-mmm", "46000", null)]
    [InlineData("General", "1234567890123456", null)]
    public void A_key_is_what_its_cell_shows_or_is_refused(string format, string number, string? shown)
    {
        _format = format;
        var sheet = Sheet($"{Key}<c s='1'><v>{number}</v></c>");
        if (shown is null)
        {
            Refused("Cell C2 holds a number", () => Read(sheet));
            return;
        }

        Assert.Equal(shown, KeyOf(Read(sheet)));
    }

    [Fact]
    public void A_format_changes_a_name_and_not_a_number()
    {
        _format = "00&quot; dB&quot;";
        var row = Read(Sheet("Port,Name,TxPower|sim://dpa,<c s='1'><v>3</v></c>,<c s='1'><v>3</v></c>"))[0];
        Assert.Equal(("03 dB", "3"), (row.Task.Name, ValueOf(row)));
    }

    [Fact]
    public void A_placeholder_is_no_result()
    {
        var sheet = Sheet("Port,Node|sim://dpa,<c><f>1-1</f><v>0</v></c>");
        Assert.Equal(0, Read(sheet)[0].Task.Node);
        Assert.StartsWith("Every formula of the sheet shows 0", Assert.Single(_warnings));

        _bookTags = "<calcPr fullCalcOnLoad='1'/>";
        Refused("Cell B2 has a formula that was not calculated", () => Read(sheet));
        Assert.Equal(2, Read(Sheet("Port,Node|sim://dpa,<c><f>1+1</f><v>2</v></c>"))[0].Task.Node);
    }

    [Fact]
    public void A_merged_value_reaches_each_row_and_no_other_column()
    {
        static string Merged(string range) => Sheet(Three) + $"<mergeCells><mergeCell ref='{range}'/></mergeCells>";

        Assert.Equal(["3", "3", "3"], Read(Merged("C2:C4")).Select(ValueOf));
        Refused("Cell C3 is merged with B3", () => Read(Merged("B3:C3")));
    }

    [Fact]
    public void What_is_hidden_or_struck_is_named()
    {
        var rows = Sheet(Three + "<c s='2'><v>4</v></c>").Replace("<row r='3'", "<row r='3' hidden='true'");

        Assert.Equal(3, Read("<cols><col min='3' max='3' width='9' hidden='1'/></cols>" + rows).Count);
        Assert.Collection(
            _warnings,
            warning => Assert.StartsWith("Row(s) 3 are hidden", warning),
            warning => Assert.StartsWith("Row(s) 4 are struck", warning),
            warning => Assert.StartsWith("Column(s) TxPower are hidden", warning)
        );
    }

    [Fact]
    public void The_active_sheet_is_read_unless_one_is_named()
    {
        _bookTags = "<bookViews><workbookView activeTab='1'/></bookViews>";
        string[] sheets = [Sheet(Three), Sheet("Port,Node|sim://dpa,9")];
        Assert.Equal(9, Read(sheets)[0].Task.Node);
        Assert.Contains("'S1' is read, and not 'S0'", Assert.Single(_warnings));

        _options = new() { Worksheet = "s0" };
        Assert.Equal(3, Read(sheets).Count);

        _options = new() { Worksheet = "S7" };
        Refused("Its sheets are 'S0', 'S1'", () => Read(sheets));
    }

    [Fact]
    public void A_cover_and_a_far_cell_on_another_sheet_are_passed_over()
    {
        const string Far = "<sheetData><row r='1048576'><c r='XFD1048576'><v>1</v></c></row></sheetData>";
        Assert.Equal(3, Read(Sheet("Plant|Port,COM4|Customer,ACME"), Far, Sheet(Three)).Count);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_strict_workbook_is_read() =>
        Assert.Equal(3, Reader().ReadFile(Save([Sheet(Three)], StrictWorkbook.Cells, StrictWorkbook.Links)).Count);

    [Theory]
    [InlineData("h:mm", "<c s='1'><v>0.0104166666666667</v></c>")]
    [InlineData("[h]:mm:ss", "<c s='1'><v>0.0104166666666667</v></c>")]
    [InlineData("General", "00:15:00")]
    [InlineData("General", "12:15:00 AM")]
    public void A_time_is_a_period(string format, string cell)
    {
        _format = format;
        Assert.Equal("900000", ValueOf(Read(Sheet(Meter + cell))[0]));
    }

    [Fact]
    public void A_sheet_with_no_port_is_listed_and_not_provisioned()
    {
        const string Text = "Name,TxPower\nA,3\nB,11";
        Refused("This column is missing", () => Reader().ReadText(Text));

        _options = new() { Use = ManifestUse.List };
        Assert.All(Reader().ReadText(Text), row => Assert.Null(row.Cells!["Port"] ?? row.Cells["Protocol"]));
    }

    private static void Refused(string cause, Func<object> read) =>
        Expect.Error(RadioErrorId.InvalidManifest, cause, () => read());

    private static string ValueOf(ManifestRow row) => Values.Format(row.Task.Wanted.Values[0].Value);

    private static string KeyOf(List<ManifestRow> rows) =>
        Encoding.ASCII.GetString(((Secret)rows[0].Task.Wanted.Values[0].Value!).Bytes).TrimEnd('\0');

    /// <param name="table">Lines with | between them. A cell is text, or its own markup.</param>
    private static string Sheet(string table)
    {
        static string Cell(string text) => text is ['<', ..] ? text : $"<c t='inlineStr'><is><t>{text}</t></is></c>";

        var rows = table
            .Split('|')
            .Select((line, i) => $"<row r='{i + 1}'>{string.Concat(line.Split(',').Select(Cell))}</row>");
        return $"<sheetData>{string.Concat(rows)}</sheetData>";
    }

    private Manifest Reader() => new(Rig.Opener, new Profiles(_ => []), ".", _options with { Warn = _warnings.Add });

    private List<ManifestRow> Read(params string[] sheets) =>
        Reader()
            .ReadFile(
                Save(sheets, "http://schemas.openxmlformats.org/spreadsheetml/2006/main", StrictWorkbook.UsualLinks)
            );

    /// <summary>Style 1 has the number format, and style 2 is struck through.</summary>
    private string Save(string[] sheets, string cells, string links)
    {
        var path = _folder[$"{Guid.NewGuid()}.xlsx"];
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string part, string root, string content, string space)
        {
            using var writer = new StreamWriter(zip.CreateEntry($"xl/{part}").Open());
            writer.Write($"<{root} xmlns='{space}' xmlns:r='{links}'>{content}</{root}>");
        }

        string Each(Func<int, string> tag) => string.Concat(Enumerable.Range(0, sheets.Length).Select(tag));

        var list = Each(i => $"<sheet name='S{i}' sheetId='{i + 1}' r:id='r{i}'/>");
        Add("workbook.xml", "workbook", $"{_bookTags}<sheets>{list}</sheets>", cells);
        var targets = Each(i => $"<Relationship Id='r{i}' Type='{links}/worksheet' Target='worksheets/{i}.xml'/>");
        const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
        Add("_rels/workbook.xml.rels", "Relationships", targets, Package);
        var styles =
            $"<numFmts><numFmt numFmtId='164' formatCode='{_format}'/></numFmts>"
            + "<fonts><font><strike val='false'/></font><font><strike/></font></fonts>"
            + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='0' fontId='1'/></cellXfs>";
        Add("styles.xml", "styleSheet", styles, cells);
        for (var i = 0; i < sheets.Length; i++)
        {
            Add($"worksheets/{i}.xml", "worksheet", sheets[i], cells);
        }

        return path;
    }
}
