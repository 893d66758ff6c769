namespace RadioTools;

/// <summary>The top of a report: the verdict, what is wrong with which device, and what was not checked.</summary>
internal sealed class ReportSummary(ReportVerdict verdict)
{
    /// <summary>More devices than this with the very same problems share a row.</summary>
    private const int MostRowsAlike = 5;

    /// <summary>A longer list of names gives way to a count, where the tables name those devices.</summary>
    private const int LongestList = 600;

    /// <param name="absent">The titles of the checks that the report has no results of.</param>
    public string Banner(IReadOnlyList<string> absent)
    {
        var (look, headline) = verdict.Outcome switch
        {
            CheckOutcome.Failed => ("failed", "Problems found"),
            CheckOutcome.NotChecked => ("incomplete", "Not fully checked"),
            _ => ("passed", "No problems found"),
        };
        var scope = absent.Count == 0 ? "" : $" The report has no results on {AnyOf(absent).ToLowerInvariant()}.";
        scope += verdict.MayLackDevices
            ? " With no manifest or list of nodes, it cannot tell if a device is missing."
            : "";
        return $"<div class=\"verdict {look}\"><strong>{headline}</strong><p>{Counts()}{scope}</p></div>\n";
    }

    public string Problems()
    {
        var alike = verdict.Failing.GroupBy(device => string.Join("\n", ReportVerdict.ProblemsOf(device)));
        var byCrowd = alike.ToLookup(same => same.Count() > MostRowsAlike);
        var apart = verdict.Failing.Intersect(byCrowd[false].SelectMany(same => same));
        var rows = apart.Select(ProblemRow).Concat(byCrowd[true].Select(same => SharedRow([.. same])));
        return Table("Problems", "What is wrong", [.. rows]);
    }

    public string Gaps()
    {
        var alike = verdict.Open.GroupBy(same => (same.Key.Kind, Who: Who(same)), same => same.Key.Text);
        var rows = alike.Select(texts => GapRow(texts.Key.Kind, texts.Key.Who, texts));
        return Table("Not checked", "What is not known", [.. rows]);
    }

    private static string AnyOf(IReadOnlyList<string> words) =>
        words.Count == 1 ? words[0] : $"{Values.Format(words.Take(words.Count - 1))} or {words[^1]}";

    private static string Table(string title, string heading, List<string> rows) =>
        rows.Count == 0
            ? ""
            : $"<h2 class=\"summary\">{title}</h2>\n<table class=\"findings\">"
                + $"<thead><tr><th>Device</th><th>{heading}</th></tr></thead>\n"
                + $"<tbody>{string.Concat(rows)}</tbody></table>\n";

    private static string Lines(IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<span>{Html.Escape(text)} </span>"));

    private static string GapRow(FindingKind kind, string who, IEnumerable<string> texts) =>
        kind == FindingKind.Gap
            ? $"<tr class=\"open\"><td><b>{Html.Escape(who)}</b></td><td>{Lines(texts)}</td></tr>\n"
            : $"<tr><td>{Html.Escape(who)}</td><td>{Lines(texts)}</td></tr>\n";

    private static string Who(IGrouping<Finding, DeviceHistory> same)
    {
        var names = DeviceHistory.List(same);
        var isInTables = same.All(device => device.HasResults);
        return names.Length > LongestList && isInTables ? Html.Count(same.Count(), "device") : names;
    }

    private static string SharedRow(List<DeviceHistory> devices)
    {
        var problems = Lines(ReportVerdict.ProblemsOf(devices[0]));
        var names = $"<small>{Html.Escape(DeviceHistory.List(devices))}</small>";
        return $"<tr class=\"bad\"><td><b>{devices.Count} devices</b></td><td>{problems}{names}</td></tr>\n";
    }

    private static string ProblemRow(DeviceHistory device)
    {
        var problems = Lines(ReportVerdict.ProblemsOf(device));
        var notes = device.Notes.Select(note => $"{note.Key}: {note.Value}");
        var details = string.Join(" · ", notes.Prepend(device.Whereabouts).Where(part => part.Length > 0));
        var who = $"<b>{Html.Escape(device.Title)}</b> <small>{Html.Escape(details)}</small>";
        return $"<tr class=\"bad\"><td>{who}</td><td>{problems}</td></tr>\n";
    }

    private string Counts()
    {
        (int Count, string State)[] parts =
        [
            (verdict.Failing.Count(device => device.IsReal), "with problems"),
            (verdict.Unchecked.Count(device => device.IsReal), "not fully checked"),
            (verdict.SoundCount, "in order as far as checked"),
        ];
        var told = parts.Where(part => part.Count > 0).Select(part => $"{part.Count} {part.State}");
        return verdict.DeviceCount == 0
            ? "No device was reached."
            : $"{Html.Count(verdict.DeviceCount, "device")}: {string.Join(", ", told)}.";
    }
}
