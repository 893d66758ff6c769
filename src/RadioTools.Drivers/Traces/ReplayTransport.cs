namespace RadioTools;

/// <summary>
/// Plays a trace back as the device. A request draws the replies that were recorded for it, with their delays, so a
/// timeout in the field is a timeout here. This is the one place that allows for what other releases asked.
/// </summary>
internal sealed class ReplayTransport : Transport
{
    private const int StepMs = 1;

    private readonly object _gate = new();
    private readonly string _path;
    private readonly Codec _codec;
    private readonly ReplayRules _rules;
    private readonly Recording _recording;
    private readonly bool _mayHoldRefusedWork;
    private readonly List<RecordedReply> _beforeFirstRequest = [];

    /// <summary>For each id in the trace, the one that its request has in the replay.</summary>
    private readonly Dictionary<int, int> _ids = [];
    private readonly HashSet<RecordedExchange> _played = [];

    private Queue<byte[]> _due = new();
    private List<RecordedReply>? _admitted;
    private ITransportListener? _listener;
    private RadioException? _damage;
    private RadioException? _refusal;
    private int _precautions;

    public ReplayTransport(TraceSource source, int? baudRate)
        : base(new RadioClock(Pace.Fast))
    {
        _path = source.Path;
        BaudRate = baudRate;
        var (family, variant) = Identify(source);
        _codec = family.CreateCodec(variant);
        _rules = family.Replays;
        _recording = new(ReadExchanges(source));
        _mayHoldRefusedWork = !source.FollowsVersionTables;
        IsShared = source.IsOfSharedPort;
    }

    public override bool CanEcho => false;

    public override bool IsShared { get; }

    public static (RadioFamily Family, string Variant) Identify(TraceSource source)
    {
        var first = source.Read(Job.None).FirstOrDefault();
        if (first?.Way == Way.Unknown)
        {
            var message =
                $"{source.Path} does not mark which side sent each line, so it cannot be replayed. "
                + "Mark them with TX and RX.";
            throw RadioException.Argument(message);
        }

        var (family, variant) = source.Content!.Value;
        var wasOnPort = source.FollowsVersionTables || family.Variants.Contains(variant);
        return (family, wasOnPort ? variant : family.Variants[0]);
    }

    public override void Open(ITransportListener listener)
    {
        lock (_gate)
        {
            _listener = listener;

            // What was heard before the first request was no answer to it then, either.
            OldBytesUntil = Clock.Now + (2 * StepMs);

            // A modem that asks first is held back, since a script sets what it serves only after the open.
            if (!_beforeFirstRequest.Exists(reply => reply.Message.Kind == Kinds.Request))
            {
                OnUse();
            }
        }
    }

    public override void OnUse()
    {
        lock (_gate)
        {
            if (_beforeFirstRequest.Count > 0)
            {
                Play([.. _beforeFirstRequest]);
                _beforeFirstRequest.Clear();
            }
        }
    }

    public override void Admit(RadioMessage message)
    {
        lock (_gate)
        {
            // Acknowledgements and background answers depend on timing, so only requests are looked up.
            if (ReadSent(message.Bytes) is { } sent && IsRequest(sent))
            {
                _admitted = RepliesTo(sent) ?? throw Lack(sent);
                _refusal = null;
            }
        }
    }

    public override void Write(byte[] bytes)
    {
        lock (_gate)
        {
            if (_admitted is { } replies)
            {
                _admitted = null;
                Play(replies);
            }
        }
    }

    public override bool Try(Action work, bool isPrecaution)
    {
        var answered = Locked(() => _recording.Answered);
        Interlocked.Add(ref _precautions, isPrecaution ? 1 : 0);
        try
        {
            work();
            return true;
        }
        catch (RadioException error) when (error.IsMissingFromTrace)
        {
            lock (_gate)
            {
                _recording.Rewind(answered);
            }

            return false;
        }
        finally
        {
            Interlocked.Add(ref _precautions, isPrecaution ? -1 : 0);
        }
    }

    public override void Refuse(RadioException refusal) => _refusal = _mayHoldRefusedWork ? refusal : throw refusal;

    public override void Close()
    {
        lock (_gate)
        {
            _listener = null;
        }
    }

    private static bool IsRequest(RadioMessage message) => message.Kind is Kinds.Request or Kinds.Text or Kinds.Control;

