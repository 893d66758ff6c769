namespace RadioTools;

/// <summary>The columns of a node that does not listen: that it sleeps, and which quantities it sends.</summary>
internal static class SleepColumns
{
    public const string Sleeps = "Sleeps";
    public const string Sensors = "Sensors";

    private static readonly SettingDefinition Truth = new(Sleeps, value => Values.ToBoolean(value, Sleeps));

    /// <summary>For a cell that no manifest has checked.</summary>
    public static bool IsTrue(object? cell)
    {
        var isTrue = false;
        Job.ErrorOf(() => isTrue = cell is not null && CellValues.Parse(Truth, cell) is true);
        return isTrue;
    }

    /// <param name="mayBeForeign">Unknown columns are ignored, so a Sensors may be the sheet's own.</param>
    public static DeviceRef Read(DeviceRef device, RadioFamily family, ManifestCells cells, bool mayBeForeign)
    {
        var sleeps = cells.Optional(Sleeps, null, value => CellValues.Parse(Truth, value) is true);
        if (sleeps && !device.IsNode && !device.AwaitsAddress && cells.Value(DeviceColumns.Node) is null or 0 or "0")
        {
            cells.Fault(Sleeps, "Only a node can sleep. Give the row its Node, or leave this blank.");
        }

        List<string> Quantities(object value) => Values.ToWords(value).ConvertAll(family.ParseQuantity);
        var sensors = sleeps || !mayBeForeign ? cells.Optional(Sensors, family, Quantities) : null;
        return device with { Sleeps = sleeps, Sensors = sensors ?? [] };
    }

    /// <summary>Both stay blank for an ordinary device.</summary>
    public static void Write(DeviceRef device, Arguments cells)
    {
        cells[Sleeps] = device.Sleeps ? true : null;
        cells[Sensors] = device.Sensors.Count > 0 ? string.Join(" ", device.Sensors) : null;
    }
}
