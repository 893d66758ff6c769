using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>Finds the devices that are meant, and skips those that the code does not fit. It only reads.</summary>
internal sealed class FirmwareSurvey(FirmwareJob update)
{
    public const string ForceHint = "Use -Force if the name misleads.";

    private readonly FirmwareGroup _group = update.Group;
    private readonly FirmwareProducts _products = new(update);
    private readonly DpaImageName _name = update.Image.Name;

    /// <summary>Such a plug-in exists once for each interface and RF mode.</summary>
    private bool IsDpaPlugin => !update.IsHandler;

    public void Run()
    {
        update.Job.Report("Checking the devices");
        ListDevices();
        var running = FindRunningHandlers();
        ReadFlags(update.Open.Except(running));
        if (!update.HasFullChecks)
        {
            _products.AskNearest();
        }

        if (update.Options.Hwpid != DpaMessage.AnyHwpid)
        {
            _products.KeepChosen();
        }

        CheckModules();
        CheckAbilities(update.Open.FindAll(device => !device.IsHandlerMissing));
        ReadFlags(running.Where(device => !device.Has(DpaFeature.Standards)));
        foreach (var device in update.Open.Where(device => device.IsHandlerMissing && update.Options.StoreOnly))
        {
            const string cause = "Its handler is enabled but missing, so it refuses writes.";
            device.Skip($"{cause} Turn CustomHandler off, or leave -StoreOnly out.");
        }

        if (update.HasFullChecks)
        {
            _products.Check();
        }
    }

    /// <summary>The checks that a device with a missing handler cannot answer.</summary>
    public void CheckAbilities(List<FirmwareDevice> devices)
    {
        _group.ReadVersions(devices);
        SkipEach(devices, LacksLoading);
        if (IsDpaPlugin && _name.IsForLowPower is { } isForLowPower && !update.Options.Force)
        {
            var modes = _group.Read(devices, Enumeration, [RfModeAt]);
            var cause = $"By its name, {_name.Text} is for another RF mode than this device's.";
            SkipEach(devices, device =>
                NeedsLowPower(device, modes[device][0]) == isForLowPower ? null : $"{cause} {ForceHint}"
            );
        }

        if (!update.Options.StoreOnly)
        {
            CheckReset(devices.FindAll(device => device.Has(DpaFeature.RfpgmOptions)));
        }
    }

    private static void SkipEach(IEnumerable<FirmwareDevice> devices, Func<FirmwareDevice, string?> objection)
    {
        foreach (var device in devices.Where(device => device.IsOpen))
        {
            if (objection(device) is { } reason)
            {
                device.Skip(reason);
            }
        }
    }

    private List<FirmwareDevice> FindRunningHandlers()
    {
        if (update.Image.IsPlugin || !_group.IsWorthPolling(update.Open))
        {
            return [];
        }

        _products.AskNearest();
        return update.HasFullChecks ? _products.FindRunning(update.Open) : [];
    }

    private void ReadFlags(IEnumerable<FirmwareDevice> devices)
    {
        foreach (var (device, bytes) in _group.Read(devices, OsRead, [OsFlagsAt]).Pairs())
        {
            device.Flags = bytes[0];
        }
    }

    private void ListDevices()
    {
        var chosen = update.Options.Nodes?.Select(DpaAddress.CheckDevice).Distinct().ToList();
        var network = new DpaNetwork(update.Client);
        if (chosen is null || chosen.Exists(DpaAddress.IsNode))
        {
            update.Network.AddRange(network.List(update.Job));
        }

        foreach (var node in (chosen ?? update.Network.ConvertAll(bonded => bonded.Node)).OrderBy(node => node))
        {
            var bonded = update.Network.Find(other => other.Node == node);
            var device = new FirmwareDevice(node, bonded is null ? 0 : bonded.Vrn ?? update.Network.Count);
            update.Devices.Add(device);
            if (bonded is null && DpaAddress.IsNode(node))
            {
                device.Fail(network.NotBonded(node));
            }
        }
    }

