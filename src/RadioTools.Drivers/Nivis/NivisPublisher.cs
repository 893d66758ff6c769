namespace RadioTools.Nivis;

/// <summary>A script's side of standing in for the sensor board: setting values, and seeing them go out.</summary>
internal sealed class NivisPublisher(NivisClient client)
{
    private const int RequestWaitMs = 30000;

    /// <summary>A little more than a WirelessHART modem's period.</summary>
    private const int UsualWaitMs = 5000;

    private const int DeliveryMarginMs = 5;

    private readonly Link _link = client.Link;

    /// <returns>The attribute's code.</returns>
    public int Update(Job job, string attribute, object? value)
    {
        var values = Encode(job, new() { [attribute] = value }, withdrawsRefused: true);
        Set(job, values);
        return values[0].Attribute;
    }

    /// <param name="withdrawsRefused">The value before a refused one must not be published as current.</param>
    public List<(int Attribute, byte[]? Data)> Encode(Job job, Arguments values, bool withdrawsRefused)
    {
        var encoded = new List<(int, byte[]?)>();
        RadioException? refusal = null;
        foreach (var pair in values)
        {
            var code = CodeOf(job, pair.Key);
            try
            {
                encoded.Add((code, NivisAttributes.EncodeReading(code, pair.Value)));
            }
            catch (RadioException error) when (withdrawsRefused)
            {
                client.Channels.Set([(code, null)]).Warnings.ForEach(job.Warn);
                refusal ??= error.Adding("Its last value is not served any more; give it a valid value.");
            }
        }

        return refusal is null ? encoded : throw refusal;
    }

    /// <summary>Sets channels, and gives what went out in the answer to the modem's next read.</summary>
    public List<NivisChannel> Serve(Job job, IReadOnlyList<(int Attribute, byte[]? Data)> values)
    {
        var read = AwaitRead(job, before: Set(job, values));
        if (read.Served.Count == 0)
        {
            var message =
                $"The modem asks for attributes {read.Asked}, and none of them is set. Give values for those.";
            throw _link.Error(RadioErrorId.InvalidArgument, message);
        }

        AwaitAnswerDelivered(job);
        _link.Warnings.Flush(job);
        return read.Served;
    }

    /// <summary>The caller may look for the value at a gateway next, or close the port.</summary>
    public void AwaitAnswerDelivered(Job job)
    {
        client.Bridge.AwaitAnswerCollected(job);
        _link.PauseUntil(job, Math.Max(_link.Now, _link.Sender.LastAnswerAt) + DeliveryMarginMs);
    }

    /// <summary>The first read after the given one.</summary>
    public NivisRead AwaitRead(Job job, NivisRead? before)
    {
        var waitMs = job.TimeoutMs ?? _link.Settings.TimeoutMs ?? RequestWaitMs;
        var deadline = _link.Now + waitMs;
        job.Report("Waiting for the modem to ask for data");
        var isFullApi = !HearsModem(job, before, Math.Min(deadline, _link.Now + UsualWaitMs)) && AnswersFullApi(job);
        if (!isFullApi && !HearsModem(job, before, deadline))
        {
            var remedy =
                "An ISA100 modem asks only once publishing is configured, and WirelessHART about every 4 s. "
                + $"The values stay set, and are served when it asks. {client.Requests.DescribeSilence()}";
            throw _link.Timeout("the wait for a read request", waitMs, 1, outcomeIsUnknown: false, remedy);
        }

        var read = client.Channels.LastRead;
        return read != before ? read! : throw _link.Error(RadioErrorId.Unsupported, NivisStack.FullApiWarning);
    }

    /// <summary>Only a name that depends on the dialect makes the port ask for it.</summary>
    private int CodeOf(Job job, string attribute)
    {
        if (NivisAttributes.IsInternalName(attribute))
        {
            _link.TryPrecaution(() => client.Modem.Dialect(job));
        }

        return NivisAttributes.ParseServed(attribute, ((NivisCodec)_link.Codec).Dialect);
    }

    /// <summary>The values are set first, so that a link that comes back later does not serve the old ones.</summary>
    private NivisRead? Set(Job job, IReadOnlyList<(int Attribute, byte[]? Data)> values)
    {
        var (warnings, readBefore) = client.Channels.Set(values);

        // The turn reports a closed port, and brings a lost one back.
        _link.Begin(job).Dispose();
        warnings.ForEach(job.Warn);
        return readBefore;
    }

    private bool HearsModem(Job job, NivisRead? before, double deadline)
    {
        using var watching = _link.Recorder.Watch(job);
        bool IsHeard() => client.Channels.LastRead != before || client.Responder.HasHeardFullApi;
        return _link.WaitUntil(job, IsHeard, deadline);
    }

    /// <summary>A Full API modem that has been answered once since its start is silent, like one with no job.</summary>
    private bool AnswersFullApi(Job job) =>
        !client.Responder.HasHeardModem
        && Job.OrDefault(() => client.Stack.Exists(job with { TimeoutMs = null, RetryCount = 1 }));
}
