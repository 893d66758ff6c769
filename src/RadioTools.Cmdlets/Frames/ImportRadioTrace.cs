namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.Import, "RadioTrace")]
[OutputType(typeof(RadioMessage))]
public sealed class ImportRadioTrace : RadioCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("FullName")]
    public string[] Path { get; set; } = [];

    [Parameter]
    [ArgumentCompleter(typeof(ProtocolCompleter))]
    public string? Protocol { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(VariantCompleter))]
    public string? Variant { get; set; }

    [Parameter]
    public SwitchParameter IncludeNoise { get; set; }

    private protected override void Process()
    {
        foreach (var path in Path)
        {
            Guard(() => Import(FullPath(path)));
        }
    }

    private void Import(string path)
    {
        var messages = Catalog.Trace(path, Protocol, Variant).Read(Job);
        foreach (var message in messages.Where(message => IncludeNoise || message is not RadioNoise))
        {
            WriteAs("RadioTools.TracedMessage", message);
        }
    }
}
