namespace RadioTools.Dpa;

/// <summary>What is wrong with a network, and what would mend it.</summary>
/// <param name="Owners">The addresses at which the module in the coordinator's table was itself heard.</param>
/// <param name="MaxAddress">A discovery leaves out the nodes above it. 0 is none.</param>
internal sealed record DpaRepairPlan(List<DpaRepairResult> Findings, Dictionary<int, string> Owners, int MaxAddress)
{
    public bool HasWork => Owners.Count > 0 || Findings.Exists(finding => finding.Action != RepairActions.None);

    public List<DpaRepairResult> Needing(string action) => Findings.FindAll(finding => finding.Action == action);

    public void Decline()
    {
        var repairs = Findings.FindAll(finding => finding.Status == RepairStatuses.WouldRepair);
        repairs.ForEach(finding => finding.Status = RepairStatuses.Skipped);
    }

    /// <summary>A sentence for each step, in their order.</summary>
    public IEnumerable<string> Steps(int txPower = DpaRouting.FullPower)
    {
        foreach (var finding in Needing(RepairActions.SetModuleId))
        {
            yield return $"Store {finding.ModuleId} as the module id of node {finding.Node}. {finding.Detail}";
        }

        foreach (var finding in Needing(RepairActions.UnbondDuplicate))
        {
            yield return $"Unbond every module at address {finding.Node} except {finding.ModuleId}. {finding.Detail}";
        }

        if (Owners.Count > 0)
        {
            yield return $"Announce the checked owners of {Owners.Count} address(es), "
                + "which unbonds any second module that hides at one of them.";
        }

        foreach (var finding in Needing(RepairActions.UnbondPrebonded))
        {
            yield return $"Unbond the prebonded module {finding.ModuleId}.";
        }

        if (Needing(RepairActions.Discover) is { Count: > 0 } unrouted)
        {
            var routers = MaxAddress == 0 ? "every node (see -MaxAddress)" : $"the nodes up to {MaxAddress}";
            yield return $"Run a discovery for node {Values.Format(unrouted.Select(finding => finding.Node))}. "
                + $"It makes routers of {routers}, at TX power {txPower}. "
                + "It can take minutes, and a node that is silent meanwhile loses its route.";
        }
    }
}
