using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>
/// Has devices check the stored image. Their checksum cannot tell 0x00 from 0xFF, so wherever nothing else tells the
/// new bytes from the old, one of those bytes is read as well.
/// </summary>
internal sealed class FirmwareVerifier(FirmwareJob update)
{
    private readonly byte[] _image = update.Image.Bytes;
    private readonly SortedSet<int> _probes = [];

    /// <summary>Finds the devices that hold the image from an earlier run, which may have been a broadcast.</summary>
    public void FindStored(List<FirmwareDevice> devices, List<FirmwarePiece> broadcast)
    {
        update.Job.Report("Looking for a stored copy of the image");
        AddProbes(broadcast, Erased());
        Verify(devices);
        if (update.HasFullChecks)
        {
            FindRefusals(devices);
        }

        // An earlier image with the same checksum would be on all of them, so the nearest one is read in full.
        while (Nearest(devices.Where(device => device.IsStored)) is { } sample)
        {
            var stored = ReadAll(sample) ?? [];
            var wrong = Enumerable.Range(0, stored.Length).Where(at => stored[at] != _image[at]).Take(1).ToList();
            if (sample.IsOpen && wrong.Count == 0)
            {
                return;
            }

            sample.IsStored = false;
            _probes.UnionWith(wrong);
            Probe(devices, wrong);
        }
    }

    /// <summary>Learns which pieces a device could miss with no change to its checksum.</summary>
    public void BeforeBroadcast(List<FirmwareDevice> devices, List<FirmwarePiece> pieces)
    {
        AddProbes(pieces, Erased());
        var sample = Nearest(devices.Where(device => !device.WasBlank));
        if (sample is not null && (sample.OldContent ?? ReadAll(sample)) is { } old)
        {
            AddProbes(pieces, old);
        }
    }

    public void Verify(List<FirmwareDevice> devices)
    {
        VerifyChecksum(devices);
        Probe(devices, _probes);
    }

    /// <summary>The checksum alone, which is enough where every write was answered.</summary>
    public void VerifyChecksum(List<FirmwareDevice> devices)
    {
        foreach (var alike in devices.GroupBy(update.CheckOf))
        {
            foreach (var (device, result) in update.Group.Read(alike, Check(alike.Key), [0]).Pairs())
            {
                device.IsStored = result[0] == DpaLoadCode.Good;
            }
        }
    }

    /// <summary>
    /// To an FRC, a refusal with code 1 reads like "good". A device that calls a wrong checksum good too is asked
    /// alone.
    /// </summary>
    private void FindRefusals(List<FirmwareDevice> devices)
    {
        foreach (var alike in devices.Where(device => device.IsStored).GroupBy(update.CheckOf))
        {
            var wrong = alike.Key with { Checksum = alike.Key.Checksum ^ 1 };
            var answers = update.Group.Read(alike, Check(wrong), [0]).Pairs();
            foreach (var (device, _) in answers.Where(answer => answer.Bytes[0] == DpaLoadCode.Good))
            {
                device.IsStored = false;
                VerifyChecksum([device]);
            }
        }
    }

    private static FirmwareDevice? Nearest(IEnumerable<FirmwareDevice> devices) =>
        devices.Where(device => device.IsOpen).OrderBy(device => device.Hops).FirstOrDefault();

    private byte[] Erased() => [.. Enumerable.Repeat((byte)0xFF, _image.Length)];

    private void AddProbes(List<FirmwarePiece> pieces, byte[] old)
    {
        foreach (var piece in pieces)
        {
            var changed = Enumerable.Range(piece.Offset, piece.Length).Where(at => old[at] != _image[at]).ToList();
            if (changed.Count > 0 && changed.TrueForAll(at => old[at] % 0xFF == _image[at] % 0xFF))
            {
                _probes.Add(changed[0]);
            }
        }
    }

    private void Probe(List<FirmwareDevice> devices, IEnumerable<int> offsets)
    {
        foreach (var offset in offsets)
        {
            var stored = devices.Where(device => device.IsStored);
            foreach (var (device, bytes) in update.Group.Read(stored, Memory(update.Address + offset, 1), [0]).Pairs())
            {
                device.IsStored = bytes[0] == _image[offset];
            }
        }
    }

    /// <returns>Null when the device failed.</returns>
    private byte[]? ReadAll(FirmwareDevice sample)
    {
        byte[]? bytes = null;
        update.Group.Each([sample], device =>
            bytes = [.. FirmwarePieces.ReadBack(update, device).SelectMany(read => read.Bytes)]
        );
        return bytes;
    }
}
