namespace RadioTools;

/// <summary>What is measured. Readings of one quantity share a chart and a column, whatever their family.</summary>
internal sealed record Quantity(string Name, string Unit)
{
    public string Title => Unit.Length == 0 ? Name : $"{Name} ({Unit})";
}

/// <summary>One value of a sensor, an FRC, a meter or a channel. Each of them names its quantity in its own way.</summary>
/// <param name="UnitCode">Only a HART variable has one, and only then do Code and Status count.</param>
internal sealed record ReadingFact(
    object? Value,
    string Unit,
    string Quantity,
    string Command,
    string Name,
    string Model,
    string Input,
    string Index,
    bool? Responded,
    bool? IsBatteryLow,
    int? UnitCode,
    string Code,
    string Status
) : Fact
{
    public double? Number { get; } = FactReader.AsNumber(Value);

    /// <summary>Empty when the device gave no valid value.</summary>
    public string Text => FactReader.AsText(Number ?? Value);

    public Quantity Measures => field ??= new(QuantityName, Unit);

    public override Contact Contact => Responded is false ? Contact.Silent : Contact.Answered;

    /// <summary>The sensor, since a device can have several of one quantity.</summary>
    public override object Topic => (Measures.Name, Input, Index, Command);

    public override IEnumerable<Finding> Findings
    {
        get
        {
            if (Text.Length == 0 && Contact == Contact.Answered)
            {
                yield return Finding.Gap($"{Measures.Name}: it gave no valid value.");
            }

            if (UnitCode is not null && Text.Length > 0 && Status is not ("" or "Good"))
            {
                yield return Finding.Gap($"{Measures.Name}: the device gives its status as {Status}.");
            }

            if (IsBatteryLow is true)
            {
                yield return Finding.Problem("Low battery: The device says so itself. Replace the battery.");
            }
        }
    }

    private string QuantityName =>
        this switch
        {
            { UnitCode: not null } => $"Variable {Code}",
            { Quantity.Length: > 0 } => Html.Words(Quantity),
            { Command.Length: > 0 } => Html.Words(Command),
            { Name.Length: > 0 } => Html.Words(Name),

            // A meter gives only its unit and its model.
            { Unit: "°C" } => "Temperature",
            { Unit: "V" } => "Voltage",
            { Unit: "mA" } => "Current",
            _ => Model.Length > 0 ? Model : "Value",
        };
}
