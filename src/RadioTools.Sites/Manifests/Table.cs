namespace RadioTools;

/// <summary>A row of a manifest, from a file or an object. Its number is the one that a spreadsheet shows.</summary>
internal sealed record TableRow(int Number, List<(string Column, object? Value)> Cells, bool HasSpareCells = false)
{
    /// <summary>The manifest that it was first read from, beside which its profile is.</summary>
    public string? File { get; init; }

    /// <summary>For a row that is tried again: what the whole of its manifest said of its port.</summary>
    public PortFacts? Facts { get; init; }

    /// <summary>Its line ends before the Node or Address column, so that cell may have been lost.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>The header of its file, which tells where each cell is.</summary>
    public CsvRecord? Header { get; init; }

    /// <summary>"Cell D2", to start a sentence.</summary>
    public string NameOfCell(string column) =>
        Header?.Cells.Find(cell => cell.Text == column) is { Text: not null } found
            ? $"Cell {new CellPlace(Number, found.Index)}"
            : "The cell";
}

/// <summary>The cells of a file under their header, whatever the file's form.</summary>
internal abstract class Table
{
    /// <summary>A title may stand above the header.</summary>
    public const int HeaderSearchRows = 50;

    /// <summary>Null for an empty file.</summary>
    public CsvRecord? Header { get; protected set; }

    /// <summary>What ended the search before it came to a likely header.</summary>
    public RadioManifestFault? HeaderFault { get; protected set; }

    /// <summary>Tells without keeping a row.</summary>
    public abstract bool HasMoreRowsThan(int limit);

    /// <summary>The rows that are not empty, each with its first cell and those that hold something.</summary>
    /// <param name="header">The header, with its columns as they are to be called.</param>
    /// <param name="deviceWidth">How many cells it takes to reach the Node and Address columns.</param>
    /// <param name="mayQuote">False where a stray cell could be part of a key.</param>
    public IEnumerable<TableRow> Rows(
        CsvRecord header,
        int deviceWidth,
        bool mayQuote,
        Action<RadioManifestFault> fault
    )
    {
        var names = header.Cells.ToDictionary(cell => cell.Index, cell => cell.Text);
        var firstColumn = header.Cells[0];
        foreach (var record in RecordsBelowHeader(fault))
        {
            if (record.Cells.Find(cell => !names.ContainsKey(cell.Index)).Text is { } stray)
            {
                var cell = mayQuote ? $"'{Values.Shorten(stray)}'" : "A cell";
                fault(new(record.Number, null, $"{cell} stands under no column name. {StrayRemedy}"));
                continue;
            }

            var cells = record.Cells.ConvertAll(cell => (names[cell.Index], (object?)record.ValueOf(cell)));
            if (record.Cells[0].Index != firstColumn.Index)
            {
                cells.Insert(0, (firstColumn.Text, null));
            }

            yield return new(record.Number, cells, MayHaveSplitCell(record))
            {
                IsCutShort = IsShorterThan(record, deviceWidth),
                Header = header,
            };
        }
    }

    protected abstract string StrayRemedy { get; }

    /// <summary>The record that ranks highest is the header.</summary>
    protected static (int Keys, int Earliness, int Width) Rank(CsvRecord record) =>
        (record.Cells.Count(cell => ManifestColumns.SpellsFixed(cell.Text)), -record.Number, record.Width);

    protected abstract IEnumerable<CsvRecord> RecordsBelowHeader(Action<RadioManifestFault> fault);

    protected virtual bool MayHaveSplitCell(CsvRecord record) => false;

    protected virtual bool IsShorterThan(CsvRecord record, int width) => false;
}
