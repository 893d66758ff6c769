namespace RadioTools;

/// <summary>Where a cell is. It prints as a spreadsheet names it, such as D2.</summary>
/// <param name="Row">From 1.</param>
/// <param name="Column">From 0.</param>
internal readonly record struct CellPlace(int Row, int Column)
{
    private const int Letters = 26;

    public static CellPlace Parse(string name)
    {
        var (row, column) = (0, 0);
        foreach (var letter in name)
        {
            if (char.IsDigit(letter))
            {
                row = (row * 10) + (letter - '0');
            }
            else if (char.IsLetter(letter))
            {
                column = (column * Letters) + (char.ToUpperInvariant(letter) - 'A' + 1);
            }
        }

        return new(row, column - 1);
    }

    public override string ToString() => $"{ColumnName(Column)}{Row}";

    private static string ColumnName(int column) =>
        column < 0 ? "" : ColumnName((column / Letters) - 1) + (char)('A' + (column % Letters));
}
