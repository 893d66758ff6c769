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

    private static readonly FileKind Kind = new("backup", path => ItemsOf(ReadFile(path)));

    public static List<DpaDeviceBackup> ReadFile(string path) =>
        DpaBackupFormat.Read(UserFiles.Decode(UserFiles.ReadBytes(path, LargestFile)));

    public static DpaPeripheral PeripheralOf(int node) =>
        node == DpaAddress.Coordinator ? DpaPeripheral.Coordinator : DpaPeripheral.Node;

    /// <summary>A node that fails is reported and left out.</summary>
    /// <param name="chosen">Null takes the coordinator and every bonded node.</param>
    public List<DpaBackupEntry> Save(Job job, string path, IReadOnlyList<int>? chosen)
    {
        var nodes = Checked(chosen);
        UserFiles.CheckWritable(path);
        nodes ??= [DpaAddress.Coordinator, .. client.Bonded(job)];
        var devices = new List<DpaDeviceBackup>();
        if (nodes.Remove(DpaAddress.Coordinator))
        {
            devices.Add(ReadDevice(job, DpaAddress.Coordinator) with { Bonds = ReadBonds(job) });
        }

        var quiet = job with { Progress = null };
        devices.AddRange(
            job.Sweep(nodes, node => $"Backing up node {node}", node => new[] { ReadDevice(quiet, node) })
        );
        if (devices.Count > 0)
        {
            var text = DpaBackupFormat.Write(devices, DateTime.Now);
            new OldFile(path, Kind).Replace(job, text, ItemsOf(devices), isSecret: true);
        }

        return devices.ConvertAll(device => new DpaBackupEntry(device, path, client.Link.Port));
    }

    /// <summary>For a dry run. It asks who is there, and reads no blocks.</summary>
    public void WarnOfLoss(Job job, string path, IReadOnlyList<int>? chosen)
    {
        var old = new OldFile(path, Kind);
        if (!old.HoldsAnything)
        {
            return;
        }

        DpaDeviceBackup Ask(int node) =>
            new(client.ReadOs(job, node).ModuleId, node, 0, [])
            {
                Bonds = node == DpaAddress.Coordinator ? ReadBonds(job) : null,
            };

        client.Link.TryPrecaution(() =>
        {
            var nodes = Checked(chosen) ?? [DpaAddress.Coordinator, .. client.Bonded(job)];
            var devices = nodes.Select(node => Job.OrDefault(() => Ask(node))).OfType<DpaDeviceBackup>();
            old.WarnOfLoss(job, ItemsOf([.. devices]));
        });
    }

    /// <summary>From the coordinator's own tables. Null where they cannot be read.</summary>
    public List<DpaBond>? ReadBonds(Job job)
    {
        List<DpaBond>? bonds = null;
        void Read()
        {
            bonds = client.Bonded(job).ConvertAll(node => new DpaBond(node, null));
            var tables = new DpaNodeTables(client, job);
            bonds = bonds.ConvertAll(bond => bond with { ModuleId = tables.ModuleIdOf(bond.Node) });
        }

        client.Link.TryPrecaution(() => Job.Succeeds(Read));
        return bonds;
    }

    private static List<int>? Checked(IReadOnlyList<int>? chosen) =>
        chosen
            ?.Select(node => Values.ToInteger(node, "Node", 0, DpaAddress.LastNode))
            .Distinct()
            .OrderBy(node => node)
            .ToList();

    /// <summary>The old file may be the only backup of a node that has just failed, or of bonds that were lost.</summary>
    private static List<FileItem> ItemsOf(List<DpaDeviceBackup> devices)
    {
        var items = devices.ConvertAll(device => new FileItem(
            device.ModuleId,
            "",
            "the data of address",
            Values.Format(device.Node)
        ));
        foreach (var coordinator in devices.Where(device => device.IsCoordinator))
        {
            var key = $"{coordinator.ModuleId} bond";
            var bonds = coordinator.Bonds ?? [];
            items.AddRange(
                bonds.Select(bond => new FileItem($"{key} {bond}", "", "the bond of node", Values.Format(bond.Node)))
            );

            // Without a list, only the same blocks show that the bonds are the same.
            var blocks = Fingerprint.Of([.. coordinator.Blocks.SelectMany(block => block)]);
            items.Add(
                new(key, blocks, "bonds that it does not list")
                {
                    IsReading = true,
                    IsProofOnly = coordinator.Bonds is not null,
                }
            );
        }

        return items;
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
