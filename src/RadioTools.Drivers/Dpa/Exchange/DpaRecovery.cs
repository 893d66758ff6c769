namespace RadioTools.Dpa;

/// <summary>
/// Allows for what a killed program may have left at the start of a connection: half a frame, a coordinator in the
/// middle of a job, routing under way, a response still to come, or an offline FRC announced. None of it can be asked
/// for, so a read goes out at once and is repeated, while a request that has only one try waits until all is clear.
/// </summary>
internal sealed class DpaRecovery(DpaClient client)
{
    /// <summary>How long a silent or busy coordinator is given, once. It covers a bonding and most FRCs.</summary>
    public const int PatienceMs = 15000;

    private const int LongestStandardSlotMs = 60;
    private const int LongestLowPowerSlotMs = 110;

    private const int LongestIdleWaitMs = 3000;

    private double _suspectSince;
    private bool _hasBeenOnAir;
    private bool _hasWaited;
    private bool _isFrcInDoubt;

    /// <summary>No request of this connection has been answered yet.</summary>
    public bool IsLineInDoubt { get; private set; }

    /// <summary>Another program's request may still be on its way through the mesh.</summary>
    public bool IsAirInDoubt { get; private set; }

    private Link Link => client.Link;

    public void Connected()
    {
        _isFrcInDoubt = true;

        // A daemon finishes each request, whatever has become of the client that made it.
        IsLineInDoubt = IsAirInDoubt = !client.IsBehindDaemon;
        _hasBeenOnAir = _hasWaited = false;
        _suspectSince = Link.Now;
    }

    /// <summary>A confirmation before our first request is another program's, whose routing starts only now.</summary>
    public void Heard(RadioMessage message)
    {
        if (message is DpaConfirmation && !_hasBeenOnAir)
        {
            _suspectSince = Link.Now;
        }
    }

    /// <summary>Whether a first request may be repeated for long. A limit that the user set forbids that.</summary>
    public bool IsPatient(Job job) => MayWait(job) && job.RetryCount is null && Link.Settings.RetryCount is null;

    /// <summary>Whether a first request may wait for long, which the user's count of repeats does not limit.</summary>
    public bool MayWait(Job job) => IsLineInDoubt && !_hasWaited && (job.TimeoutMs ?? Link.Settings.TimeoutMs) is null;

    public void GaveUp() => _hasWaited = true;

    /// <summary>The long wait may have gone to a question of our own, whose error the user never sees.</summary>
    public RadioException Explain(RadioException timeout) =>
        IsLineInDoubt && _hasWaited
            ? timeout.Adding(
                $"It has not answered since the port was opened, and was given {PatienceMs} ms once "
                    + $"to finish an earlier job. {DpaRemedies.StillDiscovering}"
            )
            : timeout;

    public void Answered(DpaRequest request, DpaMessage answer)
    {
        IsLineInDoubt = false;
        var cameOverTheAir =
            answer is DpaResponse { Status: not DpaStatus.ErrorNadr } && !DpaAddress.IsLocal(request.Node);
        IsAirInDoubt &= !cameOverTheAir;
    }

    public void Prepare(Job job, DpaRequest request)
    {
        if (client.Codec.Framing is DpaCdcFraming && MayWait(job))
        {
            // CDC frames go by their length, so half a frame would swallow the start of ours.
            Link.PauseUntil(job, _suspectSince + (2 * Receiver.QuietMs));
        }

        var hasOneTry = !DpaEffects.IsSafeToRepeat(request) || DpaEffects.DelayBefore(request) > 0;
        if (hasOneTry && !IsReadingFrc(request))
        {
            Clear(job, request);
        }

        _isFrcInDoubt &= request.Name != "FRC.SetParams";
        _hasBeenOnAir |= DpaEffects.UsesTheAir(request);
    }

