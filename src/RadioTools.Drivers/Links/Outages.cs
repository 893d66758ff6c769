namespace RadioTools;

/// <summary>
/// Takes a job through an outage of its server or adapter: waits, checks the radio, and repeats what is safe to
/// repeat. The limit holds for the outage, however many rows meet it. The caller has the turn.
/// </summary>
internal sealed class Outages(Link link, Connection connection, Cleanups cleanups)
{
    public const int PauseMs = 250;

    /// <summary>A broker can be back before its daemon is, and then drops the request in silence.</summary>
    private const int ProbeMs = 1000;

    /// <summary>A try that takes longer is not made again for each remaining row.</summary>
    private const int SlowTryMs = 1000;

    private volatile Thread? _exchanging;
    private volatile string? _wait;
    private double? _startedAt;
    private double _lastMetAt;
    private bool _hasComeBack;
    private (Patience Of, RadioException Error)? _slowFailure;

    /// <summary>The link is back with the same radio, which may have lost what a job had set in its RAM.</summary>
    public event Action? Ended;

    /// <summary>Set while a script makes a job's steps, each of which is a single call.</summary>
    public bool IsScripted { get; set; }

    /// <summary>The wait that is under way, for a job whose steps run on another thread. Null outside one.</summary>
    public string? CurrentWait => _wait;

    /// <summary>A loss on this thread goes to <see cref="Outlast"/>, which alone knows what may be repeated.</summary>
    public bool IsInExchange => _exchanging == Thread.CurrentThread;

    private int LimitMs => link.Settings.ReconnectMs;

    /// <summary>A server that hangs up before the radio has ever spoken is busy or wrong, and not down.</summary>
    private bool HasHeardRadio => link.Statistics.FramesReceived > 0 && !link.Diagnosis.IsRadioRuledOut;

    public static string DescribeWait(string port, double leftMs) =>
        $"Waiting for {port} to come back, {Math.Ceiling(leftMs / 1000):0} s more at most";

    public bool AreAwaitedBy(Job job) =>
        job.Patience is { Token.IsCancellationRequested: false } patience
        && (patience.HasSteps || IsScripted)
        && LimitMs > 0;

    /// <summary>The link is lost, and no exchange is under way that would see to it.</summary>
    public bool IsDueFor(Job job) => link.State == LinkState.Lost && AreAwaitedBy(job) && !IsInExchange;

    public T Outlast<T>(Job job, string request, bool isSafe, Func<T> exchange)
    {
        var sentBefore = 0L;
        string? Unrepeatable() => isSafe || link.Statistics.FramesSent == sentBefore ? null : request;
        return Outlast(job, Unrepeatable, () =>
        {
            sentBefore = link.Statistics.FramesSent;
            return exchange();
        });
    }

    /// <summary>Makes exchanges that belong together. Where these nest, the outermost is the one to start again.</summary>
    /// <param name="unrepeatable">
    /// After a loss, names a request that has gone out and must not go again. The caller then gets a timeout, as for
    /// any lost answer.
    /// </param>
    public T Outlast<T>(Job job, Func<string?> unrepeatable, Func<T> exchange)
    {
        if (IsInExchange)
        {
            return exchange();
        }

        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Run(exchange);
            }
            catch (RadioException error) when (AreAwaitedBy(job) && HasHeardRadio && IsOutage(error, attempt))
            {
                link.Lost(SilentPeer.Cause);
            }

