using static RadioTools.ReportCell;

namespace RadioTools.Dpa;

/// <summary>A bonded node, from its coordinator's tables or from an interview.</summary>
internal sealed record NodeFact(
    string ModuleId,
    string Model,
    string DpaVersion,
    int? Zone,
    int? Parent,
    int? Rssi,
    double? SupplyVoltage,
    bool? IsDiscovered,
    bool? Responded,
    int? Hwpid,
    int? HwpidVersion
) : Fact
{
    public override Contact Contact => ContactOf(Responded);

    public override ReportCell[] Cells =>
        [
            new("Module ID", ModuleId),
            new("Model", Model),
            new("DPA version", DpaVersion),
            FirmwareFact.InHex("Hardware profile", Hwpid),
            FirmwareFact.InHex("Profile version", HwpidVersion),
            Number("Zone", Zone),
            Number("Parent", Parent),
            Number("Signal", Rssi, "dBm"),
            Number("Supply", SupplyVoltage, "V", "0.00"),
            YesOrNo("Discovered", IsDiscovered),
            History.ContactCell,
        ];

    /// <summary>A node's row shows what any result of the report has heard of it.</summary>
    private List<Finding> Presence =>
        History.Contact switch
        {
            Contact.Answered => [],
            Contact.NotAsked => [Finding.NoResult],
            _ => [Finding.Silence],
        };

    public static IEnumerable<ReportRow> RowsOf(List<NodeFact> nodes) =>
        EachOnce(nodes).Select(node => node.ToRow() with { Findings = node.Presence });

    /// <summary>A node may come both from the tables and from an interview, which knows more.</summary>
    public static IEnumerable<NodeFact> EachOnce(List<NodeFact> nodes) =>
        nodes.GroupBy(node => node.History).Select(same => same.OrderBy(node => node.Responded).Last());
}

/// <summary>How far a device got with new code.</summary>
internal sealed record FirmwareFact(
    string Status,
    string Reason,
    string DpaVersion,
    string OsVersion,
    int? Hwpid,
    int? HwpidVersion,
    int? Checksum
) : Fact
{
    public override Contact Contact => DpaVersion.Length > 0 ? Contact.Answered : Contact.NotAsked;

    public override IEnumerable<Finding> Findings =>
        Outcome switch
        {
            DpaFirmwareStatus.Updated => [],
            DpaFirmwareStatus.Stored => [Finding.Gap("The new firmware is stored, and does not run yet.")],
            DpaFirmwareStatus.WouldUpdate => [Finding.Gap("The firmware update was only planned.")],
            DpaFirmwareStatus.Skipped => [Finding.Gap($"The firmware update was skipped. {Reason}")],
            _ => [Finding.Problem($"The firmware update failed. {Reason}")],
        };

    public override ReportCell[] Cells =>
        [
            State("Status", Outcome.ToString()),
            new("DPA version", DpaVersion),
            new("OS version", OsVersion),
            InHex("Hardware profile", Hwpid),
            InHex("Profile version", HwpidVersion),
            InHex("Image checksum", Checksum),
        ];

    /// <summary>JSON has the status as a number, and a CSV as a name.</summary>
    private DpaFirmwareStatus Outcome =>
        Enum.TryParse(Status, out DpaFirmwareStatus known) ? known : DpaFirmwareStatus.Failed;

    public static ReportCell InHex(string heading, int? number) => new(heading, DeviceProduct.Spell(number) ?? "");
}

/// <summary>A fault that a repair found in a network, and what became of it.</summary>
internal sealed record RepairFact(string Problem, string Action, string Status, string Detail) : Fact
{
    public override Contact Contact =>
        this switch
        {
            { Status: "Repaired" } => Contact.Answered,
            { Problem: "Unreachable", Status: not "NotChecked" } => Contact.Silent,
            _ => Contact.NotAsked,
        };

    public override IEnumerable<Finding> Findings =>
        Status switch
        {
            "Repaired" => [],
            "NotChecked" => [Finding.Gap($"{Html.Words(Problem)}: {Detail}")],
            _ => [Finding.Problem($"{Html.Words(Problem)}: {Detail}")],
        };

    public override ReportCell[] Cells =>
        [State("Found", Problem), State("Action", Action), State("Status", Status), new("Detail", WithoutPort(Detail))];
}
