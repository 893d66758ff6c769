using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

/// <summary>A cmdlet that gathers piped nodes first, so that one FRC can serve them all.</summary>
public abstract class DpaCollectingCmdlet : DpaCmdlet
{
    private readonly Dictionary<DpaClient, List<int>?> _wanted = [];

    private protected DpaCollectingCmdlet() { }

    private protected abstract int[]? Nodes { get; }

    private protected override bool GathersNodes => true;

    private protected sealed override void Process(DpaClient client)
    {
        _wanted.TryGetValue(client, out var earlier);
        _wanted[client] = Nodes is null ? null : [.. (earlier ?? []).Union(Nodes)];
    }

    private protected sealed override void Finish()
    {
        foreach (var pair in _wanted)
        {
            Guard(() => CollectAdmitted(pair.Key, pair.Value));
        }
    }

    private protected abstract void Collect(DpaClient client, List<int>? nodes);

    private void CollectAdmitted(DpaClient client, List<int>? nodes)
    {
        var admitted = Admitted(client.Link.Port, (nodes ?? []).Select(node => new DeviceRef(node)));
        if (nodes is null || admitted.Count > 0)
        {
            Collect(client, nodes is null ? null : admitted.ConvertAll(device => device.Node!.Value));
        }
    }
}

[Cmdlet(VerbsLifecycle.Invoke, "DpaFrc", SupportsShouldProcess = true)]
[OutputType(typeof(DpaFrcResult))]
public sealed class InvokeDpaFrc : DpaCollectingCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(FrcCommandCompleter))]
    public string Command { get; set; } = "";

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter]
    public object? Data { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(FrcArgumentCompleter))]
    public IDictionary? Argument { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override int[]? Nodes => Node;

    private protected override void Collect(DpaClient client, List<int>? nodes)
    {
        var data = DpaInput.Bytes(Data, DpaFrc.EmbedsRequest(Command));
        var (command, userData) = DpaFrc.Prepare(Command, data, Input.Named(Argument));
        var target = $"{(nodes is null ? "all" : Values.Format(nodes.Count))} node(s) of {client.Link.Settings.Name}";
        if (Allows(DpaFrc.EffectOf(command, userData), target, $"FRC {command.Name}", Force))
        {
            DpaPlusOneGuard.WarnOfOwnRead(client, Job, command, userData);
            WriteAll(new DpaFrc(client).Collect(Job, Command, data, Input.Named(Argument), nodes));
        }
    }
}

[Cmdlet(VerbsCommon.Get, "DpaSensor", DefaultParameterSetName = "Standard")]
[OutputType(typeof(DpaSensorReading))]
public sealed class GetDpaSensor : DpaCollectingCmdlet
{
    private readonly Dictionary<RadioPort, Dictionary<int, DeviceRef>> _rows = [];

    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter(ParameterSetName = "Standard")]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(QuantityCompleter))]
    public string[]? Quantity { get; set; }

    [Parameter(ParameterSetName = "Standard")]
    [ValidateRange(0, 31)]
    public int Index { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "OnBoard")]
    public SwitchParameter OnBoard { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    [Parameter]
    public SwitchParameter SkipVerify { get; set; }

    private protected override int[]? Nodes => Node;

    private protected override void PassGate(RadioPort port, DeviceRef device)
    {
        base.PassGate(port, device);
        if (device.IsNode && (device.Sleeps || device.Sensors.Count > 0))
        {
            _rows.GetOrAdd(port, () => [])[device.Node!.Value] = device;
        }
    }

    private protected override void Collect(DpaClient client, List<int>? nodes)
    {
        var method = Names.Pick(Method, "a method", "Auto", "Frc", "Unicast");
        DpaSensorType?[] types = Quantity is null ? [null] : [.. Quantity.Select(DpaSensorTypes.Named)];
        var sensors = new DpaSensors(client)
        {
            Rows = _rows.GetOrAdd(client.Link.Port, () => []),
            PicksByPlace = Has(nameof(Index)),
        };
        var job = Job with { SkipsVerify = SkipVerify };
        try
        {
            Array.ForEach(types, type => WriteAll(sensors.Read(job, nodes, type, Index, OnBoard, method)));
        }
        finally
        {
            WarnOfUndelivered(client, sensors.Undelivered);
        }
    }

    /// <summary>Ctrl+C or the end of a pipeline must not lose what a repeater no longer has.</summary>
    private void WarnOfUndelivered(DpaClient client, IReadOnlyList<DpaSensorReading> readings)
    {
        if (readings.Count > 0)
        {
            var values = string.Join("; ", readings.Select(reading => $"node {reading.Node} {reading}"));
            Interruption.Warn(this, client.Link.Settings.Name, $"These values cannot be read again: {values}.");
        }
    }
}
