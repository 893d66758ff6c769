namespace RadioTools;

// The product and the build that a row names.
internal sealed partial class DeviceGate
{
    private readonly ProductReader? _products = port.Client.NewProductReader();

    /// <summary>Throws unless the device is seen to be its row's product and build, where that gives any.</summary>
    public void CheckProduct(Job job, DeviceRef device, IdentityProof proof)
    {
        if (ProductObjection(job, device, proof) is { } objection)
        {
            throw Refuse(device, objection);
        }
    }

    /// <summary>The same for what the device has just said.</summary>
    public void CompareProduct(DeviceRef device, DeviceProduct found)
    {
        if (Difference(device, found) is { } objection)
        {
            throw Refuse(device, objection);
        }
    }

    /// <returns>Null where <see cref="CheckProduct"/> has no objection.</returns>
    public string? ProductObjection(Job job, DeviceRef device, IdentityProof proof)
    {
        if (proof == IdentityProof.None || device is { Hwpid: null, HwpidVersion: null } or { AwaitsAddress: true })
        {
            return null;
        }

        if (_products is null)
        {
            throw RadioException.Argument($"{port.Protocol} radios report no HWPID. Leave it blank.").About(device);
        }

        // The module has just been found to be the row's own, so a reading spends no air time unless there is doubt.
        // A node that sleeps would not answer.
        var isVouchedFor =
            proof == IdentityProof.Listed && device.IsNode && (device.Identity is not null || device.Sleeps);
        if (isVouchedFor && Difference(device, _products.Known(device.Node!.Value)) is null)
        {
            return null;
        }

        try
        {
            return Difference(device, ReadProduct(job, device, needsVersion: device.HwpidVersion is not null));
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            // A silent node may be bonded, removed, or read through a repeater.
            return proof != IdentityProof.Answered && device.IsNode ? null : throw Unread(error, device, "its product");
        }
    }

    /// <returns>Null where the family has no products, or a trace lacks the answer.</returns>
    public DeviceProduct? ReadProduct(Job job, DeviceRef device, bool needsVersion)
    {
        if (Ahead(device)?.Product is { } shown && (!needsVersion || shown.Version is not null))
        {
            return shown;
        }

        DeviceProduct? found = null;
        port.Link.TryPrecaution(() => found = _products?.Read(job, device.Node ?? 0, needsVersion));
        return found;
    }

    private static string? Difference(DeviceRef device, DeviceProduct? found)
    {
        string? Compare(string column, string? given, int? actual)
        {
            if (given is null || actual is null || DeviceProduct.Parse(given, column) == actual)
            {
                return null;
            }

            var radio = device.IsNode ? $"Node {device.Node}" : "The radio on the cable";
            var name = device.Name is null ? "" : $" ('{device.Name}')";
            var expected = DeviceProduct.Spell(DeviceProduct.Parse(given, column));
            var remedy = found is { Hwpid: 0 } ? "Check that its handler is on" : "Check the device";
            return $"{radio}{name} has {column} {DeviceProduct.Spell(actual)}, and {expected} was expected. "
                + $"{remedy}, or correct the row.";
        }

        return Compare(nameof(device.Hwpid), device.Hwpid, found?.Hwpid)
            ?? Compare(nameof(device.HwpidVersion), device.HwpidVersion, found?.Version);
    }
}
