namespace RadioTools.Dpa;

/// <summary>One device that was backed up or restored.</summary>
public sealed class DpaBackupEntry : RadioResult
{
    internal DpaBackupEntry(DpaDeviceBackup device, string path, IRadioPort port)
    {
        Node = device.Node;
        ModuleId = device.ModuleId;
        DpaVersion = DpaVersions.Format(device.Version);
        Blocks = device.Blocks.Count;
        Path = path;
        Port = port;
    }

    public int Node { get; }

    /// <summary>The device that the data was read from.</summary>
    public string ModuleId { get; }

    public string DpaVersion { get; }

    public int Blocks { get; }

    public string Path { get; }
}

/// <summary>Saves the network data of coordinator and nodes.</summary>
internal sealed class DpaBackup(DpaClient client)
{
    private const int LargestFile = 16 * 1024 * 1024;

    public static List<DpaDeviceBackup> ReadFile(string path) =>
        DpaBackupFormat.Read(UserFiles.Decode(UserFiles.ReadBytes(path, LargestFile)));

    public static DpaPeripheral PeripheralOf(int node) =>
        node == DpaAddress.Coordinator ? DpaPeripheral.Coordinator : DpaPeripheral.Node;

    /// <summary>A node that fails is reported and left out.</summary>
    /// <param name="chosen">Null takes the coordinator and every bonded node.</param>
    public List<DpaBackupEntry> Save(Job job, string path, IReadOnlyList<int>? chosen)
    {
        var nodes = chosen
            ?.Select(node => Values.ToInteger(node, "Node", 0, DpaAddress.LastNode))
            .Distinct()
            .OrderBy(node => node)
            .ToList();
        UserFiles.CheckWritable(path);
        nodes ??= [DpaAddress.Coordinator, .. client.Bonded(job)];
        var devices = new List<DpaDeviceBackup>();
        if (nodes.Remove(DpaAddress.Coordinator))
        {
            devices.Add(ReadDevice(job, DpaAddress.Coordinator));
        }

        var quiet = job with { Progress = null };
        devices.AddRange(
            job.Sweep(nodes, node => $"Backing up node {node}", node => new[] { ReadDevice(quiet, node) })
        );
        if (devices.Count > 0)
        {
            KeepWhatWouldBeLost(job, path, devices);
            UserFiles.WriteAtomically(path, DpaBackupFormat.Write(devices, DateTime.Now), isSecret: true);
        }

        return devices.ConvertAll(device => new DpaBackupEntry(device, path, client.Link.Port));
    }

    /// <summary>The old file may be the only backup of a node that has just failed.</summary>
    private static void KeepWhatWouldBeLost(Job job, string path, List<DpaDeviceBackup> devices)
    {
        List<DpaDeviceBackup> old;
        try
        {
            old = File.Exists(path) ? ReadFile(path) : [];
        }
        catch (RadioException)
        {
            // What is not a backup is replaced like any other file.
            return;
        }

        var lost = old.FindAll(device => !devices.Exists(saved => saved.ModuleId == device.ModuleId));
        if (lost.Count == 0)
        {
            return;
        }

        var copy = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => Path.ChangeExtension(path, $"old{number}{Path.GetExtension(path)}"))
            .First(name => !File.Exists(name));
        UserFiles.WriteAtomically(copy, UserFiles.Decode(UserFiles.ReadBytes(path, LargestFile)), isSecret: true);
        var addresses = Values.Shorten(Values.Format(lost.Select(device => device.Node)));
        job.Warn(
            $"The new backup lacks what the old one held of address {addresses}, "
                + $"so the old one is kept as {copy}."
        );
    }

    private DpaDeviceBackup ReadDevice(Job job, int node)
    {
        var moduleId = client.ReadOs(job, node).ModuleId;
        var version = client.Version(job, node);
        var blocks = new List<byte[]>();
        for (var left = -1; left != 0; )
        {
            var index = new Arguments { ["Index"] = blocks.Count };
            var block = client.Ask<DpaBackupResponse>(job, node, PeripheralOf(node), "Backup", index);
            if (left > 0 && block.BlocksLeft != left - 1)
            {
                var message = $"The backup blocks of {DpaAddress.Describe(node)} came out of order. Back it up again.";
                throw client.Link.Error(RadioErrorId.InvalidReply, message).About(new(node));
            }

            left = block.BlocksLeft;
            blocks.Add(block.Data);
            job.Report($"Backing up {DpaAddress.Describe(node)}", blocks.Count, blocks.Count + left);
        }

        return new(moduleId, node, version, blocks);
    }
}
