namespace RadioTools;

/// <summary>
/// A table with a device in each row. It leaves out empty columns, and says once what all rows share.
/// </summary>
internal sealed class ReportTable
{
    /// <summary>From this many rows on, a column with one value is not worth its room.</summary>
    private const int ManyRows = 12;

    /// <summary>From this many rows on, a table is printed small, and a narrow one in columns.</summary>
    private const int PageOfRows = 40;

    /// <summary>How many characters fit across a printed page.</summary>
    private const int PageWidth = 145;

    private const int MostFlows = 3;
    private const int CellPadding = 2;

    private readonly List<ReportRow> _rows;
    private readonly List<Filled> _columns;
    private readonly List<Filled> _shared;

    public ReportTable(List<ReportRow> rows)
    {
        _rows = rows;
        var filled = rows[0].Cells.Select(Fill).Where(column => column.Cells.Exists(cell => cell.Length > 0)).ToList();
        _shared = filled.FindAll(IsShared);
        _columns = [.. filled.Except(_shared)];
    }

    public string Draw()
    {
        var head = _columns.Select(column => $"<th{column.Look}>{Html.Escape(column.Heading)}</th>");
        var rows = _rows.Select(Row);
        var look = _rows.Count < PageOfRows ? "table" : $"table long flow{Flows()}";
        return $"{SharedLine()}<div class=\"{look}\"><table>"
            + $"<thead><tr><th>Device</th>{string.Concat(head)}</tr></thead>\n"
            + $"<tbody>{string.Concat(rows)}</tbody></table></div>\n";
    }

    private static int UsualLength(IEnumerable<string> cells)
    {
        const double UsualShare = 0.9;
        var lengths = cells.Select(cell => cell.Length).OrderBy(length => length).ToList();
        return lengths[(int)(lengths.Count * UsualShare)];
    }

    private Filled Fill(ReportCell column, int at)
    {
        var cells = _rows.ConvertAll(row => row.Cells[at]);
        var units = cells.Where(cell => cell.Text.Length > 0).Select(cell => cell.Unit).Distinct().ToList();
        if (units is [{ Length: > 0 } unit])
        {
            return new(column, $"{column.Heading} ({unit})", cells.ConvertAll(cell => cell.Text));
        }

        return new(column, column.Heading, cells.ConvertAll(cell => Html.Amount(cell.Text, cell.Unit)));
    }

    private bool IsShared(Filled column) =>
        _rows.Count >= ManyRows && !column.Source.IsKept && column.Cells.Distinct().Count() == 1;

    private string SharedLine()
    {
        var facts = _shared.Select(column => $"{Html.Escape(column.Heading)}: <b>{Html.Escape(column.Cells[0])}</b>");
        return _shared.Count == 0 ? "" : $"<p class=\"shared\">In every row · {string.Join(" · ", facts)}</p>\n";
    }

    private int Flows()
    {
        // A heading wraps, and so does a rare long cell.
        int WidthOf(Filled column) =>
            Math.Max(UsualLength(column.Cells), column.Heading.Split(' ').Max(word => word.Length)) + CellPadding;
        var devices = _rows.Select(row => $"{row.History.Title} {row.History.Whereabouts}");
        var width = UsualLength(devices) + CellPadding + _columns.Sum(WidthOf);
        return Math.Max(1, Math.Min(MostFlows, PageWidth / width));
    }

    private string Row(ReportRow row, int at)
    {
        var look = row switch
        {
            { IsBad: true } => " class=\"bad\"",
            { IsUnchecked: true } => " class=\"open\"",
            _ => "",
        };
        var cells = _columns.Select(column => $"<td{column.Look}>{Html.Escape(column.Cells[at])}</td>");
        return $"<tr{look}><td>{Html.Device(row.History)}</td>{string.Concat(cells)}</tr>\n";
    }

    private sealed record Filled(ReportCell Source, string Heading, List<string> Cells)
    {
        public string Look => Source.IsNumber ? " class=\"n\"" : "";
    }
}
