namespace RadioTools.Dpa;

/// <summary>
/// Keeps a copy of a response from passing for the next one with the same header. What crosses the air shows a copy by
/// coming too soon. The local device can answer at once, so there a fence decides, which costs no air time.
/// </summary>
/// <param name="exchange">Makes one exchange, on a cable or through a daemon.</param>
internal sealed class DpaCopyGuard(DpaClient client, DpaRequest request, Func<DpaRequest, DpaMessage> exchange)
{
    private const int MostReadings = 4;

    /// <summary>No bonding, discovery or FRC ends sooner.</summary>
    private const int ShortestJobMs = 250;

    /// <summary>What an adapter may add to the time on the wire.</summary>
    private const int AdapterMs = 20;

    private readonly Link _link = client.Link;
    private readonly RecentAnswers _recent = client.Link.RecentAnswers;

    private bool IsLocal => DpaAddress.IsLocal(request.Node);

    private bool IsPlainRead => DpaEffects.Of(request) == Effect.Reads && DpaEffects.IsSafeToRepeat(request);

    /// <summary>True for a response that equals an earlier one, and cannot be this request's.</summary>
    public static bool IsCopy(Link link, DpaRequest request, DpaConfirmation? confirmation, DpaResponse response)
    {
        if (link.RecentAnswers.Find(response.Content) is not { } earlier)
        {
            return false;
        }

        if (!DpaAddress.IsLocal(request.Node))
        {
            return confirmation is null && response.Status != DpaStatus.ErrorNadr;
        }

        var tookMs = response.ArrivedAt - link.LastRequestAt;
        return DpaEffects.UsesTheAir(request) && earlier.TookMs > 2 * ShortestJobMs && tookMs < ShortestJobMs;
    }

    /// <summary>
    /// For a response that equals an earlier one and came suspiciously soon: until when the true one may follow.
    /// If none does, the line or the node was just quick.
    /// </summary>
    /// <returns>Null for a response that is above suspicion.</returns>
    public static double? DoubtedUntil(DpaClient client, DpaConfirmation? confirmation, DpaResponse response)
    {
        var link = client.Link;
        if (link.RecentAnswers.Find(response.Content) is not { } earlier)
        {
            return null;
        }

        if (confirmation is not null)
        {
            // A node answers only once the request's routing is over.
            var routingMs = (confirmation.Hops + 1) * confirmation.TimeslotMs;
            var isTooSoon = response.ArrivedAt < confirmation.ArrivedAt + (routingMs / 2);
            return isTooSoon && earlier.TookMs >= routingMs ? client.Mesh.FreeAt + DpaMesh.LateMarginMs : null;
        }

        // Only a line on which the earlier answer took its wire time is held to that.
        var wireMs = link.WireMs(response.Bytes.Length + (earlier.Request.Length / 2));
        var beatsTheWire = response.ArrivedAt - link.LastRequestAt < wireMs && earlier.TookMs >= wireMs;
        return beatsTheWire && DpaAddress.IsLocal(response.Node) && link.Transport.BaudRate is not null
            ? link.LastRequestAt + (2 * Math.Min(earlier.TookMs, wireMs + AdapterMs))
            : null;
    }

    public DpaMessage Run()
    {
        if (NeedsFenceFirst())
        {
            _link.TryPrecaution(() => DpaFence.Before(request, Fence));
        }

        var reading = Read();
        if (IsLocal && IsPlainRead && reading.IsLookalike)
        {
            _link.TryPrecaution(() => reading = ReadBeyondDoubt(reading));
        }

        return reading.Refusal is null ? reading.Answer : throw reading.Refusal;
    }

    /// <summary>A change cannot be asked again, so a copy of its forerunner's answer must have passed before it.</summary>
    private bool NeedsFenceFirst()
    {
        if (!IsLocal || IsPlainRead || _recent.Last is not { } last || _link.Now - last.ArrivedAt > LateReplies.GraceMs)
        {
            return false;
        }

        if (DpaExchange.KindOf(DpaCodec.ReadRequest(last.Request, null)) != DpaExchange.KindOf(request))
        {
            return false;
        }

        // A daemon takes whatever comes first, however soon.
        return DpaEffects.UsesTheAir(request)
            ? client.IsBehindDaemon || last.TookMs <= 2 * ShortestJobMs
            : !last.Request.SameAs(request.Content);
    }

    private Reading ReadBeyondDoubt(Reading previous)
    {
        for (var count = 1; count < MostReadings; count++)
        {
            DpaFence.Before(request, Fence);
            _link.LateReplies.Forgive(DpaExchange.KindOf(request));
            var next = Read();
            if (!next.IsLookalike || next.Answer.Content.SameAs(previous.Answer.Content))
            {
                return next;
            }

            previous = next;
        }

        var message =
            $"{request.Name} drew only the answers of earlier requests, so no value was taken. "
            + "Check the link for something that doubles frames.";
        throw _link.Error(RadioErrorId.InvalidReply, message);
    }

    private void Fence(DpaRequest fence)
    {
        _link.LateReplies.Forgive(DpaExchange.KindOf(fence));
        DpaFence.AcceptAnyAnswer(() => exchange(fence));
    }

    private Reading Read()
    {
        try
        {
            return Remember(exchange(request), refusal: null);
        }
        catch (RadioException error) when (error.Subject is DpaResponse response)
        {
            return Remember(response, error);
        }
    }

    private Reading Remember(DpaMessage answer, RadioException? refusal)
    {
        var isLookalike = _recent.AnsweredAnother(request.Content, answer.Content);
        _recent.Add(request.Content, answer.Content, _link.LastRequestAt, answer.ArrivedAt);
        return new(answer, refusal, isLookalike);
    }

    private sealed record Reading(DpaMessage Answer, RadioException? Refusal, bool IsLookalike);
}
