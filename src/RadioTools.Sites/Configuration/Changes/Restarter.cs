namespace RadioTools;

/// <summary>Brings stored settings into force. A restart counts only once its device is heard again.</summary>
/// <remarks>
/// Nodes go from the far end inwards and the local radio last, so that each request travels through routers that
/// still run as they did.
/// </remarks>
internal sealed class Restarter(DeviceSettings devices, Job job, Func<bool> mayGoOn)
{
    private const int Tries = 3;

    private readonly RadioPort _port = devices.Port;
    private readonly SettingDefinition? _channel = devices.Port.Family.Settings.FirstOrDefault(
        devices.Store.MovesNetwork
    );
    private IReadOnlyList<NetworkMember> _order = [];

    public void Run(List<DeviceTask> tasks, Action<DeviceTask> finished)
    {
        var byNode = tasks.ToLookup(task => task.Node ?? 0);
        Attempt(tasks, () => _order = devices.Store.MovingOrder(job));
        var farFirst = _order.Select(member => member.Node).Union(byNode.Select(rows => rows.Key));
        var due = farFirst.Where(byNode.Contains).Select(node => byNode[node].ToList()).ToList();
        var restarted = new List<List<DeviceTask>>();
        var isStopped = false;
        for (var i = 0; i < due.Count; i++)
        {
            var rows = due[i];
            job.Report($"Restarting {(rows[0].IsLocal ? "the radio" : rows[0])}", i, due.Count);
            if (!isStopped && rows[0].Error is null && Attempt(rows, () => Restart(rows)))
            {
                restarted.Add(rows);
                continue;
            }

            rows.ForEach(finished);
            isStopped = isStopped || !mayGoOn();
        }

        // A router that came back with other settings, or not at all, can have cut off those restarted before it.
        foreach (var rows in restarted)
        {
            if (rows != due[^1])
            {
                Attempt(rows, () => Hear(rows[0]));
            }

            rows.ForEach(finished);
        }
    }

    /// <summary>The rows whose devices are reached through a restarted one, and so can have been cut off.</summary>
    public List<DeviceTask> Behind(List<DeviceTask> restarted, List<DeviceTask> rows)
    {
        var affected = new HashSet<int>(restarted.Select(task => task.Node ?? 0));
        foreach (var member in _order.Reverse().Where(member => member.Node > 0))
        {
            // Where a route is not known, any device may be on it.
            if (member.Parent is not { } parent || affected.Contains(parent))
            {
                affected.Add(member.Node);
            }
        }

        return rows.FindAll(task => affected.Contains(task.Node ?? 0));
    }

    public void CallRoll(List<DeviceTask> tasks)
    {
        for (var i = 0; i < tasks.Count; i++)
        {
            var task = tasks[i];
            job.Report($"Listening for {task}", i, tasks.Count);
            task.Attempt(() => Hear(task));
        }
    }

    /// <summary>The rows are about one device, so its failure fails them all.</summary>
    private static bool Attempt(List<DeviceTask> rows, Action work)
    {
        rows[0].Attempt(work);
        rows.ForEach(task => task.Error ??= rows[0].Error);
        return rows[0].Error is null;
    }

    private void Restart(List<DeviceTask> rows)
    {
        var task = rows[0];
        CheckStoredChannel(task);

        // A second restart does no harm, so a lost request or answer is simply tried again.
        Retry.OnTimeout(() => devices.Store.Restart(job, task.Node), Tries);
        Hear(task);
        rows.ForEach(devices.Restarted);
    }

    private void Hear(DeviceTask task)
    {
        void Ask() => devices.Accept(task, _port.Client.ReadIdentity(job, task.Node));
        if (Job.TimeoutOf(() => Retry.OnTimeout(Ask, Tries)) is { } silence)
        {
            throw silence.Adding("It has not been heard since the restart. Check its new settings and its routers'.");
        }
    }

    /// <summary>A restart brings a stored channel into force too, so that must be the neighbours' channel.</summary>
    private void CheckStoredChannel(DeviceTask task)
    {
        if (_channel is null)
        {
            return;
        }

        var own = devices.Read(job, task.Node, [_channel])[_channel.Name];
        var nearestFirst = _order.Select(member => member.Node).Reverse().Where(node => node != (task.Node ?? 0));
        var theirs = nearestFirst
            .Take(Tries)
            .Select(node => devices.TryRead(job, node, _channel))
            .FirstOrDefault(value => value is not null);
        if (theirs is not null && !SettingDefinition.AreEqual(own, theirs))
        {
            var message =
                $"The radio{task.OfNode} was not restarted: it has {_channel.Name} {Values.Format(own)} stored and its "
                + $"network {Values.Format(theirs)}, so it would be cut off. Give all devices the same value first.";
            throw _port.Link.Error(RadioErrorId.VerifyFailed, message);
        }
    }
}
