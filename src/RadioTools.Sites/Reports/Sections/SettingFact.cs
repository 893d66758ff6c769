namespace RadioTools;

/// <summary>What is set. Devices with the same kinds of settings share a list, and a table has their differences.</summary>
internal sealed record SettingFact(string Name, string Value, string Unit) : Fact
{
    private const int MostNamed = 8;

    private ReportCell Cell => new(Name, Value.Length > 0 ? Html.Amount(Value, Unit) : "none");

    public static string Draw(List<SettingFact> settings)
    {
        var rows = settings.GroupBy(setting => setting.History).Select(RowOf);
        var alike = rows.GroupBy(row => string.Join(" ", row.Cells.Select(cell => cell.Heading)));
        return string.Concat(alike.Select(same => DrawAlike([.. same])));
    }

    private static ReportRow RowOf(IGrouping<DeviceHistory, SettingFact> device) =>
        new(device.Key, [.. device.GroupBy(setting => setting.Name).Select(same => same.Last().Cell)], []);

    private static string DrawAlike(List<ReportRow> rows)
    {
        var shared = rows[0].Cells.Where((cell, at) => rows.TrueForAll(row => row.Cells[at] == cell)).ToList();
        var pairs = shared.Select(cell => $"<div>{Html.Escape(cell.Heading)}: <b>{Html.Escape(cell.Text)}</b></div>");
        var differences = rows.ConvertAll(row => row with { Cells = [.. row.Cells.Except(shared)] });
        var table = differences[0].Cells is [] ? "" : new ReportTable(differences).Draw();
        var names = DeviceHistory.List(rows.Take(MostNamed).Select(row => row.History));
        var rest = rows.Count > MostNamed ? $" and {rows.Count - MostNamed} more" : "";
        return $"<h3>{Html.Escape(names)}{rest}</h3><div class=\"pairs\">{string.Concat(pairs)}</div>\n{table}";
    }
}
