namespace RadioTools.Dpa;

/// <summary>
/// A gateway daemon as a port: each request becomes a JSON message with an id of its own, and its reply becomes the
/// coordinator's messages again. <see cref="DaemonExchange"/> has the rules for waiting and repeating.
/// </summary>
/// <remarks>Its lock comes between the sender's and the receiver's.</remarks>
internal sealed class DaemonTransport(PortSettings settings, RadioClock clock, Func<Login, IMessageChannel> connect)
    : Transport(clock)
{
    private const int AuthenticationLimitMs = 5000;
    private const int MostAbandoned = 64;

    /// <summary>After each so many refusals in a row, the daemon is asked whether it is in service mode.</summary>
    private const int RefusalsPerModeQuestion = 4;

    private readonly object _gate = new();

    // All clients of a broker see all replies, so the ids must be ours alone.
    private readonly string _idPrefix = $"rt-{Guid.NewGuid().ToString("N")[..16]}-";
    private readonly List<Request> _abandoned = [];
    private readonly DuplicateDaemonCheck _duplicates = new();
    private Session? _session;
    private Request? _pending;
    private int? _timeoutMs;
    private long _sent;
    private int _exclusiveReplies;
    private bool _isInService;

    public override bool CanEcho => false;

    public override bool IsShared => true;

    public override string Variant => "Bare";

    public override string? SilenceRemedy =>
        _session switch
        {
            { Channel.IsPublic: true } =>
                "Check that its daemon runs, its id or topics, and the broker's access rules, which deny in silence.",
            { HasReceived: false } =>
                $"Check that its daemon runs, and that this is no broker. {MqttRoute.NoWebSocket}",
            _ => null,
        };

    public override string LossRemedy =>
        _session?.Channel.LossRemedy ?? "Check the network and the server; the next request reconnects.";

    private string ModeQuestionId => _idPrefix + "mode";

    public override void Open(ITransportListener listener)
    {
        var login = settings.Endpoint.Login.WithSecrets();
        var session = _session = new(this, connect(login), listener);
        try
        {
            session.Channel.Open(session, Opening);
            if (login.Token is { } token)
            {
                Authenticate(session, token.Trim());
            }
        }
        catch
        {
            Close();
            throw;
        }
    }

    /// <summary>How long the daemon is to wait for the next request's response; null leaves it to the daemon.</summary>
    public void LimitNext(int? timeoutMs) => _timeoutMs = timeoutMs;

    public override void Write(byte[] bytes)
    {
        var session = _session ?? throw new IOException("the connection is closed");
        var channel = session.Channel;
        var request = new Request($"{_idPrefix}{++_sent}", bytes);
        bool asksMode;
        lock (_gate)
        {
            Abandon();
            _pending = request;
            if (_duplicates.HasSeenTwoDaemons)
            {
                session.Refuse(DuplicateDaemonCheck.TwoDaemons);
                return;
            }

            asksMode = _exclusiveReplies % RefusalsPerModeQuestion == RefusalsPerModeQuestion - 1;
        }

        if (asksMode)
        {
            channel.Send(DaemonApi.ModeQuestion(ModeQuestionId));
        }

        channel.Send(DaemonApi.Request(request.Id, bytes, _timeoutMs));
    }

    /// <summary>Nothing cancels a queued request. From now on its reply is late, and answers nobody.</summary>
    public void Abandon()
    {
        lock (_gate)
        {
            if (_pending is not null)
            {
                _abandoned.Add(_pending);
                _abandoned.RemoveRange(0, Math.Max(0, _abandoned.Count - MostAbandoned));
            }

            _pending = null;
        }
    }

    public override void Close() => Interlocked.Exchange(ref _session, null)?.Channel.Dispose();

    /// <summary>
    /// A daemon without tokens refuses the message and serves on, perhaps only when its queue is through.
    /// </summary>
    private void Authenticate(Session session, string token)
    {
        try
        {
            session.Channel.Send(DaemonApi.Authentication(token));
        }
        catch (Exception error) when (IsLinkFault(error))
        {
            session.Lost(error.Message);
        }

        bool IsSettled() => session.HasSpoken || session.LostBecause is not null;
        Clock.Wait(_gate, IsSettled, Clock.Now + AuthenticationLimitMs, mayJump: true, Opening);
        if (session.Denial is { } denial)
        {
            var message = $"{settings.Name}: {DaemonExchange.ExplainDenial(denial)}";
            throw new RadioException(RadioErrorId.PortAccessDenied, message, settings.Name);
        }

        if (session.LostBecause is { } cause)
        {
            var message = $"{settings.Name}: The connection ended before the token was answered ({cause}).";
            throw new RadioException(RadioErrorId.PortLost, $"{message} {LossRemedy}", settings.Name);
        }
    }

    private List<byte[]> FramesOf(DaemonReply reply, bool isPublic)
    {
        if (reply.Denial is { } denial)
        {
            return EndPending(GatewayVerdict.Denied, denial);
        }

        if (reply.Unasked is { } unasked)
        {
            // Whatever it looks like, it is not the answer to a request of ours.
            var looksLikeAnswer = unasked[3].Bit(7) && unasked.Length > DpaMessage.HeaderSize && !unasked[6].Bit(7);
            return looksLikeAnswer ? AsLate(unasked) : [unasked];
        }

        if (reply.Id == ModeQuestionId)
        {
            _isInService = reply.Mode == DaemonApi.Service;
            return [];
        }

        if (_pending is { } pending && reply.Answers(pending.Id))
        {
            return Finish(pending, reply);
        }

        if (_abandoned.Find(request => reply.Answers(request.Id)) is { } abandoned)
        {
            _abandoned.Remove(abandoned);
            return reply.Response is { } response ? AsLate(response) : [];
        }

        // On a connection of our own, a refusal that names no message can only mean the one under way.
        var isNameless =
            reply is { IsRefusal: true, RefusedText: null, Id: null or "unknown" or "undefined" or "ignored" };
        return isNameless && !isPublic && _abandoned.Count == 0 && _pending is { } only ? Finish(only, reply) : [];
    }

    private static List<byte[]> AsLate(byte[] response) => [DpaGatewayNotice.Frame(GatewayVerdict.Late), response];

    private List<byte[]> Finish(Request request, DaemonReply reply)
    {
        _exclusiveReplies = reply.IsExclusive ? _exclusiveReplies + 1 : 0;
        _isInService &= reply.IsExclusive;
        if (_isInService)
        {
            return EndPending(GatewayVerdict.InService, "it is in service mode");
        }

        _pending = null;
        return reply.ToFrames(request.Content);
    }

    private List<byte[]> EndPending(GatewayVerdict verdict, string cause)
    {
        var wasPending = _pending is not null;
        _pending = null;
        return wasPending ? [DpaGatewayNotice.Frame(verdict, cause)] : [];
    }

    /// <summary>Spares the parsing of other clients' traffic, which can be large.</summary>
    private bool MayConcernUs(string text) => text.Contains(_idPrefix) || text.Contains($"\"{DaemonApi.Unasked}\"");

    /// <summary>The question for the mode has the same id each time.</summary>
    private bool IsOfOurRequest(string id) =>
        id.StartsWith(_idPrefix, StringComparison.Ordinal) && id != ModeQuestionId;

    private sealed record Request(string Id, byte[] Content);

    /// <summary>One connection. What it still reports after it was closed is ignored.</summary>
    private sealed class Session(DaemonTransport owner, IMessageChannel channel, ITransportListener listener)
        : IChannelListener
    {
        public IMessageChannel Channel => channel;

        /// <summary>The daemon has accepted, denied or refused the token.</summary>
        public bool HasSpoken { get; private set; }

        public bool HasReceived { get; private set; }

        public string? Denial { get; private set; }

        public string? LostBecause { get; private set; }

        public void Received(string message)
        {
            HasReceived = true;
            if (channel.IsPublic && !owner.MayConcernUs(message))
            {
                return;
            }

            if (DaemonReply.TryRead(message) is not { } reply)
            {
                Deliver(() => IsForPending(message) ? owner.EndPending(GatewayVerdict.Invalid, "it is not JSON") : []);
                return;
            }

            Deliver(() =>
            {
                if (channel.IsPublic && reply.Id is { } id && owner.IsOfOurRequest(id))
                {
                    owner._duplicates.Enter(id, message);
                }

                Denial ??= reply.Denial;
                HasSpoken |= reply.AcceptsToken || reply.IsRefusal || Denial is not null;
                return owner.FramesOf(reply, channel.IsPublic);
            });
        }

        public void Refuse(string cause) => Deliver(() => owner.EndPending(GatewayVerdict.Refused, cause));

        public void Oversized(string start) =>
            Deliver(() =>
                IsForPending(start)
                    ? owner.EndPending(GatewayVerdict.Invalid, "it is larger than the limit of 1 MiB")
                    : []
            );

        public void Lost(string cause) =>
            Deliver(() =>
            {
                LostBecause = Denial is null ? cause : $"the gateway denied access: {Denial}";
                listener.Lost(LostBecause);
                return [];
            });

        private bool IsForPending(string text) => owner._pending is { } pending && text.Contains($"\"{pending.Id}\"");

        private void Deliver(Func<List<byte[]>> read)
        {
            lock (owner._gate)
            {
                if (owner._session == this)
                {
                    read().ForEach(frame => listener.Received(frame, frame.Length));
                    Monitor.PulseAll(owner._gate);
                }
            }
        }
    }
}
