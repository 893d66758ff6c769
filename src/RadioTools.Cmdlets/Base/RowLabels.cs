namespace RadioTools.Cmdlets;

/// <summary>
/// The rows that a cmdlet has taken on. A result or an error gets its row's name and notes from here, also when it is
/// written long after the row went by.
/// </summary>
internal sealed class RowLabels
{
    private readonly Dictionary<(string? Port, string Place), DeviceRef> _rows = [];

    /// <summary>A note never hides a property of the result: Status then becomes StatusNote.</summary>
    public static PSObject Put(DeviceRef row, object result)
    {
        var output = PSObject.AsPSObject(result);
        if (output.Properties[ManifestColumns.DeviceName] is not null)
        {
            return output;
        }

        output.Properties.Add(new PSNoteProperty(ManifestColumns.DeviceName, row.Name));
        foreach (var (name, value) in row.Notes ?? [])
        {
            var free = name;
            while (output.Members[free] is not null)
            {
                free += "Note";
            }

            output.Properties.Add(new PSNoteProperty(free, value));
        }

        return output;
    }

    public void Add(DeviceRef row) => _rows[(row.Port, row.Place)] = row;

    /// <summary>The row in a device's place, or else the device as it is.</summary>
    public DeviceRef Find(DeviceRef device) =>
        device.Name is null && _rows.TryGetValue((device.Port, device.Place), out var row) ? row : device;

    /// <param name="current">The row that is being processed, if any.</param>
    public object? PutOn(object? result, DeviceRef? current)
    {
        var plain = Input.Base(result);
        if (plain is IDeviceResult { Device: { Notes: not null } own })
        {
            return Put(own, result!);
        }

        // A port or a simulator outlives the call, and is shared by all its devices.
        var hasRows = current is not null || _rows.Count > 0;
        if (!hasRows || plain is null or IDisposable || !FlatResults.IsOurs(plain.GetType()))
        {
            return result;
        }

        var device = PipedInput.Locate(result!);
        var isOfCurrent = device is { Node: null, Address: null } || device.Place == current?.Place;
        var row = (isOfCurrent ? current : null) ?? Find(device);
        return row.Notes is null ? result : Put(row, result!);
    }
}
