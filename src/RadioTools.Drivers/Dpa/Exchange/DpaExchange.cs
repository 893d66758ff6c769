namespace RadioTools.Dpa;

/// <summary>One request from its first byte to its answer: confirmation, response, and safe repeats.</summary>
internal sealed class DpaExchange(
    DpaClient client,
    Job job,
    DpaRequest request,
    Action<DpaMessage>? interim,
    int? jobMs
)
{
    private const int DefaultMarginMs = 1000;
    private const int BusyPauseMs = 50;
    private const int MostBusyAnswers = 20;
    private readonly Link _link = client.Link;
    private readonly int _marginMs = client.Link.Settings.TimeoutMs ?? DefaultMarginMs;
    private readonly DpaResponseCheck _check = new(client, request);
    private readonly bool _isSafe = DpaEffects.IsSafeToRepeat(request);
    private DpaConfirmation? _confirmation;
    private DpaResponse? _candidate;
    private double _deadline;
    private int _unanswered;

    private bool IsLocal => DpaAddress.IsLocal(request.Node);

    public static int KindOf(DpaRequest request) =>
        ((DpaAddress.IsLocal(request.Node) ? 0 : request.Node) << 16)
        | ((int)request.Peripheral << 8)
        | request.Command;

    public DpaMessage Run() => DpaCable.Reach(client, job, request, RunAttempts);

    private DpaMessage RunAttempts()
    {
        _unanswered = 0;
        client.Mesh.AwaitFree(job, request);
        using var inbox = _link.Expect(Concerns);
        var sentBefore = _link.Statistics.FramesSent;
        try
        {
            for (var attempt = 1; ; attempt++)
            {
                var noiseBefore = _link.Statistics.BytesDropped;
                if (Attempt(inbox) is { } answer)
                {
                    return answer;
                }

                NoteSilence();
                if (attempt >= AllowedAttempts(heardNoise: _link.Statistics.BytesDropped > noiseBefore))
                {
                    throw TimedOut(attempt);
                }

                _link.Statistics.Retries++;
                if (_confirmation is not null || _candidate is not null)
                {
                    client.Recovery.AwaitAir(job);
                }

                client.Mesh.AwaitFree(job, request);
            }
        }
        finally
        {
            if (_link.Statistics.FramesSent > sentBefore)
            {
                NoteAftermath();
            }
        }
    }

    /// <summary>What a request leaves behind once it has gone out, however its exchange ends.</summary>
    private void NoteAftermath()
    {
        if (request.Node != DpaAddress.Broadcast)
        {
            var graceEnd = Math.Max(_link.Now, client.Mesh.FreeAt) + LateReplies.GraceMs;
            _link.LateReplies.Owe(KindOf(request), _unanswered, graceEnd, _check.IsFinalReply);
        }

        if (_unanswered > 0 && IsLocal && request.Spec is { Job: not DpaJob.None })
        {
            client.Mesh.Abandon(request, _link.LastRequestAt + JobMs());
        }

        if (DpaEffects.Restarts(request))
        {
            client.Restarted(request);
        }
    }

    /// <summary>A coordinator that has not answered yet may be deaf in another program's job.</summary>
    private int AllowedAttempts(bool heardNoise)
    {
        if (!_isSafe)
        {
            return 1;
        }

        var mayBeBusy = client.Recovery.IsPatient(job) && !heardNoise;
        return mayBeBusy ? DpaRecovery.PatienceMs / DefaultMarginMs : 1 + _link.Retries(job);
    }

    private void NoteSilence()
    {
        if (_confirmation is not null)
        {
            client.Mesh.Unanswered();
        }
        else if (!IsLocal)
        {
            client.Mesh.KeepBusyUntil(_link.LastRequestAt + client.Mesh.GuessRoutingMs(request.Node));
        }
    }

    private RadioException TimedOut(int attempts)
    {
        var isOutcomeUnknown = DpaEffects.Of(request) != Effect.Reads && !_isSafe;
        var remedy = _confirmation is null ? null : DpaRemedies.SilentNode;
        var error = _link.Timeout(_check.Subject, _deadline - _link.LastRequestAt, attempts, isOutcomeUnknown, remedy);
        if (client.Recovery.IsPatient(job))
        {
            client.Recovery.GaveUp();
        }

        return client.Recovery.Explain(error);
    }

    private bool Concerns(RadioMessage message) =>
        message is DpaGatewayNotice or DpaInterfaceMessage { Name: "DataSend" or "Error" } || _check.IsReply(message);

    private DpaMessage? Attempt(Inbox inbox)
    {
        var refusals = 0;
        Transmit();
        while (inbox.Next(job, _deadline) is { } message)
        {
            switch (message)
            {
                case DpaInterfaceMessage { Status: "OK" }:
                    break;
                case DpaInterfaceMessage or DpaGatewayNotice:
                    // The interface says that it dropped the request, so even an unsafe one may be sent again.
                    _unanswered--;
                    if (++refusals > AllowedRefusals(message))
                    {
                        client.Recovery.GaveUp();
                        throw NotTaken(message);
                    }

                    _link.Statistics.Retries++;
                    _link.PauseUntil(job, _link.Now + BusyPauseMs);
                    Transmit();
                    break;
                case DpaConfirmation confirmation when _confirmation is null && !IsLocal:
                    _candidate = null;
                    client.Mesh.Confirmed(request, _confirmation = confirmation);
                    client.Recovery.Answered(request, confirmation);
                    if (DpaMesh.GetsNoResponse(request, confirmation))
                    {
                        _unanswered--;
                        return confirmation;
                    }

                    interim?.Invoke(confirmation);
                    Extend(client.Mesh.FreeAt + JobMs());
                    break;
                case DpaResponse response when Take(response) is { } answer:
                    return answer;
            }
        }

        return AnswerAtDeadline();
    }

    private int AllowedRefusals(RadioMessage refusal)
    {
        if (refusal is DpaGatewayNotice { Verdict: not GatewayVerdict.Busy })
        {
            return 0;
        }

        if (refusal is DpaInterfaceMessage { Status: not "BUSY" })
        {
            // The first frame may have been joined to half a frame of another program.
            return client.Recovery.IsLineInDoubt ? 1 : 0;
        }

        return client.Recovery.MayWait(job) ? DpaRecovery.PatienceMs / BusyPauseMs : MostBusyAnswers;
    }

    private DpaMessage? AnswerAtDeadline()
    {
        if (_candidate is not null && (IsLocal || _confirmation is not null))
        {
            return Accept(_candidate);
        }

        // Older firmware confirms a way back from prebonded nodes, but no source promises a response.
        return request.Node == DpaAddress.Temporary ? _confirmation : null;
    }

    private void Transmit()
    {
        _confirmation = null;
        _candidate = null;
        _unanswered++;
        _link.Send(client.Codec.Framing.Wrap(DpaCable.Addressed(client, request), toDevice: true));
        var wireMs = _link.WireMs(request.Content.Length + DpaFraming.LongestMessage);
        var workMs = IsLocal ? DpaEffects.DelayBefore(request) + JobMs() : 0;
        _deadline = _link.LastRequestAt + (job.TimeoutMs ?? (_marginMs + wireMs + workMs));
    }

    private RadioException NotTaken(RadioMessage answer)
    {
        if (answer is not DpaInterfaceMessage refusal)
        {
            return GatewayErrors.Of(_link, _check.Subject, (DpaGatewayNotice)answer);
        }

        var message = client.Codec.Framing.ExplainRefusal(_check.Subject, refusal);
        return _link.Error(RadioErrorId.DeviceRejected, message, refusal);
    }

    private bool IsFromNode(DpaResponse response) => !IsLocal && response.Status != DpaStatus.ErrorNadr;

    private void Extend(double expectedEnd) => _deadline = job.TimeoutMs is null ? expectedEnd + _marginMs : _deadline;

    /// <returns>Null when the exchange goes on.</returns>
    private DpaResponse? Take(DpaResponse response)
    {
        if (response.Kind == Kinds.Unsolicited && !_check.IsOldUserError(job, response))
        {
            _link.Mailbox.Announce(response);
            return null;
        }

        if (DpaCopyGuard.IsCopy(_link, request, _confirmation, response))
        {
            return null;
        }

        if (_check.IsEarlyStage(response) && response is DpaBridgeResponse { Innermost: DpaBridgeResponse stage })
        {
            var nestedMs =
                ((stage.Hops + 1) * stage.TimeslotMs)
                + ((stage.ResponseHops + 1) * Math.Max(100, stage.TimeslotMs!.Value));
            var nestedEnd = Math.Max(client.Mesh.FreeAt, response.ArrivedAt) + nestedMs!.Value;
            client.Mesh.KeepBusyUntil(nestedEnd + client.Mesh.GuessRoutingMs(request.Node));
            Extend(client.Mesh.FreeAt + JobMs());
            interim?.Invoke(response);
            return null;
        }

        var isWellFormed = response.Status != DpaStatus.Ok || response.Layout.Fits(response.Data.Length);
        if (client.Recovery.IsAirInDoubt && IsFromNode(response) && isWellFormed)
        {
            Hold(response);
            return null;
        }

        if (DpaCopyGuard.DoubtedUntil(client, _confirmation, response) is { } until)
        {
            _candidate = response;
            _deadline = Math.Min(_deadline, until);
            return null;
        }

        return Accept(response);
    }

    /// <summary>
    /// A response that is owed to a killed program looks just like ours, and comes sooner. So a connection's first
    /// answer from a node is the last one that comes between the confirmation and the end of the routing.
    /// </summary>
    private void Hold(DpaResponse response)
    {
        if (_candidate is not null)
        {
            _link.Mailbox.Announce(_candidate);
        }

        _candidate = response;
        if (_confirmation is not null)
        {
            _deadline = Math.Min(_deadline, client.Mesh.FreeAt + DpaMesh.LateMarginMs);
        }
    }

    private DpaResponse Accept(DpaResponse response)
    {
        _unanswered--;
        client.Recovery.Answered(request, response);
        client.Mesh.Answered(request, _confirmation, response);
        if (response is DpaBridgeResponse { Inner: null } broadcast)
        {
            client.Mesh.KeepBusyUntil(client.Mesh.FreeAt + ((broadcast.Hops + 1) * broadcast.TimeslotMs)!.Value);
        }

        if (IsLocal && response is DpaOsReadResponse os)
        {
            _link.Identity.LearnUnchecked(os.ModuleId, request.Node, os.GetBondingKey());
        }

        return _check.Checked(response);
    }

    private int JobMs() => jobMs ?? DpaJobLimits.Of(request);
}
