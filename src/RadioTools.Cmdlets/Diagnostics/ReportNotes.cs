namespace RadioTools.Cmdlets;

/// <summary>Tells the notes of a manifest's row from the other properties of a result or a row.</summary>
internal static class ReportNotes
{
    private static readonly Lazy<HashSet<string>> OurOwn = new(FindOurOwn);

    /// <summary>In a result that came from a CSV or JSON, the notes are the columns that no result has.</summary>
    public static DeviceRef Completed(DeviceRef device, PSObject item) =>
        IsLoggedResult(item) ? device with { Notes = [.. NotesAmongColumns(item)] } : device;

    /// <summary>A manifest's row is all added properties too, but its label ends where its keys may begin.</summary>
    private static bool IsLoggedResult(PSObject item) =>
        item.Properties.All(property => property is PSNoteProperty) && item.Properties[ManifestColumns.File] is null;

    private static IEnumerable<(string Name, object? Value)> NotesAmongColumns(PSObject item) =>
        item
            .Properties.Where(column => ManifestColumns.IsSetting(column.Name) && !OurOwn.Value.Contains(column.Name))
            .Select(column => (column.Name, (object?)column.Value));

    /// <summary>The names of the settings, and of the properties of what a report shows.</summary>
    private static HashSet<string> FindOurOwn()
    {
        var shown = ReportLayout.Sections.SelectMany(section => section.Types).ToList();
        Type[] oneOfEachAssembly = [typeof(RadioMessage), typeof(RadioPort), typeof(RadioSetting), typeof(ReportNotes)];
        var types = oneOfEachAssembly
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => shown.Contains(type.Name) || type.IsSubclassOf(typeof(RadioInfo)));
        var properties = types.SelectMany(type => type.GetProperties()).Select(property => property.Name);
        var settings = Catalog.Families.SelectMany(family => family.Settings).Select(setting => setting.Name);
        string[] added = [.. PipedInput.RemotingProperties, .. ReportInput.TimeProperties];
        return new([.. properties, .. settings, .. added], StringComparer.OrdinalIgnoreCase);
    }
}
