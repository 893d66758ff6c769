namespace RadioTools;

/// <summary>The one place that says whether a profile, a radio or a run is accepted.</summary>
internal static class Verdict
{
    private const int MostListed = 10;

    /// <summary>One failure fails all, and nothing passes unless something was checked.</summary>
    public static CheckOutcome Of(IEnumerable<CheckOutcome> parts)
    {
        var seen = new HashSet<CheckOutcome>(parts);
        if (seen.Contains(CheckOutcome.Failed))
        {
            return CheckOutcome.Failed;
        }

        return seen.Contains(CheckOutcome.Passed) ? CheckOutcome.Passed : CheckOutcome.NotChecked;
    }

    /// <summary>Why a run is not accepted; null when every radio was tested and passed.</summary>
    public static string? Objection(IReadOnlyList<AcceptanceRecord> records)
    {
        var faults = records.Where(record => record.Outcome != CheckOutcome.Passed).Select(FirstFault).ToList();
        if (faults.Count == 0)
        {
            return records.Count == 0 ? "Not accepted: nothing was tested." : null;
        }

        var lines = faults.Take(MostListed).ToList();
        if (faults.Count > MostListed)
        {
            lines.Add($"And {faults.Count - MostListed} more.");
        }

        var list = string.Concat(lines.Select(line => $"{Environment.NewLine}  {line}"));
        return $"Not accepted: {faults.Count} of {records.Count} did not pass.{list}";
    }

    /// <summary>A radio conforms only when each setting was read and is right.</summary>
    /// <param name="found">What a comparison with the wanted state gave.</param>
    public static (CheckOutcome Outcome, string Message) OfProfile(DesiredState wanted, List<RadioSettingDrift> found)
    {
        var writeOnly = wanted.Values.Where(value => !value.Setting.IsReadable).Select(value => value.Setting.Name);
        var unread = writeOnly.ToList();
        var faults = found.FindAll(drift => drift.Status != Statuses.Equal && !unread.Contains(drift.Name));
        var gap = unread.Count == 0 ? "" : $"{Values.Format(unread)} cannot be read, and so went unchecked.";
        if (faults.Count > 0)
        {
            return (CheckOutcome.Failed, $"{string.Join("; ", faults.Select(Describe))}. {gap}".TrimEnd());
        }

        var equal = found.Count(drift => drift.Status == Statuses.Equal);
        return (equal, unread.Count) switch
        {
            (0, 0) => (CheckOutcome.NotChecked, "The radio has none of the profile's settings."),
            (0, _) => (CheckOutcome.NotChecked, gap),
            (_, 0) => (CheckOutcome.Passed, ""),
            _ => (CheckOutcome.NotChecked, $"{gap} The other {equal} setting(s) conform."),
        };
    }

    /// <summary>A unit is provisioned only when each value was read back and is in force.</summary>
    public static AcceptanceCheck OfProvisioning(RadioProvisioningResult result, List<RadioSettingChange> changes)
    {
        if (result.Status is Statuses.Failed or Statuses.Skipped)
        {
            return new(CheckNames.Provisioned, CheckOutcome.Failed, result.Error ?? Values.Format(result.Changes));
        }

        var gaps = changes
            .Where(change => change.RestartRequired || change.Status == Statuses.Unverified)
            .GroupBy(change => change.RestartRequired ? "is not in force until a restart" : "cannot be read back")
            .Select(same => $"{Values.Format(same.Select(change => change.Name))} was written, and {same.Key}.")
            .ToList();
        var outcome = gaps.Count > 0 ? CheckOutcome.NotChecked : CheckOutcome.Passed;
        return new(CheckNames.Provisioned, outcome, string.Join(" ", gaps)) { IsGap = gaps.Count > 0 };
    }

    private static string Describe(RadioSettingDrift drift) =>
        drift.Status == Statuses.Unverified
            ? $"{drift.Name} should be {Values.Format(drift.Expected)}, and this radio or port has no such setting"
            : $"{drift.Name} is {Values.Format(drift.Actual)}, not {Values.Format(drift.Expected)}";

    private static string FirstFault(AcceptanceRecord record) =>
        record.Checks.Find(check => check.Outcome == CheckOutcome.Failed) is { } failed
            ? $"{record.Name}, '{failed.Name}': {failed.Message}"
            : $"{record.Name}: Nothing was checked.";
}
