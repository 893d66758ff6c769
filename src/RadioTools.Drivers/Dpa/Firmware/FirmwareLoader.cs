using static RadioTools.Dpa.FirmwareRequests;

namespace RadioTools.Dpa;

/// <summary>Has devices load their verified image: one node, then the others, then the local device.</summary>
internal sealed class FirmwareLoader(FirmwareJob update)
{
    private const int MostLoads = 6;

    private readonly FirmwareGroup _group = update.Group;
    private readonly FirmwareRestarts _restarts = new(update);
    private readonly FirmwareProof _proof = new(update);
    private readonly FirmwareProducts _products = new(update);

    public void Run()
    {
        var nodes = update.Open.FindAll(device => DpaAddress.IsNode(device.Node));
        var pilots = update.Options.AllAtOnce ? [] : ChoosePilots(nodes);
        foreach (var pilot in pilots)
        {
            _proof.BeforePilot(pilot);
            Load([pilot], byBroadcast: []);
            Finish([pilot]);
            if (pilot.Status != DpaFirmwareStatus.Updated)
            {
                const string advice = "Find out why before you load this file again.";
                var reason = $"Not loaded, because {pilot.Name} was loaded first and failed. {advice}";
                update.Open.ForEach(device => device.End(DpaFirmwareStatus.Stored, reason));
                return;
            }

            nodes.Remove(pilot);
        }

        var told = Load(nodes, _proof.FitForBroadcast(nodes));
        Load(told.FindAll(device => device.IsOpen && !_proof.HasLoaded(device)), byBroadcast: []);
        Finish(nodes);

        var local = update.Open;
        Load(local, byBroadcast: []);
        Finish(local);
    }

    /// <summary>
    /// Code that runs on one OS or DPA version can hang on another, so each kind of node has a trial of its own.
    /// It is on the nearest node that no other is routed through, so that losing it cuts nobody off.
    /// </summary>
    private List<FirmwareDevice> ChoosePilots(List<FirmwareDevice> nodes) =>
        nodes
            .OrderBy(device => update.Network.Exists(other => other.Parent == device.Node))
            .ThenBy(device => device.Hops)
            .GroupBy(device => (device.Module!.Family, device.Module.Os, device.Version))
            .Select(kind => kind.First())
            .ToList();

    /// <param name="byBroadcast">Those of the devices that may be told by broadcast.</param>
    /// <returns>The devices that were.</returns>
    private List<FirmwareDevice> Load(List<FirmwareDevice> devices, List<FirmwareDevice> byBroadcast)
    {
        if (devices.Count == 0)
        {
            return [];
        }

        update.Job.Report(devices is [var only] ? $"Loading {only.Name}" : $"Loading {devices.Count} nodes");
        var hadHandler = devices.FindAll(device => device.HasHandler);
        devices.ForEach(device => device.ForgetProduct());
        var told = new List<FirmwareDevice>();
        foreach (var alike in byBroadcast.GroupBy(update.CheckOf))
        {
            told.AddRange(_group.Broadcast([.. alike], LoadCode, alike.Key.Data(loads: true)));
        }

        // The far nodes go first, while their routers still listen.
        _group.Each(devices.Except(told).OrderByDescending(device => device.Hops), LoadOne);
        var running = FindRunning(told);
        BringUp([.. devices.Except(running)], hadHandler);
        _products.ReadVersions(running);
        return told;
    }

    /// <summary>A node that shows a HWPID after its reset is back, and its handler is there and on.</summary>
    private List<FirmwareDevice> FindRunning(List<FirmwareDevice> told)
    {
        var prompt = told.FindAll(device => device.Has(DpaFeature.Standards) && !device.WaitsForUpload);
        if (update.Image.IsPlugin || !update.HasFullChecks || !_group.IsWorthPolling(prompt))
        {
            return [];
        }

        _group.Forget(versionsToo: false);
        var running = _products.FindRunning(prompt);
        running.ForEach(device => device.IsHandlerEnabled = true);
        return running;
    }

