using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>
/// Keeps a handler from the products that it is not for. A handler that is replaced cannot be read back.
/// </summary>
internal sealed class FirmwareProducts(FirmwareJob update)
{
    /// <summary>What a device reports while no handler runs on it.</summary>
    private const int NoProduct = 0;

    private readonly FirmwareGroup _group = update.Group;
    private readonly DpaImageName _name = update.Image.Name;

    /// <summary>Such as "0x0002 (1,4) and 0x0003 (2..3)".</summary>
    public static string Describe(IEnumerable<FirmwareDevice> devices)
    {
        string Nodes(IEnumerable<FirmwareDevice> alike) =>
            Values.Shorten(NumberRange.Describe(alike.Select(device => device.Node)));

        var products = devices.Where(device => device.Hwpid is not null).GroupBy(device => device.Hwpid);
        return string.Join(
            " and ",
            products.Select(alike => $"{DeviceProduct.Spell(alike.Key)} (node {Nodes(alike)})")
        );
    }

    public void AskNearest()
    {
        if (update.Open.OrderBy(device => device.Hops).FirstOrDefault() is { } nearest)
        {
            update.HasFullChecks = update.Client.Link.TryPrecaution(() => Job.Succeeds(() => AskAlone(nearest)));
        }
    }

    /// <summary>
    /// Sorts many nodes by product, and gives those with a HWPID. From DPA 3.00 only a running handler gives one, so
    /// their flags need no rounds of their own.
    /// </summary>
    public List<FirmwareDevice> FindRunning(List<FirmwareDevice> devices)
    {
        var sorted = _group.SortByProduct(devices.FindAll(device => device.Hwpid is null));
        devices.ForEach(device => device.Hwpid ??= sorted.TryGetValue(device.Node, out var hwpid) ? hwpid : null);
        var running = devices.FindAll(device => device.Hwpid is not (null or NoProduct));
        running.ForEach(device => device.NoteRunningHandler());
        return running;
    }

    public void KeepChosen()
    {
        ReadHwpids(update.Open);
        foreach (var device in update.Open.Where(device => device.Hwpid != update.Options.Hwpid))
        {
            update.OtherProducts.Add(device.Node);
            device.Skip(
                $"Its HWPID is {DeviceProduct.Spell(device.Hwpid)}, not {DeviceProduct.Spell(update.Options.Hwpid)}."
            );
        }

        update.Devices.RemoveAll(device => update.Options.Nodes is null && update.OtherProducts.Contains(device.Node));
    }

    /// <summary>A DPA plug-in is for every product, so only a handler is held against them.</summary>
    public void Check()
    {
        ReadHwpids(update.Open);
        update.Open.ForEach(device => device.OldHwpid = device.Hwpid);
        if (update.IsHandler && !update.Options.MayChangeProduct)
        {
            CheckName();
            CheckAllAlike();
        }
    }

    public void ReadHwpids(List<FirmwareDevice> devices)
    {
        List<FirmwareDevice> Unread() => devices.FindAll(device => device is { IsOpen: true, Hwpid: null });
        var sorted = update.HasFullChecks ? _group.SortByProduct(Unread()) : [];
        Unread().ForEach(device => device.Hwpid = sorted.TryGetValue(device.Node, out var hwpid) ? hwpid : null);

        // Every response has the HWPID in its header, also where the enumeration is refused.
        _group.Each(Unread().Where(device => device.IsHandlerMissing), device =>
            device.Hwpid = _group.Ask(device, OsRead.Peripheral, OsRead.Command, []).Hwpid
        );
        foreach (var (device, bytes) in _group.Read(Unread(), Enumeration, [HwpidAt, HwpidAt + 1]).Pairs())
        {
            device.Hwpid = (int)bytes.LittleEndian(0, 2);
        }
    }

    public void ReadVersions(List<FirmwareDevice> devices)
    {
        foreach (var (device, bytes) in _group.Read(devices, Enumeration, [HwpidVersionAt, HwpidVersionAt + 1]).Pairs())
        {
            device.HwpidVersion = (int)bytes.LittleEndian(0, 2);
        }
    }

    /// <summary>Fails a device that has come back from its load as another product than it was, or should be.</summary>
    public void CheckAfterLoad(FirmwareDevice device)
    {
        var expected = device.OldHwpid is NoProduct ? _name.Hwpid : device.OldHwpid;
        if (!update.IsHandler || expected is null || device.Hwpid == expected)
        {
            return;
        }

        var cause =
            $"After loading, {device.Name} reports HWPID {DeviceProduct.Spell(device.Hwpid)} "
            + $"in place of {DeviceProduct.Spell(expected)}.";
        if (update.Options.MayChangeProduct)
        {
            device.Reason = cause;
            return;
        }

        var remedy = $"It now runs another product's handler, so load its own with -Node {device.Node} -Force.";
        update.Fail(device, RadioErrorId.VerifyFailed, $"{cause} {remedy} If the change is meant, use -Force.");
    }

    private void AskAlone(FirmwareDevice device) =>
        device.Hwpid = DpaProductScan.AskAlone(update.Client, update.Job, device.Node);

    /// <summary>A module with no handler at all has none to lose.</summary>
    private void CheckName()
    {
        var others = update.Open.Where(device => _name.Hwpid is { } named && device.Hwpid != named);
        foreach (var device in others.Where(device => device.Hwpid != NoProduct || device.HasHandler))
        {
            var cause = $"By its name, {_name.Text} is for HWPID {DeviceProduct.Spell(_name.Hwpid)}";
            device.Skip(
                $"{cause}, and this device reports {DeviceProduct.Spell(device.Hwpid)}. {FirmwareSurvey.ForceHint}"
            );
        }
    }

    private void CheckAllAlike()
    {
        var devices = update.Open;
        if (devices.TrueForAll(device => device.Hwpid == devices[0].Hwpid))
        {
            return;
        }

        var cause = $"One handler would go into several products: HWPID {Describe(devices)}.";
        const string remedy = "Choose one with -Hwpid, or use -Force if the file is for them all.";
        if (update.Options.StoreOnly)
        {
            update.Warn($"{cause} Storing replaces no handler, but loading will be refused. {remedy}");
            return;
        }

        update.Refusal = update.Client.Link.Error(
            RadioErrorId.InvalidArgument,
            $"{cause} Nothing was written. {remedy}"
        );
        devices.ForEach(device => device.Skip("The devices are of several products."));
    }
}
