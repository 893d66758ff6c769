namespace RadioTools.Dpa;

/// <summary>Looks a network over, and changes nothing.</summary>
/// <param name="maxAddress">Nodes above it are meant not to route.</param>
internal sealed class DpaInspection(DpaClient client, Job job, int? maxAddress = null)
{
    private readonly List<DpaRepairResult> _findings = [];
    private readonly Dictionary<int, string> _owners = [];
    private readonly int _version = client.Version(job);

    private bool HasModuleIds => DpaFeature.FullNodeTables.IsIn(_version);

    private bool CanValidate => DpaFeature.ValidateBonds.IsIn(_version);

    public DpaRepairPlan Run()
    {
        var addresses = ReadTable();
        new DpaModuleIdScan(client, job).Take(addresses);
        FindOwners(addresses);
        var silent = addresses.Where(address => !address.IsHeard).Select(address => address.Node);
        var asleep = new DpaRepeaters(client, job).Asleep([.. silent]);
        addresses.FindAll(address => !asleep.Contains(address.Node)).ForEach(JudgeAddress);
        FindPrebonded();
        var routes = new DpaRouteCheck(client, job, maxAddress);
        FindUnrouted(routes, addresses);
        return new([.. _findings.OrderBy(finding => finding.Node)], _owners, routes.MaxAddress);
    }

    private List<DpaAddressReadings> ReadTable()
    {
        if (!HasModuleIds)
        {
            job.Warn(
                $"{client.Link.Settings.Name}: DPA {DpaVersions.Format(_version)} stores no whole module ids, "
                    + "so the coordinator's table was not checked."
            );
        }

        try
        {
            var tables = new DpaNodeTables(client, job);
            return client.Bonded(job).ConvertAll(node => new DpaAddressReadings(node, tables.ModuleIdOf(node)));
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            throw error.Adding("A repair needs the coordinator's table of module ids, so nothing was changed.");
        }
    }

    private void FindOwners(List<DpaAddressReadings> addresses)
    {
        // Two ids ORed by an FRC can match a stale table entry by chance, above all one of another node.
        bool IsElsewhere(DpaAddressReadings address) =>
            addresses.Exists(other =>
                other != address && (other.Stored == address.Stored || other.Answers.Contains(address.Stored!))
            );

        foreach (var address in addresses.Where(_ => CanValidate))
        {
            if (address.IsStoredHeard || (address.IsStoredInMix && !IsElsewhere(address)))
            {
                _owners[address.Node] = address.Stored!;
            }
        }
    }

    private void JudgeAddress(DpaAddressReadings address)
    {
        if (address.IsShared)
        {
            NoteShared(address);
        }
        else if (!address.IsHeard)
        {
            NoteUnheard(address);
        }
        else if (HasModuleIds && !address.IsStoredHeard)
        {
            NoteMismatch(address);
        }
    }

    private void NoteShared(DpaAddressReadings address)
    {
        const string Seen = "More than one module answered at this address.";
        const string ByHand = "Unbond the stray one by its button, or switch it off and run this again.";
        if (_owners.ContainsKey(address.Node))
        {
            var witness = address.IsStoredHeard ? "was among them" : $"fits the bits beside {address.Answers[0]}";
            var detail = $"{Seen} The coordinator's {address.Stored} {witness}.";
            Add(address.Node, RepairProblems.DuplicateAddress, RepairActions.UnbondDuplicate, detail, address.Stored);
            return;
        }

        var obstacle = CanValidate
            ? $"The coordinator's {address.Stored ?? "own"} was not heard, so it is not known which belongs there."
            : $"The coordinator can unbond one of them only {DpaFeature.ValidateBonds}.";
        var heard = $"Heard: {Values.Format(address.Answers.Distinct())}.";
        Add(address.Node, RepairProblems.DuplicateAddress, RepairActions.None, $"{Seen} {heard} {obstacle} {ByHand}");
    }

    private void NoteUnheard(DpaAddressReadings address)
    {
        var detail =
            address.Stored is { } stored && address.IsContradicted(stored)
                ? "FRCs get another id than the stored one, and a unicast nothing. Look for two modules here."
                : "It does not answer. Check its power and reach, try a discovery, or use Add-DpaNode -Replace.";
        var finding = Add(address.Node, RepairProblems.Unreachable, RepairActions.None, detail, address.Stored);
        finding.Status = RepairStatuses.NotChecked;
    }

    private void NoteMismatch(DpaAddressReadings address)
    {
        var real = address.Answers[0];
        var detail = $"The node is {real}, and the coordinator had {address.Stored ?? "no module id"}.";
        if (DpaFeature.SetMid.IsIn(_version))
        {
            Add(address.Node, RepairProblems.ModuleIdMismatch, RepairActions.SetModuleId, detail, real);
            return;
        }

        detail += $" It can store another only {DpaFeature.SetMid}; remove the node and bond it again.";
        Add(address.Node, RepairProblems.ModuleIdMismatch, RepairActions.None, detail, real);
    }

    private void FindPrebonded()
    {
        job.Report("Looking for prebonded nodes");
        foreach (var moduleId in new DpaPrebondedCleanup(client, job).Find())
        {
            var detail = $"{moduleId} was left at the temporary address by a bonding that broke off.";
            Add(DpaAddress.Temporary, RepairProblems.Prebonded, RepairActions.UnbondPrebonded, detail, moduleId);
        }
    }

    /// <summary>Silence alone starts no discovery, which may only cost other nodes their routes.</summary>
    private void FindUnrouted(DpaRouteCheck routes, List<DpaAddressReadings> addresses)
    {
        var heard = addresses.Where(address => address.IsHeard).Select(address => address.Node).ToList();
        routes.ReadAhead(new(client, job), heard);
        var unrouted = heard.FindAll(routes.IsMissing);
        foreach (var node in unrouted)
        {
            Add(node, RepairProblems.NoRoute, RepairActions.Discover, "It was bonded, and not discovered.");
        }

        if (routes.PossibleMaxAddress(unrouted) is { } highest)
        {
            job.Warn(
                $"{client.Link.Settings.Name}: No node above {highest} has a route. If that is the routing plan, "
                    + $"give -MaxAddress {highest} and its -TxPower, or the repair makes routers of them all."
            );
        }
    }

    private DpaRepairResult Add(int node, string problem, string action, string detail, string? moduleId = null)
    {
        _findings.Add(new(node, problem, action, detail) { ModuleId = moduleId, Port = client.Link.Port });
        return _findings[^1];
    }
}
