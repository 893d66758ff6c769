using System.IO.Compression;
using CsCheck;

namespace RadioTools.Tests;

/// <summary>The forms in which a sheet comes: workbooks, code pages, cultures and asset lists.</summary>
public sealed class SheetFormTests : IDisposable
{
    private const string SheetPart = "xl/worksheets/sheet1.xml";
    private const string NodeCell = "<c r=\"D2\"><v>1</v></c>";

    private readonly Scratch _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_workbook_reads_as_its_csv_file()
    {
        var rows = Read(Repository.Path("tests/Samples/site.xlsx"));

        Assert.Equal(Read(Repository.Path("tests/Samples/site.csv")).Select(Describe), rows.Select(Describe));
        Assert.Equal(
            "2 Čerpadlo Třebíč 1 8100A001 TxPower=4, RoutingOff=True Küche, hinten, 2025-01-13",
            Describe(rows[0])
        );
    }

    [Theory]
    [InlineData("<c r=\"D2\" t=\"e\"><f>NA()</f><v>#N/A</v></c>", "Cell D2 shows the error #N/A")]
    [InlineData("<c r=\"D2\"><f>1+0</f><v /></c>", "Cell D2 has a formula that was not calculated")]
    [InlineData("<c r=\"D2\"><f t=\"shared\" si=\"0\"/></c>", "Cell D2 has a formula that was not calculated")]
    public void A_cell_with_no_value_is_never_taken_for_the_coordinator(string cell, string cause) =>
        Expect.Error(RadioErrorId.InvalidManifest, cause, () => Read(Patched(SheetPart, NodeCell, cell)));

    [Fact]
    public void A_formula_counts_by_its_result() =>
        Assert.Equal(3, Read(Patched(SheetPart, NodeCell, "<c r=\"D2\"><f>1+2</f><v>3</v></c>"))[0].Task.Node);

