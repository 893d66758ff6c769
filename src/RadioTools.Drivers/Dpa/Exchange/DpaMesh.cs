namespace RadioTools.Dpa;

/// <summary>Knows when the mesh is free again, by the guide's recipe, so that no request runs into routing.</summary>
internal sealed class DpaMesh(Link link)
{
    public const int LateMarginMs = 40;

    private const int RestartMs = 1000;
    private readonly Dictionary<int, double> _restartingUntil = [];
    private readonly Dictionary<int, DpaConfirmation> _routes = [];
    private (DpaRequest Request, double Deadline)? _abandoned;
    private bool? _isInDoubt;
    private bool _mayBeMixed;

    public double FreeAt { get; private set; }

    private DpaCodec Codec => (DpaCodec)link.Codec;

    /// <summary>A broadcast, or a request to prebonded nodes that is confirmed with no way back.</summary>
    public static bool GetsNoResponse(DpaRequest request, DpaConfirmation confirmation) =>
        request.Node switch
        {
            DpaAddress.Broadcast => true,
            DpaAddress.Temporary => confirmation.ResponseHops == 0,
            _ => false,
        };

    public void AwaitFree(Job job, DpaRequest request)
    {
        link.PauseUntil(job, FreeAt);
        if (_restartingUntil.Count == 0)
        {
            return;
        }

        int[] involved = DpaEffects.UsesTheAir(request)
            ? [DpaAddress.Coordinator, request.Node, DpaAddress.Broadcast]
            : [DpaAddress.Coordinator];
        foreach (var key in involved)
        {
            double until = 0;
            link.Signal(() => _restartingUntil.TryGetValue(key, out until));
            link.WaitUntil(job, () => !_restartingUntil.ContainsKey(key), until);
            Started(key);
        }
    }

    public void Restarting(int node) =>
        link.Signal(() =>
            _restartingUntil[DpaAddress.IsLocal(node) ? DpaAddress.Coordinator : node] =
                Math.Max(FreeAt, link.Now) + RestartMs
        );

    public void Started(int node) =>
        link.Signal(() => _restartingUntil.Remove(DpaAddress.IsLocal(node) ? DpaAddress.Coordinator : node));

    /// <summary>Until the response shows its length, the longest slot is assumed.</summary>
    public void Confirmed(DpaRequest request, DpaConfirmation confirmation)
    {
        _routes[request.Node] = confirmation;
        var afterwardsMs = GetsNoResponse(request, confirmation)
            ? DpaEffects.DelayAfter(request)
            : (confirmation.ResponseHops + 1) * Slots(request, confirmation, DpaMessage.MaxData).Max();
        FreeAt = RequestEnd(confirmation) + DpaEffects.DelayBefore(request) + afterwardsMs;
    }

    public void Answered(DpaRequest request, DpaConfirmation? confirmation, DpaResponse response)
    {
        var end = response.ArrivedAt;
        if (confirmation is not null)
        {
            _mayBeMixed |=
                response is DpaOsReadResponse { ShortestTimeslotMs: { } shortest }
                && shortest > confirmation.TimeslotMs;
            var slots = Slots(request, confirmation, response.Data.Length);
            if (slots.Min() != slots.Max())
            {
                _isInDoubt ??= true;
            }

            var start =
                RequestEnd(confirmation)
                + Math.Min(DpaEffects.DelayBefore(request), Math.Max(0, response.ArrivedAt - RequestEnd(confirmation)));
            end = start + ((confirmation.ResponseHops + 1) * slots.Max());

            // The node took longer than its command should, so its response may have only just set out.
            if (response.ArrivedAt > end + LateMarginMs)
            {
                end = response.ArrivedAt + (confirmation.ResponseHops * slots.Max());
            }
        }
        else if (!DpaAddress.IsLocal(request.Node) && response.Status != DpaStatus.ErrorNadr)
        {
            end += GuessRoutingMs(request.Node) / 2;
        }

        FreeAt = Math.Max(DpaAddress.IsLocal(request.Node) ? FreeAt : 0, end + DpaEffects.DelayAfter(request));
    }

    /// <summary>For a lost confirmation: the route as last seen, or as long as the address suggests.</summary>
    public double GuessRoutingMs(int node) =>
        _routes.TryGetValue(node, out var route)
            ? (route.Hops + route.ResponseHops + 2) * (route.TimeslotMs + 30)
            : 2 * (Math.Min(node, 10) + 1) * 100;

    /// <summary>A confirmed request got no answer. It may have run into the longer slots of a newer node.</summary>
    public void Unanswered() => _mayBeMixed = true;

    public void KeepBusyUntil(double time) => FreeAt = Math.Max(FreeAt, time);

    /// <summary>
    /// True once, after a confirmation left the slot length open. The coordinator's version settles it.
    /// </summary>
    public bool TakeDoubt()
    {
        var wasInDoubt = _isInDoubt == true;
        if (wasInDoubt)
        {
            _isInDoubt = false;
        }

        return wasInDoubt;
    }

    public void Abandon(DpaRequest request, double deadline) => _abandoned = (request, deadline);

    /// <summary>A stopped discovery, bonding or FRC runs on in the coordinator, until that answers again.</summary>
    public void AwaitAbandonedJob(Job job, Action poll)
    {
        bool IsOwed(DpaRequest request) => link.LateReplies.IsOwed(DpaExchange.KindOf(request));
        while (_abandoned is var (request, deadline) && link.Now < deadline && IsOwed(request))
        {
            job.Report($"Waiting for the coordinator to finish {request.Name}");
            if (link.WaitUntil(job, () => !IsOwed(request), link.Now + 250) || Job.Succeeds(poll))
            {
                break;
            }
        }

        _abandoned = null;
    }

    private static double RequestEnd(DpaConfirmation confirmation) =>
        confirmation.ArrivedAt + ((confirmation.Hops + 1) * confirmation.TimeslotMs);

    /// <summary>The slots that a response of this length may take.</summary>
    private List<int> Slots(DpaRequest request, DpaConfirmation confirmation, int length)
    {
        if (confirmation.TimeslotMs == DpaTiming.DiagnosticSlotMs)
        {
            return [DpaTiming.DiagnosticSlotMs];
        }

        var tables = DpaTiming.Giving(confirmation.TimeslotMs, request.Data.Length);
        var isLowPower = confirmation.TimeslotMs >= 80;
        if (Codec.VersionOf(DpaAddress.Coordinator) is { } version)
        {
            var series = Codec.IsSeries5 is { } known ? [known] : new[] { false, true };
            var own = series.Select(isSeries5 => DpaTiming.For(version, isLowPower, isSeries5)).ToList();
            tables = own.Any(tables.Contains) ? own.FindAll(tables.Contains) : [.. own, .. tables];
        }

        // A node times its response by its own version. In a mixed network, an unknown one counts as the slowest.
        var nodeVersion = Codec.VersionOf(request.Node);
        var nodeTable = DpaTiming.For(nodeVersion ?? DpaFeature.LongerSlots.First, isLowPower, isSeries5: false);
        var differs = !tables.Contains(nodeTable) && nodeVersion != Codec.VersionOf(DpaAddress.Coordinator);
        if (nodeVersion is null ? _mayBeMixed : differs)
        {
            tables.Add(nodeTable);
            _mayBeMixed = true;
        }

        return tables.Count == 0
            ? [Math.Max(confirmation.TimeslotMs, isLowPower ? 100 : 60)]
            : tables.ConvertAll(table => table.SlotMs(length));
    }
}
