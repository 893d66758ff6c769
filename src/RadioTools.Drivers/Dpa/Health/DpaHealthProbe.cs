namespace RadioTools.Dpa;

/// <summary>Who answers in a mesh, with what signal and supply, and who has no route.</summary>
internal sealed class DpaHealthProbe(DpaClient client) : HealthProbe(client)
{
    private const string NoRoute =
        "No route: It is bonded, and not discovered. Run Repair-DpaNetwork or Invoke-DpaDiscovery.";

    private const string NoHandler =
        "Missing handler: Its custom DPA handler is enabled and not there, so it refuses most requests. "
        + "Load one with Update-DpaFirmware, or turn CustomHandler off and restart it.";

    private const string TwoModules =
        "Duplicate address: More than one module answers here, so its readings may be another's or a mix. "
        + "Run Repair-DpaNetwork.";

    private List<int> _bonded = [];
    private List<int> _unrouted = [];
    private DpaRouteCheck _routes = null!;
    private DpaSharedAddresses _shared = null!;
    private DpaSleeperCheck _sleepers = null!;
    private Dictionary<int, (Gauge Signal, Gauge Supply)> _byFrc = [];

    public override List<DeviceRef> ListNetwork(Job job)
    {
        client.GetInfo(job);
        return IsCoordinator(job) ? client.Bonded(job).ConvertAll(node => new DeviceRef(node)) : [];
    }

    public override List<DeviceRef> MarkSleepers(Job job, List<DeviceRef> devices)
    {
        var asleep = new DpaRepeaters(client, job).Find([], devices.ConvertAll(device => device.Node!.Value));
        return devices.ConvertAll(device => device with { Sleeps = asleep.Contains(device.Node!.Value) });
    }

    public override DeviceRef Accept(DeviceRef target)
    {
        if (target.Address is not null || target.Via.Count > 0)
        {
            throw Refuse("takes nodes by their number, and no route");
        }

        var node = target.Node is null or DpaAddress.Local ? DpaAddress.Coordinator : target.Node.Value;
        return target with { Node = DpaAddress.CheckDevice(node) };
    }

    public override IEnumerable<HealthFacts> Examine(
        Job job,
        IReadOnlyList<DeviceRef> targets,
        Func<Gauge, bool> isTooLow
    )
    {
        var local = new HealthFacts(new());
        local.Gather(() => ExamineOwnRadio(job, local));
        List<DeviceRef> nodes = [.. targets.Where(target => !target.IsLocal)];
        var obstacle = local.Answered is true
            ? Prepare(job, nodes, isTooLow)
            : "The coordinator gives no usable answer. Check its cable, power and baud rate.";
        for (var i = 0; i < targets.Count; i++)
        {
            var facts = new HealthFacts(targets[i]) { IsHub = targets[i].IsLocal };
            if (facts.IsHub)
            {
                facts.CopyContact(local);
            }
            else if (obstacle is null)
            {
                job.Report($"Checking node {targets[i].Node}", i, targets.Count);
                ExamineNode(job, facts, targets[i].Node!.Value);
            }
            else
            {
                facts.Gaps.Add(obstacle);
            }

            yield return facts;
        }
    }

    private static void NoteSignalAndSupply(HealthFacts facts, Gauge? signal, Gauge? supply)
    {
        facts.Answered = true;
        facts.Signal = signal;
        facts.Supply = supply;
        if (supply is null)
        {
            facts.Gaps.Add("It tells no supply in a published scale, as on the TR-5x series. Measure it on site.");
        }

        if (signal is null && !facts.Target.IsLocal)
        {
            facts.Gaps.Add("It tells no signal. Check it again, or try its link with Test-RadioLink.");
        }
    }

    private static void NoteHandler(HealthFacts facts, DpaOsReadResponse os)
    {
        if (os.IsCustomHandlerMissing)
        {
            facts.Faults.Add(NoHandler);
        }
    }

    /// <summary>It may be a node that is on the cable. Call this once the radio has told what it is.</summary>
    private bool IsCoordinator(Job job)
    {
        var known = client.Codec.Device(DpaAddress.Coordinator);
        var device = client.Device(job, known?.Node ?? DpaAddress.Local);
        return device.Peripherals.Contains(DpaPeripheral.Coordinator);
    }

