namespace RadioTools;

internal sealed partial class Link
{
    private const int QuietMs = 100;
    private const int NoiseSample = 512;
    private readonly object _receiving = new();
    private readonly FrameDecoder _decoder;
    private readonly Func<byte[], string?>? _recognize;
    private readonly List<Inbox> _expected = [];
    private readonly Queue<RadioMessage> _unsolicited = new();
    private readonly List<byte> _noise = [];
    private readonly List<byte> _untracedNoise = [];
    private (long Frames, long Bytes) _heardBefore;
    private long _droppedAndWarned;
    private double _lastByteAt;
    private bool _isWatchingForQuiet;

    public LateReplies LateReplies { get; } = new();

    /// <summary>While set, received bytes skip the decoder and become messages through this.</summary>
    public Func<byte[], RadioMessage>? Unframed { get; set; }

    public void Received(byte[] buffer, int count)
    {
        lock (_receiving)
        {
            Statistics.BytesReceived += count;
            _lastByteAt = Now;
            if (Unframed is { } read)
            {
                Deliver(read(buffer.Slice(0, count)));
            }
            else
            {
                _decoder.Feed(buffer, 0, count);
            }

            AfterDecoding();
            if (!_decoder.IsMidFrame || _isWatchingForQuiet)
            {
                return;
            }

            _isWatchingForQuiet = true;
            Clock.Schedule(QuietMs, CheckQuiet);
        }
    }

    /// <summary>Diverts the matching messages to the caller, until the inbox is disposed.</summary>
    public Inbox Expect(Func<RadioMessage, bool> wants)
    {
        var inbox = new Inbox(this, wants);
        lock (_gate)
        {
            _expected.Add(inbox);
        }

        return inbox;
    }

    /// <summary>The oldest unsolicited message, or null at the deadline. It takes no turn, so requests go on meanwhile.</summary>
    public RadioMessage? NextUnsolicited(Job job, double deadline)
    {
        RadioMessage? message = null;
        bool Take() => (message = _unsolicited.Count > 0 ? _unsolicited.Dequeue() : null) is not null;
        var quiet = job with { Frames = null };
        if (_state == LinkState.Lost && _unsolicited.Count == 0)
        {
            Begin(quiet).Dispose();
        }

        WaitUntil(quiet, Take, deadline, mayJump: false);
        FlushWarnings(job);
        if (message is not null)
        {
            job.Frames?.Invoke(Describe(message));
        }

        return message;
    }

    /// <summary>Hands a message to Receive-RadioMessage. When nobody reads, the oldest give way.</summary>
    public void Announce(RadioMessage message)
    {
        if (!Port.Client.IsNews(message))
        {
            return;
        }

        Signal(() =>
        {
            _unsolicited.Enqueue(message);
            if (_unsolicited.Count <= Inbox.Capacity)
            {
                return;
            }

            _unsolicited.Dequeue();
            Statistics.MessagesDropped++;
        });
    }

    private void Deliver(RadioMessage message)
    {
        TraceNoise();
        Statistics.FramesReceived++;
        Record(message);
        try
        {
            if (Port.Client.Intercept(message))
            {
                return;
            }
        }
        catch (RadioException error)
        {
            if (_state == LinkState.Open)
            {
                Warn(error.Message);
            }
        }

        lock (_gate)
        {
            if (LateReplies.Claim(message))
            {
                Statistics.LateReplies++;
            }
            else if (_expected.FindLast(inbox => inbox.Wants(message)) is { } waiting)
            {
                Statistics.MessagesDropped += waiting.Add(message) ? 0 : 1;
                Monitor.PulseAll(_gate);
                return;
            }

            Announce(message);
            Monitor.PulseAll(_gate);
        }
    }

    private void CheckQuiet()
    {
        lock (_receiving)
        {
            _isWatchingForQuiet = _decoder.IsMidFrame && Now - _lastByteAt < QuietMs - 1;
            if (_isWatchingForQuiet)
            {
                Clock.ScheduleAt(_lastByteAt + QuietMs, CheckQuiet);
            }
            else
            {
                _decoder.Recover();
            }

            AfterDecoding();
        }
    }

    private void AfterDecoding()
    {
        (Statistics.BytesDropped, Statistics.BadFrames) = (_decoder.BytesDropped, _decoder.DamagedFrames);
        TraceNoise();
    }

    private void KeepNoise(byte[] buffer, int start, int count)
    {
        for (var i = start; i < start + count; i++)
        {
            if (_noise.Count < NoiseSample)
            {
                _noise.Add(buffer[i]);
            }

            if (_trace is not null)
            {
                _untracedNoise.Add(buffer[i]);
            }
        }
    }

    private void TraceNoise()
    {
        if (_untracedNoise.Count == 0)
        {
            return;
        }

        _trace?.Write(new RadioNoise(Port.Protocol, [.. _untracedNoise], Codec.CarriesSecrets) { Way = Way.Received, UtcTime = Clock.UtcNow });
        _untracedNoise.Clear();
    }

    private void StartListening()
    {
        lock (_receiving)
        {
            _noise.Clear();
            _heardBefore = (Statistics.FramesReceived, Statistics.BytesReceived);
        }
    }

    public string DescribeSilence()
    {
        byte[] noise;
        lock (_receiving)
        {
            noise = [.. _noise, .. _decoder.PendingBytes()];
        }

        var (frames, bytes) = (Statistics.FramesReceived - _heardBefore.Frames, Statistics.BytesReceived - _heardBefore.Bytes);
        var rate = Transport.BaudRate is { } baud ? $"{baud} baud" : "the server's baud rate";
        return bytes == 0 ? $"Nothing was heard. Check power, wiring, {rate} and the protocol, and that DTR or RTS does not hold the radio in reset or in its bootloader; Find-RadioDevice can search."
            : _recognize?.Invoke(noise) is { } other ? $"Frames of {other} were heard instead. Open the port with that protocol."
            : frames == 0 ? $"{bytes} byte(s) of noise were heard instead, which suggests that the radio does not use {rate}. Find-RadioDevice can search for its rate."
            : $"{frames} other frame(s) were heard, so the link works. Allow more time with -TimeoutMs, and see them with -Verbose.";
    }

    /// <summary>The messages that an exchange is waiting for.</summary>
    internal sealed class Inbox(Link link, Func<RadioMessage, bool> wants) : IDisposable
    {
        public const int Capacity = 10000;

        private readonly Queue<RadioMessage> _messages = new();

        public bool IsEmpty => _messages.Count == 0;

        public bool Wants(RadioMessage message) => wants(message);

        public bool Add(RadioMessage message)
        {
            if (_messages.Count >= Capacity)
            {
                return false;
            }

            _messages.Enqueue(message);
            return true;
        }

        /// <summary>Null at the deadline, even when a radio that never stops talking has queued more since.</summary>
        public RadioMessage? Next(Job job, double deadline, bool mayJump = true)
        {
            job.Token.ThrowIfCancellationRequested();
            if (!link.WaitUntil(job, () => _messages.Count > 0, deadline, mayJump))
            {
                return null;
            }

            lock (link._gate)
            {
                return _messages.Peek().ArrivedAt > deadline + QuietMs && link.Clock.Pace == Pace.Real ? null : _messages.Dequeue();
            }
        }

        public void Dispose()
        {
            lock (link._gate)
            {
                link._expected.Remove(this);
                while (_messages.Count > 0 && _messages.Dequeue() is var unread)
                {
                    link.LateReplies.Claim(unread);
                    link.Announce(unread);
                }
            }
        }
    }
}
