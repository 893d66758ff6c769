using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>
/// One sending of the image to many nodes. A broadcast write lands in every node that hears it, so it is used only
/// where each of those has passed the checks. Otherwise each piece goes in a selective batch, which names its nodes.
/// </summary>
internal sealed class FirmwareBroadcast
{
    /// <summary>Lets the last node finish its write. The vendor's gateway leaves the same.</summary>
    private const int WriteMs = 20;

    private readonly FirmwareJob _update;
    private readonly bool _isSelective;

    /// <param name="withoutImage">The devices that lack the image.</param>
    public FirmwareBroadcast(FirmwareJob update, IEnumerable<FirmwareDevice> withoutImage)
    {
        _update = update;
        var passed = update.Open.FindAll(device => DpaAddress.IsNode(device.Node));
        bool IsSafe(DpaNode bonded) =>
            update.OtherProducts.Contains(bonded.Node) || passed.Exists(device => device.Node == bonded.Node);

        _isSelective = !update.Network.TrueForAll(IsSafe);
        bool CanTakeIt(FirmwareDevice device) => !_isSelective || device.Has(DpaFeature.SelectiveBatch);
        Receivers = [.. withoutImage.Intersect(passed).Where(CanTakeIt)];

        // A node that has the image already hears it again, and must not wrap a write.
        var pages = (_isSelective ? Receivers : passed).Select(device => device.Page).Where(page => page > 0);
        var longest = _isSelective ? FirmwarePieces.InSelectiveBatch : FirmwarePieces.LongestOn(update.Client.Link);
        Pieces = FirmwarePieces.Cut(update.Address, update.Image.Bytes.Length, longest, pages.DefaultIfEmpty().Min());
    }

    public List<FirmwareDevice> Receivers { get; }

    public List<FirmwarePiece> Pieces { get; }

    /// <summary>How many times longer it would take to write to each receiver by itself.</summary>
    public double Gain
    {
        get
        {
            if (Receivers.Count < 2)
            {
                return 0;
            }

            // A unicast takes a slot at each hop there and a shorter one back. A broadcast passes every router.
            const double slotsThereAndBack = 1.7;
            var longest = FirmwarePieces.LongestOn(_update.Client.Link);
            int Writes(FirmwareDevice device) =>
                FirmwarePieces.Cut(_update.Address, _update.Image.Bytes.Length, longest, device.Page).Count;

            var unicastSlots = Receivers.Sum(device => Writes(device) * (device.Hops + 1) * slotsThereAndBack);
            return unicastSlots / (Pieces.Count * (_update.Network.Count(node => node.IsDiscovered) + 1));
        }
    }

    public void Send()
    {
        var client = _update.Client;
        var status = $"Sending the image to {Receivers.Count} nodes";
        foreach (var piece in Pieces)
        {
            _update.Job.Report(status, piece.Offset, _update.Image.Bytes.Length);
            var draft = DraftOf(piece);
            Retry.OnTimeout(() => client.Send(_update.Job, draft));
            client.Mesh.KeepBusyUntil(client.Mesh.FreeAt + WriteMs);
        }
    }

    private DpaDraft DraftOf(FirmwarePiece piece)
    {
        const int bitmapSize = 30;
        var data = FirmwarePieces.WriteData(_update, piece);
        var hwpid = _update.Options.Hwpid;
        var write = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.EEEPROM, XWrite, data, hwpid: hwpid);
        if (!_isSelective)
        {
            return write;
        }

        var bitmap = Receivers.Select(device => device.Node).ToBitmap(bitmapSize);
        byte[] batch = [.. bitmap, .. DpaBatch.Pack([write.Resolve(null)])];
        return DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.OS, SelectiveBatch, batch);
    }
}
