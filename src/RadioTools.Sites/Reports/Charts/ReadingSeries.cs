namespace RadioTools;

/// <summary>The readings of one sensor, oldest first.</summary>
internal sealed class ReadingSeries(Quantity quantity, List<ReadingFact> readings)
{
    public Quantity Quantity => quantity;

    public ReadingFact Latest => readings[^1];

    public DeviceHistory History => Latest.History;

    public string Input => Latest.Input;

    public string Label => $"{History.Label} {Input}".TrimEnd();

    public double? LatestValue => Latest.Number;

    public string LatestText => Latest.Text.Length > 0 ? Latest.Text : "–";

    /// <summary>A later answer must not hide one that never came.</summary>
    public IEnumerable<Finding> Findings =>
        readings.Exists(reading => reading.Contact == Contact.Silent) ? [Finding.Silence] : Latest.Findings;

    /// <summary>Those that have a time.</summary>
    public List<(DateTime Time, double? Value)> Points =>
        field ??= [
            .. readings
                .Where(one => one.Time is not null)
                .OrderBy(one => one.Time)
                .Select(one => (one.Time!.Value, one.Number)),
        ];

    public bool SpansTime => Points.Count > 1 && Points[0].Time < Points[^1].Time;

    public static List<ReadingSeries> Of(List<ReadingFact> readings)
    {
        // A device that gave no value may have given no unit either.
        var units = readings.Select(reading => reading.Measures).Distinct().ToLookup(quantity => quantity.Name);
        Quantity QuantityOf(ReadingFact reading) =>
            reading is { Unit: "", Text: "" }
                ? units[reading.Measures.Name].OrderBy(other => other.Unit.Length).Last()
                : reading.Measures;

        var sensors = readings.GroupBy(reading => (reading.History, Quantity: QuantityOf(reading), reading.Topic));
        return [.. sensors.Select(same => new ReadingSeries(same.Key.Quantity, [.. same.OrderBy(one => one.Order)]))];
    }
}
