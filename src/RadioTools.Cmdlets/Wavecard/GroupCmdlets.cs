using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "WavecardPolling", SupportsShouldProcess = true, DefaultParameterSetName = "Data")]
[OutputType(typeof(WavecardReply))]
public sealed class InvokeWavecardPolling : WavecardCmdlet
{
    private readonly Dictionary<WavecardClient, List<MeterQuery>> _lists = [];

    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Address { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = "Data")]
    public object? Data { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Text")]
    public string? Text { get; set; }

    [Parameter]
    [WholeNumber]
    public int? Group { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("Route")]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Via { get; set; }

    private protected override bool TakesPipedValues => true;

    private protected override void Process(WavecardClient client)
    {
        var list = _lists.GetOrAdd(client, () => []);
        string[]? piped = MyInvocation.ExpectingInput && Input.Unwrap(Port) is string text ? [text] : null;
        var addresses = Addresses(Address ?? piped);
        var via = Route(Via);
        if (addresses.Count == 0 && via.Count > 0)
        {
            throw RadioException.Argument("-Via needs the -Address of a module behind those repeaters.");
        }

        list.AddRange(addresses.Select(address => new MeterQuery(address, via)));
    }

    private protected override bool IsFatal(RadioException error) => error.ErrorId == RadioErrorId.InvalidArgument;

    private protected override void Finish()
    {
        var data = Input.Bytes(Data, Text)!;
        foreach (var list in _lists)
        {
            if (ShouldProcess(list.Key.Link.Settings.Name, $"Poll with {data.Length} byte(s)"))
            {
                Guard(() => WriteAll(new WavecardPolling(list.Key).PollAlongRoutes(Job, list.Value, Group, data)));
            }
        }
    }
}

[Cmdlet(VerbsCommunications.Send, "WavecardBroadcast", SupportsShouldProcess = true, DefaultParameterSetName = "Data")]
[OutputType(typeof(WavecardReply))]
public sealed class SendWavecardBroadcast : WavecardCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Data")]
    public object? Data { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Text")]
    public string? Text { get; set; }

    [Parameter]
    [WholeNumber]
    public int Group { get; set; } = WavecardBroadcasts.Everyone;

    [Parameter]
    public SwitchParameter NoReply { get; set; }

    [Parameter]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string? ReplyTo { get; set; }

    private protected override void Process(WavecardClient client)
    {
        var broadcasts = new WavecardBroadcasts(client);
        var data = Input.Bytes(Data, Text)!;
        var asker = ReplyTo is null ? null : WavecardAddress.Parse(ReplyTo);
        var listeners = Group == WavecardBroadcasts.Everyone ? "every module in reach" : $"group {Group}";
        if (!ShouldProcess(asker ?? listeners, $"Send {data.Length} byte(s)"))
        {
            return;
        }

        if (asker is not null)
        {
            broadcasts.Answer(Job, asker, data);
        }
        else if (NoReply)
        {
            broadcasts.Tell(Job, Group, data);
        }
        else
        {
            WriteAll(broadcasts.Ask(Job, Group, data));
        }
    }
}
