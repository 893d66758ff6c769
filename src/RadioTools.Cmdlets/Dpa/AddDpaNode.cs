using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Add, "DpaNode", SupportsShouldProcess = true, DefaultParameterSetName = "Button")]
[OutputType(typeof(DpaNode))]
public sealed class AddDpaNode : DpaCmdlet
{
    private const int RemoteWaitMs = 30000;

    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int Node { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = "Code", ValueFromPipelineByPropertyName = true)]
    [Revealed]
    public string? Code { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Remote")]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int? Via { get; set; }

    [Parameter]
    public SwitchParameter Replace { get; set; }

    private protected override IdentityProof Proof => Replace ? IdentityProof.None : IdentityProof.AnsweredOrSilent;

    private protected override void Process(DpaClient client)
    {
        if (Replace && Node == 0)
        {
            throw RadioException.Argument("-Replace needs the dead node's address. Give it with -Node.");
        }

        var code = Code is null ? null : IqrfCode.Parse(Code);
        var place = Node == 0 ? "the first free address" : $"address {Node}";
        var instead = Replace ? ", in the place of the node there" : "";
        if (!ShouldProcess(client.Link.Settings.Name, $"Bond {code?.ModuleId ?? "a node"} at {place}{instead}"))
        {
            return;
        }

        DpaNode Bond() => BondNewcomer(new DpaBonding(client), code);
        const string Advice = "The coordinator may still bond a node, which has no route then. Check with Get-DpaNode.";
        var replacement = new DpaReplacement(client, Node) { Sleeps = PipedDevices.Any(device => device.Sleeps) };
        DpaNode? added = null;
        WarnIfStopped(client, Advice, () => added = Replace ? replacement.Run(Job, WayIn(code), Bond) : Bond());
        WriteObject(added);
    }

    private DpaFeature WayIn(IqrfCode? code)
    {
        if (code is not null)
        {
            return DpaFeature.SmartConnect;
        }

        return Via is null ? DpaFeature.Always : DpaFeature.RemoteBonding;
    }

    private DpaNode BondNewcomer(DpaBonding bonding, IqrfCode? code)
    {
        if (code is not null)
        {
            return bonding.ByCode(Job, Node, code);
        }

        return Via is { } helper
            ? bonding.Through(Job with { TimeoutMs = null }, Node, helper, Job.TimeoutMs ?? RemoteWaitMs)
            : bonding.ByButton(Job, Node);
    }
}
