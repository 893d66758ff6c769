namespace RadioTools.Cmdlets;

/// <summary>Finds the row behind a result of provisioning that is piped back in.</summary>
/// <param name="read">Reads a manifest again, for the copies of its results, which hold no settings.</param>
internal sealed class RetryInput(Func<string, List<ManifestRow>> read)
{
    private readonly Dictionary<string, ILookup<(int?, string), ManifestRow>> _rows = [];

    public static bool IsResult(PSObject item) =>
        item.Properties["Status"] is not null
        && item.Properties["Changes"] is not null
        && ManifestReader.NumberOf(item) is not null;

    public TableRow RowOf(PSObject result)
    {
        var name = Values.Format(Input.Base(Input.Property(result, "Name")));
        if (result.BaseObject is RadioProvisioningResult live)
        {
            return live.ToRow().Source ?? throw Refuse(name, "it is of a rollback. Roll back again, with -Name");
        }

        if (ManifestReader.FileOf(result) is not { } file || !File.Exists(file))
        {
            throw Refuse(name, "it is a copy, and its manifest is not on this machine. Give the manifest, with -Name");
        }

        var rows = _rows.GetOrAdd(file, () => read(file).ToLookup(row => ((int?)row.Number, row.Task.Name)));
        return rows[(ManifestReader.NumberOf(result), name)].FirstOrDefault()?.Source
            ?? throw Refuse(name, "its row has been moved or renamed since. Give the manifest, with -Name");
    }

    private static RadioException Refuse(string name, string causeAndRemedy) =>
        new(RadioErrorId.InvalidManifest, $"No radio was touched. '{name}' cannot be tried again: {causeAndRemedy}.");
}
