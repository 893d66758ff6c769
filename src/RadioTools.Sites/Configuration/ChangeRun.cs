namespace RadioTools;

/// <summary>Takes one batch of a port's devices through bonding, writing, a move and their restarts.</summary>
/// <param name="finished">Called for each task as soon as its outcome is final.</param>
internal sealed class ChangeRun(Configurator configurator, Job job, Backlog backlog, Action<DeviceTask> finished)
{
    private readonly DeviceSettings _devices = configurator.Devices;
    private readonly RadioPort _port = configurator.Devices.Port;
    private readonly bool _isDryRun = configurator.IsDryRun;
    private readonly Enrolment _enrolment = new(configurator.Devices, job, backlog, configurator.IsDryRun);

    private bool Restarts => configurator.Restarts && !_isDryRun;

    /// <summary>In a mesh, what is done for one row can cut off the device of another.</summary>
    private bool MayDisturbOthers => backlog.MayMove || (Restarts && _port.Family.HasNodes);

    private Restarter Restarter => field ??= new(_devices, job, configurator.MayStart);

    public void Run(IReadOnlyList<DeviceTask> tasks, WriteBatch writes)
    {
        if (configurator.MayStart())
        {
            CheckLocalRadio(tasks);
        }

        if (backlog.IsUntouched)
        {
            Overruling.Apply(backlog.All, IsMove);
            backlog.MayMove = backlog.All.Any(task => task.Wanted.Values.Exists(IsMove));
        }

        backlog.Take(tasks);
        foreach (var task in PlanAndWrite(tasks, writes))
        {
            if (task.Error is null && (task.Move is not null || task.HoldsKeysBack))
            {
                backlog.Held.Add(task);
            }
            else
            {
                Conclude(task);
            }
        }

        if (backlog.IsAtLastBatch)
        {
            FinishHeld();
        }

        Restart();
        if (backlog.IsAtLastBatch)
        {
            FinishWaiting();
        }
    }

    private static bool IsToDo(DeviceTask task) => task is { Error: null, IsSkipped: false };

    /// <summary>Gives each task once all that does not wait for the other rows is written.</summary>
    private IEnumerable<DeviceTask> PlanAndWrite(IReadOnlyList<DeviceTask> tasks, WriteBatch writes)
    {
        var firstNode = tasks.FirstOrDefault(task => !task.IsLocal && task.Error is null);
        var gathers = !_isDryRun && writes.PaysToGather(tasks);
        for (var i = 0; i < tasks.Count; i++)
        {
            var task = tasks[i];
            job.Token.ThrowIfCancellationRequested();
            if (task == firstNode && configurator.MayStart())
            {
                var members = tasks.Where(other => IsToDo(other) && !_enrolment.IsNewcomer(other));
                task.Attempt(() => configurator.ReadAhead(members, isForWriting: true));
            }

            if (IsToDo(task) && !configurator.MayStart())
            {
                task.IsSkipped = true;
                backlog.Stopped.Add(task);
            }

            if (IsToDo(task))
            {
                task.Attempt(() => Plan(task));
            }

            writes.Add(task);
            if (gathers && writes.MayWaitFor(tasks.ElementAtOrDefault(i + 1)))
            {
                job.Report($"{i + 1} of {tasks.Count} device(s) read", i + 1, tasks.Count);
                continue;
            }

            foreach (var written in writes.Write())
            {
                yield return written;
            }
        }

        _devices.Hold([]);
    }

    private void Plan(DeviceTask task)
    {
        if (_enrolment.Admit(task))
        {
            PlannerOf(task).Plan(task, task.Wanted.Values);
        }

        var hasKeys = task.Unwritten.Any(change => change.Wanted.Setting.IsSecret);
        task.HoldsKeysBack = task.IsLocal && backlog.HasCodes && hasKeys;
    }

    private ChangePlanner PlannerOf(DeviceTask task) => new(_devices.For(task), job, _isDryRun, configurator.MayStrand);

