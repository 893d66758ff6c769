namespace RadioTools;

internal enum LinkState { Closed, Open, Lost }

/// <summary>
/// The family-neutral part of a port. This file holds its life and its exchanges, which take turns;
/// the receiving side and the deferred clean-ups have files of their own.
/// </summary>
internal sealed partial class Link : ITransportListener
{
    private const int TurnPollMs = 25;
    private readonly object _turn = new();
    private readonly object _gate = new();
    private readonly object _writing = new();
    private readonly Queue<string> _log = new();
    private TraceWriter? _trace;
    private volatile LinkState _state;
    private volatile bool _isLogging;
    private string _lostBecause = "";
    private int _depth;
    private int _watchers;
    private int _closings;

    public Link(RadioPort port, PortSettings settings, Transport transport, Func<byte[], string?>? recognize)
    {
        (Port, Settings, Transport, _recognize) = (port, settings, transport, recognize);
        Codec = port.Family.CreateCodec(settings.Variant ?? "");
        _decoder = Codec.CreateDecoder(Way.Received)!;
        _decoder.FrameFound = frame => Deliver(Read(frame, Way.Received));
        _decoder.NoiseFound = KeepNoise;
    }

    public RadioPort Port { get; }

    public PortSettings Settings { get; }

    public Transport Transport { get; }

    public Codec Codec { get; }

    public RadioClock Clock => Transport.Clock;

    public double Now => Clock.Now;

    public LinkState State => _state;

    public RadioPortStatistics Statistics => Port.Statistics;

    /// <summary>Wraps each write, for a handshake on the control lines.</summary>
    public Action<byte[]>? WriteThrough { get; set; }

    public double LastRequestAt { get; private set; }

    /// <summary>When the port's last answer or acknowledgement has left the wire.</summary>
    public double LastAnswerAt { get; private set; } = double.NegativeInfinity;

    public int Retries(Job job) => job.RetryCount ?? Settings.RetryCount ?? Port.Family.RetryCount;

    /// <summary>How long bytes take on the line. Behind a TCP server the family's usual rate is assumed.</summary>
    public double WireMs(int bytes) => bytes * 10000.0 / (Transport.BaudRate ?? Settings.BaudRate ?? Port.Family.BaudRates[0]);

    public void Open(CancellationToken token)
    {
        try
        {
            _trace = Settings.TracePath is { } path ? new TraceWriter(path, Settings) : null;
            Connect(token);
            _trace?.Start();
        }
        catch
        {
            Close();
            throw;
        }
    }

    public void Close()
    {
        if (Interlocked.Increment(ref _closings) > 1)
        {
            return;
        }

        FinishCleanups();
        SetState(LinkState.Closed);
        Transport.Dispose();
        _trace?.Dispose();
    }

    /// <summary>Takes the port for a run of exchanges that no other runspace may interrupt. Turns nest.</summary>
    public Turn Begin(Job job)
    {
        job.Token.ThrowIfCancellationRequested();
        while (!Monitor.TryEnter(_turn, TurnPollMs))
        {
            job.Token.ThrowIfCancellationRequested();
        }

        var turn = new Turn(this, job);
        try
        {
            if (++_depth == 1)
            {
                Prepare(job);
            }

            ThrowIfDown();
            return turn;
        }
        catch
        {
            Release();
            throw;
        }
    }

    /// <summary>Shows a job the frames that pass while it waits outside a turn.</summary>
    public Watcher Watch(Job job)
    {
        if (job.Frames is not null)
        {
            Interlocked.Increment(ref _watchers);
        }

        return new(this, job);
    }

    public RadioMessage Send(byte[] frame) => Send(Read(frame, Way.Sent));

    public RadioMessage Send(RadioMessage message)
    {
        ThrowIfDown();
        lock (_writing)
        {
            if (message.Kind is Kinds.Request or Kinds.Text or Kinds.Control)
            {
                LastRequestAt = Now;
            }
            else
            {
                LastAnswerAt = Now + WireMs(message.Bytes.Length);
            }

            Record(message);
            Statistics.FramesSent++;
            Statistics.BytesSent += message.Bytes.Length;
            try
            {
                (WriteThrough ?? Transport.Write)(message.Bytes);
            }
            catch (Exception error) when (Transport.IsLinkFault(error))
            {
                Lost(error.Message);
                ThrowIfDown();
            }
        }

        return message;
    }

    /// <summary>Waits for a condition that is read under the link's lock. Throws when the port goes down first.</summary>
    public bool WaitUntil(Job job, Func<bool> condition, double deadline, bool mayJump = true)
    {
        while (true)
        {
            var isMet = false;
            var wasWoken = Clock.Wait(_gate, () => (isMet = condition()) || _state != LinkState.Open || (job.Frames is not null && _log.Count > 0), deadline, mayJump, job.Token);
            FlushLog(job);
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
        if (time > Now)
        {
            WaitUntil(job, () => false, time, mayJump);
        }
    }

    /// <summary>Changes what a <see cref="WaitUntil"/> may be waiting for.</summary>
    public void Signal(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.PulseAll(_gate);
        }
    }

