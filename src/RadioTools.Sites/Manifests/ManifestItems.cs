namespace RadioTools;

/// <summary>The cells of a manifest by device and column, to tell what an export over it would lose.</summary>
internal static class ManifestItems
{
    public static readonly FileKind Kind = new("manifest", InFile);

    /// <summary>How an export starts. A spreadsheet, and most scripts, save it otherwise.</summary>
    private static readonly byte[] ExportStart = Encoding.UTF8.GetBytes("\uFEFF\"Name\",\"Port\"");

    public static List<FileItem>? In(string text, bool isExport = false)
    {
        var table = new CsvTable(text.TrimStart('\uFEFF'));
        if (table.Header is not { } header || !header.Cells.Exists(cell => Names.Same(cell.Text, "Port")))
        {
            return null;
        }

        var isWhole = true;
        var rows = table.Rows(header, deviceWidth: 0, mayQuote: false, fault: _ => isWhole = false);
        var items = rows.SelectMany(row => In(row, isExport)).ToList();
        if (header.Number > 1)
        {
            items.Add(
                new("Title", Values.Format(text.Split('\n').Take(header.Number - 1)), "the lines above the header")
            );
        }

        return isWhole ? items : null;
    }

    private static List<FileItem>? InFile(string path)
    {
        var bytes = UserFiles.ReadBytes(path, Manifest.LargestFile);

        // An export has a semicolon in some cultures.
        var start = bytes.Take(ExportStart.Length).Select(value => value == ';' ? (byte)',' : value);
        return WorkbookGuard.IsArchive(bytes) ? null : In(UserFiles.Decode(bytes), start.SequenceEqual(ExportStart));
    }

    private static IEnumerable<FileItem> In(TableRow row, bool isExport)
    {
        string? Cell(string column) =>
            row.Cells.Find(cell => Names.Same(cell.Column, column) && !IsNote(cell.Column)).Value as string;

        var device = $"{Cell("Port")} {Cell(DeviceColumns.Address) ?? Cell(DeviceColumns.Node) ?? "0"}";
        var whose = Cell("Name") ?? $"row {row.Number}";
        foreach (var (column, value) in row.Cells.Where(cell => cell.Value is not null))
        {
            var key = $"{device} {(IsNote(column) ? "#" : "")}{Names.Key(column)}";
            yield return new(key, Values.Format(value), $"{Values.Shorten(column)} of", whose) { IsReading = isExport };
        }
    }

    private static bool IsNote(string column) => column is ['#', ..];
}
