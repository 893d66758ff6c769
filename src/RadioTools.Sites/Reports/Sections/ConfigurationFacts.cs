using static RadioTools.ReportCell;

namespace RadioTools;

/// <summary>A setting beside what it should be.</summary>
internal sealed record DriftFact(string Name, string Expected, string Actual, string Unit, string Status) : Fact
{
    /// <summary>A whole profile on a whole network would fill pages with what is right.</summary>
    private const int MostListedApart = 100;

    public override IEnumerable<Finding> Findings =>
        Status switch
        {
            Statuses.Equal => [],
            Statuses.Unverified => [Finding.Gap($"{Name} could not be read.")],
            _ => [Finding.Problem($"{Name} is {Amount(Actual)}, and should be {Amount(Expected)}.")],
        };

    public override ReportCell[] Cells =>
        [new("Setting", Name), new("Expected", Expected, Unit), new("Found", Actual, Unit), State("Status", Status)];

    public static IEnumerable<ReportRow> RowsOf(List<DriftFact> facts)
    {
        bool IsFolded(DriftFact fact) => facts.Count > MostListedApart && fact.Status == Statuses.Equal;

        var equal = facts.Where(IsFolded).GroupBy(fact => fact.History);
        var together = equal.Select(same => same.First().StandingFor(same.Count()));
        return facts.Where(fact => !IsFolded(fact)).Concat(together).Select(fact => fact.ToRow());
    }

    private string Amount(string value) => Html.Amount(value, Unit);

    private DriftFact StandingFor(int count) =>
        count == 1 ? this : this with { Name = $"{count} settings", Expected = "", Actual = "" };
}

/// <summary>Work that writes to a device. It is in order only once the device is seen to run what was written.</summary>
internal abstract record WriteFact(string Status, bool? RestartRequired) : Fact
{
    public override Contact Contact =>
        Status is Statuses.Changed or Statuses.Unchanged or Statuses.WouldChange ? Contact.Answered : Contact.NotAsked;

    /// <summary>What keeps changes that were made from counting as done.</summary>
    /// <param name="changes">As a CSV has them: in words, with a mark on each that was not read back.</param>
    public static IEnumerable<Finding> StillOwed(string work, bool? restartRequired, string changes)
    {
        if (restartRequired is true)
        {
            yield return Finding.Gap($"{work} is not in force until a restart.");
        }

        if (changes.Contains($"({Statuses.Unverified.ToLowerInvariant()})"))
        {
            yield return Finding.Gap($"{work} could not all be read back.");
        }
    }

    protected IEnumerable<Finding> Judge(string work, string error = "", string changes = "") =>
        Status switch
        {
            Statuses.Changed or Statuses.Unchanged => StillOwed(work, RestartRequired, changes),
            Statuses.Failed => [Finding.Problem($"{work} failed. {error}")],
            Statuses.Skipped => [Finding.Gap($"{work} was skipped.")],
            Statuses.WouldChange => [Finding.Gap($"{work} was only planned.")],
            _ => [Finding.Gap($"{work} could not be read back.")],
        };
}

/// <summary>What was, or would be, done to a setting.</summary>
internal sealed record ChangeFact(
    string Name,
    string OldValue,
    string NewValue,
    string Unit,
    string Status,
    bool? RestartRequired
) : WriteFact(Status, RestartRequired)
{
    public override IEnumerable<Finding> Findings => Judge($"Setting {Name}");

    public override ReportCell[] Cells =>
        [
            new("Setting", Name),
            new("Before", OldValue, Unit),
            new("After", NewValue, Unit),
            State("Status", Status),
            YesOrNo("Restart needed", RestartRequired),
        ];
}

/// <summary>What became of a manifest's row.</summary>
internal sealed record ProvisioningFact(
    string Identity,
    string Status,
    string Changes,
    bool? RestartRequired,
    string ErrorId,
    string Error
) : WriteFact(Status, RestartRequired)
{
    public override Contact Contact => ErrorId.Length > 0 ? ContactOf(ErrorId) : base.Contact;

    public override IEnumerable<Finding> Findings => Judge("Provisioning", Error, Changes);

    public override ReportCell[] Cells =>
        [
            new("Identity", Identity),
            State("Status", Status),
            new("Changes", Changes),
            YesOrNo("Restart needed", RestartRequired),
        ];
}
