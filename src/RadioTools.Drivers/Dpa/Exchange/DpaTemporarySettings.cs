namespace RadioTools.Dpa;

/// <summary>
/// Parameters in the coordinator's RAM that a job changes for itself, and puts back however it ends. On a shared
/// gateway, another client or a restart can change them meanwhile.
/// </summary>
internal sealed class DpaTemporarySettings(DpaClient client, Job job, string purpose) : IDisposable
{
    private const int MostRounds = 6;

    private readonly List<DpaTemporaryValue> _values = [];

    /// <summary>The response time, where the job needs a longer one than the shortest.</summary>
    private DpaTemporaryValue? _responseTime;
    private bool _hasSetDpaParameter;

    /// <summary>A job runs on one thread, and another runspace may have a job on the same port.</summary>
    public int ThreadId { get; } = Environment.CurrentManagedThreadId;

    public void SetFrcParameters(int value)
    {
        var set = Replace(DpaPeripheral.FRC, "SetParams", [(byte)value], powerOn: [0]);
        _responseTime = value == 0 ? null : set;
    }

    public void SetDpaParameter(int value)
    {
        Replace(DpaPeripheral.Coordinator, "SetDpaParams", [(byte)value], powerOn: [0]);
        _hasSetDpaParameter = true;
    }

    public void SetAutomaticHops() =>
        Replace(DpaPeripheral.Coordinator, "SetHops", [0xFF, 0xFF], powerOn: [0xFF, 0xFF]);

    /// <summary>Comes right before each request that goes on the air.</summary>
    public void Renew() => _values.ForEach(value => client.Link.TryPrecaution(() => value.Renew()));

    /// <summary>Repeats an FRC until the response time has held through it.</summary>
    public T Repeat<T>(Job rounds, string name, Func<T> round)
    {
        for (var attempt = 1; ; attempt++)
        {
            var start = client.Link.Now;
            var result = round();
            var hasHeld = true;
            client.Link.TryPrecaution(() => hasHeld = _responseTime?.Renew() ?? true);
            if (hasHeld)
            {
                return result;
            }

            if (attempt == MostRounds)
            {
                var message =
                    $"Another client of the gateway changed the FRC parameters in each of {MostRounds} rounds of "
                    + $"{name}, so their results were discarded. Try again when its job is over.";
                throw client.Link.Error(RadioErrorId.InvalidReply, message);
            }

            // Two jobs would spoil each other's rounds for ever, so one of them stands back for longer each time.
            if (_responseTime!.MustYield)
            {
                rounds.Report("Waiting for another client's FRC");
                client.Link.PauseUntil(rounds, client.Link.Now + ((client.Link.Now - start) * (1 << attempt)));
            }
        }
    }

    public void Dispose()
    {
        client.Link.Outages.Ended -= Renew;
        client.Sharing.Release(this);
        _values.ForEach(value => value.PutBack(purpose));
        if (_hasSetDpaParameter)
        {
            client.Sharing.ForgetDpaParameter();
        }
    }

    private DpaTemporaryValue Replace(DpaPeripheral peripheral, string command, byte[] bytes, byte[] powerOn)
    {
        var setting = DpaDraft.Create(DpaAddress.Coordinator, peripheral, command, bytes);
        var value = new DpaTemporaryValue(client, job, setting, powerOn);
        value.Set();
        if (_values.Count == 0)
        {
            // An adapter that was pulled has taken the coordinator's power with it.
            client.Link.Outages.Ended += Renew;
        }

        _values.Add(value);
        client.Sharing.Hold(this);
        return value;
    }
}