    private void ExamineOwnRadio(Job job, HealthFacts facts)
    {
        var info = (DpaInfo)client.GetInfo(job);
        facts.Identity = info.Identity;
        NoteSignalAndSupply(facts, null, DpaSignalAndSupply.Supply(info.SupplyVoltage));
        var own = IsCoordinator(job) ? DpaAddress.Coordinator : DpaAddress.Local;
        NoteHandler(facts, client.ReadOs(job, own));
    }

    /// <returns>Why the nodes cannot be checked, if so.</returns>
    private string? Prepare(Job job, List<DeviceRef> nodes, Func<Gauge, bool> isTooLow)
    {
        void ReadNetwork()
        {
            _bonded = client.Bonded(job);
            _routes = new(client, job, MaxAddress);
            _sleepers = new(client, job);
            _sleepers.Ask(Bonded(nodes.Where(node => node.Sleeps)));

            var awake = Bonded(nodes).FindAll(node => !_sleepers.IsAsleep(node));
            var planner = new DpaPlanner(client, job);
            _unrouted = awake.FindAll(node => !_routes.Has(node));
            _shared = new(planner);
            _shared.Read(awake);
            _byFrc = new DpaSignalAndSupply(planner, isTooLow).Read(awake.Except(_shared.Suspects));
            _routes.ReadAhead(planner, awake);
        }

        return nodes.Count == 0 ? null : Job.DeviceFailureOf(ReadNetwork)?.Message;
    }

    private List<int> Bonded(IEnumerable<DeviceRef> nodes) =>
        [.. nodes.Select(node => node.Node!.Value).Intersect(_bonded)];

    private void ExamineNode(Job job, HealthFacts facts, int node)
    {
        if (!_bonded.Contains(node))
        {
            facts.Silent($"Node {node} is not bonded. Check the number, or bond it with Add-DpaNode.");
            return;
        }

        if (facts.Target.Sleeps && _sleepers.IsAsleep(node))
        {
            _sleepers.Note(facts, node);
        }
        else if (_byFrc.TryGetValue(node, out var gauges))
        {
            NoteSignalAndSupply(facts, gauges.Signal, gauges.Supply);
        }
        else
        {
            facts.Gather(() => AskAlone(job, facts, node));
        }

        if (LacksRoute(facts, node))
        {
            var highest = _routes.PossibleMaxAddress(_unrouted);
            var plan =
                node > highest ? $" If only nodes up to {highest} should route, give -MaxAddress {highest}." : "";
            facts.Faults.Add(NoRoute + plan);
        }
    }

    private bool LacksRoute(HealthFacts facts, int node) =>
        facts switch
        {
            { IsAsleep: true } or { Target.Sleeps: true } => false,
            { Answered: true } => _routes.IsMissing(node),
            _ => _routes.IsPlanned(node) && !_routes.Has(node),
        };

    private void AskAlone(Job job, HealthFacts facts, int node)
    {
        DpaOsReadResponse? os = null;
        if (Job.IsAnswered(() => os = client.ReadOs(job, node)))
        {
            facts.Identity = os!.ModuleId;
            NoteSignalAndSupply(facts, DpaSignalAndSupply.Signal(os.Rssi), DpaSignalAndSupply.Supply(os.SupplyVoltage));
            NoteHandler(facts, os);
            if (_shared.IsShared(node, os.ModuleId))
            {
                facts.Faults.Add(TwoModules);
            }

            return;
        }

        // A coordinator that has died meanwhile is no fault of the node's.
        if (!Job.IsAnswered(() => client.ReadOs(job, DpaAddress.Coordinator)))
        {
            facts.Gaps.Add("The coordinator has stopped answering. Check its cable and power.");
            return;
        }

        NoteSilence(job, facts, node);
    }

    /// <summary>A sleeping node has no route as a rule, so all such nodes are looked up at once.</summary>
    private void NoteSilence(Job job, HealthFacts facts, int node)
    {
        if (_unrouted.Contains(node) && job.Method != AskMethod.Unicast)
        {
            _sleepers.Ask(_unrouted);
        }

        if (_sleepers.IsAsleep(node))
        {
            _sleepers.Note(facts, node);
        }
        else if (facts.Target.Sleeps)
        {
            facts.Gaps.Add(DpaSleeperCheck.Unheard);
        }
        else
        {
            facts.Silent(
                "Check that it has power, is awake and is in reach; a discovery may find it another route. "
                    + "If it is dead, use Add-DpaNode -Replace."
            );
        }
    }
}
