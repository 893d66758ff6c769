using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Set, "NivisChannel", SupportsShouldProcess = true)]
[OutputType(typeof(NivisChannel))]
public sealed class SetNivisChannel : PortCmdlet
{
    private readonly HashSet<string> _warned = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(NivisAttributeCompleter))]
    public string Attribute { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true)]
    [AllowNull]
    public object? Value { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override string Family => NivisCodec.Protocol;

    private protected override void Process(RadioPort port)
    {
        var client = (NivisClient)port.Client;
        if (!ShouldProcess(port.Name, $"Serve {Values.Format(Input.Unwrap(Value))} as attribute {Attribute}"))
        {
            return;
        }

        var code = client.Publisher.Update(Job with { Warnings = WarnOnce }, Attribute, Input.Unwrap(Value));
        if (PassThru)
        {
            WriteAll(client.Channels.List([code]));
        }
    }

    /// <summary>A live sensor would repeat its warning with every reading.</summary>
    private void WarnOnce(string message)
    {
        if (_warned.Add(message))
        {
            Job.Warn(message);
        }
    }
}

[Cmdlet(VerbsCommon.Get, "NivisChannel")]
[OutputType(typeof(NivisChannel))]
public sealed class GetNivisChannel : PortCmdlet
{
    [Parameter(Position = 0)]
    [ArgumentCompleter(typeof(NivisAttributeCompleter))]
    public string[]? Attribute { get; set; }

    private protected override string Family => NivisCodec.Protocol;

    private protected override void Process(RadioPort port) =>
        WriteAll(((NivisClient)port.Client).Channels.List(Attribute is null ? null : NivisInput.Attributes(Attribute)));
}
