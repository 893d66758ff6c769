namespace RadioTools;

/// <summary>
/// Planned devices that wait for their writes, so that those which want the same values can share one.
/// </summary>
/// <param name="sweep">Null where the family can only go one by one.</param>
internal sealed class WriteBatch(DeviceSettings devices, SettingSweep? sweep, Job job)
{
    private List<DeviceTask> _waiting = [];
    private bool _hasWritten;

    /// <inheritdoc cref="Configurator.MayStopAtFailure"/>
    public bool MayStopAtFailure { get; init; }

    public bool PaysToGather(IEnumerable<DeviceTask> tasks)
    {
        var nodes = tasks.Where(task => task.IsNode).ToList();
        var settings = nodes.SelectMany(task => task.Wanted.Values).Select(value => value.Setting).Distinct();
        return sweep?.MayShare(NodesOf(nodes), settings.Where(setting => setting.IsReadable)) == true;
    }

    public void Add(DeviceTask task) => _waiting.Add(task);

    /// <summary>
    /// The radio on the cable keeps its place among the rows, and a node's second row sees its first.
    /// </summary>
    public bool MayWaitFor(DeviceTask? next)
    {
        var last = _waiting[^1];
        if (next is null || next.IsLocal || last.IsLocal || _waiting.Exists(task => task.Node == next.Node))
        {
            return false;
        }

        if (!MayStopAtFailure || last.Error is not null)
        {
            return !MayStopAtFailure;
        }

        // The first write goes alone, so that a value which no node keeps stops the run after one.
        var isTrial = !_hasWritten && Due(last).Any();
        _hasWritten |= isTrial;
        return !(isTrial && TryAlone(last));
    }

    /// <returns>The tasks in their order. Where a failure may end the run, the failed ones come last.</returns>
    public List<DeviceTask> Write()
    {
        var tasks = _waiting;
        _waiting = [];
        var writing = tasks.FindAll(task => task.Error is null && Due(task).Any());
        _hasWritten |= writing.Exists(task => !task.IsLocal);
        if (writing.Count > 1)
        {
            job.Forecast?.Expect(devices.Port.Link, EstimateMs(writing));
        }

        foreach (var group in Alike(writing, Ordinary))
        {
            // A run that stops at a failure writes its first node alone, and a trace may hold only that plan.
            if (!Share(group) && TryAlone(group[0]))
            {
                Share(group.GetRange(1, group.Count - 1));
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
            return Alike(planned, Step).Sum(group => sweep!.WriteMs(NodesOf(group), ValuesOf(Step(group[0]))));
        });
    }

    /// <summary>A sweep knows only of what can be read back, and of nodes that it has read.</summary>
    private static bool IsEstimated(RadioSettingChange change) =>
        change is { NeedsWriting: true, Wanted.Setting.IsReadable: true, OldValue: not null };

    private static List<int> NodesOf(IEnumerable<DeviceTask> tasks) => [.. tasks.Select(task => task.Node!.Value)];

    private static List<SettingValue> ValuesOf(List<RadioSettingChange> changes) =>
        changes.ConvertAll(change => change.Wanted);

    private static List<RadioSettingChange> Ordinary(DeviceTask task) =>
        [.. task.Unwritten.Where(change => change.Wanted.Setting.LinkOrder == 0)];

    /// <summary>The nodes, grouped by the values that they are to get.</summary>
    private List<List<DeviceTask>> Alike(List<DeviceTask> tasks, Func<DeviceTask, List<RadioSettingChange>> changesOf)
    {
        string Key(DeviceTask task) =>
            Values.Format(changesOf(task).Select(change => $"{change.Name}={Values.Format(change.NewValue)}"));

        var nodes = tasks.Where(task => sweep is not null && task.IsNode && changesOf(task).Count > 0);
        return [.. nodes.GroupBy(Key).Select(group => group.ToList())];
    }

    /// <summary>A move restarts the radio, which would bring a new baud rate into force in the middle of it.</summary>
    private IEnumerable<RadioSettingChange> Due(DeviceTask task)
    {
        var due = task.Move is null ? task.Unwritten : Ordinary(task);
        return due.Where(change => !(task.HoldsKeysBack && change.Wanted.Setting.IsSecret));
    }

    /// <returns>False where that is not available.</returns>
    private bool TryAlone(DeviceTask task)
    {
        var isAvailable = true;
        task.Attempt(() =>
            isAvailable = devices.Port.Link.TryPlan(() => devices.For(task).Write(job, task, Due(task)))
        );
        return isAvailable;
    }

    /// <returns>False where the shared write is not available.</returns>
    private bool Share(List<DeviceTask> group)
    {
        var values = ValuesOf(Ordinary(group[0]));
        var sharers = new List<DeviceTask>();
        try
        {
            var nodes = sweep!.Sharers(NodesOf(group), values);
            sharers = group.FindAll(task => nodes.Contains(task.Node!.Value));
            if (sharers.Count == 0)
            {
                return true;
            }

            devices.Journal?.Intend(
                devices.Port,
                sharers.SelectMany(task => Ordinary(task).Select(change => (task, change)))
            );
            List<int> confirmed = [];
            if (!devices.Port.Link.TryPlan(() => confirmed = sweep.Write(nodes, values)))
            {
                return false;
            }

            foreach (var task in sharers.OrderBy(task => !confirmed.Contains(task.Node!.Value)))
            {
                task.Attempt(() => Conclude(task, confirmed.Contains(task.Node!.Value)));
            }
        }
        catch (RadioException error)
        {
            (sharers.Count > 0 ? sharers : group).ForEach(task => task.Error ??= error);
        }

        return true;
    }

    /// <summary>
    /// A node that was not read back is asked alone, and written alone if it missed the shared write.
    /// </summary>
    private void Conclude(DeviceTask task, bool isReadBack)
    {
        var changes = Ordinary(task);
        if (isReadBack)
        {
            changes.ForEach(change => devices.Written(task, change, isReadBack: true));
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
