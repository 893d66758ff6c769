namespace RadioTools;

internal enum LinkState
{
    Closed,
    Open,
    Lost,
}

/// <summary>
/// Whether a link is up, and how it comes back. The state changes under the mailbox's lock, to wake each waiter.
/// </summary>
internal sealed class Connection(Link link) : ITransportListener
{
    /// <summary>Old bytes have all come once the line has been quiet for this long.</summary>
    private const int OldBytesGapMs = 50;

    /// <summary>A radio that never stops talking must not hold up the first request for longer.</summary>
    private const int LongestBacklogMs = 1000;

    private volatile LinkState _state;
    private bool _mayGetOldBytes;
    private bool _mayHaveHadRadio;
    private int _closings;

    public LinkState State => _state;

    public string LostBecause { get; private set; } = "";

    public SilentPeer Peer { get; } = new(link);

    public void Connect(CancellationToken token)
    {
        link.Transport.Opening = token;
        link.Codec.Forget();
        link.OwnWrites.Forget();
        link.Diagnosis.Connected();
        Peer.Connected();
        SetState(LinkState.Open);
        try
        {
            link.Transport.Open(this);
        }
        catch (RadioException error) when (link.Diagnosis.DescribeSpeaker() is { } speaker)
        {
            throw error.Adding(speaker);
        }

        _mayGetOldBytes = link.Transport.OldBytesUntil is not null;
        link.Port.Client.Connected();
    }

    public void Reconnect(CancellationToken token)
    {
        try
        {
            link.Transport.Close();
            link.Receiver.EndStream();
            _mayHaveHadRadio |= !link.Diagnosis.IsRadioRuledOut;

            // Late replies stay owed: the radio has not noticed the loss, and may still answer.
            Connect(token);
            link.Statistics.Reconnects++;
            link.Identity.Reconnected(_mayHaveHadRadio);
        }
        catch (Exception error) when (error is RadioException or OperationCanceledException)
        {
            SetState(LinkState.Lost);
            token.ThrowIfCancellationRequested();
            if (
                error is RadioException { ErrorId: RadioErrorId.PortAccessDenied }
                && link.Settings.Endpoint.Scheme.HasHost
            )
            {
                // The server is back, and waiting will not mend a login.
                throw;
            }

            var message =
                $"The link was lost ({LostBecause}) and is not back: {error.Message} The next request tries again.";
            throw new RadioException(RadioErrorId.PortLost, $"{link.Settings.Name}: {message}", inner: error)
            {
                Device = new() { Port = link.Settings.Name },
            };
        }
    }

    /// <summary>
    /// A server may hand a new client what the radio said to an earlier one. That must pass while no exchange waits,
    /// so the first turn of a connection starts only after it. The caller has the turn.
    /// </summary>
    public void OutwaitOldBytes(Job job)
    {
        if (!_mayGetOldBytes || _state != LinkState.Open)
        {
            return;
        }

        var until = link.Transport.OldBytesUntil!.Value;
        link.PauseUntil(job, until);
        double QuietAt() => Math.Min(link.Receiver.LastByteAt + OldBytesGapMs, until + LongestBacklogMs);
        while (link.Now < QuietAt())
        {
            link.PauseUntil(job, QuietAt());
        }

        if (link.Now >= link.Receiver.LastByteAt + OldBytesGapMs)
        {
            // Half an old answer must not be joined to the first new one.
            link.Receiver.EndStream();
        }

        _mayGetOldBytes = false;
    }

    /// <returns>False when another call is closing the link already.</returns>
    public bool BeginClosing() => Interlocked.Increment(ref _closings) == 1;

    public void Close()
    {
        SetState(LinkState.Closed);
        link.Transport.Dispose();
    }

    public void Received(byte[] buffer, int count) => link.Receiver.Take(buffer, count);

    public void Lost(string cause)
    {
        if (_state != LinkState.Open)
        {
            return;
        }

        LostBecause = cause.TrimEnd('.');
        SetState(LinkState.Lost);
    }

    public void LoseIfPeerSeemsDead()
    {
        if (Peer.SeemsDead)
        {
            Lost(SilentPeer.Cause);
        }
    }

    public void ThrowIfDown()
    {
        if (_state == LinkState.Closed)
        {
            throw link.Error(RadioErrorId.PortClosed, "The port is closed. Open it again with Open-RadioPort.");
        }

        if (_state == LinkState.Lost)
        {
            throw link.Error(RadioErrorId.PortLost, DescribeLoss());
        }
    }

    private string DescribeLoss()
    {
        var speaker = link.Diagnosis.DescribeSpeaker();
        if (link.Diagnosis.IsRadioRuledOut && !link.Diagnosis.HasAnswerCome)
        {
            return $"No radio was reached ({LostBecause}). {speaker}";
        }

        var hangUp = link.Diagnosis.DescribeHangUp();
        var outcome =
            hangUp is not null && !link.Diagnosis.HasSent
                ? "Nothing had been sent."
                : "The outcome of a request that was under way is unknown, and it was not sent again.";
        var remedy = speaker
            ?? hangUp
            ?? link.Transport.LossRemedy
            ?? "Check the cable or the server; the next request reconnects.";
        return $"The link was lost ({LostBecause}). {outcome} {remedy}";
    }

    private void SetState(LinkState state) =>
        link.Signal(() =>
        {
            var isClosedForGood = _closings > 0 && _state == LinkState.Closed;
            if (!isClosedForGood)
            {
                _state = state;
            }
        });
}
