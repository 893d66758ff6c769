namespace RadioTools.Dpa;

/// <summary>Carries a repair plan out. A finding counts as repaired only once a fresh look shows it gone.</summary>
internal sealed class DpaRepair(DpaClient client, Job job, DpaRepairPlan plan)
{
    /// <summary>Nobody confirms a broadcast, so a module may have missed one.</summary>
    private const int Tries = 3;

    private const string ByButton = "Unbond it by its button.";

    /// <returns>The plan's findings with their outcomes, and any that the repair itself brought up.</returns>
    public IEnumerable<DpaRepairResult> Run(int txPower)
    {
        var results = plan.Needing(RepairActions.None)
            .Concat(Step(RepairActions.SetModuleId, findings => findings.ForEach(StoreModuleId)))
            .Concat(Step(RepairActions.UnbondDuplicate, UnbondDuplicates))
            .Concat(Step(RepairActions.UnbondPrebonded, UnbondPrebonded))
            .Concat(Step(RepairActions.Discover, findings => Discover(findings, txPower)));
        foreach (var result in results)
        {
            yield return result;
            if (result.Status == RepairStatuses.Failed)
            {
                var message = $"{result.Problem} of node {result.Node} was not repaired. {result.Detail}";
                job.Fail(client.Link.Error(RadioErrorId.VerifyFailed, message, result).About(new(result.Node)));
            }
        }
    }

    private static void Settle(DpaRepairResult finding, bool isMended, string otherwise)
    {
        finding.Status = isMended ? RepairStatuses.Repaired : RepairStatuses.Failed;
        finding.Detail += isMended ? "" : $" {otherwise}";
    }

    /// <summary>One step's failure is that of its findings, and the next step still runs.</summary>
    private IEnumerable<DpaRepairResult> Step(string action, Action<List<DpaRepairResult>> work)
    {
        var findings = plan.Needing(action);
        if (Job.DeviceFailureOf(() => work(findings)) is { } error)
        {
            var open = findings.FindAll(finding => finding.Status == RepairStatuses.WouldRepair);
            open.ForEach(finding => Settle(finding, isMended: false, error.Message));
            if (open.Count == 0)
            {
                job.Fail(error);
            }
        }

        foreach (var finding in findings)
        {
            yield return finding;
        }
    }

    private void StoreModuleId(DpaRepairResult finding)
    {
        job.Report($"Storing the module id of node {finding.Node}");
        var entry = DpaBondValidation.Pair(finding.Node, finding.ModuleId!);
        Retry.OnTimeout(() => client.AskCoordinator<DpaResponse>(job, "SetMid", entry));
        var stored = new DpaNodeTables(client, job).ModuleIdOf(finding.Node);
        Settle(finding, stored == finding.ModuleId, "The table did not take it. Remove the node and bond it again.");
    }

    /// <summary>Only checked owners are announced: not a silent node's id, nor one that was just stored.</summary>
    private void UnbondDuplicates(List<DpaRepairResult> findings)
    {
        // Nothing would show that a hidden module has missed the broadcast, so that goes out twice.
        Announce([.. plan.Owners.Keys]);
        Announce([.. plan.Owners.Keys]);
        var shared = StillShared(findings);
        for (var attempt = 1; attempt < Tries && shared.Count > 0; attempt++)
        {
            Announce(shared.ConvertAll(finding => finding.Node));
            shared = StillShared(shared);
        }

        var remedy =
            $"It is still not heard alone; a module ignores this unless it runs DPA {DpaFeature.ValidateBonds}.";
        findings.ForEach(finding => Settle(finding, !shared.Contains(finding), $"{remedy} {ByButton}"));
    }

    private void Announce(List<int> nodes)
    {
        if (nodes.Count == 0)
        {
            return;
        }

        job.Report($"Announcing the owners of {nodes.Count} address(es)");
        var owners = nodes.ConvertAll(node => DpaBondValidation.Pair(node, plan.Owners[node]));
        DpaBondValidation.Announce(client, job, owners);
        client.Mesh.Restarting(DpaAddress.Broadcast);
    }

    private List<DpaRepairResult> StillShared(List<DpaRepairResult> findings)
    {
        var addresses = findings.ConvertAll(finding => new DpaAddressReadings(finding.Node, finding.ModuleId));
        addresses.ForEach(address => client.Codec.Forget(address.Node));
        new DpaModuleIdScan(client, job).Take(addresses);
        return [.. findings.Where((_, at) => addresses[at].IsShared || !addresses[at].IsStoredHeard)];
    }

    private void UnbondPrebonded(List<DpaRepairResult> findings)
    {
        var cleanup = new DpaPrebondedCleanup(client, job);
        var left = findings.ConvertAll(finding => finding.ModuleId!);
        for (var attempt = 0; attempt < Tries && left.Count > 0; attempt++)
        {
            job.Report($"Unbonding {left.Count} prebonded module(s)");
            left = cleanup.Release();
        }

        findings.ForEach(finding =>
            Settle(finding, !left.Contains(finding.ModuleId!), $"It is still there. {ByButton}")
        );
    }

    private void Discover(List<DpaRepairResult> findings, int txPower)
    {
        if (findings.Count == 0)
        {
            return;
        }

        const string Remedy = "The discovery did not find it. Check its power, or add a node between it and the mesh.";
        var before = new DpaRouteCheck(client, job, plan.MaxAddress);
        List<int> missed = [];
        void Route(int power, int maxAddress) =>
            missed = [
                .. new DpaNetwork(client).Discover(job with { TimeoutMs = null }, power, maxAddress).Undiscovered,
            ];

        // A trace may hold only the discovery that knows no routing plan.
        if (!client.Link.TryPlan(() => Route(txPower, plan.MaxAddress)))
        {
            Route(DpaRouting.FullPower, maxAddress: 0);
        }

        var sought = findings.ConvertAll(finding => finding.Node);
        findings.ForEach(finding => Settle(finding, !missed.Contains(finding.Node), Remedy));
        foreach (var node in missed.Where(node => before.Has(node) && before.IsPlanned(node)).Except(sought))
        {
            var loss = new DpaRepairResult(node, RepairProblems.NoRoute, RepairActions.Discover, "It had a route.");
            loss.Port = client.Link.Port;
            Settle(loss, isMended: false, Remedy);
            findings.Add(loss);
        }
    }
}