    public RadioException Error(RadioErrorId id, string message, object? subject = null) => new(id, $"{Settings.Name}: {message}", subject);

    /// <summary>The error for a radio that stayed silent, with what was heard instead.</summary>
    public RadioException Timeout(string request, double waitedMs, int attempts, bool outcomeIsUnknown, string? remedy = null)
    {
        Statistics.Timeouts++;
        return Error(RadioErrorId.Timeout, $"No answer to {request} within {waitedMs:0} ms{(attempts > 1 ? $", in {attempts} tries" : "")}. {remedy ?? DescribeSilence()}"
            + (outcomeIsUnknown ? " The outcome is unknown: the request may have been carried out, so check before you send it again." : ""));
    }

    public void Lost(string cause)
    {
        if (_state != LinkState.Open)
        {
            return;
        }

        _lostBecause = cause.TrimEnd('.');
        SetState(LinkState.Lost);
    }

    private void Prepare(Job job)
    {
        lock (_gate)
        {
            _log.Clear();
        }

        _isLogging = job.Frames is not null;
        if (_state == LinkState.Lost)
        {
            Reconnect(job.Token);
        }

        StartListening();
        RunCleanups(job);
        FlushWarnings(job);
    }

    private void Connect(CancellationToken token)
    {
        Transport.Opening = token;
        Codec.Forget();
        SetState(LinkState.Open);
        Transport.Open(this);
        Port.Client.Connected();
    }

    private void Reconnect(CancellationToken token)
    {
        try
        {
            Transport.Close();
            lock (_receiving)
            {
                _decoder.Finish();
            }

            LateReplies.Clear();
            Connect(token);
            Statistics.Reconnects++;
        }
        catch (Exception error) when (error is RadioException or OperationCanceledException)
        {
            SetState(LinkState.Lost);
            token.ThrowIfCancellationRequested();
            throw Error(RadioErrorId.PortLost, $"The link was lost ({_lostBecause}) and is not back: {error.Message} The next request tries again.");
        }
    }

    private void SetState(LinkState state) => Signal(() => _state = _closings > 0 && _state == LinkState.Closed ? LinkState.Closed : state);

    private void ThrowIfDown()
    {
        if (_state == LinkState.Closed)
        {
            throw Error(RadioErrorId.PortClosed, "The port is closed. Open it again with Open-RadioPort.");
        }

        if (_state == LinkState.Lost)
        {
            throw Error(RadioErrorId.PortLost, $"The link was lost ({_lostBecause}). The outcome of a request that was under way is unknown, and it was not sent again. "
                + "Check the cable or the server; the next request reconnects.");
        }
    }

    private RadioMessage Read(byte[] frame, Way way)
    {
        lock (Codec)
        {
            return Codec.Read(frame, way);
        }
    }

    private void Record(RadioMessage message)
    {
        (message.Port, message.UtcTime, message.ArrivedAt) = (Port, Clock.UtcNow, Now);
        if (_trace?.Write(message) is { } failure)
        {
            Warn(failure);
        }

        if (!_isLogging && _watchers == 0)
        {
            return;
        }

        var line = Describe(message);
        Signal(() =>
        {
            if (_log.Count < Inbox.Capacity)
            {
                _log.Enqueue(line);
            }
        });
    }

    public string Describe(RadioMessage message) =>
        $"{Settings.Name} {(message.Way == Way.Sent ? "TX" : "RX")} {HexText.Format(Settings.ShowsSecrets ? message.Bytes : message.MaskedBytes)}  {message}";

    private void FlushLog(Job job)
    {
        while (job.Frames is not null && !job.Token.IsCancellationRequested)
        {
            string line;
            lock (_gate)
            {
                if (_log.Count == 0)
                {
                    return;
                }

                line = _log.Dequeue();
            }

            job.Frames(line);
        }
    }

    private void Release()
    {
        if (--_depth == 0)
        {
            _isLogging = false;
        }

        Monitor.Exit(_turn);
    }

    internal readonly struct Watcher(Link link, Job job) : IDisposable
    {
        public void Dispose()
        {
            if (job.Frames is not null)
            {
                Interlocked.Decrement(ref link._watchers);
            }
        }
    }

    internal readonly struct Turn(Link link, Job job) : IDisposable
    {
        public void Dispose()
        {
            try
            {
                link.FlushLog(job);
            }
            finally
            {
                link.Release();
            }
        }
    }
}
