using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "NivisReadData", SupportsShouldProcess = true, DefaultParameterSetName = "AskBoard")]
[OutputType(typeof(NivisChannel))]
public sealed class InvokeNivisReadData : NivisCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "AskBoard")]
    [ArgumentCompleter(typeof(NivisAttributeCompleter))]
    public string[] Attribute { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "AnswerModem")]
    [ArgumentCompleter(typeof(NivisAttributeTableCompleter))]
    public IDictionary? Value { get; set; }

    private protected override void Process(NivisClient client)
    {
        if (Value is null)
        {
            WriteAll(client.Board.Read(Job, NivisInput.Attributes(Attribute)));
            return;
        }

        var values = Input.Named(Value)!;
        var mayPublish = ShouldProcess(client.Link.Settings.Name, $"Publish {values.Count} channel(s)");
        var channels = client.Publisher.Encode(Job, values, withdrawsRefused: mayPublish);
        if (mayPublish)
        {
            WriteAll(client.Publisher.Serve(Job, channels));
        }
    }
}

[Cmdlet(VerbsLifecycle.Invoke, "NivisWriteData", SupportsShouldProcess = true)]
[OutputType(typeof(NivisChannel))]
public sealed class InvokeNivisWriteData : NivisCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(NivisAttributeTableCompleter))]
    public IDictionary? Value { get; set; }

    private protected override void Process(NivisClient client)
    {
        var channels = client.Board.Encode(Input.Named(Value)!);
        var codes = Values.Format(channels.Select(channel => channel.Attribute));
        if (ShouldProcess(client.Link.Settings.Name, $"Write attribute {codes}"))
        {
            WriteAll(client.Board.Write(Job, channels));
        }
    }
}

[Cmdlet(VerbsDiagnostic.Test, "NivisBoard")]
[OutputType(typeof(NivisBoardCheck))]
public sealed class TestNivisBoard : PortCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(NivisAttributeCompleter))]
    public string[] Attribute { get; set; } = ["1"];

    private protected override string Family => NivisCodec.Protocol;

    private protected override void Process(RadioPort port) =>
        WriteAll(new NivisBoardChecks(port.Link, Job, NivisInput.Attributes(Attribute)).Run());
}
