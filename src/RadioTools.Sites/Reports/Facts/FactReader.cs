namespace RadioTools;

/// <summary>
/// Turns a result's properties into a typed fact. A live result has typed values, JSON has looser ones, and a CSV has
/// only text, so each is converted to the type that the fact declares.
/// </summary>
internal static class FactReader
{
    /// <param name="valueOf">Gives a property by its name, and null for one that the result lacks.</param>
    public static Fact Read(Type kind, Func<string, object?> valueOf)
    {
        var constructor = kind.GetConstructors().Single();
        var values = constructor.GetParameters().Select(field => As(field.ParameterType, valueOf(field.Name!)));
        return (Fact)constructor.Invoke([.. values]);
    }

    public static string AsText(object? value) => value is double real ? Html.Number(real) : Values.Format(value);

    public static double? AsNumber(object? value)
    {
        var number = value switch
        {
            string text => LoggedValues.ParseNumber(text),
            float single => Values.Widen(single),
            double or decimal => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            _ => Values.AsInteger(value),
        };
        return number is { } real && !double.IsNaN(real) && !double.IsInfinity(real) ? real : null;
    }

    private static object? As(Type type, object? value) =>
        type switch
        {
            _ when type == typeof(string) => AsText(value),
            _ when type == typeof(string[]) => Values
                .ToList(value)
                .Select(AsText)
                .Where(text => text.Length > 0)
                .ToArray(),
            _ when type == typeof(double?) => AsNumber(value),
            _ when type == typeof(int?) => (int?)AsNumber(value),
            _ when type == typeof(bool?) => Values.AsBoolean(value),
            _ => value,
        };
}