    private void FinishHeld()
    {
        // A move is one unit: begun without the rows that a stop has skipped, it would strand their nodes.
        var isMoveOff = backlog.Stopped.Exists(task => task.Wanted.Values.Exists(IsMove));
        var areBondsMissing = backlog.Stopped.Exists(task => task.Code is not null);
        foreach (var task in backlog.Held.Where(task => task.Move is null ? areBondsMissing : isMoveOff))
        {
            task.SkipTheRest();
        }

        var moving = backlog.Held.FindAll(task => task.Move is not null);
        if (moving.Count > 0)
        {
            var bystanders = backlog.All.Where(task => IsToDo(task) && task.Move is null).ToList();
            new NetworkMove(_devices, job, moving, bystanders)
            {
                IsDryRun = _isDryRun,
                MayStrand = configurator.MayStrand,
            }.Run();
        }

        foreach (var task in backlog.Held)
        {
            if (IsToDo(task) && !_isDryRun)
            {
                task.Attempt(() => WriteTheRest(task));
            }

            Conclude(task);
        }
    }

    private void WriteTheRest(DeviceTask task)
    {
        var rest = task.Wanted.Values.FindAll(value => value.Setting != task.Move?.Wanted.Setting);
        if (task.IsAway && rest.Count > 0)
        {
            _port.Link.TryPlan(() => PlannerOf(task).Plan(task, rest));
        }

        _devices.Write(job, task, task.Unwritten);
    }

    private bool IsToRestart(DeviceTask task) => Restarts && IsToDo(task) && task.NeedsRestart;

    private void Conclude(DeviceTask task)
    {
        if (IsToRestart(task))
        {
            backlog.ToRestart.Add(task);
        }
        else
        {
            FinishOrWait(task);
        }
    }

    /// <summary>A failure is final at once, so that it can stop the run.</summary>
    private void FinishOrWait(DeviceTask task)
    {
        if (IsToDo(task) && MayDisturbOthers)
        {
            backlog.Waiting.Add(task);
            configurator.Waits?.Invoke(task);
        }
        else
        {
            finished(task);
        }
    }

    /// <summary>
    /// A batch's nodes are restarted and heard before the next batch begins. The local radio goes last.
    /// </summary>
    private void Restart()
    {
        bool IsDue(DeviceTask task) => backlog.IsAtLastBatch || !task.IsLocal;
        var due = backlog.ToRestart.FindAll(IsDue);
        backlog.ToRestart.RemoveAll(IsDue);

        // A move may have restarted some since, or lost them.
        due.FindAll(task => !IsToRestart(task)).ForEach(FinishOrWait);
        due = due.FindAll(IsToRestart);
        if (due.Count > 0)
        {
            var heardBefore = backlog.Waiting.ToList();
            Restarter.Run(due, FinishOrWait);
            backlog.Unheard.UnionWith(Restarter.Behind(due, heardBefore));
        }
    }

    private void FinishWaiting()
    {
        Restarter.HearAgain(backlog.Waiting.FindAll(task => IsToDo(task) && backlog.Unheard.Contains(task)));
        foreach (var task in backlog.Waiting)
        {
            if (task.MovesWith is { } mover)
            {
                task.Error ??= mover.Error;
                task.IsSkipped = mover.IsSkipped;
            }

            finished(task);
        }
    }

    private bool IsMove(SettingValue value) => _devices.Store.MovesNetwork(value.Setting);

    /// <summary>
    /// Behind another radio than the rows name lies another network, so no row of the port is written.
    /// </summary>
    private void CheckLocalRadio(IReadOnlyList<DeviceTask> tasks)
    {
        var named = tasks.Where(task => task.IsLocal && task.Identity is not null).ToList();
        var expected = (tasks is [var first, ..] ? first.Facts : null)?.LocalIdentities
            ?? [.. named.Select(task => task.Identity!)];
        var guardsOthers = expected.Count > 0 && named.Count < tasks.Count;
        var journalNeedsIt = _devices.Journal is not null && tasks.Any(task => !task.IsLocal);
        if (!guardsOthers && !journalNeedsIt)
        {
            return;
        }

        string? identity = null;
        var local = new DeviceTask(_port.Name, null, new([], []));
        var isChecked = true;
        local.Attempt(() =>
            isChecked = _port.Link.TryPrecaution(() => identity = _port.Client.ReadIdentity(job, null))
        );
        if (!isChecked)
        {
            return;
        }

        if (expected.Count > 0 && local.Error is null && !expected.Contains(identity ?? ""))
        {
            local.Identity = expected.First();
            local.Attempt(() => _devices.Accept(local, identity));
        }

        foreach (var task in tasks.Except(named))
        {
            // In a rollback, a bench's port has rows of several networks, and each node knows its own.
            var isItsNetwork = identity is not null && task.Network == identity;
            task.Error = isItsNetwork ? null : local.Error;
            task.Network = identity;
        }
    }
}