    /// <summary>Waits for devices that have loaded, switches their handlers on, and reads what they now are.</summary>
    private void BringUp(List<FirmwareDevice> devices, List<FirmwareDevice> hadHandler)
    {
        _restarts.AwaitReturn(devices, "loading");
        FailWithoutHandler(devices);
        ReadVersions(devices);

        // A DPA plug-in leaves a handler that was switched off as it is.
        _restarts.ReadSwitch(devices);
        var withNewHandler = devices.Where(device =>
            update.IsHandler || (device.HasHandler && !hadHandler.Contains(device))
        );
        var switchedOff = withNewHandler.Where(device => device is { IsOpen: true, IsHandlerEnabled: false });
        _restarts.Switch([.. switchedOff], isOn: true);
        _products.ReadHwpids(devices);
        _products.ReadVersions(devices);
    }

    /// <summary>
    /// A device that did not answer may or may not have loaded. Loading the same image again does no harm.
    /// </summary>
    private void LoadOne(FirmwareDevice device)
    {
        for (var attempt = 1; device.IsOpen && !TakesLoad(device); attempt++)
        {
            _restarts.AwaitReturn([device], "the request to load");
            if (device.IsOpen && attempt == MostLoads)
            {
                var cause = $"{MostLoads} requests to load got no answer from {device.Name}, so its code is not known.";
                update.Fail(device, RadioErrorId.Timeout, $"{cause} Run the update again.");
            }
        }
    }

    /// <returns>False when no answer came.</returns>
    private bool TakesLoad(FirmwareDevice device)
    {
        var link = update.Client.Link;
        var isLocal = DpaAddress.IsLocal(device.Node);
        var draft = DpaDraft.Create(device.Node, DpaPeripheral.OS, LoadCode, update.CheckOf(device).Data(loads: true));
        using var turn = link.Begin(update.Job);
        using var starts = link.Expect(message => isLocal && message is DpaResponse { Kind: Kinds.Startup, Node: 0 });
        DpaMessage? answer = null;
        if (!Job.IsAnswered(() => answer = update.Client.Send(update.Job, draft)))
        {
            // Below 3.03 a UART coordinator can reset before its response has left. Its start-up message tells.
            return starts.Next(update.Job, link.Now) is not null;
        }

        if (answer is not DpaLoadCodeResponse { IsChecksumValid: true })
        {
            var cause = $"The image in {device.Name} has changed since it was verified, and was not loaded.";
            const string remedy = "Its handler may use that memory; try another -StoreAt.";
            update.Fail(device, RadioErrorId.VerifyFailed, $"{cause} {remedy}");
        }

        return true;
    }

    private void FailWithoutHandler(List<FirmwareDevice> devices)
    {
        bool LacksHandler(FirmwareDevice device) => device.IsHandlerMissing || (update.IsHandler && !device.HasHandler);
        foreach (var device in devices.Where(device => device.IsOpen && LacksHandler(device)))
        {
            var remedy = device.IsHandlerMissing
                ? "It refuses most requests until you load one, or turn CustomHandler off."
                : "Check that the file is a handler for this DPA version.";
            update.Fail(device, RadioErrorId.VerifyFailed, $"After loading, {device.Name} finds no handler. {remedy}");
        }
    }

    /// <summary>Only a plug-in can change the version.</summary>
    private void ReadVersions(List<FirmwareDevice> devices)
    {
        if (update.Image.IsPlugin)
        {
            _group.ReadVersions(devices);
        }
    }

    private void Finish(List<FirmwareDevice> devices)
    {
        List<FirmwareDevice> Open() => devices.FindAll(device => device.IsOpen);
        Open().ForEach(_proof.CheckVersion);
        Open().ForEach(_products.CheckAfterLoad);
        Open().ForEach(device => device.End(DpaFirmwareStatus.Updated));
    }
}
