using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommunications.Send, "WavecardFrame", SupportsShouldProcess = true, DefaultParameterSetName = "Data")]
[OutputType(typeof(WavecardReply))]
public sealed class SendWavecardFrame : WavecardModuleCmdlet
{
    [Parameter(Mandatory = true, Position = 1, ParameterSetName = "Data")]
    public object? Data { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Text")]
    public string? Text { get; set; }

    [Parameter]
    public SwitchParameter NoReply { get; set; }

    [Parameter]
    public SwitchParameter Service { get; set; }

    private protected override void Process(WavecardClient client, string address, List<string> via)
    {
        if (NoReply && Service)
        {
            throw RadioException.Argument("A service request always has a reply. Leave -NoReply out.");
        }

        var command = Service ? WavecardCommands.SendService : WavecardCommands.SendFrame;
        var call = new WavecardCall(address, via, Input.Bytes(Data, Text)!) { Command = command };
        call.Check();
        if (!ShouldProcess(address, $"Send {call.Data.Length} byte(s)"))
        {
            return;
        }

        if (NoReply)
        {
            client.Radio.Tell(Job, WavecardCommands.SendMessage, WavecardAddress.Bytes(address), via, call.Data);
        }
        else
        {
            var frames = client.Radio.Call(Job, call);
            var port = client.Link.Port;
            WriteAll(frames.Select(frame => new WavecardReply(address, frame.Payload, via, port, frame.Time)));
        }
    }
}

[Cmdlet(VerbsCommon.Get, "WavecardDevice")]
[OutputType(typeof(WavecardDevice))]
public sealed class GetWavecardDevice : WavecardModuleCmdlet
{
    private protected override void Process(WavecardClient client, string address, List<string> via) =>
        WriteObject(new WavecardModules(client).Identify(Job, address, via));
}

[Cmdlet(VerbsCommon.Get, "WavecardReading")]
[OutputType(typeof(WavecardReading))]
public sealed class GetWavecardReading : WavecardModuleCmdlet
{
    [Parameter]
    public SwitchParameter Log { get; set; }

    [Parameter(Position = 1)]
    [ValidateSet("Short", "Long")]
    public string? LogType { get; set; }

    [Parameter]
    [ValidateRange(1, 65535)]
    public int? Count { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("PulseWeight", "LitersPerPulse")]
    public object? LitresPerPulse { get; set; }

    [Parameter]
    [ValidateRange(1, 2)]
    public int? InputCount { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(MeterCompleter))]
    public string? Model { get; set; }

    private protected override void Process(WavecardClient client, string address, List<string> via)
    {
        var query = new MeterQuery(address, via)
        {
            Log = ChosenLog(),
            Count = Count,
            InputCount = InputCount,
            Model = Model is null ? null : WavecardMeter.Named(Model),
            LitresPerPulse = PulseWeight(),
        };
        var meters = new WavecardMeters(client, Job, query);
        WriteAll(meters.Read());
        if (meters.Shortfall is { } shortfall)
        {
            throw shortfall;
        }
    }

    private string? ChosenLog()
    {
        if (LogType is not null)
        {
            return Names.Pick(LogType, "a log", "Short", "Long");
        }

        return Log || Count is not null ? "Short" : null;
    }

    private double? PulseWeight()
    {
        var given = Input.Unwrap(LitresPerPulse);
        if (given is null or "")
        {
            return null;
        }

        var litres = Values.ToReal(given, nameof(LitresPerPulse));
        return litres is > 0 and <= 1e6
            ? litres
            : throw Values.Refuse(given, nameof(LitresPerPulse), "above 0 and at most 1000000");
    }
}

[Cmdlet(VerbsLifecycle.Confirm, "WavecardAlarm", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ConfirmWavecardAlarm : WavecardModuleCmdlet
{
    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true)]
    [WholeNumber]
    public int AlarmBits { get; set; }

    private protected override void Process(WavecardClient client, string address, List<string> via)
    {
        if (ShouldProcess(address, $"Acknowledge alarm 0x{AlarmBits:X2}"))
        {
            new WavecardModules(client).AcknowledgeAlarm(Job, address, via, AlarmBits);
        }
    }
}
