using System.Runtime.CompilerServices;

namespace RadioTools.Cmdlets;

/// <summary>
/// The one reader of the device that an object is about: a result, a row, an error, or a copy of any of them.
/// It refuses nothing, and no other code knows the properties that name a device.
/// </summary>
internal static class PipedInput
{
    public static readonly string[] RemotingProperties = ["PSComputerName", "RunspaceId", "PSShowComputerName"];

    private const int LongestNode = 4;

    private static readonly string[] PlaceProperties = ["Node", "Nadr", "Address", "Target"];

    /// <summary>Beside one of these, a Name is that of a setting or a message.</summary>
    private static readonly string[] NamedThings = ["Value", "Unit", "Hex"];

    /// <summary>The Address beside one of these is a host's.</summary>
    private static readonly string[] OfSockets = ["Handle", "RemotePort"];

    /// <summary>What was known of a live object's device when it was written, and its properties do not show.</summary>
    private static readonly ConditionalWeakTable<object, DeviceRef> Remembered = new();

    public static void Remember(object item, DeviceRef device) => Remembered.Add(Input.Base(item)!, device);

    public static DeviceRef Read(object item)
    {
        if (Input.Base(item) is IDeviceResult { Device: { Name: not null } kept })
        {
            return kept;
        }

        Remembered.TryGetValue(Input.Base(item)!, out var earlier);
        var device = Locate(item);
        var isResult = IsResult(item);
        var isOfRow = !isResult || Has(item, ManifestColumns.Row);
        var isPlaced = device is not { Port: null, Node: null, Address: null };
        var hasOwnName = !isResult && isPlaced && !NamedThings.Concat(OfSockets).Any(name => Has(item, name));
        return device with
        {
            // An imported row shows 0 where its cell was blank.
            Node = earlier is { Node: null } && device.Node == 0 ? null : device.Node,
            Via = [.. Values.ToWords(Cell(item, "Via") ?? Cell(item, "Route")).Select(Values.Format)],
            Name = Text(item, ManifestColumns.DeviceName) ?? (hasOwnName ? Text(item, "Name") : null),
            Notes = NotesOf(PSObject.AsPSObject(item)),
            Identity = isOfRow ? Text(item, "Identity") : earlier?.Identity,
            Hwpid = isOfRow ? ColumnText(item, nameof(DeviceRef.Hwpid)) : earlier?.Hwpid,
            HwpidVersion = isOfRow ? ColumnText(item, nameof(DeviceRef.HwpidVersion)) : earlier?.HwpidVersion,
            Network = isOfRow ? Text(item, ManifestColumns.Network) : earlier?.Network,
            SameDeviceAs = isOfRow ? Text(item, Manifest.SameDeviceAs) : earlier?.SameDeviceAs,
            Sleeps = isOfRow && SleepColumns.IsTrue(Column(item, SleepColumns.Sleeps)),
            Sensors = isOfRow ? Values.ToWords(Column(item, SleepColumns.Sensors)).ConvertAll(Values.Format) : [],
            AwaitsAddress = !isResult && device is { Node: null, Address: null } && Text(item, "Code") is not null,
        };
    }

    /// <summary>Only the port and the place, which is all that most results tell.</summary>
    public static DeviceRef Locate(object item)
    {
        // A node comes first, since a block of its memory has an address too.
        var device = Named(Text(item, "Node") ?? Text(item, "Nadr") ?? AddressOf(item));
        return device with { Port = PortOf(item) is { } port ? Values.Format(port).Trim() : null };
    }

    /// <summary>What is no node's number counts as an address, and never as the radio on the cable.</summary>
    public static DeviceRef Named(string? name) =>
        name?.Length <= LongestNode && Values.AsInteger(name) is { } node ? new((int)node) : new(Address: name);

