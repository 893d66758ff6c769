using static RadioTools.ReportColumn;

namespace RadioTools;

/// <summary>A row for each device that was tested, and one for each kind of check.</summary>
internal static class AcceptanceSections
{
    private const string Checks = "Checks";

    public static readonly ReportSection Acceptance = new(
        "Acceptance",
        ["RadioAcceptanceResult"],
        [
            new("Result", ResultOf) { IsKept = true },
            Counting("Checks passed", true),
            Counting("Failed", false),
            Counting("Not checked", null),
        ]
    )
    {
        Shapes =
        [
            ["Check", "Result", "Passed"],
        ],
        IsExpected = true,
        NamesDevice = true,
        Rows = items => [.. items.GroupBy(item => item.Device).Select(AsOneRow)],
        Judge = Judge,
        ContactOf = item => item.Get(Checks) is null ? ContactOfCheck(item) : ChecksOf(item).Max(ContactOfCheck),
        Appendix = DrawChecks,
    };

    /// <summary>A unit is not its port, and its last visit counts.</summary>
    public static readonly ReportSection Bench = new(
        "Bench",
        ["RadioBenchResult"],
        [Number("Row", "Row"), Text("Firmware", "Firmware"), State("Result", "Result")]
    )
    {
        Shapes =
        [
            ["Identity", "Row", "Passed"],
        ],
        NamesDevice = true,
        IsPortable = true,
        IdOf = item => item.Text("Identity") is { Length: > 0 } identity ? identity : $"row {item.Text("Row")}",
        Rows = items => [.. items.GroupBy(item => item.Device).Select(visits => visits.Last())],
        Judge = JudgeUnit,
        ContactOf = Contacts.FromAnswer,
    };

    private static ReportItem AsOneRow(IEnumerable<ReportItem> checks) => checks.First().With(Checks, Counted(checks));

    /// <summary>A device's derived checks count only where a filter has removed what they follow from.</summary>
    private static List<ReportItem> Counted(IEnumerable<ReportItem> checks)
    {
        var own = checks.Where(check => !IsDerived(check)).ToList();
        var hidesFailure = Count(own, false) == 0 && Count(checks, false) > 0;
        return own.Count == 0 || hidesFailure ? [.. checks] : own;
    }

    private static bool IsDerived(ReportItem check) => check.Flag("IsDerived") is true;

    private static List<ReportItem> ChecksOf(ReportItem row) => (List<ReportItem>)row.Get(Checks)!;

    private static int Count(IEnumerable<ReportItem> checks, bool? passed) =>
        checks.Count(check => check.Flag("Passed") == passed);

    private static ReportColumn Counting(string heading, bool? passed) =>
        new(heading, row => Values.Format(Count(ChecksOf(row), passed))) { IsNumber = true };

    private static string ResultOf(ReportItem row)
    {
        return new JudgedRow(row, Judge(row)) switch
        {
            { IsBad: true } => "Failed",
            { IsUnchecked: true } => "Not fully checked",
            _ => Count(ChecksOf(row), true) > 0 ? "Passed" : "Not checked",
        };
    }

    /// <summary>A device that does not answer fails every other check for that one reason.</summary>
    private static List<Finding> Judge(ReportItem row)
    {
        var checks = ChecksOf(row);
        var isDead = checks.Exists(check => check.Text("Check") == CheckNames.Answers && check.Flag("Passed") is false);
        return isDead ? [Finding.Problem("Failed acceptance: it did not answer.")] : [.. checks.SelectMany(JudgeCheck)];
    }

    private static IEnumerable<Finding> JudgeCheck(ReportItem check)
    {
        var name = check.Text("Check");
        var why = check.Text("Message");
        return check.Flag("Passed") switch
        {
            true => [],
            false when name is CheckNames.Tested or CheckNames.Saved => [Finding.Problem($"Failed acceptance. {why}")],
            false => [Finding.Problem($"Failed the check “{name}”. {why}")],
            null when check.Flag("IsGap") is false => [new(FindingKind.Omission, $"Whether it {name}.")],
            null => [Finding.Gap($"Whether it {name}. {why}")],
        };
    }

    private static IEnumerable<Finding> JudgeUnit(ReportItem unit) =>
        (unit.Flag("Passed"), unit.Flag("IsFullyChecked")) switch
        {
            (true, false) => [Finding.Gap(unit.Text("Message"))],
            (true, _) => [],
            _ => [Finding.Problem($"Failed on the bench. {unit.Text("Message")}")],
        };

    private static Contact ContactOfCheck(ReportItem item) =>
        (item.Text("Check"), item.Flag("Passed")) switch
        {
            _ when IsDerived(item) => Contact.NotAsked,
            (CheckNames.Answers or CheckNames.Loss, false) => Contact.Silent,
            (CheckNames.Answers, true) => Contact.Answered,
            _ => Contact.NotAsked,
        };

    private static string DrawChecks(List<ReportItem> items)
    {
        static string Row(IGrouping<string, ReportItem> checks)
        {
            bool?[] outcomes = [true, false, null];
            var look = Count(checks, false) > 0 ? " class=\"bad\"" : "";
            var counts = outcomes.Select(outcome => $"<td class=\"n\">{Count(checks, outcome)}</td>");
            return $"<tr{look}><td>{Html.Escape(checks.Key)}</td>{string.Concat(counts)}</tr>\n";
        }

        var counted = items.GroupBy(item => item.Device).SelectMany(Counted);
        var rows = counted.GroupBy(item => item.Text("Check")).Select(Row);
        return "<h3>The checks</h3><table><thead><tr><th>The device…</th><th class=\"n\">Passed</th>"
            + "<th class=\"n\">Failed</th><th class=\"n\">Not checked</th></tr></thead>\n"
            + $"<tbody>{string.Concat(rows)}</tbody></table>\n";
    }
}
