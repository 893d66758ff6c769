namespace RadioTools;

/// <summary>
/// The family-neutral part of a port, as a family's client sees it. It puts the parts together and has no lock of its
/// own. docs/architecture.md says which thread runs what, and in which order the parts' locks are taken.
/// </summary>
internal sealed class Link
{
    private readonly Connection _connection;
    private readonly Cleanups _cleanups;
    private readonly TurnKeeper _turnKeeper;

    /// <param name="recognize">Names the family whose frames some noise holds, for a timeout's message.</param>
    public Link(RadioPort port, PortSettings settings, Transport transport, Func<byte[], string?>? recognize)
    {
        Port = port;
        Settings = settings;
        Transport = transport;
        Codec = port.Family.CreateCodec(transport.Variant ?? settings.Variant ?? "");
        Warnings = new(this);
        Mailbox = new(this);
        Recorder = new(this);
        OwnWrites = new(this);
        Identity = new(this);
        Sender = new(this);
        Diagnosis = new(this);
        Receiver = new(this, recognize);
        _connection = new(this);
        var turns = new Turns();
        _cleanups = new(this, turns);
        _turnKeeper = new(this, turns, _connection, _cleanups);
        Outages = new(this, _connection, _cleanups);
        RecentAnswers = new(this);
    }

    public RadioPort Port { get; }

    public PortSettings Settings { get; }

    public Transport Transport { get; }

    public Codec Codec { get; }

    public PendingWarnings Warnings { get; }

    public Mailbox Mailbox { get; }

    public Recorder Recorder { get; }

    public OwnWrites OwnWrites { get; }

    public KnownIdentity Identity { get; }

    public Sender Sender { get; }

    public Receiver Receiver { get; }

    public LineDiagnosis Diagnosis { get; }

    public LateReplies LateReplies { get; } = new();

    public RecentAnswers RecentAnswers { get; }

    public Outages Outages { get; }

    public RadioClock Clock => Transport.Clock;

    public double Now => Clock.Now;

    public LinkState State => _connection.State;

    public RadioPortStatistics Statistics => Port.Statistics;

    public double LastRequestAt => Sender.LastRequestAt;

    public int Retries(Job job) => job.RetryCount ?? Settings.RetryCount ?? Port.Family.RetryCount;

    /// <summary>How long bytes take on the line. Behind a TCP server the family's usual rate is assumed.</summary>
    public double WireMs(int bytes) =>
        Transport.WireMs(bytes, Transport.BaudRate ?? Settings.BaudRate ?? Port.Family.BaudRates[0]);

    public void Open(CancellationToken token)
    {
        try
        {
            Recorder.OpenTrace();
            _connection.Connect(token);
            Recorder.StartTrace();
            if (Clock.Pace == Pace.Real)
            {
                Shutdown.Watch(this);
            }
        }
        catch
        {
            Close();
            throw;
        }
    }

    public void Close()
    {
        if (!_connection.BeginClosing())
        {
            return;
        }

        _cleanups.FinishBeforeClosing();
        Port.Client.Closing();
        _connection.Close();
        Recorder.CloseTrace();
        Shutdown.Forget(this);
    }

    public void Lost(string cause) => _connection.Lost(cause);

    public void ThrowIfDown() => _connection.ThrowIfDown();

    /// <summary>Takes the port for a run of exchanges that no other runspace may interrupt. Turns nest.</summary>
    public TurnKeeper.Turn Begin(Job job) => _turnKeeper.Begin(job, onlyListens: false);

    public RadioMessage Send(byte[] frame) => Send(Read(frame, Way.Sent));

    public RadioMessage Send(RadioMessage message) => Sender.Send(message);

    /// <summary>Makes exchanges that only guard the user's own, such as a fence or a look before a write.</summary>
    /// <returns>False for "not checked": the radio is a trace that lacks them.</returns>
    public bool TryPrecaution(Action check) => Transport.Try(check, isPrecaution: true);

    /// <summary>Does the user's work in a way that has a plainer one to fall back on.</summary>
    /// <returns>False for "not available here": the radio is a trace that lacks it, and stands where it stood.</returns>
    public bool TryPlan(Action plan) => Transport.Try(plan, isPrecaution: false);

