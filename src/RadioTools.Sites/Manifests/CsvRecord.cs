namespace RadioTools;

/// <summary>A record of a CSV file, or a row of a sheet. Only the cells that hold something are kept.</summary>
/// <param name="Width">How many cells it has, blank ones included.</param>
internal sealed record CsvRecord(int Number, List<(int Index, string Text)> Cells, int Width)
{
    /// <summary>The cells of a workbook that are more than their text.</summary>
    private Dictionary<int, object>? _values;

    public object ValueOf((int Index, string Text) cell) =>
        _values is not null && _values.TryGetValue(cell.Index, out var value) ? value : cell.Text;

    public object? ValueAt(int column) =>
        Cells.Find(cell => cell.Index == column) is { Text: not null } found ? ValueOf(found) : null;

    /// <param name="value">Text, a formatted value or an unusable cell. Null clears the cell.</param>
    public void Set(int column, object? value)
    {
        var at = Cells.FindLastIndex(cell => cell.Index < column) + 1;
        if (at < Cells.Count && Cells[at].Index == column)
        {
            Cells.RemoveAt(at);
            _values?.Remove(column);
        }

        if (value is not null)
        {
            Cells.Insert(at, (column, value as string ?? (value as FormattedValue)?.Plain ?? "#N/A"));
        }

        if (value is not (null or string))
        {
            (_values ??= [])[column] = value;
        }
    }
}
