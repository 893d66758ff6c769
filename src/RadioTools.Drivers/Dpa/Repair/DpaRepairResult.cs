namespace RadioTools.Dpa;

/// <summary>One finding in a network, and what became of it.</summary>
public sealed class DpaRepairResult : RadioResult
{
    internal DpaRepairResult(int node, string problem, string action, string detail)
    {
        Node = node;
        Problem = problem;
        Action = action;
        Detail = detail;
        Status = action == RepairActions.None ? RepairStatuses.NotRepaired : RepairStatuses.WouldRepair;
    }

    /// <summary>254 for a prebonded module.</summary>
    public int Node { get; }

    /// <summary>ModuleIdMismatch, DuplicateAddress, Prebonded, NoRoute or Unreachable.</summary>
    public string Problem { get; }

    /// <summary>SetModuleId, UnbondDuplicate, UnbondPrebonded, Discover or None.</summary>
    public string Action { get; }

    /// <summary>Repaired, WouldRepair, Skipped, Failed, NotRepaired or NotChecked.</summary>
    public string Status { get; internal set; }

    /// <summary>The module that belongs at the address, or the one that is prebonded.</summary>
    public string? ModuleId { get; internal set; }

    /// <summary>What was seen, and what is left to do.</summary>
    public string Detail { get; internal set; }

    public override string ToString() => $"Node {Node}: {Problem}, {Status}";
}

internal static class RepairProblems
{
    public const string ModuleIdMismatch = "ModuleIdMismatch";
    public const string DuplicateAddress = "DuplicateAddress";
    public const string Prebonded = "Prebonded";
    public const string NoRoute = "NoRoute";
    public const string Unreachable = "Unreachable";
}

internal static class RepairActions
{
    public const string SetModuleId = "SetModuleId";
    public const string UnbondDuplicate = "UnbondDuplicate";
    public const string UnbondPrebonded = "UnbondPrebonded";
    public const string Discover = "Discover";
    public const string None = "None";
}

internal static class RepairStatuses
{
    public const string Repaired = "Repaired";
    public const string WouldRepair = "WouldRepair";
    public const string Skipped = "Skipped";
    public const string Failed = "Failed";
    public const string NotRepaired = "NotRepaired";
    public const string NotChecked = "NotChecked";
}
