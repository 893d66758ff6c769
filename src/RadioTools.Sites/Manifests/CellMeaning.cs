using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Decides what a cell means in its column: what it shows, or nothing that can be used.</summary>
internal sealed class CellMeaning(List<SettingDefinition> settings)
{
    private const string AsText = "Format the cell as text, and type it again.";

    private static readonly UnusableCell NotText = new(
        $"holds a number, a date or a truth value, whose text depends on the spreadsheet. {AsText}"
    );

    private static readonly UnusableCell Rounded = new($"holds a number that a spreadsheet has rounded. {AsText}");

    private static readonly UnusableCell NoVariable = new(
        "holds the secret itself. Give the name of an environment variable there, and put the secret in that variable."
    );

    private readonly ILookup<string, SettingDefinition> _settings = settings
        .Select(setting => (Column: setting.Name, Setting: setting))
        .Concat(settings.Select(setting => (Column: setting.Alias, Setting: setting)))
        .ToLookup(pair => pair.Column, pair => pair.Setting);

    private readonly Dictionary<(string Column, FormattedValue Value), object> _known = [];

    /// <param name="column">Its proper name. Null for a note.</param>
    /// <returns>The value to parse, or an <see cref="UnusableCell"/>.</returns>
    public object Of(string? column, object value) =>
        value switch
        {
            string text when SheetErrors.In(text) is { } error => error,
            string text when column is not null && IsRoundedNumber(text) && IsSecret(column) => Rounded,
            string text when NamesVariable(column) && SecretShapes.IsIn(text) => NoVariable,
            FormattedValue formatted => OfFormatted(column, formatted),
            _ => value,
        };

    /// <summary>How a CSV file gets a long row of digits, such as 1.23457E+11.</summary>
    private static bool IsRoundedNumber(string text) =>
        text is [.., 'E', '+', _, _] && Regex.IsMatch(text, @"^[0-9]([.,][0-9]+)?E\+[0-9]+$");

    private static bool NamesVariable(string? column) => column?.EndsWith("Variable", StringComparison.Ordinal) == true;

    private bool IsSecret(string column) => _settings[column].Any(setting => setting.IsSecret);

    private object OfFormatted(string? column, FormattedValue value)
    {
        if (column is null or "Name" or ManifestColumns.DeviceName)
        {
            return value.Shown ?? value.Plain;
        }

        if (column is DeviceColumns.Node or "BaudRate" || (value.IsExact && value.Shown == value.Plain))
        {
            return value.Plain;
        }

        if (!ManifestColumns.IsSetting(column))
        {
            return value.IsExact ? value.Shown! : value.Plain;
        }

        var key = (column, value);
        return _known.TryGetValue(key, out var known) ? known : _known[key] = OfSetting(column, value);
    }

    private object OfSetting(string column, FormattedValue value)
    {
        List<object> Parsed(string text) =>
            [.. _settings[column].Select(setting => CellValues.TryParse(setting, text)).OfType<object>()];

        var plain = IsSecret(column) ? [] : Parsed(value.Plain);
        var takesText = IsSecret(column) || plain.Exists(parsed => parsed is byte[] || parsed.Equals(value.Plain));
        if (takesText)
        {
            return value.IsExact ? value.Shown! : NotText;
        }

        // Hex digits of a fixed length parse only with their zeros.
        return plain.Count == 0 && value.IsExact && Parsed(value.Shown!).Count > 0 ? value.Shown! : value.Plain;
    }
}
