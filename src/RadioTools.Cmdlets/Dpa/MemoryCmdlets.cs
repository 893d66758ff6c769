using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

public abstract class DpaMemoryCmdlet : DpaNodeCmdlet
{
    private protected DpaMemoryCmdlet() { }

    [Parameter(Mandatory = true, Position = 1)]
    [Alias("Peripheral")]
    [ValidateSet("RAM", "EEPROM", "EEEPROM")]
    public string Memory { get; set; } = "";

    [Parameter(Mandatory = true, Position = 2)]
    [WholeNumber]
    public int Address { get; set; }

    private protected DpaMemory MemoryOf(DpaClient client, int node) =>
        new(client, node, DpaCommands.ParsePeripheral(Memory));
}

[Cmdlet(VerbsCommunications.Read, "DpaMemory")]
[OutputType(typeof(DpaMemoryBlock))]
public sealed class ReadDpaMemory : DpaMemoryCmdlet
{
    [Parameter(Mandatory = true, Position = 3)]
    [Alias("Count")]
    [WholeNumber]
    public int Length { get; set; }

    private protected override void Process(DpaClient client, int node) =>
        WriteObject(MemoryOf(client, node).Read(Job, Address, Length));
}

[Cmdlet(VerbsCommunications.Write, "DpaMemory", SupportsShouldProcess = true, DefaultParameterSetName = "Data")]
[OutputType(typeof(void))]
public sealed class WriteDpaMemory : DpaMemoryCmdlet
{
    [Parameter(Mandatory = true, Position = 3, ParameterSetName = "Data")]
    public object? Data { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Text")]
    public string? Text { get; set; }

    private protected override void Process(DpaClient client, int node)
    {
        var data = Input.Bytes(Data, Text)!;
        if (ShouldProcess(Target(client, node), $"Write {data.Length} byte(s) to {Memory} at {Address}"))
        {
            var advice = $"The {Memory} of {DpaAddress.Describe(node)} may hold only part of the data. Write it again.";
            WarnIfStopped(client, advice, () => MemoryOf(client, node).Write(Job, Address, data));
        }
    }
}

[Cmdlet(VerbsCommon.Get, "DpaStartup")]
[OutputType(typeof(DpaRequest))]
public sealed class GetDpaStartup : DpaNodeCmdlet
{
    [Parameter]
    public SwitchParameter IoSetup { get; set; }

    private protected override void Process(DpaClient client, int node) =>
        WriteAll(new DpaStartup(client, node, IoSetup).Read(Job));
}

[Cmdlet(VerbsCommon.Set, "DpaStartup", SupportsShouldProcess = true, DefaultParameterSetName = "Request")]
[OutputType(typeof(void))]
public sealed class SetDpaStartup : DpaCmdlet
{
    private readonly Dictionary<DpaClient, (List<int> Nodes, List<DpaRequest> Requests)> _scripts = [];
    private bool _isNodeGiven;
    private bool _areRequestsPiped;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[] Node { get; set; } = [];

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ParameterSetName = "Request")]
    public DpaRequest[] Request { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = "Clear")]
    public SwitchParameter Clear { get; set; }

    [Parameter]
    public SwitchParameter IoSetup { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _isNodeGiven = Node.Length > 0;
        _areRequestsPiped = Request.Length == 0 && !Clear;
    }

    private protected override void Process(DpaClient client)
    {
        if (_areRequestsPiped && !_isNodeGiven)
        {
            // A request's own Node is where it would be sent, which is the coordinator unless one was given.
            throw RadioException.Argument("Piped requests do not say which device is to store them. Give -Node.");
        }

        var isFirst = !_scripts.TryGetValue(client, out var script);
        if (isFirst)
        {
            script = _scripts[client] = ([], []);
        }

        script.Nodes.AddRange([.. Node.Except(script.Nodes)]);
        if (isFirst || _areRequestsPiped)
        {
            script.Requests.AddRange(Request);
        }
    }

    private protected override void Finish()
    {
        foreach (var pair in _scripts)
        {
            ForEachNode(pair.Value.Nodes, node => Store(pair.Key, node, pair.Value.Requests));
        }
    }

    private void Store(DpaClient client, int node, List<DpaRequest> requests)
    {
        var name = IoSetup ? "IO Setup" : "Autoexec";
        if (ShouldProcess(Target(client, node), $"Store {requests.Count} request(s) as {name}"))
        {
            var advice =
                $"The {name} of {DpaAddress.Describe(node)} may be half written. Store it again before a restart.";
            WarnIfStopped(client, advice, () => new DpaStartup(client, node, IoSetup).Write(Job, requests));
        }
    }
}
