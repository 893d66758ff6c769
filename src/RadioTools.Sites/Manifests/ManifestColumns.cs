namespace RadioTools;

/// <summary>The columns that a manifest may have, under whatever spelling it gives them.</summary>
internal sealed class ManifestColumns(
    IReadOnlyList<RadioFamily> families,
    ManifestFaults faults,
    ManifestOptions options
)
{
    public const int MostColumns = 1000;
    public const int LongestName = 1000;

    public const string DeviceName = "DeviceName";
    public const string Row = "Row";
    public const string File = "Manifest";
    public const string Network = "NetworkIdentity";

    /// <summary>Those that say how a port is opened.</summary>
    public static readonly string[] OfPort =
    [
        "Port",
        "Protocol",
        "Variant",
        "BaudRate",
        "TokenVariable",
        "UserName",
        "PasswordVariable",
        "CertificateThumbprint",
        "CaCertificatePath",
        "ClientCertificate",
        "ClientKeyPath",
        "ClientCertificatePasswordVariable",
    ];

    /// <summary>Those that an imported row gains. They are passed over when it comes back.</summary>
    private static readonly string[] Added = [DeviceName, Row, File];

    private static readonly string[] Fixed =
    [
        "Name",
        .. OfPort,
        "Node",
        "Address",
        "Via",
        "Identity",
        nameof(DeviceRef.Hwpid),
        nameof(DeviceRef.HwpidVersion),
        Network,
        SleepColumns.Sleeps,
        SleepColumns.Sensors,
        "Profile",
        .. Added,
    ];

    /// <summary>A property of such a name would be bound to a parameter, or is PowerShell's own.</summary>
    private static readonly string[] Meaningful =
    [
        "Nadr",
        "Target",
        "Route",
        "Endpoint",
        "PortName",
        "Handle",
        "Path",
        "Changes",
        "PSAdapted",
        "PSBase",
        "PSExtended",
        "PSObject",
        "PSTypeNames",
        "PSComputerName",
    ];

    /// <summary>Scripts know notes of these names, which stay unless the column is there too.</summary>
    private static readonly string[] SharedWithNotes =
    [
        nameof(DeviceRef.Hwpid),
        nameof(DeviceRef.HwpidVersion),
        SleepColumns.Sleeps,
        SleepColumns.Sensors,
    ];

    private static readonly Dictionary<string, string> FixedByKey = Fixed.ToDictionary(Names.Key);

    private readonly List<SettingDefinition> _settings = [.. families.SelectMany(SettingsOf)];
    private readonly Dictionary<string, Column> _known = [];
    private List<string> _headings = [];

    /// <summary>Ignored columns that look like one which tells a row's device, each with that one.</summary>
    private readonly Dictionary<string, string> _lookAlikes = [];

    /// <summary>The proper names of the columns that were met, in their order, but for the notes.</summary>
    public List<string> Used { get; } = [];

    /// <summary>The properties that the notes become.</summary>
    public List<string> Notes { get; } = [];

    public CellMeaning Meaning => field ??= new(_settings);

    /// <summary>The header has no Port, and the rows are only listed. A bench gives them their ports.</summary>
    public bool LacksPorts { get; private set; }

    public bool HasSecrets => Used.Exists(IsSecret);

    /// <summary>Whether a cell could head a column that is no setting.</summary>
    public static bool SpellsFixed(string name) =>
        name.Length <= LongestName && !IsNote(name) && FixedByKey.ContainsKey(Names.Key(name));

    public static bool IsSetting(string properName) => !Fixed.Contains(properName);

    /// <summary>An imported row has its notes between DeviceName and Row, where they have lost their sign.</summary>
    public static List<string> WithNotesMarked(List<string> names)
    {
        var end = names is [DeviceName, ..] ? names.IndexOf(Row) : 0;
        var isImported = end > 0 && names.ElementAtOrDefault(end + 1) == File;
        return isImported ? [.. names.Select((name, i) => i > 0 && i < end ? $"# {name}" : name)] : names;
    }

    /// <returns>False when the rows cannot be read under this header.</returns>
    public bool CheckHeader(CsvRecord header)
    {
        foreach (var cell in header.Cells)
        {
            // Its sign would make it a note, and the column's values would be passed over.
            if ((header.ValueOf(cell) as UnusableCell ?? SheetErrors.In(cell.Text)) is { } unusable)
            {
                faults.Add(header.Number, null, $"Cell {new CellPlace(header.Number, cell.Index)} {unusable.Cause}");
            }
        }

        _headings = [.. header.Cells.Select(cell => cell.Text).Where(SpellsFixed)];
        var names = header.Cells.Select(cell => Find(header.Number, cell.Text).ProperName).OfType<string>().ToList();
        foreach (var twice in names.GroupBy(name => name).Where(group => group.Count() > 1))
        {
            faults.Add(header.Number, twice.Key, "This column is there twice.");
        }

        RefuseLookAlikes(header.Number, header.Cells.Select(cell => cell.Text));
        if (names.Contains("Port") || options.PortFor is not null)
        {
            return true;
        }

        LacksPorts = options.Use == ManifestUse.List && names.Count > 0 && faults.Count == 0;
        if (!LacksPorts)
        {
            faults.Add(header.Number, "Port", "This column is missing.");
        }

        return LacksPorts;
    }

    public bool IsKnown(string name) => Spelling(name) is not null;

    /// <summary>A misspelt Node must not be ignored, or the node's values would go to the radio on the cable.</summary>
    /// <param name="columns">Those of a header or of a piped row, which <see cref="Find"/> has met.</param>
    public void RefuseLookAlikes(int row, IEnumerable<string> columns)
    {
        if (_lookAlikes.Count == 0)
        {
            return;
        }

        var given = columns.Where(_known.ContainsKey).ToList();
        foreach (var name in given)
        {
            if (
                _lookAlikes.TryGetValue(name, out var meant)
                && !given.Exists(other => _known[other].ProperName == meant)
            )
            {
                var cause = $"It looks like '{meant}', which tells a row's device, so it cannot be ignored.";
                faults.Add(
                    row,
                    Values.Shorten(name),
                    $"{cause} Call it {meant}, or start its name with # if it is a note."
                );
                _lookAlikes.Remove(name);

                // One fault for the column spares one for each of its rows.
                _known[name] = default;
            }
        }
    }

    /// <summary>An unknown column is reported once.</summary>
    public Column Find(int row, string name)
    {
        if (_known.TryGetValue(name, out var known))
        {
            return known;
        }

        if (name.Length > LongestName || _known.Count == MostColumns)
        {
            var limit = $"{MostColumns:N0} columns, with names of up to {LongestName:N0} characters";
            throw ManifestFaults.Refuse($"Row {row} is past the limit of {limit}.");
        }

        if (IsNote(name))
        {
            if (Printable.WhyRefused(name) is { } cause)
            {
                faults.Add(row, Values.Shorten(name), cause);
            }

            return _known[name] = new(null, AddNote(name));
        }

        var proper = AddColumn(row, name);
        return _known[name] = new(proper, null, IsIgnored: proper is null && options.IgnoresUnknownColumns);
    }

    private static IEnumerable<SettingDefinition> SettingsOf(RadioFamily family) =>
        family.Settings.Concat((family as IAddressedFamily)?.AddressedSettings ?? []);

    private static bool IsNote(string name) => name is ['#', ..];

    private bool IsSecret(string properName) =>
        _settings.Exists(setting => setting.IsSecret && setting.Name == properName);

    private string? Spelling(string name)
    {
        var key = Names.Key(Values.Shorten(name));
        if (FixedByKey.TryGetValue(key, out var column))
        {
            return column;
        }

        var spellings = _settings.Select(setting => setting.Name).Concat(_settings.Select(setting => setting.Alias));
        return spellings.FirstOrDefault(spelling => spelling.Length > 0 && Names.Key(spelling) == key);
    }

    /// <summary>"# Room" becomes Room. A note must never act, so "# Address" becomes AddressNote.</summary>
    private string AddNote(string column)
    {
        var name = column.TrimStart('#').Trim();
        var proper = Spelling(name);
        var isLeftFree = SharedWithNotes.Contains(proper) && !_headings.Exists(heading => Spelling(heading) == proper);
        var isTaken =
            (proper is not null && !isLeftFree) || Meaningful.Contains(name, StringComparer.OrdinalIgnoreCase);
        name = isTaken || name is [] or ['#', ..] ? name.Trim('#', ' ') + "Note" : name;
        if (Notes.Find(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } same)
        {
            return same;
        }

        Notes.Add(name);
        return name;
    }

    private string? AddColumn(int row, string name)
    {
        if (Spelling(name) is { } proper)
        {
            Used.AddRange(Used.Contains(proper) || Added.Contains(proper) ? [] : [proper]);
            return proper;
        }

        // Finding the nearest name is slow, and only the first faults are read.
        var choices = Fixed.Except(Added).Concat(_settings.Select(setting => setting.Name));
        var meant = faults.Count < ManifestFaults.MostListed ? ColumnSpelling.Meant(name, choices) : null;
        var suggestion = meant is null ? "" : $"Did you mean '{meant}'? ";
        if (!options.IgnoresUnknownColumns)
        {
            const string Remedy =
                "For notes of your own, start the column's name with #, or use -IgnoreUnknownColumns.";
            faults.Add(row, Values.Shorten(name), $"There is no such column or setting. {suggestion}{Remedy}");
            return null;
        }

        if (DeviceColumns.Resembling(name) is { } resembled)
        {
            _lookAlikes[name] = resembled;
        }

        if (meant is not null)
        {
            options.Warn?.Invoke($"The column '{Values.Shorten(name)}' is ignored. {suggestion}".TrimEnd());
        }

        return null;
    }

    /// <summary>At most one is set, and none for an unknown column that is a fault.</summary>
    internal readonly record struct Column(string? ProperName, string? Note, bool IsIgnored = false);
}
