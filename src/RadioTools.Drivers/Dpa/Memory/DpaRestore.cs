namespace RadioTools.Dpa;

/// <summary>Puts the network data of a backup into coordinator and nodes.</summary>
internal sealed class DpaRestore(DpaClient client)
{
    /// <summary>The nodes whose data went into another module, with that module's id.</summary>
    private readonly Dictionary<int, string> _replaced = [];

    private readonly DpaDroppedNodes _dropped = new(client);

    /// <summary>Reads the file and checks every chosen device against its target. Nothing is written.</summary>
    /// <param name="chosen">Null takes the coordinator, or every node of a file that has none.</param>
    public List<DpaDeviceBackup> Check(Job job, string path, IReadOnlyList<int>? chosen, bool anyVersion)
    {
        var all = DpaBackup.ReadFile(path);
        var devices = Choose(path, all, chosen);
        foreach (var device in devices)
        {
            var version = VersionOfTarget(job, device.Node);
            CheckVersion(device, version, anyVersion);
            CheckModule(job, device, version, anyVersion);
        }

        _dropped.WarnBefore(job, all, devices);
        return devices;
    }

    /// <summary>Nodes go first, while the routes to them still hold.</summary>
    public IEnumerable<DpaBackupEntry> Restore(Job job, string path, List<DpaDeviceBackup> devices) =>
        job.Sweep(
            [.. devices.OrderByDescending(device => device.Node)],
            device => $"Restoring {DpaAddress.Describe(device.Node)}",
            device =>
            {
                RestoreDevice(job, device);
                return new[] { new DpaBackupEntry(device, path, client.Link.Port) };
            }
        );

    private static List<DpaDeviceBackup> Choose(string path, List<DpaDeviceBackup> all, IReadOnlyList<int>? chosen)
    {
        if (chosen is null)
        {
            return all.Find(device => device.IsCoordinator) is { } coordinator ? [coordinator] : all;
        }

        DpaDeviceBackup Find(int node) =>
            all.Find(device => device.Node == node)
            ?? throw RadioException.Argument($"{path} holds no backup of {DpaAddress.Describe(node)}.");

        return [.. chosen.Distinct().Select(Find)];
    }

    private int VersionOfTarget(Job job, int node)
    {
        try
        {
            return client.Version(job, node);
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            const string hint = " If the coordinator has lost its bonds, restore it alone first, with -Node 0.";
            throw error.Adding($"Nothing was restored.{(node == DpaAddress.Coordinator ? "" : hint)}");
        }
    }

    private void CheckVersion(DpaDeviceBackup device, int version, bool anyVersion)
    {
        var isSameKind = DpaBackupFormat.BlockSize(version) == DpaBackupFormat.BlockSize(device.Version);
        if (version == device.Version || (anyVersion && isSameKind))
        {
            return;
        }

        var cause =
            $"it was made with DPA {DpaVersions.Format(device.Version)}, "
            + $"and {DpaAddress.Describe(device.Node)} runs {DpaVersions.Format(version)}";
        var alternative = isSameKind ? ", or accept the difference with -Force" : "";
        throw Mismatch($"{cause}. Load the same version there{alternative}");
    }

    /// <summary>Replacing a coordinator is what backups are for, but 2.x ties the network to its module id.</summary>
    private void CheckModule(Job job, DpaDeviceBackup device, int version, bool anyModule)
    {
        var isTied = !DpaFeature.EncryptedBackup.IsIn(version);
        if (!isTied && (device.IsCoordinator || anyModule))
        {
            return;
        }

        var moduleId = client.ReadOs(job, device.Node).ModuleId;
        if (moduleId != device.ModuleId)
        {
            var cause = $"it is of module {device.ModuleId}, and {DpaAddress.Describe(device.Node)} is {moduleId}";
            var remedy = isTied
                ? "DPA 2.x needs the same module id; see OS.SetMid"
                : "Accept another module with -Force";
            throw Mismatch($"{cause}. {remedy}");
        }
    }

