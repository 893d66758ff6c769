namespace RadioTools;

/// <summary>The filled cells of one row, by their columns' proper names. One that does not parse is a fault.</summary>
internal sealed class ManifestCells
{
    private readonly List<(string Key, string Column, object Value)> _cells = [];
    private readonly List<(string Column, UnusableCell Cell)> _unusable = [];
    private readonly TableRow _row;
    private readonly ManifestColumns _columns;
    private readonly ManifestFaults _faults;

    public ManifestCells(TableRow row, ManifestColumns columns, ManifestFaults faults)
    {
        _row = row;
        _columns = columns;
        _faults = faults;
        foreach (var (column, given) in row.Cells)
        {
            var (key, note, _) = column.Length == 0 ? default : columns.Find(row.Number, column);
            var value = given is string text ? text.Trim() : given;
            if (value is null or "" || (key ?? note) is null)
            {
                continue;
            }

            value = columns.Meaning.Of(key, value);
            if (value is UnusableCell unusable)
            {
                _unusable.Add((column, unusable));
            }

            Known.Add((column, value));
            if (key is not null)
            {
                _cells.Add((key, column, value));
            }
            else
            {
                Notes[note!] = Notes.TryGetValue(note!, out var first)
                    ? $"{first}; {Values.Format(value)}"
                    : Values.Format(value);
            }
        }
    }

    /// <summary>The filled cells but for those of ignored columns, as they were spelt.</summary>
    public List<(string Column, object? Value)> Known { get; } = [];

    public Dictionary<string, string> Notes { get; } = [];

    public bool IsEmpty => _cells.Count == 0;

    /// <summary>The row starts as a comment does. A name such as #12 does not.</summary>
    public bool LooksCommentedOut =>
        _row.Cells is [(_, string first), ..]
        && first.TrimStart() is ['#', .. var rest]
        && (rest.Length == 0 || char.IsWhiteSpace(rest[0]));

    public string? Text(string column) => Value(column) is { } value ? Values.Format(value) : null;

    /// <summary>Parses a cell that may be blank.</summary>
    /// <param name="context">What else the outcome depends on.</param>
    public T? Parse<T>(string column, object? context, Func<object?, T> parse) =>
        Check(column, context, Value(column), parse);

    /// <summary>The same, where a blank cell gives nothing.</summary>
    public T? Optional<T>(string column, object? context, Func<object, T> parse) =>
        Value(column) is { } value ? Check(column, context, value, _ => parse(value)) : default;

    /// <param name="parse">Gets a column's proper name, and its value.</param>
    public List<T> Settings<T>(object context, Func<string, object?, T> parse)
        where T : struct =>
        _cells
            .FindAll(cell => ManifestColumns.IsSetting(cell.Key))
            .ConvertAll(cell => Check(cell.Column, context, cell.Value, value => parse(cell.Key, value)));

    public object? Value(string column) => _cells.Find(cell => cell.Key == column).Value;

    /// <summary>For a row that names no device: any ignored cell may be the one that was meant to name it.</summary>
    public void RefuseIgnoredDevice(RadioFamily family)
    {
        bool IsIgnored(string column) => column.Length > 0 && _columns.Find(_row.Number, column).IsIgnored;

        var ignored = _row.Cells.Find(cell => IsIgnored(cell.Column) && Values.Format(cell.Value).Trim().Length > 0);
        if (ignored.Column is not null && (family.HasNodes || family is IAddressedFamily))
        {
            const string Cause =
                "It may name the row's device, and ignoring it would send the row to the radio on the cable.";
            var real = family.HasNodes ? DeviceColumns.Node : DeviceColumns.Address;
            var remedy = $"Put the device in a column {real}, give its Identity, or start this column's name with #.";
            Fault(Values.Shorten(ignored.Column), $"{Cause} {remedy}");
        }
    }

    /// <returns>True when there was one, and the row is not worth parsing.</returns>
    public bool RefuseUnusable()
    {
        _unusable.ForEach(found => Fault(found.Column, $"{_row.NameOfCell(found.Column)} {found.Cell.Cause}"));
        return _unusable.Count > 0;
    }

    /// <summary>Whether each of the row's settings is one of these, and takes the row's value.</summary>
    public bool Fits(IReadOnlyList<SettingDefinition> settings) =>
        _cells
            .Where(cell => ManifestColumns.IsSetting(cell.Key))
            .All(cell =>
                SettingDefinition.Find(settings, cell.Key) is { } setting
                && (setting.IsSecret || CellValues.TryParse(setting, cell.Value) is not null)
            );

    /// <summary>Names and notes are shown with every result, and a terminal would obey an escape sequence.</summary>
    public void RefuseControlCharacters()
    {
        RefuseControlCharacter("Name", Text("Name"));
        RefuseControlCharacter(ManifestColumns.DeviceName, Text(ManifestColumns.DeviceName));
        foreach (var note in Notes)
        {
            RefuseControlCharacter(note.Key, note.Value);
        }
    }

    public void Fault(string column, string cause) => _faults.Add(_row.Number, column, cause);

    private void RefuseControlCharacter(string column, string? text)
    {
        if (Printable.WhyRefused(text ?? "") is { } cause)
        {
            Fault(column, cause);
        }
    }

    private T? Check<T>(string column, object? context, object? value, Func<object?, T> parse) =>
        _faults.Check(_row, column, (column, context, value), () => parse(value));
}
