using System.Runtime.CompilerServices;

namespace RadioTools.Cmdlets;

/// <summary>
/// The labels that came into a cmdlet, by device. A result finds its own here, also when it is written long after its
/// row went by.
/// </summary>
internal sealed class DeviceLabels(PortOpener opener)
{
    private const string AnyPort = "";

    // An error record is copied on its way down the pipeline, and its exception is not.
    private static readonly ConditionalWeakTable<Exception, DeviceLabel> OfErrors = new();

    private readonly Dictionary<(string Port, string Device), DeviceLabel> _labels = [];
    private readonly Dictionary<string, string> _portKeys = [];

    /// <summary>That of the object which is being processed.</summary>
    public DeviceLabel? Current { get; set; }

    /// <summary>That of the device which an error of this process is about.</summary>
    public static DeviceLabel? OnError(object record) =>
        Input.Base(record) is ErrorRecord live && OfErrors.TryGetValue(live.Exception, out var label) ? label : null;

    /// <param name="item">Anything that names a port and a device as a row does.</param>
    public void Add(object item, DeviceLabel label)
    {
        var device = PipedDevice.KeyOf(PipedDevice.Of(item));
        _labels[(PortOf(item), device)] = label;

        // The row may have no port, or -Port may overrule it.
        _labels[(AnyPort, device)] = label;
    }

    public void Add(ManifestRow row)
    {
        var place = new Hashtable
        {
            ["Port"] = row.Port.Name,
            ["Node"] = row.Task.Node,
            ["Address"] = row.Task.Addressee?.Address,
        };
        Add(place, DeviceLabel.Of(row));
    }

    public object? PutOn(object? result)
    {
        var plain = Input.Base(result);
        var isResult = plain is not null && FlatResults.IsOurs(plain.GetType());

        // A port or a simulator outlives the call, and is shared by all its devices.
        if (!isResult || plain is IDisposable)
        {
            return result;
        }

        var named = PipedDevice.Of(result!);
        var device = PipedDevice.KeyOf(named);
        var label = (named is null ? Current : null) ?? Find(PortOf(result!), device) ?? Find(AnyPort, device);
        return label?.PutOn(result!) ?? result;
    }

    public void PutOnError(ErrorRecord record)
    {
        if (Find(RadioTarget.Parse(record.CategoryInfo.TargetName ?? "")) is { } label)
        {
            _ = OfErrors.GetValue(record.Exception, _ => label);
        }
    }

    private DeviceLabel? Find(RadioTarget target)
    {
        var named = PipedDevice.Of(target);
        if (named is null && target.Port is null)
        {
            return null;
        }

        try
        {
            var device = PipedDevice.KeyOf(named);
            return Find(PortOf(target), device) ?? (named is null ? null : Find(AnyPort, device));
        }
        catch (RadioException)
        {
            // The error may be about this very port's name.
            return null;
        }
    }

    private DeviceLabel? Find(string port, string device) =>
        _labels.TryGetValue((port, device), out var label) ? label : null;

    private string PortOf(object item)
    {
        var name = Values.Format(Input.Base(Input.Property(item, "Port")));
        if (name.Length == 0)
        {
            return AnyPort;
        }

        return _portKeys.TryGetValue(name, out var key) ? key : _portKeys[name] = opener.TryParse(name)?.Key ?? name;
    }
}
