namespace RadioTools.Wavecard;

/// <summary>The card's parts, put together for one port.</summary>
internal sealed class WavecardClient : RadioClient
{
    public WavecardClient(Link link)
        : base(link)
    {
        Serial = new WavecardSerial(link);
        Card = new WavecardCard(link, Serial);
        Timing = new WavecardTiming(Card);
        Radio = new WavecardRadio(link, Serial, Card, Timing);
    }

    public WavecardSerial Serial { get; }

    public WavecardCard Card { get; }

    public WavecardTiming Timing { get; }

    public WavecardRadio Radio { get; }

    public override SettingStore Settings => new WavecardSettingStore(Card);

    /// <summary>Any command, with whatever the card answers. The radio's answers go to Receive-RadioMessage.</summary>
    public WavecardFrame? Send(Job job, int command, byte[] data)
    {
        using var turn = Link.Begin(job);
        var namesRate = data is [var rate] && rate < Link.Port.Family.BaudRates.Length;
        if (command == WavecardCommands.ChangeBaudRate && namesRate)
        {
            return new WavecardBaudChange(Link, Serial).Run(job, data);
        }

        var spec = WavecardCommands.Numbered(command);
        if (spec?.Effect != Effect.Reads)
        {
            Card.Forget();
        }

        if (spec is not { UsesRadio: true })
        {
            var local = Serial.Request(job, command, data);
            var writesRoute =
                command == WavecardCommands.WriteParameter
                && data is [var number, ..]
                && number == WavecardParameters.RelayRoute.Number;
            Card.IsRouteOurs |= writesRoute && local?.Status == 0;
            return local;
        }

        Card.ClearForeignRoute(job);
        var busyMs = Timing.BusyMs(job, command);
        var deafMs = spec.IsSafeToRepeat ? (int?)null : Timing.WakeupMs(job);
        var answer = Serial.Request(job, command, data, new(busyMs, DeafMs: deafMs));
        Serial.BusyUntil = answer?.Status == 0 ? Link.Now + busyMs : 0;
        return answer;
    }

    public override RadioInfo GetInfo(Job job)
    {
        using var turn = Link.Begin(job);
        var firmware = Serial.Request(job, WavecardCommands.Firmware, [])!;
        return new WavecardInfo
        {
            Port = Link.Port,
            Identity = ReadIdentity(job, null),
            Model = "Wavecard",
            Firmware = (string?)firmware.Value,
            PhysicalMode = firmware.Get<string>("Mode"),
        };
    }

    public override Echo Ping(Job job, object? target) => PingVia(job, target, []);

    public override Echo PingVia(Job job, object? target, IReadOnlyList<string> via)
    {
        via = [.. via.Select(WavecardAddress.Parse)];
        if (target is null && via.Count > 0)
        {
            throw RadioException.Argument("-Via needs a -Target behind those repeaters.");
        }

        var address = target is null ? null : WavecardAddress.Parse(target);
        WavecardCall.CheckRoute(via);
        using var turn = Link.Begin(job);
        return address is null ? PingCard(job) : PingModule(job, address, via);
    }

    public override (string Variant, string? Identity) Probe(Job job) => ("", ReadIdentity(job, null));

    public override string ReadIdentity(Job job, int? node) =>
        (string)Card.Read(job, WavecardParameters.RadioAddress).Value!;

    public override bool Intercept(RadioMessage message)
    {
        var frame = (WavecardFrame)message;
        var isHandled = Serial.Acknowledge(frame);
        if (!isHandled)
        {
            Radio.Heard(frame);
        }

        return isHandled;
    }

    public override bool IsUnsolicited(RadioMessage message) =>
        message.Kind is not (Kinds.Ack or Kinds.Nack)
        && ((WavecardFrame)message).Command != WavecardCommands.EndOfMessage;

    // The card repeats an answer that was not acknowledged, and a read's answer does not say what it answers.
    public override void Synchronize(Job job) => Serial.Request(job, WavecardCommands.Firmware, []);

    public override void Connected()
    {
        Serial.Connected();
        Card.Forget();
        Card.IsRouteOurs = false;
        Radio.LastBroadcaster = null;
    }

    private Echo PingCard(Job job)
    {
        Serial.OpenIfUntried(job);
        var answer = Serial.Request(job with { RetryCount = 0 }, WavecardCommands.Firmware, [])!;
        return new(answer.ArrivedAt - Link.LastRequestAt);
    }

    private Echo PingModule(Job job, string address, IReadOnlyList<string> via)
    {
        // The serial link keeps its own repeats: it is the radio link that is being measured.
        job = job with { RetryCount = null };

        // Error reports are switched on here, so that switching them off comes after the time is taken.
        using var reporting = Radio.ReportErrors(job, via);
        var (reply, _) = new WavecardModules(this).AskType(job, address, via, attempts: 1);
        var signal = new WavecardDevice(address, via, reply.Payload!).Signal;
        return new(reply.ArrivedAt - Link.LastRequestAt, signal, "%");
    }
}
