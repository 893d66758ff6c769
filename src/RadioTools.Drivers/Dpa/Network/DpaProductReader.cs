namespace RadioTools.Dpa;

/// <summary>
/// Takes a device's product from the answer that gave its identity, or else from an FRC, or else asks it.
/// </summary>
internal sealed class DpaProductReader(DpaClient client) : ProductReader
{
    private static readonly DpaWork HwpidWork = new DpaWork(DpaTrip.Short).Plus(3, bits: 2);
    private static readonly DpaWork VersionWork = new DpaWork(DpaTrip.Enumeration).Plus(3, bits: 2).Plus(3);

    private readonly long _sentAtStart = client.Link.Statistics.FramesSent;
    private readonly DpaLookAhead<DeviceProduct> _hwpids = new(client, HwpidWork, SweepHwpids);
    private readonly DpaLookAhead<DeviceProduct> _withVersions = new(client, VersionWork, SweepWithVersions);

    public override DeviceProduct? Known(int node) => JustIdentified(node) ?? ProductOf(client.Codec.Device(node));

    public override DeviceProduct Read(Job job, int node, bool needsVersion)
    {
        if (JustIdentified(node) is { } product && (!needsVersion || product.Version is not null))
        {
            return product;
        }

        try
        {
            DeviceProduct Alone() => AskAlone(job, node, needsVersion);
            return LooksAhead ? (needsVersion ? _withVersions : _hwpids).Read(job, node, Alone) : Alone();
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout && node == DpaAddress.Coordinator)
        {
            // The radio on the cable may be a node, which does not answer to a coordinator's address.
            return AskAlone(job with { RetryCount = 0 }, DpaAddress.Local, needsVersion);
        }
    }

    private static DeviceProduct? ProductOf(DpaEnumerationResponse? device) =>
        device is null ? null : new(device.DeviceHwpid, device.HwpidVersion);

    private static Dictionary<int, DeviceProduct> SweepHwpids(DpaPoll poll, List<int> nodes) =>
        new DpaProductScan(poll).Hwpids(nodes).ToDictionary(pair => pair.Key, pair => new DeviceProduct(pair.Value));

    private static Dictionary<int, DeviceProduct> SweepWithVersions(DpaPoll poll, List<int> nodes)
    {
        var scan = new DpaProductScan(poll);
        var hwpids = scan.Hwpids(nodes);
        return scan.Versions(hwpids.Keys)
            .ToDictionary(pair => pair.Key, pair => new DeviceProduct(hwpids[pair.Key], pair.Value));
    }

    private DeviceProduct AskAlone(Job job, int node, bool needsVersion) =>
        needsVersion
            ? ProductOf(DpaEnumeration.Read(client, job, node))!
            : new(DpaProductScan.AskAlone(client, job, node));

    /// <summary>The answer counts only if this run got it, and nothing has been sent since.</summary>
    private DeviceProduct? JustIdentified(int node)
    {
        var sent = client.Link.Statistics.FramesSent;
        return client.LastIdentified is var (os, sentThen) && os.Node == node && sentThen == sent && sent > _sentAtStart
            ? os.Product
            : null;
    }
}
