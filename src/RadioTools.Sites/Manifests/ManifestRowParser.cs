namespace RadioTools;

/// <summary>Turns a row's cells into a port and a task, and notes every fault in them.</summary>
/// <param name="folder">Where the names of profiles start, for a row that is from no file on this machine.</param>
internal sealed class ManifestRowParser(
    PortOpener opener,
    Profiles profiles,
    string folder,
    ManifestColumns columns,
    ManifestFaults faults,
    ManifestOptions options
)
{
    private const int SlowestBaudRate = 50;
    private const int FastestBaudRate = 4_000_000;
    private const int LastNode = 239;
    private const int ManyFaults = 1000;

    private readonly Dictionary<(Owner, string), SettingDefinition?> _settings = [];
    private readonly Dictionary<(Owner, string? File, string), DesiredState> _profiles = [];
    private readonly Dictionary<(string Port, string? Protocol), RadioFamily> _families = [];
    private Endpoint? _lastParsed;

    /// <returns>Null for a row with a fault.</returns>
    public ManifestRow? Parse(TableRow row, ManifestCells cells)
    {
        var faultsBefore = faults.Count;
        if (cells.RefuseUnusable())
        {
            return null;
        }

        cells.RefuseControlCharacters();

        // Checking a port can be slow, so in a manifest that is full of faults, only a sound row is worth it.
        var checksPortLast = faultsBefore >= ManyFaults;

        // Each row of a bench is a unit of its own, and so stands on a port of its own.
        var endpoint = columns.LacksPorts
            ? new($"Row {row.Number}", new SerialScheme())
            : EndpointOf(cells, isChecked: !checksPortLast);
        var baudRate = cells.Optional("BaudRate", null, BaudRate);
        if ((columns.LacksPorts ? FamilyOfUnit(cells) : Family(cells, endpoint)) is not { } family)
        {
            return null;
        }

        var owner = new Owner(family, IsAddressed: family is IAddressedFamily && cells.Value("Address") is not null);
        var variant = cells.Optional("Variant", family, value => family.PickVariant(Values.Format(value)));
        var device = SleepColumns.Read(DeviceOf(family, cells), family, cells, options.IgnoresUnknownColumns);
        if (options.IgnoresUnknownColumns && DeviceColumns.Naming.All(column => cells.Value(column) is null))
        {
            cells.RefuseIgnoredDevice(family);
        }

        var profile = cells.Optional("Profile", (owner, row.File), value =>
            Profile(owner, row.File, Values.Format(value))
        );
        var own = cells.Settings(owner, (column, value) => (Column: column, Parsed: Setting(owner, column, value)));
        if (checksPortLast && !columns.LacksPorts && faults.Count == faultsBefore)
        {
            EndpointOf(cells, isChecked: true);
        }

        if (endpoint is not null && options is { PortFor: null, Use: not ManifestUse.List })
        {
            endpoint = ManifestLogin.Add(endpoint, cells, opener, name => PathBeside(row.File, name));
        }

        if (faults.Count > faultsBefore)
        {
            return null;
        }

        var port = new PortSettings(endpoint!)
        {
            Protocol = family.Protocol,
            Variant = variant,
            BaudRate = baudRate,
        };
        // A code that was left unread is no setting to check either.
        var values = own.Where(cell => cell.Column != "Code" || cell.Parsed.Value is JoinCode)
            .Select(cell => cell.Parsed)
            .ToList();
        var name = cells.Text("Name") ?? cells.Text(ManifestColumns.DeviceName);
        var task = new DeviceTask(device with { Name = name ?? port.Name }, profile?.With(values) ?? new(values, []));
        CheckDevice(task, cells);
        return new(row.Number, port, task)
        {
            IsNamed = name is not null,
            Cells = options.Use == ManifestUse.List ? Checked(cells, family, port, task, own) : null,
        };
    }

    private static int? BaudRate(object value) => Values.ToInteger(value, "BaudRate", SlowestBaudRate, FastestBaudRate);

    private static int? Node(RadioFamily family, object value)
    {
        Configurator.CheckNode(family, 0);
        return Values.ToInteger(value, "Node", 0, LastNode);
    }

    private static string Network(RadioFamily family, object value) =>
        string.Join(" ", Values.ToWords(value).Select(family.ParseIdentity));

    private static string? ProductNumber(RadioFamily family, ManifestCells cells, string column) =>
        cells.Optional(column, family, value =>
            family.HasProducts
                ? DeviceProduct.Spell(DeviceProduct.Parse(value, column))
                : throw RadioException.Argument($"{family.Protocol} radios report no HWPID. Leave it blank.")
        );

    private static DeviceRef DeviceOf(RadioFamily family, ManifestCells cells)
    {
        var node = cells.Optional("Node", family, value => Node(family, value));
        var address = cells.Optional("Address", family, value => family.Addressed().ParseAddress(value));
        if (cells.Value("Address") is null && cells.Value("Via") is not null)
        {
            cells.Fault("Via", "A route leads to an Address, and that is blank.");
        }

        return new(node, address)
        {
            Via = address is null ? [] : cells.Optional("Via", family, family.Addressed().ParseRoute) ?? [],
            Identity = cells.Optional("Identity", family, family.ParseIdentity),
            Hwpid = ProductNumber(family, cells, nameof(DeviceRef.Hwpid)),
            HwpidVersion = ProductNumber(family, cells, nameof(DeviceRef.HwpidVersion)),
            Network = cells.Optional(ManifestColumns.Network, family, value => Network(family, value)),
            AwaitsAddress = node is null && cells.Value("Code") is not null,
        };
    }

    /// <summary>A key stays where it is unless it is to be written, and no other use needs its variable.</summary>
    private bool IsLeftUnread(SettingDefinition setting, object? value) =>
        setting.IsSecret && options.Use != ManifestUse.Provision && Secret.VariableIn(value) is not null;

    private void CheckDevice(DeviceTask task, ManifestCells cells)
    {
        var implied = task.Device.Address ?? task.Code?.Identity;
        if (implied is not null && task.Identity != implied)
        {
            cells.Fault("Identity", $"The row's Address or Code is that of {implied}. Leave one of the two out.");
        }

        var hasCode = cells.Value("Code") is not null || task.Code is not null;
        if (hasCode && task.Node == 0)
        {
            cells.Fault("Code", "A Code bonds a node, and node 0 is the radio on the cable.");
        }
        else if (hasCode && task.Node is null && options.Use == ManifestUse.Check)
        {
            cells.Fault("Node", "It is blank beside a Code. Fill in the address that provisioning gave the node.");
        }
    }

    /// <summary>Each value in the form that a radio gives it. A secret stays as it was given.</summary>
    private Arguments Checked(
        ManifestCells cells,
        RadioFamily family,
        PortSettings port,
        DeviceTask task,
        List<(string Column, SettingValue Parsed)> own
    )
    {
        var values = new Arguments();
        foreach (var column in ManifestColumns.OfPort.Append("Profile"))
        {
            values[column] = cells.Text(column);
        }

        foreach (var (column, (setting, value)) in own)
        {
            var given = cells.Value(column);
            values[column] = setting.IsSecret ? Secret.Conceal(given) : CellValues.ToCell(setting, value) ?? given;
        }

        // Left blank, the node of a coordinator would mean all nodes to many cmdlets.
        var isCoordinator = family.HasNodes && task.IsLocal && cells.Value("Code") is null;
        values["Name"] = task.Name;
        values["Port"] = port.Endpoint.StoredName;
        values["Protocol"] = family.Protocol;
        values["BaudRate"] = (int?)Values.AsInteger(cells.Value("BaudRate"));
        values["Node"] = isCoordinator ? 0 : task.Node;
        values["Address"] = task.Device.Address;
        values["Via"] = task.Device.ViaCell;
        values["Identity"] = task.Identity;
        SleepColumns.Write(task.Device, values);
        values[nameof(DeviceRef.Hwpid)] = task.Device.Hwpid;
        values[nameof(DeviceRef.HwpidVersion)] = task.Device.HwpidVersion;
        if (columns.LacksPorts)
        {
            values["Port"] = null;
            values["Protocol"] = cells.Value("Protocol") is null ? null : family.Protocol;
            values["Node"] = task.Node;
        }

        return values;
    }

    private Endpoint? EndpointOf(ManifestCells cells, bool isChecked)
    {
        if (options.PortFor is not { } portFor)
        {
            return cells.Parse("Port", null, value => Endpoint(value, isChecked));
        }

        return cells.Parse("Protocol", portFor, _ => Endpoint(portFor(cells.Text("Protocol")), isChecked));
    }

    private Endpoint Endpoint(object? value, bool isChecked)
    {
        var name = Values.Format(value ?? throw RadioException.Argument("It is blank."));
        if (isChecked)
        {
            return opener.ParseAndCheck(name);
        }

        return _lastParsed = name == _lastParsed?.Name ? _lastParsed : opener.Parse(name);
    }

    private RadioFamily? Family(ManifestCells cells, Endpoint? endpoint)
    {
        var protocol = cells.Text("Protocol");
        if (endpoint is null)
        {
            return cells.Optional("Protocol", null, _ => Named(protocol!));
        }

        if (!_families.TryGetValue((endpoint.Name, protocol), out var family))
        {
            var isUnknown = protocol is not null && cells.Parse("Protocol", null, _ => Named(protocol)) is null;
            family = isUnknown
                ? null
                : cells.Parse("Protocol", endpoint.Name, _ => opener.FamilyOf(endpoint, protocol));
        }

        return family is null ? null : _families[(endpoint.Name, protocol)] = family;
    }

    /// <summary>With no Protocol, the bench's port will tell. Until then, any family that the row fits will do.</summary>
    private RadioFamily? FamilyOfUnit(ManifestCells cells)
    {
        if (cells.Value("Protocol") is not null)
        {
            return Family(cells, null);
        }

        bool Fits(RadioFamily family)
        {
            var identity = cells.Text("Identity");
            var isAddressed = cells.Value("Address") is not null;
            try
            {
                return (identity is null || family.ParseIdentity(identity).Length > 0)
                    && cells.Fits(family.SettingsOf(isAddressed));
            }
            catch (RadioException)
            {
                return false;
            }
        }

        return opener.Families.FirstOrDefault(Fits) ?? opener.Families[0];
    }

    // The proper spelling is the common one, and spares the slow comparison.
    private RadioFamily Named(string protocol) =>
        opener.Families.FirstOrDefault(family => family.Protocol == protocol)
        ?? RadioFamily.Named(opener.Families, protocol);

    private SettingValue Setting(Owner owner, string column, object? value)
    {
        if (!_settings.TryGetValue((owner, column), out var setting))
        {
            var settings = owner.Family.SettingsOf(owner.IsAddressed);
            _settings[(owner, column)] = setting = SettingDefinition.Find(settings, column);
        }

        if (setting is null)
        {
            var device = owner.IsAddressed ? "A device with an Address" : owner.Family.Protocol;
            throw RadioException.Argument($"{device} has no such setting. Leave the cell blank in this row.");
        }

        return new(setting, IsLeftUnread(setting, value) ? new Secret([]) : CellValues.Parse(setting, value));
    }

    private DesiredState Profile(Owner owner, string? file, string name)
    {
        if (!_profiles.TryGetValue((owner, file, name), out var profile))
        {
            var path = PathBeside(file, name);
            _profiles[(owner, file, name)] = profile = profiles.Load(path, owner.Family, owner.IsAddressed);
        }

        return profile;
    }

    private string PathBeside(string? file, string name)
    {
        var start = File.Exists(file) ? Path.GetDirectoryName(file)! : folder;
        var local = name.Replace('\\', Path.DirectorySeparatorChar);
        return UserFiles.Guard(name, "read", () => Path.Combine(start, local));
    }

    /// <summary>Whose settings a row gives: those of a family's radios, or of the devices that these address.</summary>
    private sealed record Owner(RadioFamily Family, bool IsAddressed);
}
