namespace RadioTools;

/// <summary>The one place that says how a site is. Nothing that went unchecked counts as fine.</summary>
internal sealed class ReportVerdict(List<DeviceHistory> devices)
{
    public List<DeviceHistory> Failing { get; } = devices.FindAll(device => OutcomeOf(device) == CheckOutcome.Failed);

    /// <summary>No problem is known of these, and something about them is not known.</summary>
    public List<DeviceHistory> Unchecked { get; } =
        devices.FindAll(device => OutcomeOf(device) == CheckOutcome.NotChecked && !device.IsLeftOutOnPurpose);

    public int DeviceCount => devices.Count(device => device.IsReal && !device.IsLeftOutOnPurpose);

    public int SoundCount => devices.Count(device => device.IsReal && OutcomeOf(device) == CheckOutcome.Passed);

    public CheckOutcome Outcome =>
        this switch
        {
            { Failing.Count: > 0 } => CheckOutcome.Failed,
            { Unchecked.Count: > 0 } or { SoundCount: 0 } => CheckOutcome.NotChecked,
            _ => CheckOutcome.Passed,
        };

    /// <summary>There are nodes or meters, and nothing says which ones there should be.</summary>
    public bool MayLackDevices =>
        devices.Exists(device => !device.Device.IsLocal)
        && !devices.Exists(device => device.Facts.Exists(fact => fact is ListedFact));

    /// <summary>The devices of each thing that was not checked. What keeps the site from passing comes first.</summary>
    public IEnumerable<IGrouping<Finding, DeviceHistory>> Open =>
        devices
            .SelectMany(device => UnknownsOf(device).Select(finding => (Device: device, Finding: finding)))
            .GroupBy(open => open.Finding, open => open.Device)
            .OrderByDescending(same => same.Key.Kind);

    public static List<string> ProblemsOf(DeviceHistory device)
    {
        var byKind = device.Findings.Except([Finding.Silence]).ToLookup(found => found.Kind, found => found.Text);
        var problems = byKind[byKind.Contains(FindingKind.Problem) ? FindingKind.Problem : FindingKind.Symptom]
            .ToList();
        var silences = device.Facts.FindAll(fact => fact.Contact is Contact.Silent or Contact.Partly);
        var isExplained = silences.SelectMany(fact => fact.Findings).Any(found => found.Kind == FindingKind.Problem);
        if (silences.Count > 0 && !device.Sleeps && !(isExplained && problems.Count > 0))
        {
            problems.Insert(0, device.Contact == Contact.Partly ? "Did not always answer." : Finding.Silence.Text);
        }

        return problems;
    }

    private static CheckOutcome OutcomeOf(DeviceHistory device)
    {
        if (ProblemsOf(device).Count > 0)
        {
            return CheckOutcome.Failed;
        }

        var hasGap = UnknownsOf(device).Exists(finding => finding.Kind == FindingKind.Gap);
        return hasGap || device.Contact != Contact.Answered ? CheckOutcome.NotChecked : CheckOutcome.Passed;
    }

    private static List<Finding> UnknownsOf(DeviceHistory device)
    {
        // Of a device that never answered, it goes without saying that the rest is unknown.
        var unknowns = device.Findings.FindAll(finding => !finding.IsBad && device.Contact != Contact.Silent);
        var isAccountedFor =
            device.HasResults && device.Findings.Exists(finding => finding.Kind != FindingKind.Omission);
        if (device.Contact == Contact.NotAsked && !isAccountedFor)
        {
            var kind = device.IsLeftOutOnPurpose ? FindingKind.Omission : FindingKind.Gap;
            unknowns.Add(Finding.NoResult with { Kind = kind });
        }

        if (device.Rivals.Count > 0)
        {
            var others = Values.Format(device.Rivals);
            unknowns.Add(Finding.Gap($"It has the same port and address as {others}, so they may be one device."));
        }

        return unknowns;
    }
}
