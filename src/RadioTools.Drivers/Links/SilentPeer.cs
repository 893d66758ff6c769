namespace RadioTools;

/// <summary>
/// Notices a server that has stopped forwarding while its socket stays open. Only a new connection can tell that from a
/// silent radio, so one that has carried answers, and now carries nothing at all, is given up.
/// </summary>
internal sealed class SilentPeer(Link link)
{
    public const string Cause = "nothing came over the connection any more";

    /// <summary>A gateway replies even where its coordinator does not.</summary>
    private const int GatewaySilences = 2;

    /// <summary>A serial server has no voice of its own, and frames do get lost behind it.</summary>
    private const int SerialServerSilences = 3;
    private const int SerialServerSilenceMs = 5000;

    private long _framesAtConnect;
    private int _silences;
    private double _silentSince;

    /// <summary>The last request drew nothing, not even the gateway's own verdict.</summary>
    public bool IsGatewaySilent => IsGateway && Silences > 0;

    /// <summary>A simulator in this process has no socket, and a port that is not to reconnect keeps its own.</summary>
    public bool SeemsDead =>
        link.Clock.Pace == Pace.Real
        && link.Settings is { Endpoint.Scheme.HasHost: true, ReconnectMs: > 0 }
        && link.Statistics.FramesReceived > _framesAtConnect
        && (
            IsGateway
                ? Silences >= GatewaySilences
                : Silences >= SerialServerSilences && link.Now - _silentSince >= SerialServerSilenceMs
        );

    private bool IsGateway => link.Settings.Endpoint.Scheme is { HasHost: true } and not ServerScheme;

    /// <summary>How many requests in a row have drawn no byte.</summary>
    private int Silences => link.Receiver.LastByteAt <= _silentSince ? _silences : 0;

    public void Connected() => (_framesAtConnect, _silences) = (link.Statistics.FramesReceived, 0);

    public void TimedOut()
    {
        _silences = Silences + 1;
        if (_silences == 1)
        {
            _silentSince = link.LastRequestAt;
        }
    }
}
