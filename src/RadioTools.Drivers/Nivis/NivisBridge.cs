namespace RadioTools.Nivis;

/// <summary>
/// What is known of a bridge between the port and a modem that is an SPI master. The polls show it. Each frame
/// from the modem is a transfer, which collects one frame from the bridge and loses any behind that. So the bridge is
/// given a frame only when it is empty. The state changes under the mailbox's lock, to wake each waiter.
/// </summary>
internal sealed class NivisBridge(Link link)
{
    /// <summary>After a start, the modem polls this often.</summary>
    public const int UsualPeriodMs = 500;

    /// <summary>Covers a period of 1 s, and a modem that only speaks when it reads, every 4.25 s.</summary>
    private const int GapMarginMs = 5000;

    /// <summary>A transfer that is heard this soon after a write may have been over before it.</summary>
    private const int LatencyMs = 20;

    private double _connectedAt;
    private bool _isLoaded;
    private double _loadedUntil;
    private int? _loadedRequestId;
    private byte[]? _heldAnswer;
    private long _answersGiven;
    private long _answersLoaded;
    private long _answersCollected;
    private int _idlePolls;

    public bool IsPresent { get; private set; }

    /// <summary>The last request that was written has left with a transfer.</summary>
    public bool HasCollectedRequest { get; private set; }

    /// <summary>Nothing of an earlier program, and no early repeat of ours, can still draw an answer.</summary>
    public bool IsDrained { get; set; }

    /// <summary>An answer of ours was in the bridge when the last transfer began.</summary>
    public bool WasAnswerUnderWay { get; private set; }

    public double LastTransferAt { get; private set; }

    /// <summary>The polling period, as far as this port has set it. A modem does not tell it.</summary>
    public int PeriodMs { get; set; } = UsualPeriodMs;

    /// <summary>When a wait that starts now has failed. The first transfer may come too soon to count.</summary>
    public double GivesUpAt => link.Now + (2 * PeriodMs) + GapMarginMs;

    public void Connected() =>
        link.Signal(() =>
        {
            IsPresent = _isLoaded = IsDrained = false;
            PeriodMs = UsualPeriodMs;
            _connectedAt = link.Now;
            _heldAnswer = null;
            _idlePolls = 0;
        });

    /// <summary>Waits for a first poll, where the connection is too young to have heard one.</summary>
    public bool IsFound(Job job) =>
        link.WaitUntil(job, () => IsPresent, _connectedAt + UsualPeriodMs + (5 * LatencyMs));

    public void Heard(NivisFrame frame) =>
        link.Signal(() =>
        {
            var isPoll = frame.Kind == Kinds.Control;
            var isAnswer = frame.IsResponse && !isPoll;
            var startedAt = frame.ArrivedAt - link.WireMs(frame.Bytes.Length);
            WasAnswerUnderWay = IsPresent && _answersLoaded > _answersCollected;
            if (startedAt >= _loadedUntil || (isAnswer && frame.MessageId == _loadedRequestId))
            {
                _isLoaded = false;
                HasCollectedRequest = true;
                _answersCollected = _answersLoaded;
            }

            // A poll that drew no answer before the next one has found no request in the bridge.
            _idlePolls = isAnswer ? 0 : _idlePolls + (isPoll ? 1 : 0);
            IsDrained |= _idlePolls >= 2;
            IsPresent |= isPoll;
            LastTransferAt = frame.ArrivedAt;
        });

    /// <summary>Called before a request is written, bridge or not: the first poll may be still to come.</summary>
    public void Loaded(byte[] request, int id) =>
        link.Signal(() =>
        {
            Load(request, id);
            HasCollectedRequest = false;
            _idlePolls = 0;
        });

    /// <summary>Keeps the bridge for a request, if it is empty. Called under the mailbox's lock.</summary>
    public bool TryReserve()
    {
        if (_isLoaded)
        {
            return false;
        }

        Load([], null);
        return true;
    }

    /// <summary>A modem awaits one answer at a time, so a newer one takes the place of one that is held.</summary>
    public void Answer(byte[] frame)
    {
        link.Signal(() =>
        {
            _heldAnswer = frame;
            _answersGiven++;
        });
        SendHeldAnswer();
    }

    public void SendHeldAnswer()
    {
        byte[]? answer = null;
        link.Signal(() =>
        {
            if (_heldAnswer is not null && !(IsPresent && _isLoaded))
            {
                (answer, _heldAnswer) = (_heldAnswer, null);
                Load(answer, null);
                _answersLoaded = _answersGiven;
            }
        });
        if (answer is not null)
        {
            link.Send(answer);
        }
    }

    /// <summary>An answer that is written is not yet with the modem: it leaves with a later transfer.</summary>
    public void AwaitAnswerCollected(Job job)
    {
        if (!IsPresent)
        {
            return;
        }

        var awaited = _answersGiven;
        var startedAt = link.Now;
        if (!link.WaitUntil(job, () => _answersCollected >= awaited, GivesUpAt))
        {
            const string Remedy = "The modem asked for the values, and did not poll for them. They stay set.";
            throw link.Timeout("the wait for a poll", link.Now - startedAt, 1, outcomeIsUnknown: false, Remedy);
        }
    }

    private void Load(byte[] frame, int? requestId)
    {
        _isLoaded = true;
        _loadedUntil = link.Now + link.WireMs(frame.Length) + LatencyMs;
        _loadedRequestId = requestId;
    }
}
