using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>What the coordinator stores of its nodes, by address. The nodes themselves may think otherwise.</summary>
internal sealed class CoordinatorTables(SimulatedNetwork network)
{
    private const int BackupEntrySize = 7;

    public Dictionary<int, string> ModuleIds { get; } = [];

    public Dictionary<int, (int Vrn, int Zone, int Parent)> Routes { get; } = [];

    public void Clear()
    {
        ModuleIds.Clear();
        Routes.Clear();
    }

    /// <summary>The tables as they lie in the coordinator's EEEPROM.</summary>
    public byte[] Read(int address, int length) => [.. Enumerable.Range(address, length).Select(ByteAt)];

    public byte[] Export()
    {
        var image = new List<byte>();
        for (var node = 1; node <= DpaAddress.LastNode; node++)
        {
            Routes.TryGetValue(node, out var route);
            image.AddRange(ModuleIds.TryGetValue(node, out var id) ? DpaFields.ModuleIdBytes(id) : new byte[4]);
            image.AddRange([(byte)route.Vrn, (byte)route.Zone, (byte)route.Parent]);
        }

        return [.. image];
    }

    public void Import(byte[] image)
    {
        Clear();
        var count = Math.Min(DpaAddress.LastNode, image.Length / BackupEntrySize);
        for (var node = 1; node <= count; node++)
        {
            var entry = image.Slice((node - 1) * BackupEntrySize, BackupEntrySize);
            if (entry.LittleEndian(0, 4) != 0)
            {
                ModuleIds[node] = DpaFields.ModuleIdOf(entry);
            }

            if (entry[4] != 0)
            {
                Routes[node] = (entry[4], entry[5], entry[6]);
            }
        }
    }

    private byte ByteAt(int address)
    {
        var areFull = network.Coordinator.Has(DpaFeature.FullNodeTables);
        var stride = areFull ? 8 : 2;
        var offset = areFull ? address - 0x4000 : address;
        if (offset >= 0 && offset / stride <= DpaAddress.LastNode)
        {
            ModuleIds.TryGetValue(offset / stride, out var id);
            return id is not null && offset % stride < 4 ? DpaFields.ModuleIdBytes(id)[offset % stride] : (byte)0xFF;
        }

        if (!Routes.TryGetValue(address & 0xFF, out var route))
        {
            return 0;
        }

        return (address >> 8, areFull) switch
        {
            (0x02, false) or (0x50, true) => (byte)route.Vrn,
            (0x52, true) => (byte)(route.Zone + 1),
            (0x53, true) => (byte)route.Parent,
            _ => 0,
        };
    }
}
