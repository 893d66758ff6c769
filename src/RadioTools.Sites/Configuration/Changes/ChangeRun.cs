namespace RadioTools;

/// <summary>Takes one batch of a port's tasks through their stages, in a run and in a rollback alike.</summary>
/// <param name="finished">Called for each task as soon as its outcome is final.</param>
internal sealed class ChangeRun(Configurator configurator, Job job, Backlog backlog, Action<DeviceTask> finished)
{
    private readonly DeviceSettings _devices = configurator.Devices;
    private readonly RadioPort _port = configurator.Devices.Port;
    private readonly bool _isDryRun = configurator.IsDryRun;
    private readonly Enrolment _enrolment = new(configurator.Devices, job, backlog, configurator.IsDryRun);

    private bool Restarts => configurator.Restarts && !_isDryRun;

    private Restarter Restarter => field ??= new(_devices, job, configurator.MayStart);

    public void Run(IReadOnlyList<DeviceTask> tasks, WriteBatch writes)
    {
        if (configurator.MayStart())
        {
            CheckNetwork(tasks);
        }

        if (backlog.IsUntouched)
        {
            Overruling.Apply(backlog.All, IsMove);
            backlog.MayMove = backlog.All.Any(task => task.Wanted.Values.Exists(IsMove));
        }

        PlanAndWrite(tasks, writes);
        if (backlog.IsAtLastBatch)
        {
            MoveChannel(backlog.In(Stage.AwaitsChannelMove));
            backlog.In(Stage.AwaitsBonding).ForEach(task => Advance(task, _enrolment.WriteHeldKeys));
        }

        if (Restarts)
        {
            // A batch's nodes are restarted and heard before the next batch begins. The local radio goes last.
            Restart(backlog.In(Stage.AwaitsRestart).FindAll(task => backlog.IsAtLastBatch || !task.IsLocal));
        }

        if (backlog.IsAtLastBatch)
        {
            Restarter.CallRoll(backlog.In(Stage.AwaitsRollCall).FindAll(task => task.IsActive));
            backlog.In(Stage.AwaitsNetwork, Stage.AwaitsRollCall).ForEach(FinishWaiting);
        }
    }

    private bool Needs(DeviceTask task, Stage stage) =>
        stage switch
        {
            Stage.Done => true,

            // A failure is final at once, so that it can stop the run.
            _ when !task.IsActive => false,
            Stage.AwaitsChannelMove => task.Move is not null,
            Stage.AwaitsBonding => task.HeldKeys.Count > 0,
            Stage.AwaitsRestart => Restarts && task.NeedsRestart,
            Stage.AwaitsNetwork => backlog.MayMove || (Restarts && _port.Family.HasNodes),
            _ => false,
        };

    /// <summary>Takes a task to the next stage that it needs.</summary>
    private void Advance(DeviceTask task)
    {
        task.Enter(Stages.After(task.Stage).First(stage => Needs(task, stage)));
        if (task.Stage == Stage.Done)
        {
            finished(task);
        }
        else if (task.Stage == Stage.AwaitsNetwork)
        {
            configurator.Waits?.Invoke(task);
        }
    }

    /// <param name="work">The rest of the present stage's work, which a failed or skipped task is spared.</param>
    private void Advance(DeviceTask task, Action<DeviceTask> work)
    {
        if (task.IsActive)
        {
            task.Attempt(() => work(task));
        }

        Advance(task);
    }

    private void PlanAndWrite(IReadOnlyList<DeviceTask> tasks, WriteBatch writes)
    {
        var firstNode = tasks.FirstOrDefault(task => !task.IsLocal && task.Error is null);
        var sharesWrites = !_isDryRun && writes.MayShare(tasks);
        for (var i = 0; i < tasks.Count; i++)
        {
            var task = tasks[i];
            job.Token.ThrowIfCancellationRequested();
            task.Enter(Stage.Writing);
            if (task == firstNode && configurator.MayStart())
            {
                var members = tasks.Where(other => other.IsActive && !_enrolment.IsNewcomer(other));
                task.Attempt(() => configurator.ReadAhead(members, isForWriting: true));
            }

            task.IsSkipped |= task.IsActive && !configurator.MayStart();
            if (task.IsActive)
            {
                task.Attempt(() => Plan(task));
            }

            writes.Add(task);
            if (!sharesWrites || !writes.MayWaitFor(tasks.ElementAtOrDefault(i + 1)) || writes.TryWriteTrialNode())
            {
                writes.Flush().ForEach(Advance);
            }
            else
            {
                job.Report($"{i + 1} of {tasks.Count} device(s) read", i + 1, tasks.Count);
            }
        }

        _devices.Hold([]);
    }

