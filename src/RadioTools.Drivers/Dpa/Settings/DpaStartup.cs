namespace RadioTools.Dpa;

/// <summary>The requests that a device runs when it starts: Autoexec, or IO Setup.</summary>
internal sealed class DpaStartup(DpaClient client, int node, bool isIoSetup)
{
    private readonly DpaMemory _memory = new(client, node, DpaPeripheral.EEEPROM);

    private string Name => isIoSetup ? "IoSetup" : "Autoexec";

    /// <summary>Memory that was never written holds no list, and gives an empty one.</summary>
    public List<DpaRequest> Read(Job job)
    {
        var (address, size) = Locate(job);
        var data = _memory.Read(job, address, size).Data;
        var requests = data[0] == 0xFF ? [] : DpaBatch.TryUnpack(data, node, client.Version(job, node));
        if (requests is null)
        {
            job.Warn($"The {Name} memory of {DpaAddress.Describe(node)} holds other data than a list of requests.");
        }

        requests?.ForEach(request => request.Port = client.Link.Port);
        return requests ?? [];
    }

    /// <summary>Stores the list, and turns the feature on, or off for an empty list.</summary>
    public void Write(Job job, IReadOnlyList<DpaRequest> requests)
    {
        var stray = requests.FirstOrDefault(request =>
            request.Peripheral != DpaPeripheral.IO || request.Hwpid != DpaMessage.AnyHwpid
        );
        if (isIoSetup && stray is not null)
        {
            throw RadioException.Argument(
                $"IO Setup takes only IO requests for any hardware profile, and {stray.Name} is not one."
            );
        }

        var (address, size) = Locate(job);
        var data = DpaBatch.Pack(
            requests.Select(request => (DpaDraft.Of(request) with { Node = node }).Resolve(client.Version(job, node)))
        );
        if (data.Length > size)
        {
            throw RadioException.Argument(
                $"{Name} holds {size} bytes, and these requests take {data.Length}. Leave some out."
            );
        }

        // The first byte goes last: until then the list is empty, so a restart meanwhile runs no half of it.
        _memory.Write(job, address, [0, .. data.Slice(1)]);
        if (requests.Count > 0)
        {
            _memory.Write(job, address, [data[0]]);
        }

        var setting = SettingDefinition.Find(DpaSettingStore.Definitions, Name)!;
        client.Settings.Read(job, node, [setting]).TryGetValue(Name, out var isOn);
        if (!Equals(isOn, requests.Count > 0))
        {
            client.Settings.Write(job, node, [new(setting, requests.Count > 0)]);
        }
    }

    private (int Address, int Size) Locate(Job job)
    {
        var device = client.Device(job, DpaAddress.CheckDevice(node));
        var isCoordinator = device.Peripherals.Contains(DpaPeripheral.Coordinator);
        var owner = $"DPA {device.DpaVersion}, which {DpaAddress.Describe(node)} runs,";
        if (!isIoSetup && !DpaFeature.Autoexec.IsIn(device.Version))
        {
            client.Link.RefuseByVersion($"{owner} has no Autoexec. Nodes still have IO Setup.");
        }

        if (isIoSetup && isCoordinator && !DpaFeature.CoordinatorIo.IsIn(device.Version))
        {
            client.Link.RefuseByVersion($"{owner} has IO Setup only on nodes.");
        }

        if (!DpaFeature.BlockEeeprom.IsIn(device.Version))
        {
            return (isIoSetup ? 0x40 : 0x00, 64);
        }

        // On 2.x a coordinator's EEEPROM peripheral starts at physical address 0x700.
        var start = isCoordinator ? 0x700 : 0;
        return isIoSetup ? (0x7A0 - start, 32) : (0x7C0 - start, 64);
    }
}
