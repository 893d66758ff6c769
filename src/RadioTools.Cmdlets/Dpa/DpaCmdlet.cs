using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

public abstract class DpaCmdlet : ExchangeCmdlet
{
    private protected DpaCmdlet() { }

    private protected override string Family => DpaCodec.Protocol;

    private protected static string Target(DpaClient client, int node) =>
        $"{DpaAddress.Describe(node)} of {client.Link.Settings.Name}";

    /// <summary>For work that is left half done by Ctrl+C, or by a failure further down the pipeline.</summary>
    private protected void WarnIfStopped(DpaClient client, string advice, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is OperationCanceledException or PipelineStoppedException)
        {
            Interruption.Warn(this, client.Link.Settings.Name, advice);
            throw;
        }
    }

    /// <summary>One node's failure is reported as its own, and the others go on.</summary>
    private protected void ForEachNode(IEnumerable<int> nodes, Action<int> work) =>
        ForEach(
            [.. nodes.Select(Located)],
            node => DpaAddress.Describe(node.Node!.Value),
            node => work(node.Node!.Value)
        );

    /// <summary>The nodes that a change has not had yet.</summary>
    private protected IEnumerable<int> Once(DpaClient client, int[] nodes) =>
        Once(client.Link.Port, Array.ConvertAll(nodes, Located)).Select(device => device.Node!.Value);

    private protected sealed override void Process(RadioPort port) => Process((DpaClient)port.Client);

    private protected abstract void Process(DpaClient client);

    private static DeviceRef Located(int node) => new(node);
}

/// <summary>A cmdlet that does the same to each of the nodes that it is given.</summary>
public abstract class DpaNodeCmdlet : DpaCmdlet
{
    private protected DpaNodeCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[] Node { get; set; } = [];

    private protected sealed override void Process(DpaClient client) =>
        ForEachNode(Once(client, Node), node => Process(client, node));

    private protected abstract void Process(DpaClient client, int node);
}