    /// <returns>An open port or a name. Null where the object has neither.</returns>
    public static object? PortOf(object? item)
    {
        // A result that went through JSON may have its port as an object with a name.
        var port = Input.Base(Input.Property(item, "Port"));
        port = port is PSObject or IDictionary ? Input.Base(Input.Property(port, "Name")) ?? port : port;
        return port is string name && name.Trim().Length == 0 ? null : port;
    }

    /// <summary>The device of an error record. A copy from another process has only its port and place.</summary>
    public static DeviceRef OfError(object record)
    {
        if (Input.Base(record) is ErrorRecord { Exception: RadioException { Device: { } device } })
        {
            return device;
        }

        // A live record has its category as an object, and a serialized one as flat properties.
        var target = Input.Property(record, "ErrorCategory_TargetName")
            ?? Input.Property(Input.Property(record, "CategoryInfo"), "TargetName");
        return RadioTarget.Parse(Values.Format(target));
    }

    /// <summary>Select-Object has left a result none of the properties that could name a device.</summary>
    public static bool HasLostItsDevice(PSObject item) =>
        item.TypeNames[0].Contains("Selected.RadioTools.") && !PlaceProperties.Any(name => Has(item, name));

    private static bool IsResult(object item) => PSObject.AsPSObject(item).TypeNames.Any(IsOfResult);

    private static bool IsOfResult(string type) =>
        type.Contains($"{nameof(RadioTools)}.") && !type.EndsWith(ManifestReader.RowType, StringComparison.Ordinal);

    private static string? AddressOf(object item)
    {
        static bool IsNumeral(char letter) => Uri.IsHexDigit(letter) || letter is ' ' or '-' or 'x';

        var address = Text(item, "Address") ?? Text(item, "Target");
        if (address is null || address.All(IsNumeral))
        {
            return address;
        }

        // A row's damaged address still names a device. A host's name or an IP address names none.
        return IsResult(item) || OfSockets.Any(name => Has(item, name)) ? null : address;
    }

    /// <returns>Null for an object that did not come from a row.</returns>
    private static List<(string Name, object? Value)>? NotesOf(PSObject item)
    {
        if (item.Properties[ManifestColumns.DeviceName] is null)
        {
            return null;
        }

        // In a copy that is all note properties, ours can be told only in a row, where they come before its number.
        var isAllNotes = item.BaseObject is PSCustomObject && item.Properties["Port"] is null or PSNoteProperty;
        var notes = item
            .Properties.Where(_ => !isAllNotes || item.Properties[ManifestColumns.Row] is not null)
            .SkipWhile(property => property.Name != ManifestColumns.DeviceName)
            .Skip(1)
            .TakeWhile(property => property is PSNoteProperty && property.Name != ManifestColumns.Row)
            .Where(property => !RemotingProperties.Contains(property.Name));
        return [.. notes.Select(property => (property.Name, (object?)property.Value))];
    }

    private static bool Has(object item, string property) =>
        Input.Base(item) is IDictionary table
            ? table.Contains(property)
            : PSObject.AsPSObject(item).Properties[property] is not null;

    /// <summary>Import-Csv leaves the mark that keeps a cell as text.</summary>
    private static object? Cell(object item, string property)
    {
        var value = Input.Unwrap(Input.Property(item, property));
        value = value is string text ? CellText.Clean(text) : value;
        return Values.Format(value).Length > 0 ? value : null;
    }

    /// <summary>A cell whose name a note may have too, and a note must never act.</summary>
    private static object? Column(object item, string name) =>
        Cell(item, name) is { } cell && !IsNote(item, name) ? cell : null;

    private static bool IsNote(object item, string name) =>
        (NotesOf(PSObject.AsPSObject(item)) ?? []).Exists(note => Names.Same(note.Name, name));

    private static string? ColumnText(object item, string name) =>
        Column(item, name) is { } value ? Values.Format(value) : null;

    private static string? Text(object item, string property) =>
        Cell(item, property) is { } value ? Values.Format(value) : null;
}