    /// <summary>Throws for what a firmware version lacks, unless a trace may show the device taking it.</summary>
    public void RefuseByVersion(string message) => Transport.Refuse(RadioException.Unsupported(message));

    /// <summary>Diverts the matching messages to the caller, until the inbox is disposed.</summary>
    public Inbox Expect(Func<RadioMessage, bool> wants) => Mailbox.Expect(wants);

    /// <summary>
    /// The oldest unsolicited message, or null at the deadline. It takes no turn, so requests go on meanwhile.
    /// </summary>
    public RadioMessage? NextUnsolicited(Job job, double deadline)
    {
        var unlogged = job with { Frames = null };
        if (State == LinkState.Lost && !Mailbox.HasUnsolicited)
        {
            // A turn connects again.
            _turnKeeper.Begin(unlogged, onlyListens: true).Dispose();
        }

        Transport.OnUse();
        RadioMessage? message = null;
        WaitUntil(unlogged, () => (message = Mailbox.TakeUnsolicited()) is not null, deadline, mayJump: false);
        Identity.WarnIfUnknown();
        Warnings.Flush(job);
        if (message is not null)
        {
            job.Frames?.Invoke(Recorder.Describe(message));
        }

        return message;
    }

    /// <summary>
    /// Waits for a condition that is read under the mailbox's lock. Throws when the port goes down first.
    /// </summary>
    public bool WaitUntil(Job job, Func<bool> condition, double deadline, bool mayJump = true)
    {
        var isMet = false;
        bool NeedsAttention() => (isMet = condition()) || State != LinkState.Open || Recorder.HasLinesFor(job);

        while (true)
        {
            var wasWoken = Mailbox.Wait(NeedsAttention, deadline, mayJump, job.Token);
            Recorder.Flush(job);
            if (isMet)
            {
                return true;
            }

            ThrowIfDown();
            if (!wasWoken)
            {
                return false;
            }
        }
    }

    public void PauseUntil(Job job, double time, bool mayJump = true)
    {
        try
        {
            if (time > Now)
            {
                WaitUntil(job, () => false, time, mayJump);
            }
        }
        catch (RadioException) when (Outages.IsDueFor(job) && Receiver.Unframed is null)
        {
            // No answer was due, and no stream has a gap, so nothing is lost. A turn waits for the link.
            Begin(job).Dispose();
            PauseUntil(job, time, mayJump);
        }
    }

    /// <summary>Changes what a <see cref="WaitUntil"/> may be waiting for.</summary>
    public void Signal(Action change) => Mailbox.Signal(change);

    /// <inheritdoc cref="Cleanups.Add"/>
    public void CleanUp(Job job, string what, Action<Job> work) => _cleanups.Add(job, what, work);

    /// <inheritdoc cref="Cleanups.FinishAfterJob"/>
    public void FinishCleanUps() => _cleanups.FinishAfterJob();

    public RadioException Error(RadioErrorId id, string message, object? subject = null) =>
        new(id, $"{Settings.Name}: {message}", subject) { Device = new() { Port = Settings.Name } };

    /// <summary>The error for a radio that stayed silent, with what was heard instead.</summary>
    public RadioException Timeout(
        string request,
        double waitedMs,
        int attempts,
        bool outcomeIsUnknown,
        string? remedy = null
    )
    {
        Statistics.Timeouts++;
        _connection.Peer.TimedOut();
        var tries = attempts > 1 ? $", in {attempts} tries" : "";
        var message = $"No answer to {request} within {waitedMs:0} ms{tries}. {remedy ?? Receiver.DescribeSilence()}";
        if (outcomeIsUnknown)
        {
            message +=
                " The outcome is unknown: the request may have been carried out, so check before you send it again.";
        }

        return Error(RadioErrorId.Timeout, message);
    }

    /// <summary>The codec remembers what went before, and both the reader and the sender use it.</summary>
    public RadioMessage Read(byte[] frame, Way way)
    {
        lock (Codec)
        {
            return Codec.Read(frame, way);
        }
    }
}
