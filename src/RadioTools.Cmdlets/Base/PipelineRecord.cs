namespace RadioTools.Cmdlets;

/// <summary>
/// The object that a cmdlet is processing. Most cmdlets get it whole as their -Port. Where that is typed or missing,
/// this is their dynamic parameter, so that the object's name and identity are not lost in the binding.
/// </summary>
internal sealed class PipelineRecord(InvocationInfo invocation)
{
    private const string Port = nameof(PortCmdlet.Port);

    private static readonly string[] OfDevice = [nameof(UpstreamObject), Port, "Node", "Address", "Via", "Target"];

    private string[] _typed = [];

    [Parameter(ValueFromPipeline = true, DontShow = true)]
    public object? UpstreamObject { get; set; }

    /// <summary>Null for a port, a plain value or a list of plain values, which name no device.</summary>
    internal object? Item
    {
        get
        {
            var item = Bound.Contains(Port) ? invocation.BoundParameters[Port] : UpstreamObject;
            return Input.Base(item) is null or RadioPort || IsPlain(item) ? null : item;
        }
    }

    /// <summary>None of the cmdlet's own parameters took anything from it.</summary>
    internal bool IsUnused => Bound is [nameof(UpstreamObject)];

    /// <summary>It brings more than a device, such as a request to send or a value to write.</summary>
    internal bool HasLoad => Bound.Except(OfDevice).Any();

    private string[] Bound => [.. invocation.BoundParameters.Keys.Except(_typed)];

    /// <summary>Called before the pipeline binds anything.</summary>
    internal void Begin() => _typed = [.. invocation.BoundParameters.Keys];

    /// <summary>Get-Content gives a block of bytes as a list of objects, and looking for a device in each is slow.</summary>
    private static bool IsPlain(object? item) =>
        Input.Base(item) switch
        {
            IConvertible or byte[] => true,
            IList { Count: > 0 } list => list.Cast<object?>().All(member => Input.Base(member) is IConvertible),
            _ => false,
        };
}
