using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>Where an image goes in the external EEPROM, and whether each device has that place to spare.</summary>
internal sealed class FirmwarePlacement(FirmwareJob update)
{
    /// <summary>Autoexec and IO Setup lie below, and the vendor's tools keep clear of it too.</summary>
    private const int Lowest = 0x0300;

    /// <summary>DPA 2.x has its start-up scripts just below, and a coordinator its own data.</summary>
    private const int Usual = 0x0800;

    private const int OldScripts = 0x07A0;

    /// <summary>The coordinator's tables start here, and before DPA 4.31 a write can run on into them.</summary>
    private const int End = 0x4000;

    private const int SizeUnit = 256;
    private const byte Erased = 0xFF;

    /// <summary>After a broadcast that was cut off every node may differ, and reading all would take hours.</summary>
    private const int MostSamples = 3;

    /// <summary>Code never has so many erased bytes in a row, and one lost write leaves fewer.</summary>
    private const int Gap = 64;

    private int Length => update.Image.Bytes.Length;

    private string Range => $"0x{update.Address:X4} to 0x{update.Address + Length - 1:X4}";

    /// <returns>The image's address.</returns>
    public static int Place(DpaImage image, int? wanted)
    {
        var length = image.Bytes.Length;
        var address = wanted ?? (Usual + length <= End ? Usual : Lowest);
        if (address < Lowest || address >= End || address % FirmwarePieces.ChipPage != 0)
        {
            throw Values.Refuse(address, "StoreAt", $"a multiple of 64, from 0x{Lowest:X4} and below 0x{End:X4}");
        }

        var cause =
            $"The image has {length} bytes, and the external EEPROM has room for {End - address} from 0x{address:X4}.";
        var remedy = Lowest + length <= End ? "Give a lower -StoreAt." : "It takes a programmer.";
        return address + length <= End ? address : throw RadioException.Argument($"{cause} {remedy}");
    }

    /// <summary>
    /// Among many nodes, the nearest of each module type and version speaks for the others. One whose memory is
    /// switched off ignores a broadcast write, and is found by <see cref="CheckAssumed"/>.
    /// </summary>
    public void CheckSizeByKind(List<FirmwareDevice> devices)
    {
        var isByKind = update.HasFullChecks && update.Group.IsWorthPolling(devices);
        var nodes = devices.Where(device => isByKind && DpaAddress.IsNode(device.Node)).OrderBy(device => device.Hops);
        var others = devices.ToList();
        foreach (var kind in nodes.GroupBy(device => (device.Module, device.Version)))
        {
            var sample = kind.First();
            CheckSize([sample]);
            others.Remove(sample);
            foreach (var device in kind.Skip(1).Where(_ => sample.IsOpen))
            {
                (device.Page, device.IsMemoryAssumed) = (sample.Page, true);
            }
        }

        CheckSize(others.FindAll(device => !device.IsMemoryAssumed));
    }

    public void CheckAssumed(List<FirmwareDevice> devices) =>
        CheckSize(devices.FindAll(device => device.IsMemoryAssumed));

    /// <summary>Skips devices with no such memory, too little of it, or their start-up scripts in the way.</summary>
    public void CheckSize(List<FirmwareDevice> devices)
    {
        const int typeAt = 1;
        const int sizeAt = 2;
        const int pageAt = 3;
        foreach (var (device, bytes) in update.Group.Read(devices, MemoryInformation, [typeAt, sizeAt, pageAt]).Pairs())
        {
            // In 2.x the two parameters describe the older access by blocks.
            var isOld = device.Has(DpaFeature.BlockEeeprom);
            var size = isOld || bytes[1] == 0 ? End : bytes[1] * SizeUnit;
            device.Page = device.Has(DpaFeature.WritesAcrossPages) ? bytes[2] : FirmwarePieces.ChipPage;
            if (bytes[0] == 0)
            {
                device.Skip("Its EEEPROM peripheral is off, so it cannot store an image. Turn EnableEEEPROM on.");
            }
            else if (update.Address + Length > size)
            {
                device.Skip($"Its external EEPROM has {size} bytes, which leaves no room for the image at {Range}.");
            }
            else if (isOld && ReachesOldSystemData(device))
            {
                device.Skip($"DPA 2.x keeps its own data within {Range}. Give a -StoreAt from 0x{Usual:X4}.");
            }
        }
    }