    private void CheckModules()
    {
        var needsBuild = update.Image.Target is { NamesBuilds: true };
        int[] offsets = needsBuild ? [OsVersionAt, TrTypeAt, OsBuildAt, OsBuildAt + 1] : [OsVersionAt, TrTypeAt];
        foreach (var (device, bytes) in _group.Read(update.Open, OsRead, offsets).Pairs())
        {
            device.Module = new(bytes[0], bytes[1], needsBuild ? (int)bytes.LittleEndian(2, 2) : null);
        }

        SkipEach(update.Open, device => update.Image.Misfit(device.Module!));
        if (!update.Options.Force)
        {
            _group.Each(update.Open, CheckName);
        }
    }

    private void CheckName(FirmwareDevice device)
    {
        if (_name.IsForCoordinator is { } isForCoordinator && isForCoordinator != IsCoordinator(device))
        {
            var role = isForCoordinator ? "coordinator" : "node";
            device.Skip($"By its name, {_name.Text} is for a {role}. {ForceHint}");
        }
        else if (IsDpaPlugin && _name.Interface is { } named && OtherInterface(device, named) is { } present)
        {
            string Words(string kind) => kind == "None" ? "no interface" : kind;
            var cause = $"By its name, {_name.Text} is for {Words(named)}, and this device uses {Words(present)}.";
            device.Skip($"{cause} {ForceHint}");
        }
    }

    /// <returns>The device's interface, where it is seen to differ from the plug-in's.</returns>
    private string? OtherInterface(FirmwareDevice device, string named)
    {
        // The flag for "no interface" came with DPA 3.01, which runs on IQRF OS 4.01. Before it, none looks like SPI.
        var isLocal = DpaAddress.IsLocal(device.Node);
        var tellsNone = device.Module!.Os >= 0x41;
        var present = device.Flags!.Value switch
        {
            var flags when !isLocal && tellsNone && flags.Bit(4) => "None",
            var flags when flags.Bit(1) => "UART",
            _ => isLocal || tellsNone ? "SPI" : "SPI or none",
        };
        var fits = present == named || (present == "SPI or none" && named != "UART");
        var isSpiAgainstUart = (isLocal || tellsNone) && present != "None" && named != "None";
        return !fits && (isSpiAgainstUart || update.HasFullChecks) ? present : null;
    }

    /// <summary>
    /// From DPA 4.00 a device in an STD+LP network may itself receive in STD mode. Older plug-ins have no such mix, so
    /// there the network's mode counts.
    /// </summary>
    private bool NeedsLowPower(FirmwareDevice device, byte flags)
    {
        var isLowPowerNetwork = update.HasFullChecks && device.Has(DpaFeature.NetworkType) && flags.Bit(2);
        var followsNetwork = IsCoordinator(device) || !DpaFeature.NetworkType.IsIn(_name.DpaVersion);
        return flags.Bit(1) || (isLowPowerNetwork && followsNetwork);
    }

    private bool IsCoordinator(FirmwareDevice device) =>
        device.Node == DpaAddress.Local
            ? update.Client.Device(update.Job, device.Node).Peripherals.Contains(DpaPeripheral.Coordinator)
            : device.Node == DpaAddress.Coordinator;

    private string? LacksLoading(FirmwareDevice device)
    {
        var (feature, what) = update.Image.IsPlugin
            ? (DpaFeature.PluginLoading, "a plug-in")
            : (DpaFeature.LoadCode, "a handler");
        return device.Has(feature)
            ? null
            : $"It runs DPA {DpaVersions.Format(device.Version!.Value)}, and {what} can be loaded {feature}.";
    }

    /// <summary>Loading ends in a reset, after which a device can be set to wait for a programmer.</summary>
    private void CheckReset(List<FirmwareDevice> devices)
    {
        foreach (var (device, bytes) in _group.Read(devices, Configuration, [DpaConfiguration.Rfpgm]).Pairs())
        {
            bool IsOn(string setting) => (bytes[0] & DpaConfiguration.Setting(setting).Mask) != 0;
            device.WaitsForUpload = IsOn("RfpgmAfterReset");
            if (device.WaitsForUpload && !IsOn("RfpgmEndAfterMinute"))
            {
                const string cause = "After the reset that ends loading, it would stay in RFPGM.";
                device.Skip($"{cause} Turn RfpgmAfterReset off, or RfpgmEndAfterMinute on.");
            }
        }
    }
}
