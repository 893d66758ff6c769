namespace RadioTools.Dpa;

/// <summary>
/// On DPA 4.02 a memory read plus 1 runs the last acknowledged broadcast again, which may switch an output. This keeps
/// such reads from doing so on nodes whose version is not known.
/// </summary>
internal sealed class DpaPlusOneGuard(DpaPlanner planner)
{
    private static readonly DpaFeature Defect = DpaFrcCommands.Plus1RepeatsBroadcast;

    /// <summary>For a read that the user has put together, and that goes out as it is.</summary>
    public static void WarnOfOwnRead(DpaClient client, Job job, DpaFrcCommand command, byte[] userData)
    {
        var addsOne = command.Name == "MemoryReadPlus1" || (command.Name == "MemoryRead4B" && userData is [1, ..]);
        bool HasDefect(int node) => client.Codec.VersionOf(node) is { } version && Defect.IsIn(version);
        if (addsOne && (Defect.IsIn(client.Version(job)) || Enumerable.Range(1, DpaAddress.LastNode).Any(HasDefect)))
        {
            var cause = $"On DPA {Defect}, a read that adds 1 runs the last acknowledged broadcast again.";
            job.Warn($"{client.Link.Settings.Name}: {cause} A read that adds nothing has no such effect.");
        }
    }

    /// <summary>Makes a harmless request the nodes' last broadcast.</summary>
    /// <returns>Those that took it.</returns>
    public List<int> Disarm(IReadOnlyCollection<int> nodes) => TryDisarm(nodes) ?? [.. nodes];

    /// <summary>
    /// The nodes that show another version. They are disarmed too, since a second module at the address mixes its bits
    /// into the version.
    /// </summary>
    public List<int> WithoutDefect(IReadOnlyCollection<int> nodes)
    {
        if (TryDisarm(nodes) is not { } disarmed)
        {
            return [.. nodes];
        }

        var minors = planner.Collect("MemoryRead", DpaQuestion.OfEnumeration(0).UserData, disarmed);
        return [.. minors.Keys.Where(node => minors[node] != DpaVersions.ToBcd(Defect.Since)[0])];
    }

    /// <returns>Null where a trace lacks the round.</returns>
    private List<int>? TryDisarm(IReadOnlyCollection<int> nodes)
    {
        var harmless = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.Node, "Read").Resolve(null);
        List<int>? took = null;
        planner.Client.Link.TryPrecaution(() => took = planner.Send(harmless, nodes));
        return took;
    }
}
