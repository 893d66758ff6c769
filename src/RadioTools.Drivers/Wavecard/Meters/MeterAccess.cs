namespace RadioTools.Wavecard;

/// <summary>The exchanges that read and write one meter's clock and parameters. Each is safe to repeat.</summary>
internal sealed class MeterAccess(WavecardClient client, string address, IReadOnlyList<string> via)
{
    private readonly WavecardModules _modules = new(client);
    private WavecardMeter? _model;

    public Link Link => client.Link;

    public string Address => address;

    public IReadOnlyList<string> Via => via;

    /// <summary>Known once <see cref="Visit"/> has been called.</summary>
    public WavecardMeter Model => _model ?? throw new InvalidOperationException("The meter has not been asked yet.");

    /// <summary>A longer wake-up for each visit, for a meter that has just been made to listen less often.</summary>
    public int? NeededWakeupMs { get; set; }

    /// <summary>Makes a run of exchanges in one turn on the port.</summary>
    public void Visit(Job job, Action work)
    {
        using var turn = Link.Begin(job);
        using var reporting = client.Radio.ReportErrors(job, via);
        using var longer = NeededWakeupMs is { } ms
            ? client.Card.Borrow(job, WavecardParameters.WakeupLength, _ => ms)
            : null;
        _model ??= _modules.MeterAt(job, address, via, "settings");
        work();
    }

    /// <summary>Shows that the module is there, whether it is a meter or not.</summary>
    public void AskType(Job job)
    {
        using var turn = Link.Begin(job);
        using var reporting = client.Radio.ReportErrors(job, via);
        _modules.AskType(job, address, via, _modules.Attempts(job));
    }

    public string CardAddress(Job job) => client.ReadIdentity(job, null);

    public int CardWakeupMs(Job job)
    {
        using var turn = Link.Begin(job);
        return client.Timing.WakeupMs(job);
    }

    public MeterImage Read(Job job, IEnumerable<MeterSetting> settings, bool withRecipient = false)
    {
        var wanted = settings
            .Where(setting => setting.IsOn(Model))
            .Select(setting => (setting.Number, Size: setting.SizeOn(Model)))
            .Concat(withRecipient && Model.IsTherm ? MeterRecipient.Parameters : [])
            .Distinct()
            .ToList();
        var image = new MeterImage();
        foreach (var group in wanted.InGroupsOf(MeterParameters.MostInRequest))
        {
            foreach (var value in MeterParameters.ReadReply(group, Ask(job, MeterParameters.ReadRequest(group))))
            {
                image[value.Key] = value.Value;
            }
        }

        return image;
    }

    public void Write(Job job, IEnumerable<KeyValuePair<byte, byte[]>> values)
    {
        foreach (var group in values.ToList().InGroupsOf(MeterParameters.MostInRequest))
        {
            var refused = MeterParameters.RefusedIn(group, Ask(job, MeterParameters.WriteRequest(group)));
            if (refused.Count > 0)
            {
                throw Refusal($"parameter {Values.Format(refused.Select(number => $"0x{number:X2}"))}");
            }
        }
    }

    /// <summary>Null where the meter does not tell it.</summary>
    public byte? ReadMode(Job job) =>
        Read(job, [MeterSettings.LogMode]).TryGetValue(MeterParameters.OperatingMode, out var mode) ? mode[0] : null;

    /// <summary>Writes the operating mode, and reads it back.</summary>
    public void WriteMode(Job job, byte mode)
    {
        Write(job, [new(MeterParameters.OperatingMode, [mode])]);
        ExpectMode(job, mode);
    }

    public void ExpectMode(Job job, byte mode)
    {
        var actual = ReadMode(job);
        if (actual != mode)
        {
            var message =
                $"The operating mode of {address} reads back 0x{actual:X2} where 0x{mode:X2} is due. "
                + "Check its LogMode, HighDetection and LowDetection.";
            throw Link.Error(RadioErrorId.VerifyFailed, message);
        }
    }

    /// <summary>Null when the clock holds no date.</summary>
    public DateTime? ReadClock(Job job)
    {
        const int Size = 1 + WavecardApplication.DateSize;
        var reply = Ask(job, [WavecardApplication.ReadClock]);
        return reply.Length == Size
            ? WavecardApplication.ReadDate(reply, 1)
            : throw WavecardApplication.Malformed($"a clock's reply has {Size} bytes, not {reply.Length}");
    }

    public void WriteClock(Job job, DateTime time) =>
        Demand(job, [WavecardApplication.WriteClock, .. WavecardApplication.WriteDate(time)], "the date");

    /// <summary>Sets the alarm switches. The meter takes the sender and its route as their recipient.</summary>
    public void ClaimAlarms(Job job, byte switches) =>
        Demand(job, [WavecardApplication.ConfigureAlarms, switches], "the alarm configuration");

    private void Demand(Job job, byte[] request, string what)
    {
        if (Ask(job, request) is not [_, MeterParameters.Updated, ..])
        {
            throw Refusal(what);
        }
    }

    private byte[] Ask(Job job, byte[] request)
    {
        var call = new WavecardCall(address, via, request) { IsForModule = true, Attempts = _modules.Attempts(job) };
        return client.Radio.Call(job, call)[0].Payload!;
    }

    private RadioException Refusal(string what) =>
        Link.Error(RadioErrorId.DeviceRejected, $"{address} refused {what}. Check that its firmware supports that.");
}