    private static bool IsUnsolicited(RadioMessage received) =>
        received.Kind is Kinds.Request or Kinds.Alarm or Kinds.Unsolicited or Kinds.Notification;

    private static string Quote(RadioMessage message) => $"'{message}' ({HexText.Format(message.MaskedBytes)})";

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }

    private RadioMessage? ReadSent(byte[] bytes) =>
        _codec.ReadRecorded(bytes, Way.Sent, _codec.CreateDecoder(Way.Sent));

    /// <summary>A damaged trace replays up to its damage.</summary>
    private List<RecordedExchange> ReadExchanges(TraceSource source)
    {
        var exchanges = new List<RecordedExchange>();
        DateTime? previous = null;
        var delayMs = 0.0;
        try
        {
            foreach (var message in source.Read(Job.None))
            {
                delayMs += Math.Max(0, (message.UtcTime - previous)?.TotalMilliseconds ?? StepMs);
                previous = message.UtcTime;
                if (message.Way != Way.Sent)
                {
                    (exchanges.LastOrDefault()?.Replies ?? _beforeFirstRequest).Add(new(message, delayMs));
                }
                else if (IsRequest(message))
                {
                    exchanges.Add(new(exchanges.Count, ReadSent(_codec.Frame(message)) ?? message, _rules));
                    delayMs = 0;
                }
            }
        }
        catch (RadioException error) when (exchanges.Count > 0)
        {
            _damage = error;
        }

        _codec.Forget();
        return exchanges;
    }

    /// <returns>Null when the trace lacks the request.</returns>
    private List<RecordedReply>? RepliesTo(RadioMessage sent)
    {
        var content = _rules.ContentOf(sent);

        // On a shared port, another call's old value would pass for the work of another client.
        var mayLookAhead = !(IsShared && _rules.TellsOldValue(sent));
        var found = _precautions > 0 ? _recording.Borrow(content, mayLookAhead) : _recording.Take(content);
        if (found is not { } exchange)
        {
            // Releases differ in their patience, and a radio that ignored a request ignores a further try too.
            return _recording.Last is { WasIgnored: true } last && last.Content == content ? [] : null;
        }

        if (_rules.IdOf(exchange.Request) is { } recordedId)
        {
            _ids[recordedId] = _rules.IdOf(sent)!.Value;
        }

        // An exchange can answer twice, but an alarm that came during it came once.
        return _played.Add(exchange)
            ? exchange.Replies
            : exchange.Replies.FindAll(reply => !IsUnsolicited(reply.Message));
    }

    private RadioException Lack(RadioMessage sent)
    {
        if (_refusal is { } refusal)
        {
            _refusal = null;
            return new(refusal.ErrorId, refusal.Message) { IsMissingFromTrace = true };
        }

        var next = _recording.Next?.Request;
        if (next is null && _damage is not null)
        {
            return new(_damage.ErrorId, _damage.Message, _damage.Subject) { IsMissingFromTrace = true };
        }

        var recorded = next is null ? "has ended" : $"has {Quote(next)}";
        var message =
            $"Request {_recording.Answered + 1} departs from the trace {_path}. "
            + $"It was {Quote(sent)}, and the trace {recorded}. "
            + "Make the same calls as were recorded, or record again.";
        return new(RadioErrorId.InvalidArgument, message, next) { IsMissingFromTrace = true };
    }

    private byte[] FrameOf(RadioMessage reply)
    {
        if (!IsUnsolicited(reply) && _rules.IdOf(reply) is { } recordedId && _ids.TryGetValue(recordedId, out var id))
        {
            return _rules.WithId(reply, id);
        }

        return reply is RadioNoise ? reply.Bytes : _codec.Frame(reply);
    }

    /// <summary>What the last request still had to draw comes at once, since it came before this one.</summary>
    private void Play(List<RecordedReply> replies)
    {
        while (_due.Count > 0)
        {
            var overdue = _due.Dequeue();
            Clock.Schedule(0, () => Deliver(overdue));
        }

        var due = _due = new(replies.Select(reply => FrameOf(reply.Message)));
        foreach (var reply in replies)
        {
            Clock.Schedule(reply.DelayMs, () => Deliver(Locked(() => due.Count > 0 ? due.Dequeue() : null)));
        }
    }

    private void Deliver(byte[]? bytes)
    {
        if (bytes is not null)
        {
            _listener?.Received(bytes, bytes.Length);
        }
    }
}
