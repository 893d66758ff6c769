namespace RadioTools;

internal enum JournalEvent
{
    /// <summary>A value is about to be overwritten.</summary>
    Change,
    Changed,

    /// <summary>An old value is about to be put back.</summary>
    Undo,
    Undone,

    /// <summary>A device took a new channel, and has not been heard on it yet.</summary>
    Stored,

    /// <summary>The written value is in force: the device has restarted since, or did not have to.</summary>
    Restarted,

    /// <summary>The radio that was on another port was found on this one.</summary>
    Moved,

    /// <summary>A device was bonded by its code.</summary>
    Bonded,

    /// <summary>A bench gave a row to a unit.</summary>
    Claimed,

    /// <summary>A run reached its last row.</summary>
    End,
}

/// <summary>A line of the journal. Values are kept as text, in the form that a manifest takes.</summary>
internal sealed record JournalEntry(JournalEvent Event)
{
    public const int FormatVersion = 2;

    /// <summary>How every line begins, which tells a line that was cut short from a file of another kind.</summary>
    public const string LineStart = "{\"format\":";

    public int Format { get; init; } = FormatVersion;

    public DateTime? Time { get; init; }

    /// <summary>The computer that wrote the line. Lines of 0.2.0 and earlier have none.</summary>
    public string? Station { get; init; }

    /// <summary>That computer's, which orders the line among events that are in no journal.</summary>
    public TimeSpan? Uptime { get; init; }

    /// <summary>The same for all lines of one run. Format 1 has none.</summary>
    public string? Run { get; init; }

    public string Row { get; init; } = "";

    public string Port { get; init; } = "";

    public string Protocol { get; init; } = "";

    public string? Variant { get; init; }

    public int? BaudRate { get; init; }

    public int? Node { get; init; }

    /// <summary>Only the lines of a device that is reached by its address have this and the route.</summary>
    public string? Address { get; init; }

    public string? Via { get; init; }

    public bool IsLocal => Node is null or 0 && Address is null;

    public string? Identity { get; init; }

    /// <summary>
    /// The identity of the radio on the cable, which for a node is its coordinator. Format 1 has none.
    /// </summary>
    public string? Network { get; init; }

    public string Setting { get; init; } = "";

    public string? Old { get; init; }

    public string New { get; init; } = "";

    /// <exception cref="FormatException">The line is no entry of a known format.</exception>
    public static JournalEntry Parse(string line)
    {
        var members = Json.ReadObject(line);
        string? Optional(string name) => members.TryGetValue(name, out var value) ? value as string : null;
        string Required(string name) => Optional(name) ?? throw new FormatException($"it has no {name}");
        int? Number(string name) => Optional(name) is { } text ? ParseNumber(text, name) : null;

        if (Number("format") is not (>= 1 and <= FormatVersion and var format))
        {
            throw new FormatException(
                $"its format is not 1 or {FormatVersion}; a newer RadioTools may have written it"
            );
        }

        var entry = new JournalEntry(ParseEvent(Required("event")))
        {
            Format = format,
            Time = ParseTime(Optional("time")),
            Run = Optional("run"),
            Station = Optional("station"),
            Uptime = Values.AsInteger(Optional("uptimeTicks")) is { } ticks ? new TimeSpan(ticks) : null,
        };
        if (entry.Event == JournalEvent.End)
        {
            return entry;
        }

        return entry with
        {
            Row = Required("row"),
            Port = Required("port"),
            Protocol = Required("protocol"),
            Variant = Optional("variant"),
            BaudRate = Number("baudRate"),
            Node = Number("node"),
            Address = Optional("address"),
            Via = Optional("via"),
            Identity = Optional("identity"),
            Network = Optional("network"),
            Setting = Required("setting"),
            Old = Optional("old"),
            New = Required("new"),
        };
    }

    /// <summary>Whether the line was written before a moment of this process, given as the computer's uptime.</summary>
    public bool IsBefore(TimeSpan? moment)
    {
        if (Uptime is not { } written || Station != Environment.MachineName)
        {
            // Only the wall clock links another computer's line to this one's.
            return Time < SteadyTime.Start + moment;
        }

        var isOfEarlierStart = written > SteadyTime.Uptime;
        return moment is not null && (written < moment || isOfEarlierStart);
    }

    /// <summary>The last member is always text, so a whole line ends in a quote and a brace.</summary>
    public string ToLine()
    {
        List<(string Name, object? Value)> members =
        [
            ("format", Format),
            ("time", Time?.ToString("o", CultureInfo.InvariantCulture)),
            ("event", NameOf(Event)),
            ("run", Run),
        ];
        if (Event != JournalEvent.End)
        {
            members.AddRange([("row", Row), ("port", Port), ("protocol", Protocol), ("variant", Variant)]);
            members.AddRange([("baudRate", BaudRate), ("node", Node), ("identity", Identity), ("network", Network)]);
            members.AddRange(Address is null ? [] : [("address", Address), ("via", Via)]);
            members.AddRange(Station is null ? [] : [("station", Station), ("uptimeTicks", Uptime?.Ticks)]);
            members.AddRange([("setting", Setting), ("old", Old), ("new", New)]);
        }

        return $"{{{string.Join(",", members.Select(member => $"\"{member.Name}\":{Json.Write(member.Value)}"))}}}";
    }

    private static string NameOf(JournalEvent kind) => kind.ToString().ToLowerInvariant();

    private static JournalEvent ParseEvent(string name) =>
        Enum.TryParse<JournalEvent>(name, ignoreCase: true, out var kind) && name.All(char.IsLetter)
            ? kind
            : throw new FormatException($"its event '{Values.Shorten(name)}' is unknown");

    private static int ParseNumber(string text, string name) =>
        Values.AsInteger(text) is >= 0 and <= int.MaxValue and var number
            ? (int)number
            : throw new FormatException($"its {name} is not a number");

    private static DateTime? ParseTime(string? text) =>
        DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time)
            ? time
            : null;
}
