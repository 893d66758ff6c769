namespace RadioTools;

/// <summary>
/// Changes a network's channel. It checks that no device is left behind and journals each one, and then leaves the
/// radio work to <see cref="ChannelMove"/> and the results to <see cref="MoveVerdicts"/>.
/// </summary>
/// <param name="otherRows">The port's rows that need no move.</param>
internal sealed class ChannelChange(
    DeviceSettings devices,
    Job job,
    List<DeviceTask> tasks,
    List<DeviceTask> otherRows,
    bool isDryRun,
    bool mayStrand
)
{
    private readonly RadioPort _port = devices.Port;
    private readonly SettingDefinition _setting = tasks[0].Move!.Wanted.Setting;
    private readonly MoveVerdicts _verdicts = new(devices, job, tasks, otherRows);

    /// <summary>The devices that were to move, and cannot take the value. -Force does not strand them.</summary>
    public List<int> UnfitNodes { get; init; } = [];

    private bool IsWholeNetworkUndone =>
        devices.Journal is { IsUndoing: true, OnlyRows: null } && tasks.Exists(task => task.IsLocal);

    public void Run()
    {
        try
        {
            var order = devices.Store.MovingOrder(job);
            var target = (tasks.FindLast(task => task.IsLocal) ?? tasks[0]).Move!.Wanted;
            if (!mayStrand && !tasks.TrueForAll(task => Wants(task, target)))
            {
                throw Refusal("the devices would end on different values");
            }

            // A replayed trace may hold only the writes, with no restart and no roll call.
            if (!_port.Link.TryPlan(() => CheckAndMove(order, target)) && !isDryRun)
            {
                var unwritten = tasks.FindAll(task => task.Move!.State == ChangeState.Pending);
                StoreOnly([.. InOrder(order, unwritten)], unwritten);
            }
        }
        catch (RadioException error)
        {
            _verdicts.Failed(error);
        }
    }

    private void CheckAndMove(IReadOnlyList<NetworkMember> order, SettingValue target)
    {
        var others = OtherMembers(order, target);
        if (!isDryRun)
        {
            Move(order, target, others);
        }
    }

    private static bool Wants(DeviceTask task, SettingValue target) =>
        SettingDefinition.AreEqual(task.Move!.NewValue, target.Value);

    private static IEnumerable<MovingNode> InOrder(IReadOnlyList<NetworkMember> order, IEnumerable<DeviceTask> some)
    {
        var byNode = some.ToLookup(task => task.Node ?? 0);
        return order.SelectMany(member => byNode[member.Node].Select(task => new MovingNode(member, task)));
    }

    /// <summary>The devices that go along though no row moves them: they may have to restart or to route.</summary>
    private List<DeviceTask> OtherMembers(IReadOnlyList<NetworkMember> order, SettingValue target)
    {
        var others = new List<DeviceTask>();
        foreach (var node in order.Select(member => member.Node).Except(tasks.Select(task => task.Node ?? 0)))
        {
            var task = new DeviceTask(_verdicts.NameOf(node), node, new([], [])) { Network = NetworkIdentity() };

            // The identity picks this coordinator's history, where the journal knows several on the port.
            task.Identity = task.IsLocal ? task.Network : null;
            if (UnfitNodes.Contains(node))
            {
                throw UnfitRefusal(task);
            }

            var stored = devices.TryRead(job, node, _setting);
            var history = stored is null || task.IsLocal ? devices.Journal?.FindSilent(_port, task, _setting) : null;
            var wasMoving = history is { IsUnsettled: true } && history.Latest.New == Values.Format(target.Value);
            var isUnjournalled =
                stored is not null && IsWholeNetworkUndone && !SettingDefinition.AreEqual(stored, target.Value);
            if (isUnjournalled)
            {
                job.Warn($"{_port.Name}: The journal has no move of node {node}, which goes back with its network.");
            }

            if (wasMoving || isUnjournalled || SettingDefinition.AreEqual(stored, target.Value))
            {
                task.IsOffChannel = stored is null;
                task.Identity = history?.Latest.Identity;
                task.Move = new(node, target, stored, wasMoving ? ChangeState.Pending : ChangeState.Unchanged);
                others.Add(task);
            }
            else if (stored is null && !task.IsLocal && devices.Journal is { IsUndoing: true })
            {
                job.Warn($"{_port.Name}: Node {node} does not answer, and the journal has no move of it to undo.");
            }
            else if (!mayStrand && stored is null && !task.IsLocal)
            {
                throw SilentRefusal(node);
            }
            else if (!mayStrand)
            {
                var everyone = NumberRange.Describe(order.Select(member => member.Node));
                var line =
                    $"Set-RadioConfiguration @{{ {_setting.Name} = {Values.Format(target.Value)} }} -Node {everyone}";
                throw Refusal($"{(task.IsLocal ? "the coordinator" : $"node {node}")} would be left behind")
                    .Adding($"To move them all: {line}");
            }
            else if (stored is null && tasks.Exists(mover => mover.IsLocal))
            {
                job.Warn(
                    $"{_port.Name}: Node {node} does not answer, so it is left behind on its channel. "
                        + "If it is a sleeping sensor, no repeater hears it there."
                );
            }
        }

        return others;
    }

    private string? NetworkIdentity() => tasks[0].IsLocal ? tasks[0].Identity : tasks[0].Network;

    private void Move(IReadOnlyList<NetworkMember> order, SettingValue target, List<DeviceTask> others)
    {
        // A device can be heard on its new channel only where the coordinator goes there too.
        var coordinatorGoes = tasks.Concat(others).Any(task => task.IsLocal);
        var together = coordinatorGoes ? tasks.FindAll(task => Wants(task, target)) : [];
        var alone = tasks.Except(together).ToList();
        StoreOnly([.. InOrder(order, alone)], alone);
        if (together.Count > 0)
        {
            MoveTogether([.. InOrder(order, together.Concat(others))], target);
        }

        foreach (var task in tasks.Where(task => !order.Any(member => member.Node == (task.Node ?? 0))))
        {
            var message = $"Node {task.Node} is not bonded, so it was not moved.";
            task.Error = _port.Link.Error(RadioErrorId.InvalidArgument, message);
        }
    }

    /// <summary>For devices that -Force sends where the coordinator does not go. The user restarts them.</summary>
    private void StoreOnly(List<MovingNode> farFirst, List<DeviceTask> inRowOrder)
    {
        var present = farFirst.ConvertAll(moving => moving.Task).FindAll(task => !task.IsOffChannel);
        devices.Journal?.Intend(_port, present.Select(task => (task, task.Move!)));
        present.ForEach(task => ChannelMove.Store(devices, job, task, task.Move!.Wanted));
        foreach (var task in inRowOrder)
        {
            task.Move!.Enter(ChangeState.Pending);
            task.Attempt(() =>
            {
                if (task.IsOffChannel)
                {
                    devices.Identify(job, task);
                }

                devices.Verify(job, task, [task.Move!]);
            });
        }
    }

    private void MoveTogether(List<MovingNode> members, SettingValue target)
    {
        var histories = members.ConvertAll(HistoryOf);
        var isCoordinatorThere = IsKnownToRunOn(target, members[^1].Task, histories[^1]);
        var origin = isCoordinatorThere ? target.Value : PresentChannelOf(members, target);
        var channels = histories
            .SelectMany(history => history?.Values ?? [])
            .Select(_setting.Parse)
            .Prepend(origin)
            .OfType<object>()
            .Distinct()
            .ToList();

        // The coordinator is journalled first, since a later run looks for silent nodes only while its move is open.
        var coordinatorFirst = Enumerable.Reverse(members).Select(moving => moving.Task);
        devices.Journal?.Intend(_port, coordinatorFirst.Select(task => (task, AsJournalled(task, origin))));
        _verdicts.Began(members);
        var move = new ChannelMove(devices, members, _setting, channels);
        try
        {
            move.Run(job, target.Value!, isCoordinatorThere);
        }
        catch (RadioException error) when (error.IsDeviceFailure && !SettingDefinition.AreEqual(origin, target.Value))
        {
            throw MoveBack(move, origin!, error);
        }
        catch (RadioException error)
        {
            throw error.Adding(SplitAdvice(move));
        }
        finally
        {
            // Stopping half-way would strand the nodes that have moved.
            if (job.Token.IsCancellationRequested && !move.IsFinished)
            {
                _port.Link.CleanUp(job, $"finish the change of {_setting.Name}", cleanup =>
                    move.Run(cleanup, target.Value!, isCoordinatorThere: false)
                );
            }
        }

        _verdicts.Ended(target);
    }

    /// <summary>Also identifies a device that has no row, and notes where the journal last saw each one.</summary>
    private SettingHistory? HistoryOf(MovingNode moving)
    {
        var task = moving.Task;
        if (!task.IsOffChannel && !tasks.Contains(task))
        {
            devices.Identify(job, task);
        }

        var history = devices.Journal?.Find(_port, task, _setting);
        moving.LikelyChannel =
            task.IsOffChannel && history?.LastStored is { } stored ? _setting.Parse(stored) : task.Move!.OldValue;
        return history;
    }

    /// <summary>A coordinator may have the channel stored, and still run on another until it restarts.</summary>
    private bool IsKnownToRunOn(SettingValue target, DeviceTask coordinator, SettingHistory? history)
    {
        var isInForce = history is { HasRestarted: true } || !devices.Store.NeedsRestart(coordinator.Node, target);
        return coordinator.Move!.State == ChangeState.Unchanged && history is not { IsUnsettled: true } && isInForce;
    }

    /// <summary>
    /// Devices report only their stored channel. So this is the coordinator's, or, where that is the target already,
    /// the one that most devices have.
    /// </summary>
    private static object? PresentChannelOf(List<MovingNode> members, SettingValue target)
    {
        var stored = members.Where(moving => moving.IsInReach).Select(moving => moving.Task.Move!.OldValue).ToList();
        return SettingDefinition.AreEqual(stored[^1], target.Value)
            ? stored.GroupBy(channel => channel).OrderByDescending(same => same.Count()).First().Key
            : stored[^1];
    }

    /// <summary>Whatever a device has stored, a rollback must bring it to where its network was.</summary>
    private static RadioSettingChange AsJournalled(DeviceTask task, object? origin) =>
        task.IsOffChannel ? task.Move! : new(task.Node, task.Move!.Wanted, origin, task.Move.State);

    /// <summary>A device that does not keep the channel would be stranded, so the others come back to it.</summary>
    private RadioException MoveBack(ChannelMove move, object origin, RadioException cause)
    {
        var isBack = Job.Succeeds(() => move.Run(job, origin, isCoordinatorThere: false)) && move.Missing.Count == 0;
        return cause.Adding(
            isBack ? $"Every device is back on {_setting.Name} {Values.Format(origin)}." : SplitAdvice(move)
        );
    }

    private string SplitAdvice(ChannelMove move) =>
        $"The network may be split, probably with {move.LikelyChannels}. Mend the cause, then "
        + (devices.Journal is null ? "move the rest with -Force." : "run again or roll back, with the same journal.");

    /// <summary>Naming every node does not help with one that cannot be heard, as after a move that broke off.</summary>
    private RadioException SilentRefusal(int node)
    {
        var message =
            $"{_setting.Name} was not changed, because node {node} would be left behind: it does not answer. "
            + "Check its power and its reach, and put it online if it sleeps. "
            + "If an earlier move broke off and took it along, "
            + "run that with its journal, or move the rest with -Force.";
        return _port.Link.Error(RadioErrorId.InvalidArgument, message);
    }

    private RadioException UnfitRefusal(DeviceTask task)
    {
        var device = task.IsLocal ? "the coordinator" : $"node {task.Node}";
        var message =
            $"{_setting.Name} was not changed, because {device} would be left behind: its own change was refused. "
            + "Choose a value that every device takes, or leave that one out and use -Force.";
        return _port.Link.Error(RadioErrorId.InvalidArgument, message);
    }

    private RadioException Refusal(string cause)
    {
        var remedy =
            "Give the coordinator and every bonded node the same value in one run, or accept that with -Force.";
        var message = $"{_setting.Name} was not changed, because {cause}. {remedy}";
        return _port.Link.Error(RadioErrorId.InvalidArgument, message);
    }
}
