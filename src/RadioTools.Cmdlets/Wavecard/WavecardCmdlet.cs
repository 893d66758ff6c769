using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

public abstract class WavecardCmdlet : ExchangeCmdlet
{
    private protected WavecardCmdlet() { }

    private protected override string Family => WavecardCodec.Protocol;

    /// <summary>All are checked before any is used.</summary>
    private protected List<string> Addresses(string[]? given) =>
        Input.Addresses(given, MyInvocation).ConvertAll(WavecardAddress.Parse);

    private protected List<DeviceRef> Modules(string[]? given) =>
        Addresses(given).ConvertAll(address => new DeviceRef(Address: address));

    private protected List<string> Route(string[]? given)
    {
        var via = Input.Route(given, MyInvocation).ConvertAll(WavecardAddress.Parse);
        WavecardCall.CheckRoute(via);
        return via;
    }

    private protected sealed override void Process(RadioPort port) => Process((WavecardClient)port.Client);

    private protected abstract void Process(WavecardClient client);
}

/// <summary>A cmdlet that reaches distant modules one by one, directly or through repeaters.</summary>
public abstract class WavecardModuleCmdlet : WavecardCmdlet
{
    private protected WavecardModuleCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[] Address { get; set; } = [];

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("Route")]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Via { get; set; }

    private protected override bool TakesPipedValues => true;

    private protected sealed override void Process(WavecardClient client)
    {
        var via = Route(Via);
        ForEach(Once(client.Link.Port, Modules(Address)), module => Process(client, module.Address!, via));
    }

    private protected abstract void Process(WavecardClient client, string address, List<string> via);
}
