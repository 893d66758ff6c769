namespace RadioTools.Dpa;

/// <summary>
/// One request through a gateway daemon, which keeps the mesh's timing and says how each request ended.
/// It takes the place of <see cref="DpaExchange"/> there, and in the replay of such a port's trace.
/// </summary>
internal sealed class DaemonExchange(
    DpaClient client,
    Job job,
    DpaRequest request,
    Action<DpaMessage>? interim,
    int? jobMs
)
{
    private const int DefaultMarginMs = 1000;
    private const int FirstPauseMs = 50;
    private const int LongestPauseMs = 500;

    /// <summary>
    /// The daemon enumerates the network after a bonding, and has the coordinator to itself meanwhile.
    /// </summary>
    private const int BusyPatienceMs = 120_000;

    /// <summary>Service mode lasts until somebody ends it.</summary>
    private const int ServicePatienceMs = 10_000;

    private readonly Link _link = client.Link;
    private readonly DaemonState _daemon = client.Daemon;
    private readonly DpaResponseCheck _check = new(client, request);
    private DpaConfirmation? _confirmation;
    private DpaResponse? _flagged;
    private bool _isResponseOwed;

    private bool OnlyReads => DpaEffects.Of(request) == Effect.Reads;

    public static string ExplainDenial(string cause) =>
        $"The gateway denied access: {cause}. Make one on the gateway with iqrfgd2-tokenctl, "
        + "and give it with -Token, or in a manifest with TokenVariable.";

    public DpaMessage Run()
    {
        RefuseBridge();
        _link.TryPrecaution(MakeSureDaemonAnswers);
        _link.TryPrecaution(OutwaitLateResponse);
        try
        {
            for (var attempt = 1; ; attempt++)
            {
                var outcome = SendWhenTaken();
                if (Answer(outcome) is { } answer)
                {
                    return answer;
                }

                _isResponseOwed = request.Node is not (DpaAddress.Broadcast or DpaAddress.Temporary);
                if (!DpaEffects.IsSafeToRepeat(request) || attempt > _link.Retries(job))
                {
                    throw Unanswered((DpaGatewayNotice)outcome, attempt);
                }

                _link.Statistics.Retries++;
            }
        }
        finally
        {
            if (_isResponseOwed)
            {
                _daemon.Owe(request);
            }

            if (DpaEffects.Restarts(request))
            {
                client.Restarted(request);
            }
        }
    }

    private void RefuseBridge()
    {
        if (request.Spec?.Job == DpaJob.Bridge && DpaEffects.Embedded(request) is [{ Node: not DpaAddress.Broadcast }])
        {
            const string Cause = "A daemon passes on only the first response to a request, and a bridge gives two.";
            throw _link.Error(RadioErrorId.Unsupported, $"{Cause} Use udp:// or a cable.");
        }
    }

    /// <summary>Changes must not pile up in a stalled queue, to run when nobody expects them any more.</summary>
    private void MakeSureDaemonAnswers()
    {
        if (_daemon.Silences == 0 || OnlyReads)
        {
            return;
        }

        try
        {
            var read = DpaClient.Plain(DpaAddress.Coordinator, DpaPeripheral.OS, 0);
            new DaemonExchange(client, job with { RetryCount = 0 }, read, null, null).Run();
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
        {
            throw error.Adding(
                $"{request.Name} was not sent, because the gateway has not answered since the last one."
            );
        }
    }

    /// <summary>
    /// A response that comes after the daemon gave up passes for that of the next request with the same header.
    /// A device answers in order, so once it has answered a request of another kind, no such response is left.
    /// </summary>
    private void OutwaitLateResponse()
    {
        if (!_daemon.MayMistakeResponseTo(request))
        {
            return;
        }

        DpaFence.Before(request, fence =>
        {
            _daemon.Forgive(fence);
            DpaFence.AcceptAnyAnswer(new DaemonExchange(client, job, fence, null, null).Run);
        });

        _daemon.Forgive(request);
    }

    /// <summary>A request that the daemon did not take is sent again, even one that is not safe to repeat.</summary>
    private RadioMessage SendWhenTaken()
    {
        for (var pauseMs = FirstPauseMs; ; pauseMs = Math.Min(2 * pauseMs, LongestPauseMs))
        {
            var outcome = Send();
            if (outcome is not DpaGatewayNotice { Verdict: GatewayVerdict.Busy or GatewayVerdict.InService } notice)
            {
                _daemon.Took();
                return outcome;
            }

            var isInService = notice.Verdict == GatewayVerdict.InService;
            var patienceMs = job.TimeoutMs ?? (isInService ? ServicePatienceMs : BusyPatienceMs);
            if (_daemon.Refused(job, isInService) >= patienceMs)
            {
                throw GatewayErrors.Of(_link, _check.Subject, notice);
            }

            job.Report($"Waiting for the gateway: {notice.Cause}");
            _link.Statistics.Retries++;
            _link.PauseUntil(job, _link.Now + pauseMs);
        }
    }

    /// <returns>The response, a broadcast's confirmation, or the gateway's notice.</returns>
    private RadioMessage Send()
    {
        client.Mesh.AwaitFree(job, request);
        job.Token.ThrowIfCancellationRequested();
        _confirmation = null;
        var transport = _link.Transport as DaemonTransport;
        var limitMs = LimitMs();
        using var inbox = _link.Expect(Concerns);
        try
        {
            transport?.LimitNext(limitMs);
            _link.Send(client.Codec.Framing.Wrap(request.Content, toDevice: true));
            var waitMs = _daemon.ReplyMs(job, request.Node, limitMs ?? _daemon.RoutingMs(request.Node));
            while (inbox.Next(job, _link.LastRequestAt + waitMs) is { } message)
            {
                if (Ends(message))
                {
                    _daemon.Replied();
                    return message;
                }
            }

            _daemon.StayedSilent();
            throw Silence(waitMs);
        }
        catch (OperationCanceledException)
        {
            _daemon.LeftRunning(_link.LastRequestAt + (limitMs ?? 0));
            throw;
        }
        finally
        {
            transport?.Abandon();
        }
    }

    /// <summary>
    /// A job always gets a limit: with none, one lost response would block the daemon for every client.
    /// </summary>
    /// <returns>Null for a broadcast, whose limit the daemon would wait out in full.</returns>
    private int? LimitMs()
    {
        if (request.Node is DpaAddress.Broadcast or DpaAddress.Temporary)
        {
            return null;
        }

        var workMs = DpaEffects.DelayBefore(request) + (jobMs ?? DpaJobLimits.Of(request));
        var marginMs = _link.Settings.TimeoutMs ?? DefaultMarginMs;
        return job.TimeoutMs ?? (marginMs + workMs + _daemon.RoutingMs(request.Node));
    }

    private bool Concerns(RadioMessage message) => message is DpaGatewayNotice || _check.IsReply(message);

    private bool Ends(RadioMessage message)
    {
        switch (message)
        {
            case DpaConfirmation confirmation:
                _daemon.Learn(_confirmation = confirmation);
                if (request.Node == DpaAddress.Broadcast)
                {
                    return true;
                }

                interim?.Invoke(confirmation);
                return false;
            case DpaResponse { Kind: Kinds.Unsolicited } flagged:
                _link.Mailbox.Announce(_flagged = flagged);
                return false;
            default:
                return true;
        }
    }

    /// <returns>Null when the device stayed silent.</returns>
    private DpaMessage? Answer(RadioMessage outcome)
    {
        if (outcome is not DpaGatewayNotice notice)
        {
            return Accept((DpaMessage)outcome);
        }

        if (notice.Verdict != GatewayVerdict.NoAnswer)
        {
            throw GatewayErrors.Of(_link, _check.Subject, notice);
        }

        // The daemon takes a user's error of DPA 2.x for an unsolicited message, and goes on waiting.
        if (_flagged is { } flagged && _check.IsOldUserError(job, flagged))
        {
            return Accept(flagged);
        }

        return request.Node == DpaAddress.Temporary && _confirmation is not null ? Accept(_confirmation) : null;
    }

    private DpaMessage Accept(DpaMessage answer)
    {
        // The daemon has waited for the routing, but knows nothing of a command's own delays.
        var unawaitedMs = answer is DpaConfirmation ? DpaEffects.DelayBefore(request) : 0;
        client.Mesh.KeepBusyUntil(answer.ArrivedAt + unawaitedMs + DpaEffects.DelayAfter(request));
        if (answer is DpaOsReadResponse os && DpaAddress.IsLocal(request.Node))
        {
            _link.Identity.LearnUnchecked(os.ModuleId, request.Node, os.GetBondingKey());
        }

        return answer is DpaResponse response ? _check.Checked(response) : answer;
    }

    private RadioException Unanswered(DpaGatewayNotice notice, int attempts)
    {
        var remedy = notice.Cause switch
        {
            "" when _confirmation is not null => DpaRemedies.SilentNode,
            "" => "The gateway answers, and its coordinator does not. Check the daemon's log and its interface.",
            var cause => $"The gateway says that {cause}. Check the daemon's log.",
        };
        var isOutcomeUnknown = !OnlyReads && !DpaEffects.IsSafeToRepeat(request);
        return _link.Timeout(
            _check.Subject,
            notice.ArrivedAt - _link.LastRequestAt,
            attempts,
            isOutcomeUnknown,
            remedy
        );
    }

    private RadioException Silence(int waitedMs)
    {
        var remedy =
            $"The gateway did not reply. {_link.Transport.SilenceRemedy ?? "Check that its daemon runs."} "
            + "Another client's long job may also hold its queue, so the request may still run, and was not repeated.";
        return _link.Timeout(_check.Subject, waitedMs, 1, outcomeIsUnknown: !OnlyReads, remedy);
    }
}
