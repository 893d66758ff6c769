using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "WavecardParameter")]
[OutputType(typeof(WavecardParameter))]
public sealed class GetWavecardParameter : WavecardCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(WavecardParameterCompleter))]
    public string[]? Name { get; set; }

    private protected override void Process(WavecardClient client)
    {
        if (Name is not null)
        {
            ForEach(Array.ConvertAll(Name, WavecardParameters.Find), spec => spec.Name, spec => WriteObject(client.Card.Read(Job, spec)));
        }
        else
        {
            WriteAll(WavecardParameters.All.Where(spec => spec.IsListed).Select(spec => client.Card.ReadIfPresent(Job, spec) ?? new(spec, null, client.Link.Port)));
        }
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
    public object? Value { get; set; }

    private protected override void Process(WavecardClient client)
    {
        var spec = WavecardParameters.Find(Name);
        var data = WavecardCard.Encode(spec, Input.Unwrap(Value));
        if (ShouldProcess(client.Link.Settings.Name, $"Set {spec.Name} to {Values.Format(spec.Field.Read(data))} {spec.Field.Unit}".TrimEnd()))
        {
            WriteObject(client.Card.WriteAndVerify(Job, spec, data));
        }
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
    public IDictionary? Argument { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Process(WavecardClient client)
    {
        var (name, number, data) = WavecardCommands.Prepare(Command, Input.Bytes(Data), Input.Named(Argument));
        if (Allows(WavecardCommands.EffectOf(number, data), client.Link.Settings.Name, name, Force) && client.Send(Job, number, data) is { } answer)
        {
            WriteObject(answer);
        }
    }
}
