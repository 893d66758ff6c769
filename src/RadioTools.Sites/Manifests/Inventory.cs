namespace RadioTools;

/// <summary>A device as it was found, by the columns of a manifest.</summary>
internal sealed record InventoryRow(Arguments Cells, IReadOnlyList<(string Name, object? Value)> Notes);

/// <summary>Reads who a port's devices are and what they have, in a form that provisioning leaves as it is.</summary>
internal sealed class Inventory(RadioPort port, Job job)
{
    private readonly Configurator _configurator = new(port, job);

    /// <summary>A device that does not answer is reported, and keeps a row with no settings.</summary>
    /// <returns>The cells of each device, in their order.</returns>
    public List<Arguments> Read(IReadOnlyList<DeviceTask> devices)
    {
        var ahead = new DeviceTask(port.Name, null, new([], []));
        ahead.Attempt(() => _configurator.ReadAhead(devices.Select(device => device.Node), null));
        return [.. devices.Select((device, i) => Describe(device, i, devices.Count))];
    }

    private Arguments Describe(DeviceTask device, int place, int count)
    {
        job.Report($"Reading {(device.IsLocal ? port.Name : device)}", place, count);
        var settings = new Arguments();
        device.Attempt(() => ReadInto(settings, device));
        if (device.Error is { } error)
        {
            job.Fail(error.Adding("Its row has no settings."));
        }

        var cells = new Arguments
        {
            ["Name"] = device.Name.Length > 0 ? device.Name : NameOf(device),
            ["Port"] = port.Endpoint.StoredName,
            ["Protocol"] = port.Protocol,
            ["Variant"] = port.Variant,
            ["BaudRate"] = port.BaudRate,
            ["Node"] = port.Family.HasNodes ? device.Node ?? 0 : null,
            ["Address"] = device.Addressee?.Address,
            ["Via"] = device.Addressee?.ViaCell,
            ["Identity"] = device.Identity,
        };
        foreach (var setting in settings)
        {
            cells[setting.Key] = setting.Value;
        }

        return cells;
    }

    private void ReadInto(Arguments cells, DeviceTask device)
    {
        if (device.Addressee is null)
        {
            Identify(device);
        }

        var definitions = Addressee.SettingsOf(port.Family, device.Addressee is not null);
        foreach (var found in SettingsOf(device).Where(found => found.IsWritable))
        {
            var definition = definitions.First(setting => setting.Name == found.Name);
            cells[found.Name] = CellValues.ToCell(definition, found.Value);
        }
    }

    /// <summary>A row keeps the identity that it came with, so that a swapped unit is not adopted unseen.</summary>
    private void Identify(DeviceTask device)
    {
        var found = port.Client.ReadIdentity(job, device.Node);
        if (device.Identity is { } expected && found != expected)
        {
            var place = device.IsNode ? $"At {device}, " : "";
            var cause = $"{place}{found ?? "a radio with no identity"} answers in the place of {expected}";
            const string Remedy = "Check the port, or clear the row's Identity to take this unit.";
            throw port.Link.Error(RadioErrorId.VerifyFailed, $"{cause} ('{device.Name}'). {Remedy}");
        }

        device.Identity = found;
    }

    private List<RadioSetting> SettingsOf(DeviceTask device)
    {
        try
        {
            return _configurator.Get(device.Node, null, device.Addressee);
        }
        catch (RadioException error)
            when (error.ErrorId == RadioErrorId.DeviceRejected && device is { IsLocal: true, Identity: null })
        {
            // Such as a sensor board, which has neither an identity nor settings.
            job.Warn($"{port.Name}: It answers, and refuses to tell any settings, so its row has none.");
            return [];
        }
    }

    private string NameOf(DeviceTask device)
    {
        var kind = device switch
        {
            { IsNode: true } => $"Node {device.Node}",
            { Addressee: not null } => "Module",
            _ => port.Protocol,
        };
        return $"{kind} {device.Identity ?? $"on {port.Name}"}";
    }
}