    private RadioException Mismatch(string cause) =>
        client.Link.Error(RadioErrorId.VerifyFailed, $"The backup does not fit: {cause}. Nothing was restored.");

    private void RestoreDevice(Job job, DpaDeviceBackup device)
    {
        // One turn: no other traffic may reach a coordinator while it is being restored.
        using var turn = client.Link.Begin(job);
        WriteBlocks(job, device);

        // A reset can leave a device waiting for an upload. The 2.20 guide asks for one all the same.
        var mayRestart = DpaFeature.EncryptedBackup.IsIn(device.Version);
        if (!mayRestart || !client.Link.TryPlan(() => client.Ask(job, device.Node, DpaPeripheral.OS, "Restart")))
        {
            client.Ask(job, device.Node, DpaPeripheral.OS, "Reset");
        }

        var moduleId = client.ReadOs(job, device.Node).ModuleId;
        if (device.IsCoordinator)
        {
            // The coordinator's backup has brought back the ids of the modules that were replaced.
            _replaced.Keys.ToList().ForEach(node => client.Link.TryPrecaution(() => RecordModule(job, node)));
            client.Link.TryPrecaution(() => _dropped.WarnAfter(job));
            client.Link.TryPrecaution(() => WarnIfAlone(job));
        }
        else if (moduleId != device.ModuleId)
        {
            _replaced[device.Node] = moduleId;
            client.Link.TryPrecaution(() => RecordModule(job, device.Node));
        }
    }

    /// <summary>A backup holds no configuration, so a spare may well listen on another channel than its network.</summary>
    private void WarnIfAlone(Job job)
    {
        const int mostAsked = 3;
        var asked = client.Bonded(job).Take(mostAsked).ToList();
        if (asked.Count > 0 && !asked.Exists(node => Job.Succeeds(() => client.ReadOs(job, node))))
        {
            job.Warn(
                $"{client.Link.Settings.Name}: The coordinator is restored, but node(s) {Values.Format(asked)} do not answer. "
                    + "A backup holds no configuration: give it the network's ChannelA and StdAndLpNetwork, with -Force."
            );
        }
    }

    private void WriteBlocks(Job job, DpaDeviceBackup device)
    {
        const string otherPassword =
            "The target needs the access password that the backup was made under; "
            + "set it with OS.SetSecurity. Nothing was restored.";
        var target = DpaAddress.Describe(device.Node);
        var total = device.Blocks.Count;
        var done = 0;
        try
        {
            for (; done < total; done++)
            {
                job.Report($"Restoring {target}", done, total);
                var block = new Arguments { ["NetworkData"] = device.Blocks[done] };
                client.Ask(job, device.Node, DpaBackup.PeripheralOf(device.Node), "Restore", block);
            }
        }
        catch (RadioException error)
        {
            var isRefused = done == 0 && error.Subject is DpaResponse { Status: DpaStatus.ErrorData };
            var unfinished =
                $"{done} of {total} blocks were restored. Run the restore again before the device is used.";
            throw error.Adding(isRefused ? otherPassword : unfinished);
        }
        finally
        {
            if (job.Token.IsCancellationRequested)
            {
                client.Link.Warnings.Add(
                    $"The restore of {target} was stopped after {done} of {total} blocks. Run it again."
                );
            }
        }
    }

    /// <summary>With the old id in the coordinator's table, the next Validate bonds would unbond the node.</summary>
    private void RecordModule(Job job, int node)
    {
        var moduleId = _replaced[node];
        if (!DpaFeature.SetMid.IsIn(client.Version(job)))
        {
            job.Warn($"The coordinator's DPA has no Set MID, so it may not list node {node} as module {moduleId}.");
            return;
        }

        var entry = DpaBondValidation.Pair(node, moduleId);
        void SetMid() => client.AskCoordinator<DpaResponse>(job, "SetMid", entry);
        if (Job.ErrorOf(() => Retry.OnTimeout(SetMid)) is { } error)
        {
            var outcome = $"The data was restored, but the coordinator does not know node {node} as {moduleId} yet.";
            throw error.Adding(outcome);
        }
    }
}
