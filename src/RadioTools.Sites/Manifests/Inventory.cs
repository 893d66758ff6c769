namespace RadioTools;

/// <summary>A device as it was found, by the columns of a manifest.</summary>
internal sealed record InventoryRow(Arguments Cells, IReadOnlyList<(string Name, object? Value)> Notes);

/// <summary>Reads who a port's devices are and what they have, in a form that provisioning leaves as it is.</summary>
internal sealed class Inventory(RadioPort port, Job job)
{
    private readonly Configurator _configurator = new(port, job);
    private readonly DeviceGate _gate = new(port);

    /// <summary>A device that does not answer is reported, and keeps a row with no settings.</summary>
    public List<InventoryRow> Read(IReadOnlyList<DeviceRef> given)
    {
        var devices = given.GroupBy(device => device.Place).SelectMany(OnePerName).ToList();
        var ahead = new DeviceTask(DeviceRef.Local, new([], []));
        var nodes = devices
            .Where(device => device is { IsNode: true, Sleeps: false })
            .Select(device => device.Node!.Value);
        var query = new IdentityQuery([.. nodes])
        {
            IsForSheet = true,
            NeedsProduct = true,
            NeedsBuild = true,
        };
        ahead.Attempt(() => _gate.ReadAhead(job, query));
        ahead.Attempt(() => _configurator.ReadAhead(devices.Select(device => device.Node), null));
        _gate.Expect(devices);
        return [.. devices.Select((device, i) => Describe(new(device, new([], [])), i, devices.Count))];
    }

    /// <summary>A device that came twice, as part of its network and as a row, has one row with its name.</summary>
    private static IEnumerable<DeviceRef> OnePerName(IEnumerable<DeviceRef> ofOnePlace) =>
        ofOnePlace
            .Where(device => device.Name is not null)
            .GroupBy(device => device.Name, (_, same) => same.Last())
            .DefaultIfEmpty(ofOnePlace.Last());

    private InventoryRow Describe(DeviceTask device, int place, int count)
    {
        job.Report($"Reading {(device.IsLocal ? port.Name : device)}", place, count);
        var settings = new Arguments();
        device.Attempt(() => ReadInto(settings, device));
        if (device is { Device.Sleeps: true, Error: { ErrorId: RadioErrorId.Timeout, Device.IsNode: true } })
        {
            job.Warn($"{port.Name}: Node {device.Node} sleeps, so its row has no settings.");
            Job.Succeeds(() => device.Identity ??= port.Client.ListedIdentities(job)(device.Node!.Value));
        }
        else if (device.Error is { } error)
        {
            job.Fail(error.Adding("Its row has no settings.").About(device.Device));
        }

        var cells = new Arguments
        {
            ["Name"] = device.Name.Length > 0 ? device.Name : NameOf(device),
            ["Port"] = port.Endpoint.StoredName,
            ["Protocol"] = port.Protocol,
            ["Variant"] = port.Variant,
            ["BaudRate"] = port.BaudRate,
            ["Node"] = port.Family.HasNodes && !device.Device.IsAmbiguous ? device.Node ?? 0 : null,
            ["Address"] = device.Device.Address,
            ["Via"] = device.Device.ViaCell,
            ["Identity"] = device.Identity,
            [nameof(DeviceRef.Hwpid)] = device.Device.Hwpid,
            [nameof(DeviceRef.HwpidVersion)] = device.Device.HwpidVersion,
        };
        SleepColumns.Write(device.Device, cells);
        foreach (var setting in settings)
        {
            cells[setting.Key] = setting.Value;
        }

        // A refused row keeps its network, so that the exported row is refused behind that radio too.
        if (device.Error?.ErrorId == RadioErrorId.VerifyFailed)
        {
            cells[ManifestColumns.Network] = device.Network;
        }

        return new(cells, device.Device.Notes ?? []);
    }

    private void ReadInto(Arguments cells, DeviceTask device)
    {
        _gate.Admit(job, device.Device, IdentityProof.None);
        if (device.Device.Address is null)
        {
            // A row keeps the identity that it came with, so that a swapped unit is not adopted unseen.
            var found = _gate.Ahead(device.Device)?.Identity ?? port.Client.ReadIdentity(job, device.Node);
            _gate.Compare(device.Device, found);
            device.Identity = found;
            ReadProduct(cells, device.Device);
        }

        var definitions = port.Family.SettingsOf(device.Device.Address is not null);
        foreach (var found in SettingsOf(device).Where(found => found.IsWritable))
        {
            var definition = definitions.First(setting => setting.Name == found.Name);
            cells[found.Name] = CellValues.ToCell(definition, found.Value);
        }
    }

    /// <summary>A row keeps the product and the build that it came with, as it does its identity.</summary>
    private void ReadProduct(Arguments cells, DeviceRef device)
    {
        if (_gate.ReadProduct(job, device, needsVersion: true) is { } found)
        {
            _gate.CompareProduct(device, found);
            cells[nameof(DeviceRef.Hwpid)] = DeviceProduct.Spell(found.Hwpid);
            cells[nameof(DeviceRef.HwpidVersion)] = DeviceProduct.Spell(found.Version);
        }
    }

    private List<RadioSetting> SettingsOf(DeviceTask device)
    {
        try
        {
            return _configurator.Get(device.Device, null);
        }
        catch (RadioException error)
            when (error.ErrorId == RadioErrorId.DeviceRejected && device is { IsLocal: true, Identity: null })
        {
            // Such as a sensor board, which has neither an identity nor settings.
            job.Warn($"{port.Name}: It answers, and refuses to tell any settings, so its row has none.");
            return [];
        }
        catch (RadioException error)
            when (error.ErrorId == RadioErrorId.Unsupported && device.Device.Address is { } address)
        {
            // Such as a repeater.
            job.Warn($"{port.Name}: {address} is no meter with known settings, so its row has none.");
            return [];
        }
    }

    private string NameOf(DeviceTask device)
    {
        var kind = device switch
        {
            { IsNode: true } => $"Node {device.Node}",
            { Device.Address: not null } => "Module",
            _ => port.Protocol,
        };
        return $"{kind} {device.Identity ?? $"on {port.Name}"}";
    }
}
