namespace RadioTools;

/// <summary>Collects planned devices, so that those which want the same values can share one write.</summary>
/// <param name="sweep">Null where the family can only go one by one.</param>
internal sealed class WriteBatch(DeviceSettings devices, SettingSweep? sweep, Job job)
{
    private List<DeviceTask> _waiting = [];
    private bool _hasWritten;

    /// <inheritdoc cref="Configurator.MayStopAtFailure"/>
    public bool MayStopAtFailure { get; init; }

    public bool MayShare(IEnumerable<DeviceTask> tasks)
    {
        var nodes = tasks.Where(task => task.IsNode).ToList();
        var settings = nodes.SelectMany(task => task.Wanted.Values).Select(value => value.Setting).Distinct();
        return sweep?.MayShare(NodesOf(nodes), settings.Where(setting => setting.IsReadable)) == true;
    }

    public void Add(DeviceTask task) => _waiting.Add(task);

    /// <summary>Whether the collected writes can wait until the next device has been read.</summary>
    /// <remarks>The local radio is written in its row's turn, and a node's second row must see its first.</remarks>
    public bool MayWaitFor(DeviceTask? next) =>
        next is { IsLocal: false }
        && !_waiting[^1].IsLocal
        && !_waiting.Exists(task => task.Node == next.Node)
        && !(MayStopAtFailure && _waiting[^1].Error is not null);

    /// <summary>Writes the first node alone, so that a value which no node keeps stops the run after one.</summary>
    /// <returns>False where the task added last is not that node, or the run does not stop at failures.</returns>
    public bool TryWriteTrialNode()
    {
        var isTrial = MayStopAtFailure && !_hasWritten && Due(_waiting[^1]).Any();
        _hasWritten |= isTrial;
        return isTrial && TryWriteAlone(_waiting[^1]);
    }

    /// <summary>Writes all that was collected.</summary>
    /// <returns>The tasks in their order. Where a failure may end the run, the failed ones come last.</returns>
    public List<DeviceTask> Flush()
    {
        var tasks = _waiting;
        _waiting = [];
        var writing = tasks.FindAll(task => task.Error is null && Due(task).Any());
        _hasWritten |= writing.Exists(task => !task.IsLocal);
        if (writing.Count > 1)
        {
            job.Forecast?.Expect(devices.Port.Link, EstimateMs(writing));
        }

        foreach (var group in GroupedByValues(writing, Ordinary))
        {
            // A replayed trace may lack the shared write, since its run wrote a trial node first.
            if (!TryWriteShared(group) && TryWriteAlone(group[0]))
            {
                TryWriteShared(group.GetRange(1, group.Count - 1));
            }
        }

        foreach (var task in writing.Where(task => task.Error is null && Due(task).Any()))
        {
            if (writing.Count > 1)
            {
                job.Report($"Writing {task}", writing.IndexOf(task), writing.Count);
            }

            task.Attempt(() => devices.For(task).Write(job, task, Due(task)));
        }

        return [.. tasks.OrderBy(task => MayStopAtFailure && task.Error is not null)];
    }

    /// <summary>The air time of writing and reading back what was planned.</summary>
    public double EstimateMs(IEnumerable<DeviceTask> tasks)
    {
        var planned = tasks.Where(task => task.Error is null).ToList();
        var orders = planned
            .SelectMany(task => task.Changes)
            .Where(IsEstimated)
            .Select(change => change.Wanted.Setting.LinkOrder)
            .Distinct();
        return orders.Sum(order =>
        {
            List<RadioSettingChange> Step(DeviceTask task) =>
                task.Changes.FindAll(change => IsEstimated(change) && change.Wanted.Setting.LinkOrder == order);
            return GroupedByValues(planned, Step)
                .Sum(group => sweep!.WriteMs(NodesOf(group), ValuesOf(Step(group[0]))));
        });
    }

    /// <summary>A sweep knows only of what can be read back, and of nodes that it has read.</summary>
    private bool IsEstimated(RadioSettingChange change) =>
        change is { NeedsWriting: true, Wanted.Setting.IsReadable: true }
        && (change.OldValue is not null || job.SkipsVerify);

    private static List<int> NodesOf(IEnumerable<DeviceTask> tasks) => [.. tasks.Select(task => task.Node!.Value)];

    private static List<SettingValue> ValuesOf(List<RadioSettingChange> changes) =>
        changes.ConvertAll(change => change.Wanted);

    /// <summary>The pending changes that cannot cut a link. Only these are ever shared.</summary>
    private static List<RadioSettingChange> Ordinary(DeviceTask task) =>
        [.. task.Unwritten.Where(change => change.Wanted.Setting.LinkOrder == 0)];

    /// <summary>A new baud rate waits for a channel move, whose restart would bring it into force half-way.</summary>
    private static IEnumerable<RadioSettingChange> Due(DeviceTask task) =>
        task.Move is null ? task.Unwritten : Ordinary(task);

    private List<List<DeviceTask>> GroupedByValues(
        List<DeviceTask> tasks,
        Func<DeviceTask, List<RadioSettingChange>> changesOf
    )
    {
        string Key(DeviceTask task) =>
            Values.Format(changesOf(task).Select(change => $"{change.Name}={Values.Format(change.NewValue)}"));

        var nodes = tasks.Where(task => sweep is not null && task.IsNode && changesOf(task).Count > 0);
        return [.. nodes.GroupBy(Key).Select(group => group.ToList())];
    }

    /// <returns>False where a replayed trace lacks the write.</returns>
    private bool TryWriteAlone(DeviceTask task)
    {
        var isAvailable = true;
        task.Attempt(() =>
            isAvailable = devices.Port.Link.TryPlan(() => devices.For(task).Write(job, task, Due(task)))
        );
        return isAvailable;
    }

    /// <returns>False where a replayed trace lacks the write.</returns>
    private bool TryWriteShared(List<DeviceTask> group)
    {
        var values = ValuesOf(Ordinary(group[0]));
        var targets = new List<DeviceTask>();
        try
        {
            var nodes = sweep!.BroadcastTargets(NodesOf(group), values);
            targets = group.FindAll(task => nodes.Contains(task.Node!.Value));
            if (targets.Count == 0)
            {
                return true;
            }

            var intended = targets.SelectMany(task => Ordinary(task).Select(change => (task, change)));
            devices.Journal?.Intend(devices.Port, intended);
            List<int> confirmed = [];
            if (!devices.Port.Link.TryPlan(() => confirmed = sweep.Write(nodes, values)))
            {
                return false;
            }

            foreach (var task in targets.OrderBy(task => !confirmed.Contains(task.Node!.Value)))
            {
                task.Attempt(() => Confirm(task, confirmed.Contains(task.Node!.Value)));
            }
        }
        catch (RadioException error)
        {
            (targets.Count > 0 ? targets : group).ForEach(task => task.Error ??= error);
        }

        return true;
    }

    /// <summary>A node that the sweep did not confirm is asked alone, and written alone if it missed the write.</summary>
    private void Confirm(DeviceTask task, bool isConfirmed)
    {
        var changes = Ordinary(task);
        if (isConfirmed)
        {
            changes.ForEach(change => devices.Written(task, change, isReadBack: !job.SkipsVerify));
            return;
        }

        if (job.SkipsVerify)
        {
            job.Report($"Writing {task}");
            devices.WriteIntended(job, task, changes);
            return;
        }

        job.Report($"Reading node {task.Node} back");
        try
        {
            devices.Verify(job, task, changes);
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.VerifyFailed)
        {
            devices.WriteIntended(job, task, Ordinary(task));
        }
    }
}