    [Theory]
    [InlineData(
        SheetPart,
        "</sheetData>",
        "<!--                                         -->",
        800_000,
        "unpacks to more"
    )]
    [InlineData(SheetPart, "</sheetData>", "<row/>", 1_100_000, "lines")]
    [InlineData(SheetPart, "</sheetData>", "<row><c><v>1</v></c></row>", 101_000, "rows")]
    [InlineData(SheetPart, "</row>", "<c/>", 20_000, "cells in a row")]
    [InlineData(SheetPart, "</sheetData>", "<a>", 100, "nesting")]
    [InlineData("xl/sharedStrings.xml", "</t>", "x", 1_000_000, "characters in a cell")]
    [InlineData("xl/sharedStrings.xml", "</si>", "<r><t>x</t></r>", 10_000, "formatted text")]
    [InlineData("xl/styles.xml", "</cellXfs>", "<xf/>", 700_000, "styles")]
    public void A_workbook_past_a_limit_is_refused_before_it_is_parsed(
        string part,
        string end,
        string filler,
        int count,
        string limit
    )
    {
        var path = Patched(part, end, new StringBuilder().Insert(0, filler, count) + end);
        var before = GC.GetAllocatedBytesForCurrentThread();

        Expect.Error(RadioErrorId.InvalidManifest, limit, () => Read(path));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4_000_000);
    }

    [Fact]
    public void A_workbook_that_is_cut_short_is_refused()
    {
        File.WriteAllBytes(_folder["cut.xlsx"], File.ReadAllBytes(Repository.Path("tests/Samples/site.xlsx"))[..2000]);
        Expect.Error(RadioErrorId.InvalidManifest, "cannot be read as a workbook", () => Read(_folder["cut.xlsx"]));
    }

    [Theory]
    [InlineData("cs-CZ", null, 1)]
    [InlineData("en-US", "windows-1250", 0)]
    [InlineData("en-US", "1250", 0)]
    public void A_legacy_file_is_read_in_the_given_code_page_or_by_a_guess(string culture, string? given, int warnings)
    {
        File.WriteAllBytes(_folder["a.csv"], CodePages.Find(1250)!.GetBytes("Name;Port\nŘíčka;sim://dpa"));
        var options = new ManifestOptions { Encoding = given is null ? null : CodePages.Parse(given) };

        Assert.Equal("Říčka", InCulture(culture, () => Read(_folder["a.csv"], options))[0].Task.Name);
        Assert.Equal(warnings, _warnings.Count);
    }

    [Fact]
    public void Numbers_are_understood_as_every_culture_writes_them()
    {
        var cultures = CultureInfo.GetCultures(CultureTypes.SpecificCultures);
        foreach (var culture in cultures.DistinctBy(culture => (-1.5).ToString(culture)))
        {
            double[] numbers = [-18.5, 21.125, -7, 0.0000625];
            var rows = numbers.Select(number => $"\nCOM1,Wavecard,051906300302,\"{number.ToString(culture)}\"");
            var read = InCulture(culture.Name, () =>
                ReadText("Port,Protocol,Address,LowThresholdA" + string.Concat(rows))
            );
            Assert.Equal(numbers, read.Select(row => (double)row.Task.Wanted.Values[0].Value!));
        }

        Expect.Error(RadioErrorId.InvalidManifest, "2,100", () =>
            ReadText("Port,Protocol,WakeupLength\nCOM1,Wavecard,\"2,100\"")
        );
    }

    [Theory]
    [InlineData("TxPowr", "TxPower")]
    [InlineData("Prot", "Port")]
    [InlineData("AcessPasword", "AccessPassword")]
    [InlineData("Site", null)]
    [InlineData("Note", null)]
    [InlineData("Owner", null)]
    [InlineData("Serial No", null)]
    public void Only_a_slip_of_the_finger_draws_a_suggestion(string column, string? meant)
    {
        var text = $"Port,Node,{column}\nsim://dpa,0,4";
        var error = Expect.Error(RadioErrorId.InvalidManifest, "-IgnoreUnknownColumns", () => ReadText(text));
        Assert.Equal(meant is not null, error.Message.Contains($"Did you mean '{meant}"));

        Assert.Empty(ReadText(text, new() { IgnoresUnknownColumns = true })[0].Task.Wanted.Values);
        Assert.Equal(meant is null ? 0 : 1, _warnings.Count);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+++", "'+++")]
    [InlineData("@home", "'@home")]
    [InlineData("051606304044", "'051606304044")]
    [InlineData("411606600001", "'411606600001")]
    [InlineData("8100E001", "'8100E001")]
    [InlineData("March 3", "'March 3")]
    [InlineData("8100A001", "8100A001")]
    [InlineData("'t Hoekje", "'t Hoekje")]
    public void What_a_spreadsheet_would_change_is_marked_as_text(string text, string cell) =>
        Assert.Equal((cell, text), (CellText.Protect(text), CellText.Clean(cell)));

    [Fact]
    public void Any_name_comes_back_from_an_exported_sheet() =>
        Gen.String[Gen.Char["'=\"-+@0 1E,;a\n"], 1, 6]
            .Where(name => name.Trim().Length > 0)
            .Sample(
                name =>
                {
                    var row = new InventoryRow(
                        new()
                        {
                            ["Name"] = name,
                            ["Port"] = "COM1",
                            ["Protocol"] = "Dpa",
                        },
                        []
                    );
                    var text = new ManifestWriter(null).Format([row]).TrimStart('\uFEFF');
                    Assert.Equal(name.Trim(), ReadText(text)[0].Task.Name);
                },
                iter: 500
            );

    [Theory]
    [InlineData("Port,Protocol,IpAddress|COM1,Avisaro,10.0.0.5|COM2,Avisaro,10.0.0.5", "IpAddress 10.0.0.5")]
    [InlineData("Port,Protocol,Node,Identity|COM1,Dpa,1,8100A001|COM1,Dpa,2,8100A001", "Identity 8100A001")]
    [InlineData("Port,Protocol,Node,Identity|COM1,Dpa,1,8100A001|COM1,Dpa,1,8100A002", "Node 1")]
    [InlineData(
        "Name,Port,Protocol,Address|a,COM1,Wavecard,051906300302|b,COM1,Wavecard,051906300302",
        "Address 051906300302"
    )]
    public void One_value_on_two_devices_draws_a_warning(string text, string value)
    {
        ManifestConflicts.Warn(new() { Warnings = _warnings.Add }, ReadText(text.Replace('|', '\n')));
        Assert.Contains($"rows 2 and 3 ({value})", Assert.Single(_warnings));
    }

    private static string Describe(ManifestRow row)
    {
        var settings = row.Task.Wanted.Values.Select(value => $"{value.Setting.Name}={Values.Format(value.Value)}");
        var device = $"{row.Task.Name} {row.Task.Node} {row.Task.Identity}";
        return $"{row.Number} {device} {Values.Format(settings)} {Values.Format(row.Notes!.Values)}";
    }

    private static T InCulture<T>(string name, Func<T> work)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(name);
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private List<ManifestRow> Read(string path, ManifestOptions? options = null) => Reader(options).ReadFile(path);

    private List<ManifestRow> ReadText(string text, ManifestOptions? options = null) => Reader(options).ReadText(text);

    private Manifest Reader(ManifestOptions? options) =>
        new(Rig.Opener, new Profiles(_ => []), ".", (options ?? new()) with { Warn = _warnings.Add });

    /// <summary>The sample workbook, with the first occurrence of a text replaced in one part.</summary>
    private string Patched(string part, string old, string replacement)
    {
        File.WriteAllBytes(_folder["b.xlsx"], File.ReadAllBytes(Repository.Path("tests/Samples/site.xlsx")));
        using var zip = ZipFile.Open(_folder["b.xlsx"], ZipArchiveMode.Update);
        string xml;
        using (var reader = new StreamReader(zip.GetEntry(part)!.Open()))
        {
            xml = reader.ReadToEnd();
        }

        zip.GetEntry(part)!.Delete();
        var at = xml.IndexOf(old, StringComparison.Ordinal);
        using var writer = new StreamWriter(zip.CreateEntry(part, CompressionLevel.Fastest).Open());
        writer.Write(xml[..at] + replacement + xml[(at + old.Length)..]);
        return _folder["b.xlsx"];
    }
}
