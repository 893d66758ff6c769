namespace RadioTools;

/// <summary>Brings a network to one channel, from wherever its devices are, and hears each of them there.</summary>
/// <remarks>
/// A node is reached only through routers on its own channel. So nodes go all at once in a <see cref="JointMove"/>, or
/// else one by one from the far end, each written and restarted before the next. To fetch a node that stayed behind,
/// the coordinator and the routers on its path go back to its channel.
/// </remarks>
/// <param name="members">From the far end inwards, and the coordinator last.</param>
/// <param name="channels">Where a missing node may be.</param>
internal sealed partial class ChannelMove(
    DeviceSettings devices,
    List<MovingNode> members,
    SettingDefinition setting,
    List<object> channels
)
{
    private const int Tries = 3;

    /// <summary>A lossy link can hide a node from one search, but each search moves its routers twice.</summary>
    private const int MostEmptySearches = 2;

    private readonly MovingNode _coordinator = members[^1];
    private readonly List<MovingNode> _nodes = members.FindAll(member => !member.Task.IsLocal);

    public bool IsFinished { get; private set; }

    public List<MovingNode> Missing => _nodes.FindAll(node => !node.IsInReach && node.Task.Error is null);

    /// <summary>Where each device probably is, as in "device(s) 0, 1 on 52; device(s) 2 on 9".</summary>
    public string LikelyChannels =>
        string.Join(
            "; ",
            members
                .OrderBy(member => member.Node)
                .GroupBy(member => Values.Format(member.LikelyChannel), member => member.Node)
                .Select(same => $"device(s) {Values.Shorten(Values.Format(same))} on {same.Key}")
        );

    /// <param name="isCoordinatorThere">It runs on the target, so every node that answers does too.</param>
    public void Run(Job job, object target, bool isCoordinatorThere)
    {
        IsFinished = false;
        if (!channels.Contains(target))
        {
            channels.Add(target);
        }

        List<MovingNode> arrived = isCoordinatorThere ? [] : MoveNetwork(job, target);
        ConfirmArrival(job, [.. _nodes.Except(arrived)], target);

        // A router that was fetched can put further nodes in reach, so the search goes on while it hears any.
        var emptySearches = 0;
        bool IsWorthSearching() => Missing.Count > 0 && emptySearches < MostEmptySearches;
        for (var left = _nodes.Count + Tries; left > 0 && IsWorthSearching(); left--)
        {
            var hasHeardAny = false;
            foreach (var other in channels.Where(channel => !channel.Equals(target) && Missing.Count > 0))
            {
                hasHeardAny |= Fetch(job, other, target);
            }

            emptySearches = hasHeardAny ? 0 : emptySearches + 1;
        }

        IsFinished = true;
    }

    /// <returns>The nodes that have been heard on the target, and have it stored.</returns>
    private List<MovingNode> MoveNetwork(Job job, object target)
    {
        var present = _nodes.FindAll(node => node.IsInReach);
        var joint = new JointMove(devices, job, new(setting, target));
        if (!devices.Port.Link.TryPlan(() => MoveMostTogether(job, joint, present, target)))
        {
            MoveEach(job, present, target);
        }

        MoveCoordinator(job, target);
        var arrived = joint.CallRoll();
        foreach (var node in arrived)
        {
            node.IsInReach = true;
            node.StoredChannel = target;
        }

        return arrived;
    }

    private void MoveMostTogether(Job job, JointMove joint, List<MovingNode> nodes, object target)
    {
        var together = joint.Choose(nodes);
        MoveEach(job, [.. nodes.Except(together)], target);
        if (together.Count == 0)
        {
            return;
        }

        var confirmed = joint.Store(together);
        confirmed.ForEach(node => NoteStored(node, target));
        var ready = together.FindAll(node => confirmed.Contains(node) || IsStoredAlone(job, node, target));

        // Ctrl+C may come during the restart, and the move must then look for these nodes on both channels.
        together.ForEach(node => node.IsInReach = false);
        foreach (var node in joint.Restart(ready))
        {
            Job.IsAnswered(() => Retry.OnTimeout(() => Restart(job, node), Tries));
        }
    }

    /// <summary>Looks for the missing nodes on another channel, and brings those that answer to the target.</summary>
    /// <returns>Whether any missing node was heard, on either channel.</returns>
    private bool Fetch(Job job, object other, object target)
    {
        var missing = Missing;
        var routers = RoutersOnPathTo(missing);
        var involved = _nodes.FindAll(node => missing.Contains(node) || routers.Contains(node));
        MoveTo(job, routers, other);
        CallRoll(job, involved, other);
        var wasHeardThere = missing.Exists(node => node.IsInReach);
        MoveTo(job, involved.FindAll(node => node.IsInReach), target);
        ConfirmArrival(job, involved, target);
        return wasHeardThere || missing.Exists(node => node.IsInReach);
    }

    /// <summary>Where a route is not known, any nearer node may be a router on it.</summary>
    private List<MovingNode> RoutersOnPathTo(List<MovingNode> missing)
    {
        var onPath = new HashSet<int?>();
        var isPathUnknown = false;
        var routers = new List<MovingNode>();
        foreach (var node in _nodes)
        {
            if (!isPathUnknown && !onPath.Contains(node.Node) && !missing.Contains(node))
            {
                continue;
            }

            isPathUnknown |= node.Parent is null;
            onPath.Add(node.Parent);
            if (node.IsInReach)
            {
                routers.Add(node);
            }
        }

        return routers;
    }

    /// <summary>Moves nodes to a channel, and then the coordinator.</summary>
    private void MoveTo(Job job, List<MovingNode> nodes, object channel)
    {
        MoveEach(job, nodes, channel);
        MoveCoordinator(job, channel);
    }

    private void MoveEach(Job job, List<MovingNode> nodes, object channel)
    {
        for (var i = 0; i < nodes.Count; i++)
        {
            job.Report($"Moving node {nodes[i].Node} to channel {channel}", i, nodes.Count);

            // A node whose requests keep getting lost is no reason to stop the others.
            // The roll call misses it, and the search goes back for it.
            Job.IsAnswered(() => Move(job, nodes[i], channel));
            nodes[i].IsInReach = false;
        }
    }

    /// <summary>Asks for each node on the coordinator's channel, from the nearest outwards.</summary>
    private void CallRoll(Job job, List<MovingNode> nodes, object channel)
    {
        var called = nodes.FindAll(node => node.Task.Error is null);
        for (var i = 0; i < called.Count; i++)
        {
            var node = called[^(i + 1)];
            job.Report($"Listening for node {node.Node} on channel {channel}", i, called.Count);
            node.StoredChannel = devices.TryRead(job, node.Node, setting);
            node.IsInReach = node.StoredChannel is not null && HasExpectedIdentity(job, node);
            if (node.IsInReach)
            {
                node.LikelyChannel = channel;
            }
        }
    }

    /// <summary>A roll call on the target, where a node counts only if a power cut would also leave it there.</summary>
    private void ConfirmArrival(Job job, List<MovingNode> nodes, object target)
    {
        CallRoll(job, nodes, target);
        bool StoresOther(MovingNode node) => !SettingDefinition.AreEqual(node.StoredChannel, target);
        foreach (var node in nodes.Where(node => node.IsInReach && StoresOther(node)))
        {
            var isSent = Job.Succeeds(() => Store(devices, job, node.Task, new(setting, target)));
            node.StoredChannel = devices.TryRead(job, node.Node, setting);
            node.IsInReach = isSent && node.StoredChannel is not null;
            if (node.IsInReach)
            {
                CheckStored(node, target, node.StoredChannel);
            }
        }
    }

    /// <summary>Another network may use the other channel, and its node of that address must not be written.</summary>
    private bool HasExpectedIdentity(Job job, MovingNode node)
    {
        try
        {
            if (!node.IsIdentified)
            {
                devices.Identify(job, node.Task);
            }

            return node.IsIdentified = true;
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            node.Task.Error = error.ErrorId == RadioErrorId.VerifyFailed ? error : null;
            return false;
        }
    }
}