            var request = unrepeatable();
            Await(job);
            if (request is not null)
            {
                throw Interrupted(request);
            }
        }
    }

    /// <summary>Returns once the link is back with its radio, and throws once the outage has lasted too long.</summary>
    public void Await(Job job)
    {
        var wasMet = _startedAt is not null && link.Now - _lastMetAt < LimitMs;
        var startedAt = wasMet ? _startedAt!.Value : link.Now;
        try
        {
            if (wasMet && _slowFailure is { } failure && failure.Of == job.Patience)
            {
                throw failure.Error;
            }

            using var stop = CancellationTokenSource.CreateLinkedTokenSource(job.Token, job.Patience!.Token);
            KeepTrying(job with { Token = stop.Token }, startedAt + LimitMs, wasMet);
        }
        catch (RadioException)
        {
            cleanups.Abandon();
            link.Warnings.Flush(job);
            throw;
        }
        finally
        {
            // The check of the radio is an exchange too, but does not end the outage.
            (_startedAt, _lastMetAt) = (startedAt, link.Now);
            _wait = null;
        }

        var seconds = Math.Ceiling((link.Now - startedAt) / 1000);
        link.Warnings.Add($"{link.Settings.Name}: The link was lost, and was back within {seconds:0} s.");
        link.Identity.WarnIfUnknown();
        cleanups.Run(job with { Patience = null });
        Ended?.Invoke();
        link.Warnings.Flush(job);
    }

    /// <summary>An outage is over only once an exchange has got through, or a link that flaps would hold a job for ever.</summary>
    private T Run<T>(Func<T> exchange)
    {
        _exchanging = Thread.CurrentThread;
        try
        {
            return exchange();
        }
        finally
        {
            _exchanging = null;
            if (link.State == LinkState.Open)
            {
                (_startedAt, _slowFailure) = (null, null);
            }
        }
    }

    /// <summary>A gateway that fell silent may have restarted with nobody told. That is tried once for a request.</summary>
    private bool IsOutage(RadioException error, int attempt) =>
        error.ErrorId == RadioErrorId.PortLost
            ? link.State == LinkState.Lost
            : error.ErrorId == RadioErrorId.Timeout && attempt == 1 && connection.Peer.IsGatewaySilent;

    /// <param name="hasFlapped">The link came back before, and was lost again at once.</param>
    private void KeepTrying(Job job, double deadline, bool hasFlapped)
    {
        if (hasFlapped && _hasComeBack && link.Now >= deadline)
        {
            _hasComeBack = false;
            throw GiveUp(job, link.Error(RadioErrorId.PortLost, "It comes back, and is lost again at once."), 0);
        }

        for (var mustPause = hasFlapped; ; mustPause = true)
        {
            if (link.Now < deadline)
            {
                var wait = _wait = DescribeWait(link.Settings.Name, deadline - link.Now);
                job.Waiting?.Invoke(wait);
                var until = Math.Min(deadline, link.Now + (mustPause ? PauseMs : 0));
                link.Mailbox.Wait(() => link.State == LinkState.Closed, until, mayJump: true, job.Token);
            }

            var triedAt = link.Now;
            var obstacle = Try(job, deadline);
            _hasComeBack = obstacle is null;
            if (obstacle is null)
            {
                return;
            }

            if (link.Now >= deadline)
            {
                throw GiveUp(job, obstacle, link.Now - triedAt);
            }
        }
    }

    /// <returns>Null when the radio is back, and otherwise what may yet pass.</returns>
    private RadioException? Try(Job job, double deadline)
    {
        try
        {
            if (link.State == LinkState.Lost)
            {
                Reconnect(job, Math.Max(deadline - link.Now, 2 * SlowTryMs));
            }
        }
        catch (RadioException error) when (MayPass(error))
        {
            return error;
        }

        try
        {
            Probe(job);
            return null;
        }
        catch (RadioException error) when (MayPass(error) && HasHeardRadio)
        {
            return error;
        }
    }

    /// <summary>A device that was just plugged in is denied until the system has given it its rights.</summary>
    private bool MayPass(RadioException error) =>
        error.ErrorId switch
        {
            RadioErrorId.PortAccessDenied => !link.Settings.Endpoint.Scheme.HasHost,
            RadioErrorId.PortClosed or RadioErrorId.VerifyFailed or RadioErrorId.InvalidArgument => false,
            _ => true,
        };

    private void Reconnect(Job job, double limitMs)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(job.Token);
        limit.CancelAfter(TimeSpan.FromMilliseconds(limitMs));
        try
        {
            connection.Reconnect(limit.Token);
        }
        catch (OperationCanceledException) when (!job.Token.IsCancellationRequested)
        {
            throw link.Error(RadioErrorId.PortLost, "Its server does not answer.");
        }
    }

    private void Probe(Job job)
    {
        var isShared = link.Transport.IsShared;
        var probe = job with { Patience = null, RetryCount = 0, TimeoutMs = isShared ? ProbeMs : null };
        connection.OutwaitOldBytes(probe);
        link.ThrowIfDown();
        link.Identity.Confirm(probe);
        if (isShared && link.Identity.Value is null)
        {
            link.Port.Client.ReadIdentity(probe, null);
        }
    }

    private RadioException GiveUp(Job job, RadioException obstacle, double tryMs)
    {
        var cause = (obstacle.InnerException as RadioException ?? obstacle).Message.Replace(
            $"{link.Settings.Name}: ",
            ""
        );
        var message =
            $"The link was lost ({connection.LostBecause}) and is not back after {LimitMs} ms: {cause} "
            + "For longer outages, open the port with a larger -ReconnectMs.";
        var error = link.Error(RadioErrorId.PortLost, message);

        // A server that is back without its radio must not cost each remaining row a timeout.
        link.Lost("the radio did not answer on the new connection");
        _slowFailure = tryMs > SlowTryMs ? (job.Patience!, error) : null;
        return error;
    }

    private RadioException Interrupted(string request)
    {
        var message =
            $"{link.Settings.Name}: The link was lost during {request}, and is back. The outcome is unknown: "
            + "the request may have been carried out, and was not sent again.";
        return new(RadioErrorId.Timeout, message)
        {
            Device = new() { Port = link.Settings.Name },
            WasInterrupted = true,
        };
    }
}
