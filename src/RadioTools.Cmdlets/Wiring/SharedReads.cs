using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

/// <summary>
/// Reads what the checks of a mesh's nodes need for all of them at once, before the suites run. Whatever fails here
/// is left to the suites, where it fails a check like any other fault.
/// </summary>
internal static class SharedReads
{
    /// <summary>The gate's own checks of these candidates use the answers too.</summary>
    public static void Identify(DeviceGate gate, Job job, List<Candidate> candidates)
    {
        if (Listening(candidates) is { Count: > 0 } nodes)
        {
            Job.ErrorOf(() => ShareIdentities(gate, job, nodes));
        }
    }

    public static void Check(RadioPort port, Job job, List<Candidate> candidates)
    {
        if (port.Client is DpaClient client && Listening(candidates) is { Count: > 0 } nodes)
        {
            Job.ErrorOf(() => ShareChecks(new(client, job), nodes));
        }
    }

    private static List<Candidate> Listening(List<Candidate> candidates) =>
        candidates.FindAll(candidate => candidate.Task.IsNode && !candidate.Record.Device.Sleeps);

    private static int NodeOf(Candidate candidate) => candidate.Task.Node!.Value;

    private static void ShareIdentities(DeviceGate gate, Job job, List<Candidate> candidates)
    {
        var query = DeviceGate.QueryFor(candidates.Select(candidate => candidate.Record.Device)) with
        {
            Nodes = candidates.ConvertAll(NodeOf),
            IsBeforeWrite = candidates.Exists(candidate => candidate.Limits["AllowWrite"] is true),
            NeedsFirmware = true,
            JudgesFirmware = candidates[0].Limits["Firmware"] is not null,
        };
        gate.ReadAhead(job, query);
        foreach (var candidate in candidates)
        {
            if (gate.Ahead(candidate.Task.Device) is { } found)
            {
                var info = new Hashtable { ["Identity"] = found.Identity, ["Firmware"] = found.Firmware };
                candidate.Share("Info", info, CheckNames.Answers, CheckNames.Identity, CheckNames.Firmware);
            }
        }
    }

    private static void ShareChecks(DpaSharedChecks checks, List<Candidate> candidates)
    {
        var nodes = candidates.Select(NodeOf).Distinct().ToList();
        var rounds = (int)candidates[0].Limits["Samples"]!;
        var losses = checks.Losses(nodes, rounds);
        var refusing = checks.RefusingOtherHwpid(nodes);
        foreach (var candidate in candidates)
        {
            if (losses.TryGetValue(NodeOf(candidate), out var lost))
            {
                var percent = Math.Round(100.0 * lost / rounds, 1);
                var link = new Hashtable
                {
                    ["Sent"] = rounds,
                    ["Lost"] = lost,
                    ["LossPercent"] = percent,
                };
                candidate.Share("FrcLink", link, CheckNames.Loss);
            }

            if (refusing.Contains(NodeOf(candidate)))
            {
                candidate.Share("RefusedOtherHwpid", true, CheckNames.OtherHwpid);
            }
        }
    }
}
