using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>
/// Tells whether a node loaded the image. It acknowledges a broadcast before it checks the image, so only a change of
/// its version shows that. Every other node needs a unicast, whose answer follows the check.
/// </summary>
internal sealed class FirmwareProof(FirmwareJob update)
{
    private readonly Dictionary<FirmwareDevice, int?> _oldMarks = [];
    private readonly Dictionary<FirmwareDevice, int?> _oldVersions = update.Open.ToDictionary(
        device => device,
        device => device.Version
    );

    private FirmwareDevice? _pilot;
    private int? _pilotsOldBuild;

    /// <summary>Which byte of the HWPID version is compared. One is enough, and takes half the rounds.</summary>
    private int _byte;

    public void BeforePilot(FirmwareDevice pilot)
    {
        if (_pilot is null && update.IsHandler && update.HasFullChecks)
        {
            new FirmwareProducts(update).ReadVersions([pilot]);
            _pilotsOldBuild = pilot.HwpidVersion;
        }

        _pilot ??= pilot;
    }

    /// <summary>Notes what the nodes run, and gives those whose version a load is likely to change.</summary>
    public List<FirmwareDevice> FitForBroadcast(List<FirmwareDevice> nodes)
    {
        if (!update.HasFullChecks)
        {
            return nodes;
        }

        if (update.IsHandler)
        {
            _byte = _pilot is not null && (_pilotsOldBuild & 0xFF) == (_pilot.HwpidVersion & 0xFF) ? 1 : 0;
            var answers = update.Group.Read(nodes, Enumeration, [HwpidVersionAt + _byte]);
            answers.Pairs().ToList().ForEach(answer => _oldMarks[answer.Device] = answer.Bytes[0]);
        }
        else
        {
            nodes.ForEach(device => _oldMarks[device] = device.Version);
        }

        return nodes.FindAll(device => device.IsOpen && (_pilot is null || _oldMarks[device] != MarkOf(_pilot)));
    }

    /// <summary>For a node that was told by broadcast, and has said what it now runs.</summary>
    public bool HasLoaded(FirmwareDevice device)
    {
        var hasChanged = !update.HasFullChecks || _oldMarks[device] != MarkOf(device);
        return hasChanged && (_pilot is null || BuildOf(device) == BuildOf(_pilot));
    }

    /// <summary>Holds a device's DPA version against the one that its plug-in's name gives.</summary>
    public void CheckVersion(FirmwareDevice device)
    {
        if (update.IsHandler || update.Image.Name.DpaVersion is not { } named || named == device.Version)
        {
            return;
        }

        var (expected, found) = (DpaVersions.Format(named), DpaVersions.Format(device.Version!.Value));
        var cause = $"The plug-in's name says DPA {expected}, and {device.Name} reports {found}.";
        if (update.HasFullChecks && device.Version == _oldVersions[device])
        {
            const string remedy = "That is its old version, so nothing shows that it loaded the file. Check the file.";
            update.Fail(device, RadioErrorId.VerifyFailed, $"{cause} {remedy}");
            return;
        }

        device.Reason = cause;
        update.Warn(cause);
    }

    private int? BuildOf(FirmwareDevice device) => update.IsHandler ? device.HwpidVersion : device.Version;

    private int? MarkOf(FirmwareDevice device) =>
        update.IsHandler ? (device.HwpidVersion >> (8 * _byte)) & 0xFF : device.Version;
}
