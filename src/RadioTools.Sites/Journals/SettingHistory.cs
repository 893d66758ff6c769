namespace RadioTools;

/// <summary>What a journal knows of one setting of one radio, from its first write until it is undone.</summary>
internal sealed class SettingHistory(JournalEntry first, string portKey, long order)
{
    private readonly List<string> _values = [];

    /// <summary>The first value that a run overwrote. Null where it could not be read.</summary>
    public string? Original { get; private set; } = first.Event == JournalEvent.Undo ? first.New : first.Old;

    public long FirstOrder { get; private set; } = order;

    /// <summary>The last line that began or ended a write.</summary>
    public JournalEntry Latest { get; private set; } = first;

    public long LatestOrder { get; private set; } = order;

    public string PortKey { get; private set; } = portKey;

    /// <summary>The identity of the radio on the cable, where the journal shows it.</summary>
    public string? Network { get; set; }

    /// <summary>The channel that the device last took, or had before any.</summary>
    public string? LastStored { get; private set; } = first.Old;

    /// <summary>The last write is known to be in force.</summary>
    public bool HasRestarted { get; set; }

    /// <summary>The original has not been put back.</summary>
    public bool IsOutstanding => Latest.Event != JournalEvent.Undone;

    /// <summary>A write was begun, and not seen to end.</summary>
    public bool IsUnsettled => Latest.Event is JournalEvent.Change or JournalEvent.Undo;

    /// <summary>Written by release 0.1, which stored a new channel and restarted nobody.</summary>
    public bool IsFromBeforeRestarts => Latest is { Format: 1, Event: JournalEvent.Changed };

    /// <summary>Every value that the setting has had or was to get.</summary>
    public IReadOnlyList<string> Values => _values;

    /// <summary>Whether the runs can have left the setting at this value. Any other is somebody else's work.</summary>
    public bool Explains(string? value) =>
        value is null || value == Latest.New || (IsUnsettled && _values.Contains(value));

    public void Note(JournalEntry entry, long at)
    {
        if (entry.Event is JournalEvent.Stored or JournalEvent.Changed or JournalEvent.Undone)
        {
            LastStored = entry.New;
        }

        if (entry.Event != JournalEvent.Stored)
        {
            Latest = entry;
            HasRestarted = false;
        }

        LatestOrder = at;
        AddValues([entry.Old, entry.New]);
    }

    public void MoveTo(JournalEntry place, string key)
    {
        PortKey = key;
        Latest = Latest with { Port = place.Port };
    }

    /// <summary>Merges an earlier history of the same setting, from when the radio was on another port.</summary>
    public void Follow(SettingHistory earlier)
    {
        if (earlier.FirstOrder < FirstOrder)
        {
            Original = earlier.Original;
            FirstOrder = earlier.FirstOrder;
        }

        AddValues(earlier.Values);
    }

    private void AddValues(IEnumerable<string?> values) =>
        _values.AddRange([.. values.OfType<string>().Except(_values)]);
}
