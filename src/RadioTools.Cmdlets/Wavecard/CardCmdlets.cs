using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "WavecardParameter")]
[OutputType(typeof(WavecardParameter))]
public sealed class GetWavecardParameter : WavecardCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(WavecardParameterCompleter))]
    public string[]? Name { get; set; }

    // All names are checked before any is read, and a pattern ends at its first failure.
    private protected override void Process(WavecardClient client)
    {
        var selections = Array.ConvertAll(Name ?? ["*"], name => (Name: name, Parameters: Select(client, name)));
        ForEach(selections, item => item.Name, item => WriteAll(item.Parameters));
    }

    private static List<WavecardParameterSpec> Matching(string name)
    {
        if (!name.Contains('*') || name.Contains('['))
        {
            return [];
        }

        var pattern = new WildcardPattern(name, WildcardOptions.IgnoreCase);
        return [.. WavecardParameters.All.Where(spec => spec.IsListed && pattern.IsMatch(spec.Name))];
    }

    /// <summary>Checks the name now, and reads when enumerated.</summary>
    private IEnumerable<WavecardParameter> Select(WavecardClient client, string name)
    {
        if (Matching(name) is { Count: > 0 } matches)
        {
            return matches.Select(spec => client.Card.ReadIfPresent(Job, spec) ?? new(spec, null, client.Link.Port));
        }

        WavecardParameterSpec[] named = [WavecardParameters.Find(name)];
        return named.Select(spec => client.Card.Read(Job, spec));
    }
}

[Cmdlet(VerbsCommon.Set, "WavecardParameter", SupportsShouldProcess = true)]
[OutputType(typeof(WavecardParameter))]
public sealed class SetWavecardParameter : WavecardCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(WavecardParameterCompleter))]
    public string Name { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true)]
    [AllowEmptyCollection]
    [ArgumentCompleter(typeof(WavecardValueCompleter))]
    public object? Value { get; set; }

    private protected override void Process(WavecardClient client)
    {
        var spec = WavecardParameters.Find(Name);
        var value = Input.Unwrap(Value);
        var isRoute = spec == WavecardParameters.RelayRoute || spec == WavecardParameters.PollingRoute;
        var data = WavecardCard.Encode(spec, isRoute ? WithLeadingZeros(value) : value);
        var action = $"Set {spec.Name} to {Values.Format(spec.Field.Read(data))} {spec.Field.Unit}".TrimEnd();
        if (ShouldProcess(client.Link.Settings.Name, action))
        {
            WriteObject(client.Card.WriteAndVerify(Job, spec, data));
        }
    }

    /// <summary>PowerShell reads an unquoted address of digits as a number.</summary>
    private object? WithLeadingZeros(object? route)
    {
        object? AsTyped(object? item) =>
            item is long ? Input.AsTyped(Values.Format(item), Input.AddressDigits, MyInvocation) : item;

        var items = Values.ToList(route);
        return items.Exists(item => item is long) ? items.ConvertAll(AsTyped) : route;
    }
}

[Cmdlet(VerbsCommunications.Send, "WavecardRequest", SupportsShouldProcess = true)]
[OutputType(typeof(WavecardFrame))]
public sealed class SendWavecardRequest : WavecardCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(WavecardCommandCompleter))]
    public string Command { get; set; } = "";

    [Parameter(Position = 1)]
    public object? Data { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(WavecardArgumentCompleter))]
    public IDictionary? Argument { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Process(WavecardClient client)
    {
        Input.RefuseFields(Data);
        var (name, number, data) = WavecardCommands.Prepare(Command, Input.Bytes(Data), Input.Named(Argument));
        var isAllowed = Allows(WavecardCommands.EffectOf(number, data), client.Link.Settings.Name, name, Force);
        if (isAllowed && client.Send(Job, number, data) is { } answer)
        {
            WriteObject(answer);
        }
    }
}
