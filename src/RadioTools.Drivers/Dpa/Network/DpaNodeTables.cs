namespace RadioTools.Dpa;

/// <summary>One reading of what the coordinator stores of each node: its module id and its route.</summary>
internal sealed class DpaNodeTables(DpaClient client, Job job)
{
    private const int ModuleIds = 0x4000;
    private const int ModuleIdStride = 8;
    private const int Vrns = 0x5000;
    private const int Zones = 0x5200;
    private const int Parents = 0x5300;
    private const int OldModuleIds = 0x0000;
    private const int OldModuleIdStride = 2;
    private const int OldVrns = 0x0200;

    private readonly int _version = client.Version(job);
    private readonly Dictionary<int, byte[]> _windows = [];

    /// <summary>IQRF OS 3 stores half a module id, and no source gives its zone and parent tables.</summary>
    private bool AreFull => DpaFeature.FullNodeTables.IsIn(_version);

    private int WindowSize => AreFull ? 48 : 16;

    public void Fill(DpaNode node)
    {
        node.ModuleId = ModuleIdOf(node.Node);
        if (!node.IsDiscovered)
        {
            return;
        }

        node.Vrn = VrnOf(node.Node);
        if (AreFull)
        {
            node.Zone = Entry(Zones, node.Node, least: 1) - 1;
            node.Parent = Entry(Parents, node.Node, least: 0);
        }
    }

    /// <summary>Means something only for a discovered node.</summary>
    public int? VrnOf(int node) => Entry(AreFull ? Vrns : OldVrns, node, least: 1);

    /// <summary>Null where the coordinator has none.</summary>
    public string? ModuleIdOf(int node)
    {
        var id = AreFull ? DpaFields.ModuleIdOf(Read(ModuleIds, ModuleIdStride * node, 4)) : null;
        return id is "00000000" or "FFFFFFFF" ? null : id;
    }

    /// <summary>The part of a module id that every version stores.</summary>
    public int LowIdByteOf(int node) =>
        (AreFull ? Read(ModuleIds, ModuleIdStride * node, 1) : Read(OldModuleIds, OldModuleIdStride * node, 1))[0];

    private int? Entry(int table, int node, int least)
    {
        int value = Read(table, node, 1)[0];
        return value >= least && value <= DpaAddress.LastNode ? value : null;
    }

    private byte[] Read(int table, int offset, int size)
    {
        var start = table + (offset / WindowSize * WindowSize);
        return _windows.GetOrAdd(start, () => ReadWindow(start)).Slice(offset % WindowSize, size);
    }

    private byte[] ReadWindow(int start)
    {
        if (DpaFeature.WholeEeepromReadable.IsIn(_version))
        {
            try
            {
                var range = new Arguments { ["Address"] = start, ["Length"] = WindowSize };
                byte[] data = [];
                void Read() =>
                    data = client.Ask(job, DpaAddress.Coordinator, DpaPeripheral.EEEPROM, "XRead", range).Data;
                if (client.Link.TryPlan(Read))
                {
                    return data;
                }
            }
            catch (RadioException error)
                when (error.ErrorId == RadioErrorId.DeviceRejected && DpaFeature.DiscoveryData.IsIn(_version))
            {
                // The EEEPROM peripheral can be turned off, and this version still has the older way.
            }
        }

        var address = AreFull ? start : start / WindowSize;
        return client.AskCoordinator<DpaResponse>(job, "DiscoveryData", new() { ["Address"] = address }).Data;
    }
}
