namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.ConvertFrom, "RadioFrame")]
[OutputType(typeof(RadioMessage))]
public sealed class ConvertFromRadioFrame : FrameCmdlet
{
    [Parameter]
    [ValidateSet("Sent", "Received")]
    public string? Direction { get; set; }

    [Parameter]
    public string? DpaVersion { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string[]? Attribute { get; set; }

    private protected override Way Way =>
        Direction switch
        {
            null => Way.Unknown,
            _ when Names.Same(Direction, "Sent") => Way.Sent,
            _ => Way.Received,
        };

    private protected override Arguments Hints =>
        new() { [nameof(DpaVersion)] = DpaVersion, [nameof(Attribute)] = Attribute };

    private protected override bool StreamsBytes => true;

    private protected override void Convert(byte[] bytes) => WriteAll(Converter.Decode(Job, bytes));

    private protected override void Convert(RadioMessage message) => Convert(message.Bytes);

    private protected override void Finish()
    {
        Guard(base.Finish);
        WriteAll(Converter.Finish(Job));
    }
}
