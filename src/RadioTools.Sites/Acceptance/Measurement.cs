namespace RadioTools;

/// <summary>A value that was read from a radio, and what it was held against.</summary>
/// <param name="Value">Null where it could not be read.</param>
/// <param name="Limit">Such as max, equals or like, with its value. Null for a value that is only noted.</param>
internal sealed record Measurement(
    string Name,
    object? Value,
    string? Unit,
    (string Rule, object? Value)? Limit,
    CheckOutcome Outcome
)
{
    /// <summary>How a node gave the value. Null for any other radio, and where there is no value.</summary>
    public AskMethod? Method { get; init; }

    /// <summary>A setting that can only be written may be a key, so it is left out.</summary>
    public static IEnumerable<Measurement> OfProfile(DesiredState wanted, List<RadioSettingDrift> found) =>
        found
            .Where(drift => wanted.Values.Exists(value => value.Setting.Name == drift.Name && value.Setting.IsReadable))
            .Select(OfSetting);

    private static Measurement OfSetting(RadioSettingDrift drift)
    {
        var outcome = drift.Status == Statuses.Equal ? CheckOutcome.Passed : CheckOutcome.Failed;
        return new(drift.Name, drift.Actual, drift.Unit, ("equals", drift.Expected), outcome);
    }
}
