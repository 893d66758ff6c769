using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>Shorthands for checking and repairing a rig's network.</summary>
internal static class Health
{
    public static List<RadioHealthResult> OfNetwork(Rig rig, AskMethod method = default, HealthLimits? limits = null) =>
        [.. Check(rig, limits).RunOnNetwork(rig.Job with { Method = method })];

    public static RadioHealthResult Of(Rig rig, DeviceRef target, HealthLimits? limits = null) =>
        Check(rig, limits).Run(rig.Job, [target]).Single();

    /// <summary>The air time of a check of that many healthy nodes, in seconds.</summary>
    public static double Seconds(int nodes, AskMethod method)
    {
        using var rig = new Rig($"dpa?nodes={nodes}&unbonded=0");
        var healthy = OfNetwork(rig, method).Count(result => result.Status == HealthVerdict.Healthy);
        return healthy == nodes + 1
            ? (double)rig.State("AirTimeMs")! / 1000
            : throw new InvalidOperationException($"Only {healthy} devices of {nodes + 1} were healthy.");
    }

    /// <returns>Each finding as in "3 NoRoute Repaired", by node.</returns>
    public static List<string> Repair(Rig rig)
    {
        var plan = new DpaInspection(rig.Dpa, rig.Job).Run();
        var results = new DpaRepair(rig.Dpa, rig.Job, plan).Run(txPower: 7).OrderBy(result => result.Node);
        return [.. results.Select(result => $"{result.Node} {result.Problem} {result.Status}")];
    }

    public static HealthCheck Check(Rig rig, HealthLimits? limits = null) =>
        new(rig.Port, Cmdlets.HealthProbes.For(rig.Port), limits ?? HealthLimits.Default);
}
