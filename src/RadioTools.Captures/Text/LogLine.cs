namespace RadioTools;

/// <summary>A line of a text log, taken apart.</summary>
internal sealed record LogLine
{
    public DateTime? Time { get; init; }

    /// <summary>Also true for a stamp that only counts seconds.</summary>
    public bool IsStamped { get; init; }

    public Way Way { get; init; }

    /// <summary>The words before the bytes, or all of a line of prose, without the stamp.</summary>
    public string Label { get; init; } = "";

    /// <summary>Who sent it, where that is given by a name and not by a direction.</summary>
    public string? Lane { get; init; }

    /// <summary>Set where the direction is only an arrow.</summary>
    public Route? Route { get; init; }

    /// <summary>As written, since its radix is not known yet.</summary>
    public string? Offset { get; init; }

    /// <summary>Null for prose.</summary>
    public byte[]? Bytes { get; init; }

    /// <summary>The size of the groups in which the bytes were written.</summary>
    public int WordSize { get; init; } = 1;

    /// <summary>How many bytes the line says there were.</summary>
    public long? Length { get; init; }

    public bool HasColumn { get; init; }

    public bool IsDotted { get; init; }

    /// <summary>The part that spoils a line of hex.</summary>
    public string? Fault { get; init; }
}
