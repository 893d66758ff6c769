namespace RadioTools;

/// <summary>A section with its rows. The tile counts the very rows that the table lists.</summary>
internal sealed record ReportPart(ReportSection Section, List<ReportRow> Rows, string Picture, string Appendix)
{
    private bool ListsErrors => Section.FactType == typeof(ErrorFact);

    public string Tile()
    {
        var bad = Rows.Count(row => row.IsBad);
        var open = Rows.Count(row => row.IsUnchecked);
        var note = open == 0 ? "" : $"<i>{open} {Section.UncheckedLabel}</i>";
        if (ListsErrors)
        {
            return $"<div class=\"bad\"><b>{bad}</b>{Section.Title}</div>";
        }

        return bad > 0
            ? $"<div class=\"bad\"><b>{bad} of {Rows.Count}</b>{Section.Title}: to look at{note}</div>"
            : $"<div><b>{Rows.Count}</b>{Section.Title}{note}</div>";
    }

    /// <param name="introduced">The devices whose notes an earlier table has shown.</param>
    public string Body(HashSet<DeviceHistory> introduced)
    {
        // An error's row has no room for notes, and the list of problems has them.
        var newcomers = Rows.Select(row => row.History).Where(device => !ListsErrors && introduced.Add(device));
        var notes = newcomers
            .SelectMany(device => device.Notes.Keys)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToList();
        var table = Rows[0].Cells is [] ? "" : new ReportTable(Rows.ConvertAll(row => WithNotes(row, notes))).Draw();
        return $"<h2>{Section.Title}</h2>\n{Picture}{table}{Appendix}";
    }

    private static ReportRow WithNotes(ReportRow row, List<string> notes)
    {
        ReportCell Cell(string note) => new(note, row.History.Notes.TryGetValue(note, out var text) ? text : "");
        return row with { Cells = [.. notes.Select(Cell), .. row.Cells] };
    }
}
