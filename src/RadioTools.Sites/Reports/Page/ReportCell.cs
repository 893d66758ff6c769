namespace RadioTools;

/// <summary>A row of a table. All rows of one table have the same headings.</summary>
internal sealed record ReportRow(DeviceHistory History, ReportCell[] Cells, List<Finding> Findings)
{
    public bool IsBad => Findings.Exists(finding => finding.IsBad);

    public bool IsUnchecked => !IsBad && Findings.Exists(finding => finding.Kind == FindingKind.Gap);
}

/// <param name="Unit">Said in the heading where all rows share it, and otherwise in each cell.</param>
internal sealed record ReportCell(string Heading, string Text, string Unit = "")
{
    public bool IsNumber { get; init; }

    /// <summary>It stays a column even where every row has the same.</summary>
    public bool IsKept { get; init; }

    /// <summary>For a value such as WouldChange.</summary>
    public static ReportCell State(string heading, string state) => new(heading, Html.Words(state)) { IsKept = true };

    public static ReportCell YesOrNo(string heading, bool? flag) =>
        flag is null ? new(heading, "") : new(heading, flag.Value ? "yes" : "no");

    public static ReportCell Number(string heading, double? number, string unit = "", string format = "0.##") =>
        new(heading, number?.ToString(format, CultureInfo.InvariantCulture) ?? "", unit) { IsNumber = true };
}
