namespace RadioTools;

/// <summary>One fault of a manifest.</summary>
public sealed class RadioManifestFault
{
    internal RadioManifestFault(int row, string? column, string cause)
    {
        Row = row;
        Column = column;
        Cause = cause;
    }

    public int Row { get; }

    public string? Column { get; }

    public string Cause { get; }

    public override string ToString() => $"Row {Row}{(Column is null ? "" : $", column {Column}")}: {Cause}";
}
