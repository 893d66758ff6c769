namespace RadioTools.Dpa;

/// <summary>Finds by FRC the nodes whose custom handler is not missing. The others have to be asked alone.</summary>
internal sealed class DpaHandlerCheck(DpaPlanner planner)
{
    /// <summary>The HWPID of a device on which no handler runs.</summary>
    private const int DefaultHwpid = 0;

    /// <summary>The acknowledgement of a node with another HWPID. A match differs from it in both bits.</summary>
    private const int OtherHwpid = 2;

    /// <summary>From here on a node's second bit is in the extra result, which another client can overwrite.</summary>
    private const int FirstInExtraResult = 184;

    /// <summary>The version, the flags, and the flags again.</summary>
    private const int FlagPasses = 1 + DpaPoll.ReadPasses;

    private const int MissingBit = 3;

    private static readonly DpaQuestion Flags = DpaQuestion.OfOsRead(10);

    /// <param name="rest">What else the job reads of each node, which its unicast would bring too.</param>
    public List<int> Sound(List<int> nodes, DpaWork rest)
    {
        var running = Running(nodes);
        var others = nodes.Except(running).ToList();

        // A minority without a handler is planned as one read each, since the rest of the job runs anyway.
        var work = others.Count > running.Count ? rest : new DpaWork(DpaTrip.OsRead);
        var flags = new DpaPoll(planner).Read(Flags, planner.Plan(others, work.Plus(FlagPasses)).ByFrc);
        return [.. running, .. flags.Keys.Where(node => !flags[node].Bit(MissingBit))];
    }

    /// <summary>Only a handler gives a HWPID, and one round of two bits tells that for the whole network.</summary>
    private List<int> Running(List<int> nodes)
    {
        var isShared = planner.Client.Link.Transport.IsShared;
        var asked = nodes.FindAll(node => !isShared || node < FirstInExtraResult);
        var harmless = DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.Node, "Read", hwpid: DefaultHwpid);
        var answers = planner.Collect("AcknowledgedBroadcastBits", DpaBatch.Entry(harmless.Resolve(null)), asked);
        return [.. answers.Keys.Where(node => answers[node] == OtherHwpid)];
    }
}
