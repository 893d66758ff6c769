namespace RadioTools;

/// <summary>A checked row: where a radio is, and what it should have.</summary>
internal sealed record ManifestRow(int Number, PortSettings Port, DeviceTask Task)
{
    /// <summary>Its cells, with which it can be read again. Null for a row of a rollback.</summary>
    public TableRow? Source { get; init; }

    /// <summary>Its name is the user's, and not just that of its port.</summary>
    public bool IsNamed { get; init; }

    /// <summary>All notes of its manifest, so that every result has the same properties.</summary>
    public IReadOnlyList<string> NoteNames { get; init; } = [];

    public IReadOnlyDictionary<string, string>? Notes { get; init; }

    /// <summary>Its task's device, with the port and the notes.</summary>
    public DeviceRef Device =>
        Task.Device with
        {
            Port = Port.Name,
            Notes = [.. NoteNames.Select(name => (name, ValueOf(name)))],
        };

    /// <summary>
    /// The checked cells by their columns' proper names. Kept only for <see cref="ManifestUse.List"/>.
    /// </summary>
    public Arguments? Cells { get; init; }

    private string? ValueOf(string note) => Notes?.TryGetValue(note, out var value) == true ? value : null;
}
