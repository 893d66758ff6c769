namespace RadioTools;

/// <summary>A chart for each quantity, and the latest values with a row for each device.</summary>
internal static class ReadingsSection
{
    /// <summary>With more quantities than fit across a page, each gets a row instead of a column.</summary>
    private const int MostColumns = 8;

    public static IEnumerable<ReportRow> RowsOf(List<ReadingFact> readings)
    {
        var all = ReadingSeries.Of(readings);
        var quantities = all.Select(one => one.Quantity).Distinct().ToList();
        if (quantities.Count > MostColumns)
        {
            return all.GroupBy(one => (one.History, one.Input, one.Quantity))
                .Select(row => RowOf([.. row], [new("Quantity", row.Key.Quantity.Title), Cell("Value", row)]));
        }

        IEnumerable<ReportCell> Columns(IEnumerable<ReadingSeries> row) =>
            quantities.Select(quantity => Cell(quantity.Title, row.Where(one => one.Quantity == quantity)));
        return all.GroupBy(one => (one.History, one.Input)).Select(row => RowOf([.. row], Columns(row)));
    }

    private static ReportRow RowOf(List<ReadingSeries> series, IEnumerable<ReportCell> values)
    {
        var lastRead = series.Max(one => one.Latest.Time) is { } time ? Html.Time(time) : "";
        ReportCell[] cells = [new("Input", series[0].Input), .. values, new("Last read", lastRead) { IsNumber = true }];
        return new(series[0].History, cells, [.. series.SelectMany(one => one.Findings)]);
    }

    /// <summary>A device can have several sensors of one quantity.</summary>
    private static ReportCell Cell(string heading, IEnumerable<ReadingSeries> series) =>
        new(heading, string.Join(" / ", series.Select(one => one.LatestText))) { IsNumber = true, IsKept = true };

    public static string DrawCharts(List<ReadingFact> readings)
    {
        var quantities = ReadingSeries.Of(readings).GroupBy(one => one.Quantity);
        var charts = string.Concat(quantities.Select(same => DrawChart([.. same])));
        return charts.Length == 0 ? "" : $"<div class=\"charts\">{charts}</div>\n";
    }

    private static string DrawChart(List<ReadingSeries> series)
    {
        var timed = series.FindAll(one => one.Points.Exists(point => point.Value is not null));
        if (timed.Exists(one => one.SpansTime))
        {
            return new TimeChart(timed).Draw();
        }

        var isComparable = series.Count > 1 && series.Exists(one => one.LatestValue is not null);
        return isComparable ? new DeviceChart(series).Draw() : "";
    }
}
