namespace RadioTools.Dpa;

/// <summary>Gets the image into each device's external EEPROM. The code that runs is not touched.</summary>
internal sealed class FirmwareStore(FirmwareJob update, FirmwareVerifier verifier)
{
    private const int MostBroadcasts = 4;
    private const int MostUnicasts = 2;

    /// <summary>A further broadcast may miss the same nodes again, so it has to win clearly.</summary>
    private const double GainOfRepeat = 3;

    private List<FirmwareDevice> WithoutImage => update.Open.FindAll(device => !device.IsStored);

    public void Run()
    {
        Broadcast();
        new FirmwarePlacement(update).CheckAssumed(WithoutImage);
        for (var attempt = 0; attempt < MostUnicasts; attempt++)
        {
            var withoutImage = WithoutImage;
            update.Group.Each(withoutImage, Write);
            verifier.VerifyChecksum(withoutImage);
        }

        foreach (var device in WithoutImage)
        {
            var cause =
                $"The image in {device.Name} has a wrong checksum after {MostUnicasts} tries, and was not loaded.";
            const string remedy = "Its handler may use that memory, or the memory is worn; try another -StoreAt.";
            update.Fail(device, RadioErrorId.VerifyFailed, $"{cause} {remedy}");
        }
    }

    /// <summary>A piece that a node has stays, so each further broadcast only has to fill its gaps.</summary>
    private void Broadcast()
    {
        for (var pass = 0; pass < MostBroadcasts; pass++)
        {
            var broadcast = new FirmwareBroadcast(update, WithoutImage);
            if (broadcast.Gain <= (pass == 0 ? 1 : GainOfRepeat))
            {
                return;
            }

            verifier.BeforeBroadcast(pass == 0 ? broadcast.Receivers : [], broadcast.Pieces);
            if (!Job.Succeeds(broadcast.Send))
            {
                return;
            }

            update.Job.Report("Verifying the image");
            verifier.Verify(broadcast.Receivers);

            // A first broadcast may complete the image nowhere by chance. After a second, use unicasts.
            if (pass > 0 && !broadcast.Receivers.Exists(device => device.IsStored))
            {
                return;
            }
        }
    }

    private void Write(FirmwareDevice device)
    {
        var length = update.Image.Bytes.Length;
        var longest = FirmwarePieces.LongestOn(update.Client.Link);
        foreach (var piece in FirmwarePieces.Cut(update.Address, length, longest, device.Page))
        {
            update.Job.Report($"Storing the image in {device.Name}", piece.Offset, length);
            var data = FirmwarePieces.WriteData(update, piece);
            update.Group.Ask(device, DpaPeripheral.EEEPROM, FirmwareRequests.XWrite, data);
        }
    }
}
