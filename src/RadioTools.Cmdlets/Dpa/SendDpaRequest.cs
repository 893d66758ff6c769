using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommunications.Send, "DpaRequest", SupportsShouldProcess = true, DefaultParameterSetName = "Command")]
[OutputType(typeof(DpaResponse), typeof(DpaConfirmation))]
public sealed class SendDpaRequest : DpaCmdlet
{
    private const string NodeComesFirst =
        "The node comes first, and 0 is the coordinator. "
        + "After piped nodes, name the rest: Send-DpaRequest -Peripheral LEDG -Command Pulse.";

    private readonly List<(DpaClient Client, int Node, DpaRequest Request)> _batched = [];

    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [ValidateNotNullOrEmpty]
    [WholeNumber(Remedy = NodeComesFirst)]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = "Command")]
    [Alias("Pnum")]
    [ArgumentCompleter(typeof(DpaPeripheralCompleter))]
    public string? Peripheral { get; set; }

    [Parameter(Position = 2, ParameterSetName = "Command")]
    [Alias("Pcmd")]
    [ArgumentCompleter(typeof(DpaCommandCompleter))]
    public string? Command { get; set; }

    [Parameter(Position = 3, ParameterSetName = "Command")]
    public object? Data { get; set; }

    [Parameter(ParameterSetName = "Command")]
    [ArgumentCompleter(typeof(DpaArgumentCompleter))]
    public IDictionary? Argument { get; set; }

    [Parameter]
    [WholeNumber]
    public int? Hwpid { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = "Request")]
    [Alias("InputObject")]
    public DpaRequest[]? Request { get; set; }

    [Parameter(ParameterSetName = "Request")]
    public SwitchParameter Batch { get; set; }

    [Parameter]
    public SwitchParameter IncludeConfirmation { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>A script may poll a node by piping it in again and again.</summary>
    private protected override bool ActsOnce =>
        Request is null && DpaInput.Draft(0, Peripheral, Command, Data, Argument).Preview().Effect != Effect.Reads;

    private protected override void Process(DpaClient client)
    {
        if (Request is null)
        {
            // A piped object that names no node must not turn a request into one for the coordinator.
            if (Node is null && MyInvocation.ExpectingInput && Input.Unwrap(Port) is not (RadioPort or string))
            {
                throw RadioException.Argument("The piped object has no Node. Give -Node.");
            }

            Send(client, Node ?? [DpaAddress.Coordinator], DpaInput.Draft(0, Peripheral, Command, Data, Argument));
        }

        foreach (var request in Request ?? [])
        {
            if (Batch)
            {
                _batched.AddRange((Node ?? [request.Node]).Select(node => (client, node, request)));
            }
            else
            {
                Guard(() => Send(client, Node ?? [request.Node], DpaDraft.Of(request)));
            }
        }
    }

    private protected override void Finish()
    {
        foreach (var batch in _batched.GroupBy(item => (item.Client, item.Node), item => item.Request))
        {
            Guard(() => Send(batch.Key.Client, [batch.Key.Node], DpaDraft.Batch(0, batch)));
        }
    }

    private void Send(DpaClient client, int[] nodes, DpaDraft draft)
    {
        draft = Hwpid is null ? draft : draft with { Hwpid = Values.ToInteger(Hwpid, nameof(Hwpid), 0, 0xFFFF) };
        var (name, effect) = draft.Preview();
        var targets = Array.ConvertAll(nodes, DpaAddress.Check);
        ForEachNode(effect == Effect.Reads ? targets : targets.Distinct(), node =>
        {
            if (effect == Effect.Reads || Allows(effect, Target(client, node), name, Force))
            {
                var answer = client.Send(Job, draft with { Node = node }, IncludeConfirmation ? WriteObject : null);
                client.Sharing.ConfirmDpaValue(answer);
                WriteObject(answer);
            }
        });
    }
}
