using System.Text.RegularExpressions;

namespace RadioTools.Cmdlets;

/// <summary>The device that an error is about. It pipes into a cmdlet as a result would, to try again.</summary>
public sealed class RadioTarget : IDeviceResult
{
    private const string Written = @"^(?:node (?<node>[0-9]{1,3})|(?<address>[0-9A-F]{12}))(?: of (?<port>.+))?$";

    private readonly DeviceRef _device;

    internal RadioTarget(DeviceRef device) => _device = device;

    public string? Port => _device.Port;

    public int? Node => _device.IsNode ? _device.Node : null;

    public string? Address => _device.Address;

    DeviceRef IDeviceResult.Device => _device with { Node = Node };

    /// <summary>Such as "node 7 of COM3", or the port alone for its own radio.</summary>
    public override string ToString()
    {
        var device = Node is null ? Address : $"node {Node}";
        return device is null || Port is null ? device ?? Port ?? "" : $"{device} of {Port}";
    }

    /// <summary>Reads what <see cref="ToString"/> wrote, which is all that a copy of an error keeps.</summary>
    internal static DeviceRef Parse(string text)
    {
        var match = Regex.Match(text, Written);
        string? Part(string name) => match.Groups[name].Success ? match.Groups[name].Value : null;

        var port = match.Success || text.Length == 0 ? Part("port") : text;
        return new((int?)Values.AsInteger(Part("node")), Part("address")) { Port = port };
    }
}
