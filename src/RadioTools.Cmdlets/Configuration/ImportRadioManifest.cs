namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.Import, "RadioManifest")]
[OutputType(ManifestReader.RowType)]
public sealed class ImportRadioManifest : ManifestCmdlet
{
    /// <summary>Every row has these, so that a script need not ask which columns the file had.</summary>
    private static readonly string[] Always = ["Name", "Port", "Protocol", "Node", "Address", "Via", "Identity"];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("FullName")]
    public string[] Path { get; set; } = [];

    private protected override void Process() => ForEach(Path, path => path, path => Import(FullPath(path)));

    private static PSObject ToObject(ManifestRow row, List<string> columns, string path, bool hasAmbiguousRows)
    {
        var output = RowLabels.Put(row.Device, new PSObject());
        PipedInput.Remember(output, row.Task.Device);
        if (row.Task.Facts is { CodeRows.Count: > 0 } facts)
        {
            ManifestReader.ImportedFacts.Add(Input.Base(output)!, facts);
        }

        output.TypeNames.Insert(0, ManifestReader.RowType);
        output.Properties.Add(new PSNoteProperty(ManifestColumns.Row, row.Number));
        output.Properties.Add(new PSNoteProperty(ManifestColumns.File, path));
        foreach (var column in columns)
        {
            output.Properties.Add(
                new PSNoteProperty(column, row.Cells!.TryGetValue(column, out var value) ? value : null)
            );
        }

        output.Properties.Add(new PSNoteProperty(ManifestColumns.Network, row.Task.Network));
        if (hasAmbiguousRows)
        {
            // Export-Csv takes its columns from the first row, so every row needs the property.
            output.Properties.Add(new PSNoteProperty(Manifest.SameDeviceAs, row.Task.SameDeviceAs));
        }

        return output;
    }

    private void Import(string path)
    {
        var manifest = ManifestReader.Create(Opener, CurrentFolder, OptionsFor(ManifestUse.List));
        var rows = manifest.ReadFile(path);
        ManifestConflicts.WarnOfTwins(Job, rows);
        var columns = Always.Union(manifest.Columns).Except([ManifestColumns.Network]).ToList();
        var hasAmbiguousRows = rows.Exists(row => row.Task.Device.IsAmbiguous);
        WriteAll(rows.Select(row => ToObject(row, columns, path, hasAmbiguousRows)));
    }
}
