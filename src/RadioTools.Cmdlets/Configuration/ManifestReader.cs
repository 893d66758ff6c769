using System.Runtime.CompilerServices;

namespace RadioTools.Cmdlets;

/// <summary>Turns files and piped objects into checked rows.</summary>
internal static class ManifestReader
{
    public const string RowType = "RadioTools.RadioManifestRow";

    /// <summary>The other rows of an imported row's port, which still count when a pipeline filters them out.</summary>
    public static readonly ConditionalWeakTable<object, PortFacts> ImportedFacts = new();

    /// <summary>Profiles are found beside the file, or from the current folder for piped rows.</summary>
    /// <param name="options">Left out, the rows are read for a check.</param>
    public static List<ManifestRow> Read(
        PortOpener opener,
        string? path,
        string currentFolder,
        List<TableRow> piped,
        ManifestOptions? options = null
    )
    {
        var manifest = Create(opener, currentFolder, options ?? new() { Use = ManifestUse.Check });
        return path is null ? manifest.Read(piped) : manifest.ReadFile(path);
    }

    public static Manifest Create(PortOpener opener, string currentFolder, ManifestOptions options) =>
        new(opener, new Profiles(Input.PowerShellData), currentFolder, options);

    /// <summary>A piped hashtable or object as a row. One that was imported keeps its number and its file.</summary>
    public static TableRow RowOf(int number, PSObject item)
    {
        var cells = CellsOf(item);
        var names = ManifestColumns.WithNotesMarked(cells.ConvertAll(cell => cell.Column));
        if (!IsImported(item))
        {
            // Import-Csv leaves the marks that keep a cell as text.
            static object? Clean(object? value) => value is string text ? CellText.Clean(text) : value;
            return new(number, cells.ConvertAll(cell => (cell.Column, Clean(cell.Value))));
        }

        return new(NumberOf(item) ?? number, [("", null), .. cells.Select((cell, i) => (names[i], cell.Value))])
        {
            File = FileOf(item),
            Facts = ImportedFacts.TryGetValue(Input.Base(item)!, out var facts) ? facts : null,
        };
    }

    /// <summary>A row of Import-RadioManifest, or a copy of one.</summary>
    public static bool IsRow(object item) =>
        PSObject.AsPSObject(item) is var row && IsImported(row) && !RetryInput.IsResult(row);

    /// <summary>A row of Import-RadioManifest, a result of provisioning, or a copy of either.</summary>
    public static bool IsImported(PSObject item) =>
        item.Properties[ManifestColumns.Row] is not null && item.Properties[ManifestColumns.File] is not null;

    public static int? NumberOf(PSObject item) =>
        (int?)Values.AsInteger(Input.Base(Input.Property(item, ManifestColumns.Row)));

    public static string? FileOf(PSObject item) =>
        Input.Base(Input.Property(item, ManifestColumns.File)) is string { Length: > 0 } file ? file : null;

    /// <summary>How a piped row's port is opened, and the rate at which provisioning may have left its radio.</summary>
    /// <param name="protocol">For an object that names none.</param>
    public static ManifestRow PortOf(PortOpener opener, object item, DeviceRef device, string? protocol)
    {
        string[] rate = device.IsLocal ? [SettingDefinition.BaudRate] : [];
        var columns = ManifestColumns.OfPort.Concat(rate);
        var cells = columns.Select(column => (column, Input.Unwrap(Input.Property(item, column)))).ToList();
        cells.Add(("Protocol", protocol));
        try
        {
            return Read(opener, null, "", [new(1, cells) { File = FileOf(PSObject.AsPSObject(item)) }])[0];
        }
        catch (RadioException error) when (error.Subject is RadioManifestFault[] faults)
        {
            // One row's fault does not end the pipeline.
            throw RadioException.Argument($"A piped row's port is not open, and cannot be opened. {faults[0].Cause}");
        }
    }

    private static List<(string Column, object? Value)> CellsOf(PSObject item)
    {
        if (item.BaseObject is IDictionary table)
        {
            return [.. Input.Named(table)!.Select(pair => (pair.Key, pair.Value))];
        }

        var properties = item.Properties.Where(property => !PipedInput.RemotingProperties.Contains(property.Name));
        return [.. properties.Select(property => (property.Name, Input.Unwrap(property.Value)))];
    }
}
