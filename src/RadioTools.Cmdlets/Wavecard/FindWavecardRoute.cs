using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Find, "WavecardRoute")]
[OutputType(typeof(WavecardRoute))]
public sealed class FindWavecardRoute : WavecardCmdlet
{
    // What one search learns of the repeaters serves the next piped module too.
    private readonly Dictionary<(WavecardClient, string Repeaters), WavecardRouteFinder> _finders = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[] Address { get; set; } = [];

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("Via", "Route")]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Repeater { get; set; }

    private protected override bool TakesPipedValues => true;

    private protected override void Process(WavecardClient client)
    {
        var repeaters = Input.Route(Repeater, MyInvocation).ConvertAll(WavecardAddress.Parse);
        var finder = _finders.GetOrAdd((client, Values.Format(repeaters)), () => new(client, repeaters));
        ForEach(Modules(Address), module => WriteObject(finder.Find(Job, module.Address!)));
    }
}
