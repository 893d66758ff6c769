namespace RadioTools;

/// <summary>
/// A radio's record as one line of JSON. This is a stored format: members may be added, and none changed.
/// </summary>
internal static class RecordLine
{
    public const int FormatVersion = 1;

    /// <summary>The second member of every line, which tells a record from a journal.</summary>
    public const string Kind = "RadioTools.TestRecord";

    private static readonly string? Software = typeof(RecordLine).Assembly.GetName().Version?.ToString(3);

    public static string Of(AcceptanceRecord record) =>
        Members(
            ("format", Value(FormatVersion)),
            ("kind", Value(Kind)),
            ("verdict", Value(record.Outcome)),
            ("identity", Value(record.Identity)),
            ("firmware", Value(record.Firmware)),
            ("protocol", Value(record.Protocol)),
            ("name", Value(record.Name)),
            ("row", Value(record.Row)),
            ("port", Value(record.Port)),
            ("node", Value(record.Node)),
            ("address", Value(record.Device.Address)),
            ("station", Value(record.Station)),
            ("software", Value(Software)),
            ("started", Value(record.Started)),
            ("ended", Value(record.Ended ?? record.Started + record.Duration)),
            ("changes", List(record.Changes.Select(Change))),
            ("measurements", List(record.Measurements.Select(Measured))),
            ("checks", List(record.Checks.Select(Check)))
        );

    // A setting that can only be written may be a key.
    private static string Change(RadioSettingChange change) =>
        Members(
            ("name", Value(change.Name)),
            ("old", Value(change.OldValue)),
            ("new", Value(change.Wanted.Setting.IsReadable ? change.NewValue : null)),
            ("status", Value(change.Status)),
            ("restartRequired", Value(change.RestartRequired))
        );

    private static string Measured(Measurement measurement) =>
        Members(
            ("name", Value(measurement.Name)),
            ("value", Value(measurement.Value)),
            ("unit", Value(measurement.Unit)),
            ("limit", measurement.Limit is var (rule, limit) ? Members((rule, Value(limit))) : Value(null)),
            ("outcome", Value(measurement.Outcome)),
            ("method", Value(measurement.Method))
        );

    private static string Check(AcceptanceCheck check) =>
        Members(
            ("name", Value(check.Name)),
            ("outcome", Value(check.Outcome)),
            ("message", Value(check.Message)),
            ("durationMs", Value((long)check.Duration.TotalMilliseconds)),
            ("method", Value(check.Method))
        );

    private static string Members(params (string Name, string Json)[] members) =>
        $"{{{string.Join(",", members.Select(member => $"{Json.Write(member.Name)}:{member.Json}"))}}}";

    private static string List(IEnumerable<string> items) => $"[{string.Join(",", items)}]";

    private static string Value(object? value) =>
        value switch
        {
            null or bool or int or long => Json.Write(value),
            double real => Json.Write(double.IsNaN(real) || double.IsInfinity(real) ? null : real),
            DateTimeOffset time => Json.Write(
                time.ToString("yyyy-MM-dd'T'HH:mm:ss.fffzzz", CultureInfo.InvariantCulture)
            ),
            _ => Json.Write(SecretShapes.Mask(Values.Format(value))),
        };
}