    /// <summary>Skips devices that hold something other than code in the image's place.</summary>
    public void CheckContent(List<FirmwareDevice> devices)
    {
        Holding([.. Enumerable.Repeat(Erased, Length)], devices).ForEach(device => device.WasBlank = true);
        if (update.Options.Force)
        {
            return;
        }

        var used = devices.FindAll(device => !device.WasBlank);
        var starts = update.Group.Read(used, Memory(update.Address, 2), [0, 1], Unreadable);
        var unmarked = starts.Pairs().Where(start => !start.Bytes.SameAs(DpaHandlerFile.Mark));
        update.Group.Each(unmarked.Select(start => start.Device), Inspect, Unreadable);
        LookBehindEarlierImages([.. used.Where(device => device.IsOpen).OrderBy(device => device.Hops)]);
    }

    /// <summary>Memory may come erased or zeroed.</summary>
    private static bool IsBlank(byte value) => value is 0 or Erased;

    /// <returns>Where the first gap starts, or the length when there is none.</returns>
    private static int EndOfCode(byte[] content)
    {
        var erased = 0;
        for (var at = 0; at < content.Length; at++)
        {
            erased = content[at] == Erased ? erased + 1 : 0;
            if (erased == Gap)
            {
                return at + 1 - Gap;
            }
        }

        return content.Length;
    }

    private static void Unreadable(FirmwareDevice device, RadioException error)
    {
        if (error.ErrorId == RadioErrorId.DeviceRejected)
        {
            device.Skip($"Its external EEPROM cannot be read. {error.Message}");
        }
        else
        {
            device.Fail(error);
        }
    }

    private bool ReachesOldSystemData(FirmwareDevice device) =>
        update.Address < Usual && (DpaAddress.IsLocal(device.Node) || update.Address + Length > OldScripts);

    /// <summary>The devices that hold this content, by their own checksum. It cannot tell 0x00 from 0xFF.</summary>
    private List<FirmwareDevice> Holding(byte[] content, List<FirmwareDevice> devices)
    {
        var image = update.Image with { Bytes = content };
        var holding = new List<FirmwareDevice>();
        var open = devices.Where(device => device.IsOpen);
        foreach (var alike in open.GroupBy(device => DpaLoadCode.Of(image, update.Address, device.Version!.Value)))
        {
            var results = update.Group.Read(alike, Check(alike.Key), [0], Unreadable).Pairs();
            holding.AddRange(results.Where(one => one.Bytes[0] == DpaLoadCode.Good).Select(one => one.Device));
        }

        return holding;
    }

    /// <summary>Skips a device unless its first used bytes are an earlier plug-in, or a part of this image.</summary>
    private void Inspect(FirmwareDevice device)
    {
        var (piece, bytes) = FirmwarePieces.ReadBack(update, device).FirstOrDefault(read => !read.Bytes.All(IsBlank));
        if (bytes is not null && !(piece.Offset == 0 && DpaPluginFile.IsStart(bytes)))
        {
            SkipForOtherData(device, piece.Offset, bytes);
        }
    }

    /// <summary>Reads one device in place of all with its checksum. Once other data turns up, all are read.</summary>
    private void LookBehindEarlierImages(List<FirmwareDevice> nearestFirst)
    {
        var unknown = nearestFirst.ToList();
        bool HasFoundData() => nearestFirst.Exists(device => device.Status == DpaFirmwareStatus.Skipped);
        for (var samples = 0; unknown.Count > 0 && (samples < MostSamples || HasFoundData()); samples++)
        {
            var sample = unknown[0];
            unknown.RemoveAt(0);
            update.Job.Report($"Reading what the image would overwrite in {sample.Name}");
            update.Group.Each([sample], ReadOldContent, Unreadable);
            if (sample.OldContent is not { } content)
            {
                continue;
            }

            var alike = samples < MostSamples ? Holding(content, unknown) : [];
            unknown.RemoveAll(device => !device.IsOpen || alike.Contains(device));
            var end = EndOfCode(content);
            foreach (var device in alike.Append(sample))
            {
                SkipForOtherData(device, end, content.Slice(end));
            }
        }
    }

    private void ReadOldContent(FirmwareDevice device) =>
        device.OldContent = [.. FirmwarePieces.ReadBack(update, device).SelectMany(read => read.Bytes)];

    /// <param name="bytes">What the device holds from that offset of the image's place.</param>
    private void SkipForOtherData(FirmwareDevice device, int offset, byte[] bytes)
    {
        var used = Enumerable.Range(0, bytes.Length).Where(at => !IsBlank(bytes[at])).ToList();
        var ours = used.Count(at => bytes[at] == update.Image.Bytes[offset + at]);
        if (used.Count > 0 && 2 * ours <= used.Count)
        {
            var first = update.Address + offset + used[0];
            var cause = $"The image would overwrite other data, at 0x{first:X4} of its external EEPROM.";
            device.Skip($"{cause} Choose another place than {Range} with -StoreAt, or use -Force.");
        }
    }
}
