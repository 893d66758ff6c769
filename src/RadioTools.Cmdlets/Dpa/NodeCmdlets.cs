using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "DpaNode")]
[OutputType(typeof(DpaNode))]
public sealed class GetDpaNode : DpaCmdlet
{
    private NodeGatherer? _gatherer;

    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    /// <summary>Piped nodes are interviewed together, as those of a port are.</summary>
    private bool MayWait => Detailed && Piped is not null && Job.Method != AskMethod.Unicast;

    private protected override void Process(DpaClient client)
    {
        if (MayWait && Node is { Length: > 0 } nodes && Array.TrueForAll(nodes, DpaAddress.IsNode))
        {
            _gatherer ??= new((port, devices) => Guard(() => Interview(port, devices)));
            _gatherer.Add(client.Link.Port, [.. nodes.Select(node => new DeviceRef(node))], mayWait: true);
            return;
        }

        _gatherer?.Flush();
        WriteAll(new DpaNetwork(client).List(Job, Node, Detailed));
    }

    private protected override void Finish() => _gatherer?.Flush();

    private void Interview(RadioPort port, List<DeviceRef> devices)
    {
        var nodes = devices.ConvertAll(device => device.Node!.Value);
        WriteAll(new DpaNetwork((DpaClient)port.Client).List(Job, nodes, interview: true));
    }
}

[Cmdlet(VerbsCommon.Remove, "DpaNode", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.High)]
[OutputType(typeof(DpaUnbondResult))]
public sealed class RemoveDpaNode : DpaNodeCmdlet
{
    [Parameter]
    public SwitchParameter CoordinatorOnly { get; set; }

    private protected override IdentityProof Proof => IdentityProof.AnsweredOrSilent;

    private protected override void Process(DpaClient client, int node)
    {
        if (ShouldProcess(Target(client, DpaAddress.CheckNode(node)), "Remove the bond"))
        {
            var advice =
                $"Node {node} may have dropped its bond while the coordinator still lists it. "
                + "If Get-DpaNode shows it, remove it again, with -CoordinatorOnly if it is silent.";
            DpaUnbondResult? removed = null;
            WarnIfStopped(client, advice, () => removed = new DpaBonding(client).Remove(Job, node, CoordinatorOnly));
            WriteObject(removed);
        }
    }
}

[Cmdlet(VerbsLifecycle.Restart, "DpaNode", SupportsShouldProcess = true)]
[OutputType(typeof(DpaRestartResult))]
public sealed class RestartDpaNode : DpaNodeCmdlet
{
    private readonly Dictionary<DpaClient, List<int>> _planned = [];
    private NodeGatherer? _gatherer;

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    [Parameter]
    public SwitchParameter SkipVerify { get; set; }

    private protected override bool GathersNodes => !IsWhatIf;

    private protected override void Process(DpaClient client, int node)
    {
        var action = $"Performing the operation \"Restart\" on target \"{Target(client, node)}\".";
        if (!ShouldRunOrPlan(action, $"Restart {Target(client, node)}?", out var isDryRun))
        {
            return;
        }

        if (isDryRun)
        {
            _planned[client] = [.. _planned.TryGetValue(client, out var earlier) ? earlier : [], node];
            return;
        }

        var mayWait = Job.Method != AskMethod.Unicast && DpaAddress.IsNode(node);
        _gatherer ??= new((port, devices) => Guard(() => Restart(port, Admitted(port, devices))));
        _gatherer.Add(client.Link.Port, [new(node)], mayWait);
    }

    private protected override void Finish()
    {
        _gatherer?.Flush();
        foreach (var pair in _planned.Where(pair => pair.Value.Count > 1))
        {
            TellEstimate(pair.Key.Link.Settings.Name, RestartsOn(pair.Key).EstimateMs(pair.Value));
        }
    }

    private void Restart(RadioPort port, List<DeviceRef> devices)
    {
        var nodes = devices.ConvertAll(device => device.Node!.Value);
        var restarts = RestartsOn((DpaClient)port.Client);
        restarts.StartTogether(nodes);
        ForEachNode(nodes, node =>
        {
            restarts.Complete(node);
            if (SkipVerify)
            {
                WriteObject(new DpaRestartResult(node) { Port = port });
            }
        });
    }

    private DpaRestarts RestartsOn(DpaClient client) => new(client, Job with { SkipsVerify = SkipVerify });
}

[Cmdlet(VerbsCommon.Get, "DpaPeripheral")]
[OutputType(typeof(DpaPeripheralInfo))]
public sealed class GetDpaPeripheral : DpaCmdlet
{
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[] Node { get; set; } = [DpaAddress.Coordinator];

    private protected override void Process(DpaClient client) =>
        ForEachNode(Node, node => WriteAll(new DpaNetwork(client).Peripherals(Job, node)));
}
