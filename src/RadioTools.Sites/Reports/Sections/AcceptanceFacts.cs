using static RadioTools.ReportCell;

namespace RadioTools;

/// <summary>One acceptance check. The section has a row for each device, and one for each kind of check.</summary>
/// <param name="IsDerived">It follows from another check of the same device.</param>
internal sealed record CheckFact(string Check, bool? Passed, string Message, bool? IsGap, bool? IsDerived) : Fact
{
    public override Contact Contact =>
        this switch
        {
            { Check: CheckNames.Answers } => ContactOf(Passed),
            { Check: CheckNames.Loss, Passed: false } => Contact.Silent,
            _ => Contact.NotAsked,
        };

    public override IEnumerable<Finding> Findings =>
        this switch
        {
            { Passed: true } or { Passed: null, IsDerived: true } => [],
            _ when IsOfDeadDevice => [Finding.Problem("Failed acceptance: it did not answer.")],
            { Passed: null, IsGap: false } => [new(FindingKind.Omission, $"Whether it {Check}.")],
            { Passed: null } => [Finding.Gap($"Whether it {Check}. {Message}")],
            { Check: CheckNames.Tested or CheckNames.Saved } => [Finding.Problem($"Failed acceptance. {Message}")],
            { IsDerived: true } => [Finding.Symptom($"Failed the check “{Check}”. {Message}")],
            _ => [Finding.Problem($"Failed the check “{Check}”. {Message}")],
        };

    /// <summary>A device that does not answer fails every other check for that one reason.</summary>
    private bool IsOfDeadDevice =>
        History.Facts.Exists(fact => fact is CheckFact { Check: CheckNames.Answers, Passed: false });

    public static IEnumerable<ReportRow> RowsOf(List<CheckFact> all) =>
        all.GroupBy(check => check.History).Select(RowOf);

    /// <summary>A device's derived checks count only where a filter has removed what they follow from.</summary>
    private static List<CheckFact> Counted(IEnumerable<CheckFact> checks)
    {
        var own = checks.Where(check => check.IsDerived is not true).ToList();
        var hidesFailure = Count(own, false) == 0 && Count(checks, false) > 0;
        return own.Count == 0 || hidesFailure ? [.. checks] : own;
    }

    private static int Count(IEnumerable<CheckFact> checks, bool? passed) =>
        checks.Count(check => check.Passed == passed);

    private static ReportRow RowOf(IGrouping<DeviceHistory, CheckFact> device)
    {
        var checks = Counted(device);
        var row = new ReportRow(device.Key, [], [.. checks.SelectMany(check => check.Findings)]);
        var result = row switch
        {
            { IsBad: true } => "Failed",
            { IsUnchecked: true } => "Not fully checked",
            _ => Count(checks, true) > 0 ? "Passed" : "Not checked",
        };
        ReportCell[] counts =
        [
            Number("Checks passed", Count(checks, true)),
            Number("Failed", Count(checks, false)),
            Number("Not checked", Count(checks, null)),
        ];
        return row with { Cells = [State("Result", result), .. counts] };
    }

    public static string DrawChecks(List<CheckFact> all)
    {
        static string Row(IGrouping<string, CheckFact> checks)
        {
            bool?[] outcomes = [true, false, null];
            var look = Count(checks, false) > 0 ? " class=\"bad\"" : "";
            var counts = outcomes.Select(outcome => $"<td class=\"n\">{Count(checks, outcome)}</td>");
            return $"<tr{look}><td>{Html.Escape(checks.Key)}</td>{string.Concat(counts)}</tr>\n";
        }

        var rows = all.GroupBy(check => check.History).SelectMany(Counted).GroupBy(check => check.Check).Select(Row);
        return "<h3>The checks</h3><table><thead><tr><th>The device…</th><th class=\"n\">Passed</th>"
            + "<th class=\"n\">Failed</th><th class=\"n\">Not checked</th></tr></thead>\n"
            + $"<tbody>{string.Concat(rows)}</tbody></table>\n";
    }
}

/// <summary>One visit of a unit to the bench. The unit is the same on any port, and its last visit counts.</summary>
internal sealed record UnitFact(
    string Identity,
    int? Row,
    string Firmware,
    bool? Passed,
    bool? IsFullyChecked,
    string Message,
    string Changes,
    bool? RestartRequired
) : Fact
{
    /// <summary>Null where nothing tells the unit from the next, whose pass must not hide this one's failure.</summary>
    public string? Unit =>
        this switch
        {
            { Identity.Length: > 0 } => Identity,
            { Row: not null } => $"row {Row}",
            _ => null,
        };

    public override object? Topic => Unit;

    public override IEnumerable<Finding> Findings =>
        this switch
        {
            { Passed: not true } => [Finding.Problem($"Failed on the bench. {Message}")],
            { IsFullyChecked: not true } => [Finding.Gap($"Not fully checked on the bench. {Message}"), .. Owed],
            _ => Owed,
        };

    public override ReportCell[] Cells =>
        [
            Number("Row", Row),
            new("Firmware", Firmware),
            State("Result", Passed is true ? "Passed" : "Failed"),
            YesOrNo("Restart needed", RestartRequired),
        ];

    private IEnumerable<Finding> Owed => WriteFact.StillOwed("Provisioning", RestartRequired, Changes);

    public static IEnumerable<ReportRow> RowsOf(List<UnitFact> visits) =>
        visits.Where(visit => visit.History.Current.Contains(visit)).Select(visit => visit.ToRow());
}
