namespace RadioTools;

/// <summary>One self-contained page from results of any kind. It shows only the listed properties, none of which holds a key.</summary>
internal sealed class SiteReport
{
    private static readonly Section[] Sections =
    [
        new("Inventory", "RadioInfo RadioDevice WavecardDevice", "Port Name Address Protocol Identity Model Firmware BaudRate Signal Route", _ => false),
        new("Mesh", "DpaNode", "Port Node ModuleId Model DpaVersion Zone Parent Rssi SupplyVoltage IsDiscovered Responded", item => item.Get("Responded") is false)
        {
            Picture = MeshMap.Draw,
            Key = item => $"{item.Text("Port")} {item.Text("Node")}",
        },
        new("Link quality", "RadioLinkResult", "Port Target Sent Lost LossPercent MinMs P50Ms P95Ms MaxMs Signal SignalUnit", item => item.Number("Lost") > 0),
        new("Readings", "WavecardReading DpaSensorReading DpaFrcResult NivisChannel", "Port Address Node Input Quantity Command Name Time Value Unit", item => item.Get("Responded") is false)
        {
            Picture = ReadingCharts.Draw,
            Listed = ReadingCharts.Latest,
        },
        new("Drift", "RadioSettingDrift", "Port Node Name Expected Actual Unit Status", item => item.Text("Status") == Statuses.Drift),
        new("Changes", "RadioSettingChange", "Port Node Name OldValue NewValue Unit Status RestartRequired", item => item.Text("Status") == Statuses.Failed),
        new("Provisioning", "RadioProvisioningResult", "Name Port Node Identity Status Changes RestartRequired Error", item => item.Text("Status") == Statuses.Failed),
        new("Acceptance", "RadioAcceptanceResult", "Name Check Result Message", item => item.Get("Passed") is false),
        new("Board checks", "NivisBoardCheck", "Port Name Passed Detail", item => item.Get("Passed") is false),
        new("Settings", "RadioSetting WavecardParameter", "", _ => false) { Picture = SettingLists },
    ];

    private readonly Dictionary<Section, List<ReportItem>> _items = [];

    public bool IsEmpty => _items.Count == 0;

    /// <summary>What a report takes from a port. Nothing here writes, or goes on the air.</summary>
    public static IEnumerable<RadioResult> Survey(RadioPort port, Job job)
    {
        var results = new List<RadioResult> { port.Client.GetInfo(job) };
        results.Add(LinkTester.Run(port, job, null, 20, 0).Last());
        if (!Job.Succeeds(() => results.AddRange(new Configurator(port, job).Get(null, null))))
        {
            job.Warn($"{port.Name}: The radio gave no settings, so the report has none.");
        }

        if (!Job.Succeeds(() => results.AddRange(port.Client.ListNetwork(job))))
        {
            job.Warn($"{port.Name}: The radio did not list its network, so the report has no map.");
        }

        return results;
    }

    /// <returns>False for a kind of object that the report has no place for.</returns>
    public bool Add(ReportItem item)
    {
        if (Array.Find(Sections, section => section.Types.Split(' ').Intersect(item.Types).Any()) is not { } found)
        {
            return false;
        }

        if (!_items.TryGetValue(found, out var list))
        {
            _items[found] = list = [];
        }

        list.Add(item);
        return true;
    }

    public string Render(string title, DateTimeOffset time)
    {
        var present = Sections.Where(_items.ContainsKey).Select(section => (Section: section, Items: section.Key is null ? _items[section] : [.. _items[section].GroupBy(section.Key).Select(MostTelling)])).ToList();
        var tiles = present.Select(part => part.Items.Count(part.Section.IsBad) is var bad && bad > 0
            ? $"<div class=\"bad\"><b>{bad} of {part.Items.Count}</b>{part.Section.Title}: to look at</div>"
            : $"<div><b>{part.Items.Count}</b>{part.Section.Title}</div>");
        var sections = present.Select(part => $"<h2>{part.Section.Title}</h2>\n{part.Section.Picture?.Invoke(part.Items)}"
            + (part.Section.Columns.Length == 0 ? "" : Html.Table(part.Section.Listed?.Invoke(part.Items) ?? part.Items, part.Section.Columns, part.Section.IsBad)));
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Html.Escape(title)}</title><style>{Html.Style}</style></head><body>
            <h1>{Html.Escape(title)}</h1><p>RadioTools, {time.ToString("yyyy-MM-dd HH:mm zzz", CultureInfo.InvariantCulture)}</p>
            <div class="tiles">{string.Concat(tiles)}</div>
            {string.Concat(sections)}</body></html>

            """;
    }

    // A node may come both from its port's tables and from an interview, which knows more.
    private static ReportItem MostTelling(IEnumerable<ReportItem> versions) => versions.OrderBy(item => item.Get("Responded") is not null).Last();

    private static string SettingLists(List<ReportItem> items) => string.Concat(items.GroupBy(item => $"{item.Text("Port")}{(item.Get("Node") is null ? "" : $", node {item.Text("Node")}")}").Select(device =>
        $"<h3>{Html.Escape(device.Key)}</h3><div class=\"pairs\">{string.Concat(device.Select(item => $"<div>{Html.Escape(item.Text("Name"))}: <b>{Html.Escape(item.Text("Value") is { Length: > 0 } value ? $"{value} {item.Text("Unit")}" : "none")}</b></div>"))}</div>\n"));

    private sealed record Section(string Title, string Types, string Columns, Func<ReportItem, bool> IsBad)
    {
        public Func<ReportItem, string>? Key { get; init; }

        public Func<List<ReportItem>, string>? Picture { get; init; }

        public Func<List<ReportItem>, List<ReportItem>>? Listed { get; init; }
    }
}