    /// <summary>
    /// True for a damaged identity, and for a first FRC that nobody answered. After such an FRC it waits until the mesh
    /// is free for a repeat.
    /// </summary>
    public bool CallsForRepeat(Job job, DpaRequest request, DpaMessage answer)
    {
        if (answer is DpaOsReadResponse && DpaAddress.IsLocal(request.Node))
        {
            // Only CDC frames have no checksum.
            return client.Codec.Framing is DpaCdcFraming && Link.Identity.RereadShowsDamage(job);
        }

        if (request.Spec?.Job != DpaJob.Frc || answer is not DpaFrcResponse frc)
        {
            return false;
        }

        var wasInDoubt = _isFrcInDoubt || IsAirInDoubt;
        var isEmpty = frc.FrcStatus <= DpaAddress.LastNode && frc.FrcData.All(value => value == 0);
        _isFrcInDoubt = false;
        IsAirInDoubt &= isEmpty;
        if (!wasInDoubt || !isEmpty || !IsReadingFrc(request) || Link.Retries(job) == 0)
        {
            return false;
        }

        AwaitAir(job);
        return true;
    }

    /// <summary>Waits as long as a request to the farthest node and its response can take.</summary>
    public void AwaitAir(Job job)
    {
        if (IsAirInDoubt)
        {
            WaitOut(job, LongestRoutingMs(job));
        }
    }

    /// <summary>Waits until the mesh is free. In a large network a harmless read shows that sooner.</summary>
    /// <param name="address">Where the request with one try will go.</param>
    public void ClearAir(Job job, int address)
    {
        if (!IsAirInDoubt)
        {
            return;
        }

        var routingMs = LongestRoutingMs(job);
        if (routingMs > LongestIdleWaitMs)
        {
            Probe(() =>
            {
                var node = DpaAddress.IsNode(address) ? address : client.Bonded(job).FirstOrDefault();
                client.Ask(job with { RetryCount = 0 }, node, DpaPeripheral.Explore, "Enumerate");
            });
        }

        WaitOut(job, IsAirInDoubt ? routingMs : 0);
    }

    private static bool IsReadingFrc(DpaRequest request) =>
        request.Spec?.Job == DpaJob.Frc && DpaEffects.Of(request) == Effect.Reads;

    /// <summary>A question that only makes the user's request safer, so it may go unanswered.</summary>
    private void Probe(Action question) => Link.TryPrecaution(() => Job.Succeeds(question));

    private void Clear(Job job, DpaRequest request)
    {
        if (DpaEffects.UsesTheAir(request))
        {
            ClearAir(job, request.Node);
        }
        else if (IsPatient(job))
        {
            CountNodes(job, request.Node);
        }

        var version = client.Codec.VersionOf(DpaAddress.Coordinator);
        var hasOfflineFrc = version is not null && DpaFeature.OfflineFrc.IsIn(version);
        if (_isFrcInDoubt && request.Spec?.Job == DpaJob.Frc && hasOfflineFrc)
        {
            Probe(() => ClearOfflineFrc(job));
        }
    }

    private void WaitOut(Job job, int routingMs)
    {
        if (Link.Now < _suspectSince + routingMs)
        {
            job.Report("Waiting until the mesh is surely free");
            Link.PauseUntil(job, _suspectSince + routingMs);
        }

        IsAirInDoubt = false;
    }

    private int LongestRoutingMs(Job job)
    {
        if (CountNodes(job, DpaAddress.Coordinator) is not (> 0 and var nodes))
        {
            return 0;
        }

        var isStandard = false;
        Probe(() => isStandard = client.Device(job, DpaAddress.Coordinator).RfMode == "STD");
        return 2 * (nodes + 1) * (isStandard ? LongestStandardSlotMs : LongestLowPowerSlotMs);
    }

    /// <summary>The guide's way to ask whether the coordinator is ready. Null when it does not say.</summary>
    private int? CountNodes(Job job, int address)
    {
        int? count = null;
        var draft = DpaDraft.Create(address, DpaPeripheral.Coordinator, "AddressingInformation");
        var asking = IsPatient(job) || !IsLineInDoubt ? job : job with { RetryCount = 0 };
        Probe(() => count = ((DpaAddressingResponse)client.Send(asking, draft)).NodeCount);
        return count;
    }

    /// <summary>The response time stays, because a user may have chosen it for the network's sensors.</summary>
    private void ClearOfflineFrc(Job job)
    {
        int Swap(int parameters)
        {
            var draft = DpaDraft.Create(DpaAddress.Coordinator, DpaPeripheral.FRC, "SetParams", [(byte)parameters]);
            return client.Send(job with { Token = default }, draft).Data.FirstOrDefault();
        }

        var responseTime = Swap(0) & DpaTiming.FrcResponseTimeBits;
        if (responseTime != 0)
        {
            Swap(responseTime);
        }
    }
}