    private void Plan(DeviceTask task)
    {
        if (!_enrolment.Admit(task))
        {
            return;
        }

        try
        {
            PlannerOf(task).Plan(task, task.Wanted.Values);
        }
        catch (RadioException error)
            when (task.Device.Sleeps && error is { ErrorId: RadioErrorId.Timeout, Device.IsNode: true })
        {
            task.IsSkipped = true;
            job.Warn($"{task.Name}: Node {task.Node} was skipped. {DeviceRef.SleepRemedy}");
        }
    }

    private ChangePlanner PlannerOf(DeviceTask task) => new(_devices.For(task), job, _isDryRun, configurator.MayStrand);

    private void MoveChannel(List<DeviceTask> movers)
    {
        // A move is made whole or not at all: without the rows that a stop has skipped, it would strand their nodes.
        // For a sleeping node the move has its own refusal, which -Force overrules.
        if (
            backlog.All.Any(task =>
                task is { IsSkipped: true, Device.Sleeps: false } && task.Wanted.Values.Exists(IsMove)
            )
        )
        {
            movers.ForEach(task => task.SkipTheRest());
        }
        else if (movers.Count > 0)
        {
            var otherRows = backlog.All.Where(task => task.IsActive && task.Move is null).ToList();
            var unfit = backlog.All.Where(task =>
                task.Error is { ErrorId: RadioErrorId.InvalidArgument } && task.Wanted.Values.Exists(IsMove)
            );
            new ChannelChange(_devices, job, movers, otherRows, _isDryRun, configurator.MayStrand)
            {
                UnfitNodes = [.. unfit.Select(task => task.Node ?? 0)],
            }.Run();
        }

        movers.ForEach(task => Advance(task, WriteAfterMove));
    }

    private void WriteAfterMove(DeviceTask task)
    {
        // A node that was on another channel could not be read until now.
        var rest = task.Wanted.Values.FindAll(value => value.Setting != task.Move!.Wanted.Setting);
        if (task.IsOffChannel && rest.Count > 0 && !_isDryRun)
        {
            _port.Link.TryPlan(() => PlannerOf(task).Plan(task, rest));
        }

        _devices.Write(job, task, task.Unwritten);
    }

    private void Restart(List<DeviceTask> tasks)
    {
        // The channel move may have restarted some of them already, or lost them.
        var due = tasks.FindAll(task => Needs(task, Stage.AwaitsRestart));
        tasks.Except(due).ToList().ForEach(Advance);
        if (due.Count > 0)
        {
            var heardBefore = backlog.In(Stage.AwaitsNetwork);
            Restarter.Run(due, Advance);
            Restarter.Behind(due, heardBefore).ForEach(task => task.Enter(Stage.AwaitsRollCall));
        }
    }

    private void FinishWaiting(DeviceTask task)
    {
        if (task.MovesWith is { } mover)
        {
            task.Error ??= mover.Error;
            task.IsSkipped = mover.IsSkipped;
        }

        Advance(task);
    }

    private bool IsMove(SettingValue value) => _devices.Store.MovesNetwork(value.Setting);

    /// <summary>A wrong radio on the cable means a wrong network, so then no row of the port is written.</summary>
    private void CheckNetwork(IReadOnlyList<DeviceTask> tasks)
    {
        var gate = _devices.OpenGate();
        foreach (var task in tasks)
        {
            task.Attempt(() => gate.RefuseAmbiguous(task.Device));
        }

        var named = tasks.Where(task => task.IsLocal && task.Identity is not null).ToList();
        var journalNeedsIt = _devices.Journal is not null && tasks.Any(task => !task.IsLocal);
        foreach (var task in tasks.Except(named).Where(task => task.IsActive))
        {
            if (_devices.Journal?.IsUndoing == true)
            {
                // A device may be undone through a radio that has replaced its own, unless that one is undone too.
                var networks = named.Select(local => local.Identity).Append(task.Network);
                task.Network = named.Count > 0 ? string.Join(" ", networks).Trim() : null;
            }

            if (task.Network is not null || journalNeedsIt)
            {
                task.Attempt(() => task.Network = gate.ReadNetwork(job, task.Device));
            }
        }
    }
}
