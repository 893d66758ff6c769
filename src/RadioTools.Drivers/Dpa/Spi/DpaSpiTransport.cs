namespace RadioTools.Dpa;

/// <summary>
/// A coordinator on SPI. It cannot signal, so it is polled for as long as the port is open. All work on the bus runs
/// under the clock's lock, which keeps a status and the packet after it together.
/// </summary>
internal sealed class DpaSpiTransport(ISpiHardware hardware, DpaSpiWiring wiring, RadioClock clock) : Transport(clock)
{
    public const int PollMs = 10;

    /// <summary>A transceiver that never runs out of data must not hold the bus for ever.</summary>
    private const int MostReadsInARow = 8;

    private readonly DpaSpiBus _bus = new(hardware, wiring.IsSlow, clock);
    private volatile Session? _session;
    private bool _hasOpened;

    public override string Variant => DpaSpiFraming.Variant;

    public override bool CanEcho => false;

    public override string SilenceRemedy =>
        "The transceiver was ready for the request, and no sound answer came over SPI. "
        + "Check the wiring, and that it runs the SPI build of DPA; a TR-5x needs timing=slow.";

    public static void RefuseOtherVariant(PortSettings settings)
    {
        if (settings.Variant is not (null or DpaSpiFraming.Variant))
        {
            throw RadioException.Argument($"{settings.Name} is on SPI, not {settings.Variant}. Leave -Variant out.");
        }
    }

    public override void Open(ITransportListener listener)
    {
        try
        {
            hardware.Open(DpaSpiBus.SpeedHz, [.. wiring.Lines.Values]);

            // A reconnection must not restart a coordinator behind the user's back.
            new DpaSpiLines(hardware, wiring, Clock).Start(wiring.Resets && !_hasOpened, Opening);
        }
        catch
        {
            hardware.Close();
            throw;
        }

        // The transceiver keeps a message that an earlier program did not collect.
        _hasOpened = true;
        OldBytesUntil = Clock.Now + (2 * PollMs);
        var session = _session = new(listener);
        Clock.Schedule(0, () => Poll(session));
    }

    /// <summary>
    /// The request is taken or refused before this returns. So none runs after its caller has given up, and no refusal
    /// is mistaken for the next request's. The sender's lock is held meanwhile, which no DPA reader ever asks for.
    /// </summary>
    public override void Write(byte[] bytes)
    {
        if (!DpaSpiPacket.IsSoundWrite(bytes))
        {
            throw RadioException.Argument("Only DPA messages can be sent over SPI. Open the port with Open-RadioPort.");
        }

        Clock.RunAsEvent(() => Send(_session ?? throw new IOException("the SPI device is closed"), bytes));
    }

    public override void Close()
    {
        _session = null;

        // A packet that is under way ends first, so that select is not left asserted.
        lock (Clock.Sync)
        {
            hardware.Close();
        }
    }

    private void Poll(Session session)
    {
        if (session != _session)
        {
            return;
        }

        Clock.Schedule(PollMs, () => Poll(session));
        try
        {
            if (DpaSpiStatus.WaitingBytes(_bus.PeekStatus()) is not null)
            {
                Collect(session);
            }
        }
        catch (Exception error) when (IsLinkFault(error))
        {
            _session = null;
            session.Listener.Lost(error.Message);
        }
    }

    /// <summary>A damaged read is passed on to be counted. It is read again only if it is offered again.</summary>
    /// <returns>The status after the last read; null when it cannot be trusted.</returns>
    private byte? Collect(Session session)
    {
        for (var reads = 0; ; reads++)
        {
            var status = _bus.ReadStatus();
            if (status is null || DpaSpiStatus.WaitingBytes(status.Value) is not { } length || reads == MostReadsInARow)
            {
                return status;
            }

            // The first two bytes mean nothing, and the framing finds the length there.
            var received = _bus.Exchange(DpaSpiPacket.Read(length));
            received[0] = received[1] = status.Value;
            session.Deliver(received);
        }
    }

    private void Send(Session session, byte[] packet)
    {
        var status = Collect(session);
        if (status != DpaSpiStatus.Ready)
        {
            session.Deliver(DpaSpiFraming.Refusal(ObstacleFor(status)));
            return;
        }

        // "Bad" and "good" differ in one bit. Only a verdict that the status bears out allows a repeat; any other
        // write may have been taken, and is left to the request's time limit.
        var verdict = _bus.Exchange(packet)[^1];
        if (verdict != DpaSpiStatus.Full && _bus.ReadStatus() == DpaSpiStatus.BadChecksum)
        {
            session.Deliver(DpaSpiFraming.Refusal(DpaSpiStatus.BadChecksum));
        }
    }

    private static byte ObstacleFor(byte? status) =>
        status switch
        {
            { } known when DpaSpiStatus.Obstacle(known) is not null => known,
            { } data when DpaSpiStatus.WaitingBytes(data) is not null => DpaSpiStatus.Full,
            _ => DpaSpiStatus.Fault,
        };

    /// <summary>One opening. The timers of an earlier one find it replaced, and end.</summary>
    private sealed class Session(ITransportListener listener)
    {
        public ITransportListener Listener => listener;

        public void Deliver(byte[] frame) => listener.Received(frame, frame.Length);
    }
}
