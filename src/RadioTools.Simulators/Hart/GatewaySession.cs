using RadioTools.Hart;

namespace RadioTools.Simulators;

/// <summary>One host's session with a simulated gateway. Outside a session, all but an opening is ignored.</summary>
internal sealed class GatewaySession(RadioClock clock, GatewayCommands commands, Action<byte[]> send)
{
    private const int ShortestIdleMs = 30_000;

    private long _idleMs;
    private double _endsAt = double.NegativeInfinity;

    public bool IsOpen => clock.Now < _endsAt;

    public void End() => _endsAt = double.NegativeInfinity;

    /// <summary>Ends the session with a request of the gateway's own, as Nivis's does.</summary>
    public void EndAndTell()
    {
        const int BypassesCache = 0x10;
        if (IsOpen)
        {
            End();
            send(HartCodec.Message(HartCodec.Request | BypassesCache, HartCodec.Close, sequence: 1, []));
        }
    }

    public void Handle(HartFrame request)
    {
        if (request is not { Kind: Kinds.Request, Fault: null } || !(IsOpen || request.MessageId == HartCodec.Open))
        {
            return;
        }

        void Reply(byte[] body, int status = 0) =>
            send(
                HartCodec.Message(HartCodec.Response, request.MessageId!.Value, request.Sequence!.Value, body, status)
            );

        switch (request.MessageId)
        {
            case HartCodec.Open when request.Layout.Get(request.Data, "IdleMs") is long wanted:
                _idleMs = Math.Max(wanted, ShortestIdleMs);
                Reply([request.Data[0], .. _idleMs.ToBigEndian(4)], IsOpen ? HartCodes.AlreadyOpen : HartCodes.Success);
                break;
            case HartCodec.Close:
                End();
                Reply([]);
                return;
            case HartCodec.KeepAlive:
                Reply([]);
                break;
            case HartCodec.PassThrough when request.Pdu is { Code: null } command:
                commands.Answer(command).ForEach(frame => Reply(HartCodec.WithCheckByte(frame)));
                break;
        }

        _endsAt = clock.Now + _idleMs;
    }
}
