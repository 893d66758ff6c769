namespace RadioTools.Dpa;

/// <summary>What a port has learnt of a gateway daemon, and how long it therefore waits for one.</summary>
internal sealed class DaemonState(Link link)
{
    /// <summary>
    /// Time in the daemon's queue, behind other clients' requests, which its own limit does not count.
    /// </summary>
    private const int QueueMs = 30_000;

    /// <summary>
    /// The time in the queue of a daemon that seems to be gone, so that a long job fails in good time.
    /// </summary>
    private const int ShortQueueMs = 5000;

    /// <summary>Lets the daemon's own verdict arrive, where the user has set a limit.</summary>
    private const int GraceMs = 1000;

    /// <summary>A request that comes within this time of a refusal is the next of a sweep, and no new attempt.</summary>
    private const int SweepGapMs = 2000;

    private const int LongestSlotMs = 110;
    private const int FewestHops = 10;

    private readonly Dictionary<int, DpaConfirmation> _routes = [];
    private readonly HashSet<int> _owedKinds = [];
    private int _mostHops = FewestHops;
    private double _ownJobUntil;
    private bool _isNextLate;
    private (double Since, double Last, CancellationToken Call)? _refusals;

    /// <summary>How many requests in a row got no reply from the daemon. Those may still be in its queue.</summary>
    public int Silences { get; private set; }

    public void Replied() => (Silences, _ownJobUntil) = (0, 0);

    public void StayedSilent() => Silences++;

    /// <summary>
    /// Notes that the daemon did not take a request. The nodes of one call share one wait. Service mode does not end
    /// by itself, so there the calls of a loop share it too.
    /// </summary>
    /// <returns>How long the daemon has been refusing.</returns>
    public double Refused(Job job, bool isInService)
    {
        var since = link.Now;
        if (_refusals is { } earlier && link.LastRequestAt - earlier.Last < SweepGapMs)
        {
            since = isInService || earlier.Call == job.Token ? earlier.Since : since;
        }

        _refusals = (since, link.Now, job.Token);
        return link.Now - since;
    }

    public void Took() => _refusals = null;

    /// <summary>A job of ours that the user stopped runs on, and the next request queues behind it.</summary>
    public void LeftRunning(double until) => _ownJobUntil = Math.Max(_ownJobUntil, until);

    /// <summary>The daemon gave up on a response to this request, which may still come.</summary>
    public void Owe(DpaRequest request) => _owedKinds.Add(DpaExchange.KindOf(request));

    public bool MayMistakeResponseTo(DpaRequest request) => _owedKinds.Contains(DpaExchange.KindOf(request));

    public void Forgive(DpaRequest request) => _owedKinds.Remove(DpaExchange.KindOf(request));

    public void Learn(DpaConfirmation confirmation)
    {
        _routes[confirmation.Node] = confirmation;
        _mostHops = Math.Max(_mostHops, confirmation.Hops);
    }

    /// <summary>The way there and back: as last seen, or else as far as the address and the network suggest.</summary>
    public int RoutingMs(int node)
    {
        if (DpaAddress.IsLocal(node))
        {
            return 0;
        }

        var hops = _routes.TryGetValue(node, out var route)
            ? route.Hops + route.ResponseHops
            : 2 * Math.Max(DpaAddress.IsNode(node) ? node : 0, _mostHops);
        return (hops + 2) * LongestSlotMs;
    }

    /// <summary>How long after a request its reply is overdue. The daemon waits out the routing twice.</summary>
    /// <param name="limitMs">What the daemon was given for the response.</param>
    public int ReplyMs(Job job, int node, int limitMs)
    {
        if (job.TimeoutMs is { } chosen)
        {
            // A route that we have not seen may be longer than our guess, but not than a limit that its node keeps.
            var waits = DpaAddress.IsLocal(node) ? 1 : 2;
            return (waits * Math.Max(chosen, RoutingMs(node))) + GraceMs;
        }

        var queueMs = link.Settings.TimeoutMs ?? (Silences < 2 ? QueueMs : ShortQueueMs);
        var ownJobMs = (int)Math.Max(0, _ownJobUntil - link.Now);
        return ownJobMs + queueMs + limitMs + RoutingMs(node) + GraceMs;
    }

    /// <summary>Keeps a late response from every exchange, and hands it to Receive-RadioMessage.</summary>
    public bool Intercept(RadioMessage message)
    {
        var isLate = _isNextLate;
        _isNextLate = message is DpaGatewayNotice { Verdict: GatewayVerdict.Late };
        if (isLate)
        {
            link.Statistics.LateReplies++;
            link.Mailbox.Announce(message);
        }

        return isLate || _isNextLate;
    }
}
