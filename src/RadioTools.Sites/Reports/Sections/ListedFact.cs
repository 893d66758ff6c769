namespace RadioTools;

/// <summary>A device that should be there: a manifest's row, or a node that its coordinator lists.</summary>
internal record ListedFact : Fact
{
    /// <summary>The work was for chosen devices and gave a result for each, so this one was not meant.</summary>
    public bool IsLeftOutOnPurpose { get; init; }

    public override Contact Contact => Contact.NotAsked;
}

/// <summary>A manifest's row. Its code holds a key, so only whether it has one is kept.</summary>
internal sealed record RowFact : ListedFact
{
    public RowFact(string code) => HasCode = code.Length > 0;

    public bool HasCode { get; }

    /// <summary>Rows give names and notes to all sections. Their own lists only those with no result at all.</summary>
    public static IEnumerable<ReportRow> RowsOf(List<RowFact> rows)
    {
        var devices = rows.Select(row => row.History).Distinct().Where(device => !device.HasResults);
        return devices.Select(device => new ReportRow(device, [device.ContactCell], [Finding.NoResult]));
    }
}
