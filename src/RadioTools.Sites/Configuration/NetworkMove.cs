namespace RadioTools;

/// <summary>
/// Changes a setting that all devices of a network must share. It checks that nobody is left behind, journals every
/// device, and leaves the way there to a <see cref="Gathering"/> and the outcome to <see cref="MoveVerdicts"/>.
/// </summary>
/// <param name="bystanders">The port's rows that need no move.</param>
internal sealed class NetworkMove(DeviceSettings devices, Job job, List<DeviceTask> tasks, List<DeviceTask> bystanders)
{
    private readonly RadioPort _port = devices.Port;
    private readonly SettingDefinition _setting = tasks[0].Move!.Wanted.Setting;
    private readonly MoveVerdicts _verdicts = new(devices, job, tasks, bystanders);

    public bool IsDryRun { get; init; }

    public bool MayStrand { get; init; }

    private bool IsWholeNetworkUndone =>
        devices.Journal is { IsUndoing: true, OnlyRows: null } && tasks.Exists(task => task.IsLocal);

    public void Run()
    {
        try
        {
            var order = devices.Store.MovingOrder(job);
            var target = (tasks.FindLast(task => task.IsLocal) ?? tasks[0]).Move!.Wanted;
            if (!MayStrand && !tasks.TrueForAll(task => Wants(task, target)))
            {
                throw Refusal("the devices would end on different values");
            }

            if (!_port.Link.TryPlan(() => CheckAndMove(order, target)) && !IsDryRun)
            {
                var unwritten = tasks.FindAll(task => task.Move!.NeedsWriting);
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
        var companions = Companions(order, target);
        if (!IsDryRun)
        {
            Move(order, target, companions);
        }
    }

    private static bool Wants(DeviceTask task, SettingValue target) =>
        SettingDefinition.AreEqual(task.Move!.NewValue, target.Value);

    private static IEnumerable<Traveller> InOrder(IReadOnlyList<NetworkMember> order, IEnumerable<DeviceTask> some)
    {
        var byNode = some.ToLookup(task => task.Node ?? 0);
        return order.SelectMany(member => byNode[member.Node].Select(task => new Traveller(member, task)));
    }

    /// <summary>The devices that go along though no row moves them: they may have to restart or to route.</summary>
    private List<DeviceTask> Companions(IReadOnlyList<NetworkMember> order, SettingValue target)
    {
        var companions = new List<DeviceTask>();
        foreach (var node in order.Select(member => member.Node).Except(tasks.Select(task => task.Node ?? 0)))
        {
            var task = new DeviceTask(_verdicts.NameOf(node), node, new([], [])) { Network = NetworkIdentity() };

            // The journal may also know another coordinator on this port.
            task.Identity = task.IsLocal ? task.Network : null;
            var stored = devices.TryRead(job, node, _setting);
            var history = stored is null || task.IsLocal ? devices.Journal?.FindSilent(_port, task, _setting) : null;
            var wasOnItsWay = history is { IsUnsettled: true } && history.Latest.New == Values.Format(target.Value);
            var isNewcomer =
                stored is not null && IsWholeNetworkUndone && !SettingDefinition.AreEqual(stored, target.Value);
            if (isNewcomer)
            {
                job.Warn($"{_port.Name}: The journal has no move of node {node}, which goes back with its network.");
            }

            if (wasOnItsWay || isNewcomer || SettingDefinition.AreEqual(stored, target.Value))
            {
                task.IsAway = stored is null;
                task.Identity = history?.Latest.Identity;
                task.Move = new(node, target, stored, wasOnItsWay ? Statuses.Failed : Statuses.Unchanged);
                companions.Add(task);
            }
            else if (stored is null && !task.IsLocal && devices.Journal is { IsUndoing: true })
            {
                job.Warn($"{_port.Name}: Node {node} does not answer, and the journal has no move of it to undo.");
            }
            else if (!MayStrand)
            {
                var everyone = NumberRange.Describe(order.Select(member => member.Node));
                var line =
                    $"Set-RadioConfiguration @{{ {_setting.Name} = {Values.Format(target.Value)} }} -Node {everyone}";
                throw Refusal($"{(task.IsLocal ? "the coordinator" : $"node {node}")} would be left behind")
                    .Adding($"To move them all: {line}");
            }
        }

        return companions;
    }

    private string? NetworkIdentity() => tasks[0].IsLocal ? tasks[0].Identity : tasks[0].Network;

    private void Move(IReadOnlyList<NetworkMember> order, SettingValue target, List<DeviceTask> companions)
    {
        // A device can be heard on its new channel only where the coordinator goes there too.
        var coordinatorGoes = tasks.Concat(companions).Any(task => task.IsLocal);
        var together = coordinatorGoes ? tasks.FindAll(task => Wants(task, target)) : [];
        var alone = tasks.Except(together).ToList();
        StoreOnly([.. InOrder(order, alone)], alone);
        if (together.Count > 0)
        {
            Travel([.. InOrder(order, together.Concat(companions))], target);
        }

        foreach (var task in tasks.Where(task => !order.Any(member => member.Node == (task.Node ?? 0))))
        {
            task.Error = _port.Link.Error(
                RadioErrorId.InvalidArgument,
                $"Node {task.Node} is not bonded, so it was not moved."
            );
        }
    }

    /// <summary>For devices that -Force sends where the coordinator does not go. A restart is left to the user.</summary>
    private void StoreOnly(List<Traveller> farFirst, List<DeviceTask> inRowOrder)
    {
        var present = farFirst.ConvertAll(traveller => traveller.Task).FindAll(task => !task.IsAway);
        devices.Journal?.Intend(_port, present.Select(task => (task, task.Move!)));
        present.ForEach(task => Gathering.Store(devices, job, task, task.Move!.Wanted));
        foreach (var task in inRowOrder)
        {
            task.Move!.Status = Statuses.Failed;
            task.Attempt(() =>
            {
                if (task.IsAway)
                {
                    devices.Identify(job, task);
                }

                devices.Verify(job, task, [task.Move]);
            });
        }
    }

    private void Travel(List<Traveller> travellers, SettingValue target)
    {
        var histories = travellers.ConvertAll(Recall);
        var isCoordinatorThere = IsKnownToRunOn(target, travellers[^1].Task, histories[^1]);
        var home = isCoordinatorThere ? target.Value : HomeOf(travellers, target);
        var channels = histories
            .SelectMany(history => history?.Values ?? [])
            .Select(_setting.Parse)
            .Prepend(home)
            .OfType<object>()
            .Distinct()
            .ToList();

        // The coordinator is first on disk, so that any open move of a node implies an open move of its network.
        devices.Journal?.Intend(
            _port,
            Enumerable.Reverse(travellers).Select(traveller => (traveller.Task, AsJournalled(traveller.Task, home)))
        );
        _verdicts.Departed(travellers);
        var gathering = new Gathering(devices, travellers, _setting, channels);
        try
        {
            gathering.Run(job, target.Value!, isCoordinatorThere);
        }
        catch (RadioException error) when (error.IsDeviceFailure && !SettingDefinition.AreEqual(home, target.Value))
        {
            throw Retreat(gathering, home!, error);
        }
        catch (RadioException error)
        {
            throw error.Adding(HalfWay(gathering));
        }
        finally
        {
            // Stopping half-way would strand the nodes that have moved.
            if (job.Token.IsCancellationRequested && !gathering.IsFinished)
            {
                _port.Link.CleanUp(job, $"finish the change of {_setting.Name}", cleanup =>
                    gathering.Run(cleanup, target.Value!, isCoordinatorThere: false)
                );
            }
        }

        _verdicts.Arrived(target);
    }

    /// <summary>Learns who a companion is, and where the journal last saw each device.</summary>
    private SettingHistory? Recall(Traveller traveller)
    {
        var task = traveller.Task;
        if (!task.IsAway && !tasks.Contains(task))
        {
            devices.Identify(job, task);
        }

        var history = devices.Journal?.Find(_port, task, _setting);
        traveller.ProbablyOn =
            task.IsAway && history?.LastStored is { } stored ? _setting.Parse(stored) : task.Move!.OldValue;
        return history;
    }

    /// <summary>A stored channel is not yet the one that a coordinator runs on.</summary>
    private bool IsKnownToRunOn(SettingValue target, DeviceTask coordinator, SettingHistory? history)
    {
        var isInForce = history is { HasRestarted: true } || !devices.Store.NeedsRestart(coordinator.Node, target);
        return coordinator.Move!.Status == Statuses.Unchanged && history is not { IsUnsettled: true } && isInForce;
    }

    /// <summary>
    /// The channel that the network runs on, which no device can be asked for. Where the coordinator has the new one
    /// stored already, it is the one that most devices have.
    /// </summary>
    private static object? HomeOf(List<Traveller> travellers, SettingValue target)
    {
        var stored = travellers
            .Where(traveller => traveller.IsHere)
            .Select(traveller => traveller.Task.Move!.OldValue)
            .ToList();
        return SettingDefinition.AreEqual(stored[^1], target.Value)
            ? stored.GroupBy(channel => channel).OrderByDescending(same => same.Count()).First().Key
            : stored[^1];
    }

    /// <summary>Whatever a device has stored, a rollback must bring it to where its network was.</summary>
    private static RadioSettingChange AsJournalled(DeviceTask task, object? home) =>
        task.IsAway ? task.Move! : new(task.Node, task.Move!.Wanted, home, task.Move.Status);

    /// <summary>A device that answers and does not take the value would be stranded, so the others come back to it.</summary>
    private RadioException Retreat(Gathering gathering, object home, RadioException cause)
    {
        var isBack =
            Job.Succeeds(() => gathering.Run(job, home, isCoordinatorThere: false)) && gathering.Missing.Count == 0;
        return cause.Adding(
            isBack ? $"Every device is back on {_setting.Name} {Values.Format(home)}." : HalfWay(gathering)
        );
    }

    private string HalfWay(Gathering gathering) =>
        $"The network may be split, probably with {gathering.Whereabouts}. Mend the cause, then "
        + (devices.Journal is null ? "move the rest with -Force." : "run again or roll back, with the same journal.");

    private RadioException Refusal(string cause)
    {
        var remedy =
            "Give the coordinator and every bonded node the same value in one run, or accept that with -Force.";
        return _port.Link.Error(
            RadioErrorId.InvalidArgument,
            $"{_setting.Name} was not changed, because {cause}. {remedy}"
        );
    }
}
