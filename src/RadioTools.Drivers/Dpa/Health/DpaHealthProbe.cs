namespace RadioTools.Dpa;

/// <summary>Who answers in a mesh, with what signal and supply, and who has no route.</summary>
internal sealed class DpaHealthProbe(DpaClient client) : HealthProbe(client)
{
    private const string NoRoute =
        "No route: It is bonded, and not discovered. Run Repair-DpaNetwork or Invoke-DpaDiscovery.";

    private const string NoHandler =
        "Missing handler: Its custom DPA handler is enabled and not there, so it refuses most requests. "
        + "Load one with Update-DpaFirmware, or turn CustomHandler off and restart it.";

    private List<int> _bonded = [];
    private DpaRouteCheck _routes = null!;
    private Dictionary<int, (Gauge Signal, Gauge Supply)> _byFrc = [];

    public override List<DeviceRef> ListNetwork(Job job)
    {
        client.GetInfo(job);
        return IsCoordinator(job) ? client.Bonded(job).ConvertAll(node => new DeviceRef(node)) : [];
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
        List<int> nodes = [.. targets.Where(target => !target.IsLocal).Select(target => target.Node!.Value)];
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
    private string? Prepare(Job job, List<int> nodes, Func<Gauge, bool> isTooLow)
    {
        void ReadNetwork()
        {
            _bonded = client.Bonded(job);
            _routes = new(client, job);
            _byFrc = new DpaSignalAndSupply(new(client, job), isTooLow).Read(nodes.Intersect(_bonded));
        }

        return nodes.Count == 0 ? null : Job.DeviceFailureOf(ReadNetwork)?.Message;
    }

    private void ExamineNode(Job job, HealthFacts facts, int node)
    {
        if (!_bonded.Contains(node))
        {
            facts.Silent($"Node {node} is not bonded. Check the number, or bond it with Add-DpaNode.");
            return;
        }

        if (_byFrc.TryGetValue(node, out var gauges))
        {
            NoteSignalAndSupply(facts, gauges.Signal, gauges.Supply);
        }
        else
        {
            facts.Gather(() => AskAlone(job, facts, node));
        }

        if (!_routes.Has(node) && !(facts.Answered is true && _routes.IsOptedOut(node)))
        {
            facts.Faults.Add(NoRoute);
        }
    }

    private void AskAlone(Job job, HealthFacts facts, int node)
    {
        DpaOsReadResponse? os = null;
        if (Job.IsAnswered(() => os = client.ReadOs(job, node)))
        {
            facts.Identity = os!.ModuleId;
            NoteSignalAndSupply(facts, DpaSignalAndSupply.Signal(os.Rssi), DpaSignalAndSupply.Supply(os.SupplyVoltage));
            NoteHandler(facts, os);
            return;
        }

        // A coordinator that has died meanwhile is no fault of the node's.
        if (!Job.IsAnswered(() => client.ReadOs(job, DpaAddress.Coordinator)))
        {
            facts.Gaps.Add("The coordinator has stopped answering. Check its cable and power.");
            return;
        }

        facts.Silent(
            "Check that it has power, is awake and is in reach; a discovery may find it another route. "
                + "If it is dead, use Add-DpaNode -Replace."
        );
    }
}
