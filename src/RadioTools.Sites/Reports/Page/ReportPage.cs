namespace RadioTools;

/// <summary>Puts the parts of a report on one page, which loads nothing and runs nothing.</summary>
internal static class ReportPage
{
    public static string Draw(
        string title,
        DateTimeOffset time,
        List<ReportPort> ports,
        ReportVerdict verdict,
        List<ReportPart> parts
    )
    {
        var summary = new ReportSummary(verdict);
        var absent = parts.Where(part => part.Rows is [] && part.Section.IsExpected).Select(part => part.Section.Title);
        var shown = parts.FindAll(part => part.Rows.Count > 0);
        var introduced = new HashSet<DeviceHistory>();
        var stamp = time.ToString("yyyy-MM-dd HH:mm 'UTC'zzz", CultureInfo.InvariantCulture);
        var bodies = string.Concat(shown.Select(part => part.Body(introduced)));
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width,initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Html.Escape(title)}</title><style>{ReportStyle.Sheet}</style></head><body>
            <h1>{Html.Escape(title)}</h1><p>Made with RadioTools on {stamp}</p>{Ports(ports)}
            {summary.Banner([.. absent])}<div class="tiles">{string.Concat(shown.Select(part => part.Tile()))}</div>
            {summary.Problems()}{summary.Gaps()}{bodies}</body></html>

            """;
    }

    /// <summary>Names the only port, or explains the labels that stand for long names.</summary>
    private static string Ports(List<ReportPort> ports)
    {
        if (ports is [var only])
        {
            return $"<p>Port: {Html.Escape(only.Name)}</p>";
        }

        var labels = ports.Where(port => port.IsLong).Select(port => $"<b>{port.Label}</b>: {Html.Escape(port.Name)}");
        return ports.Exists(port => port.IsLong) ? $"<p>{string.Join(" · ", labels)}</p>" : "";
    }
}
