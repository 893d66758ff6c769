namespace RadioTools;

/// <summary>Brings a network to one channel, from wherever its devices are, and hears each of them there.</summary>
/// <remarks>
/// A node is reached only through routers on its own channel. So nodes go one by one from the far end, each written and
/// restarted before the next, which also leaves nothing for a power cut to change. To fetch a node that stayed behind,
/// the coordinator and the routers on its path go back to its channel.
/// </remarks>
/// <param name="members">From the far end inwards, and the coordinator last.</param>
/// <param name="channels">Where a missing node may be.</param>
internal sealed class ChannelMove(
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

    /// <summary>Writes the value until the device has it.</summary>
    /// <returns>False for a node that fell silent, which it also does when the value took effect at once.</returns>
    public static bool Store(DeviceSettings devices, Job job, DeviceTask task, SettingValue value)
    {
        return Retry.OnTimeout(Write, Tries);

        bool Write()
        {
            try
            {
                devices.Store.Write(job, task.Node, [value]);
                return true;
            }
            catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
            {
                var stored = devices.TryRead(job, task.Node, value.Setting);
                var isSilent = stored is null && !task.IsLocal;
                if (isSilent || SettingDefinition.AreEqual(stored, value.Value))
                {
                    return !isSilent;
                }

                throw;
            }
        }
    }

    /// <param name="isCoordinatorThere">It runs on the target, so every node that answers does too.</param>
    public void Run(Job job, object target, bool isCoordinatorThere)
    {
        IsFinished = false;
        if (!channels.Contains(target))
        {
            channels.Add(target);
        }

        if (!isCoordinatorThere)
        {
            MoveTo(job, _nodes.FindAll(node => node.IsInReach), target);
        }

        ConfirmArrival(job, _nodes, target);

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
        for (var i = 0; i < nodes.Count; i++)
        {
            job.Report($"Moving node {nodes[i].Node} to channel {channel}", i, nodes.Count);

            // A node whose requests keep getting lost is no reason to stop the others.
            // The roll call misses it, and the search goes back for it.
            Job.IsAnswered(() => Move(job, nodes[i], channel));
            nodes[i].IsInReach = false;
        }

        Move(job, _coordinator, channel);
        var stored = devices.Read(job, _coordinator.Task.Node, [setting])[setting.Name];
        CheckStored(_coordinator, channel, stored);
    }

    private void Move(Job job, MovingNode member, object channel)
    {
        var task = member.Task;
        var value = new SettingValue(setting, channel);
        if (!Store(devices, job, task, value))
        {
            return;
        }

        member.LikelyChannel = channel;
        devices.Journal?.Stored(devices.Port, task, new(task.Node, value, null, ChangeState.Unverified));
        if (
            devices.Store.NeedsRestart(task.Node, value)
            && devices.TryRead(job, task.Node, setting) is var stored
            && (stored is not null || task.IsLocal)
        )
        {
            CheckStored(member, channel, stored);
            Retry.OnTimeout(() => Restart(job, member), Tries);
        }
    }

    private void Restart(Job job, MovingNode member)
    {
        var node = member.Task.Node;
        var silence = Job.TimeoutOf(() => devices.Store.Restart(job, node));
        member.HasRestarted |= silence is null;

        // A node that has left the channel cannot answer any more; one that still answers has missed the request.
        if (silence is not null && (member.Task.IsLocal || devices.TryRead(job, node, setting) is not null))
        {
            throw silence;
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

    private void CheckStored(MovingNode member, object channel, object? stored)
    {
        if (!SettingDefinition.AreEqual(stored, channel))
        {
            throw devices.NotKept(member.Task, new(setting, channel), stored);
        }
    }
}
