namespace RadioTools.Simulators;

/// <summary>The PC's end of a simulated cable.</summary>
internal interface IHostEnd
{
    /// <summary>Null where any rate will do.</summary>
    int? BaudRate { get; }

    void Deliver(byte[] bytes);

    void Unplug();
}

/// <summary>The cable between a host and a simulated device: in order, at the baud rate, and with faults.</summary>
internal sealed class Wire(SimulatedDevice device, RadioClock clock, LinkFaults faults)
{
    private const double SplitGapMs = 0.2;
    private const int StaleAnswerMs = 30;

    private readonly Lane _toDevice = new();
    private readonly Lane _toHost = new();
    private readonly LastAnswer _lastAnswer = new();

    public LinkFaults Faults => faults;

    public IHostEnd? Host { get; set; }

    /// <summary>Bytes take their time at the baud rate, and are garbled when the two ends' rates differ.</summary>
    public bool IsPaced { get; set; }

    /// <summary>Carries the host's bytes. An unpaced host has a thread of its own, so they need no timer.</summary>
    public void ToDevice(byte[] bytes)
    {
        _lastAnswer.HostSpoke();
        Echo(bytes);
        var rate = IsPaced ? Host?.BaudRate : null;
        Carry(bytes, _toDevice, piece =>
            clock.RunAsEvent(() => device.Receive(rate is null || rate == device.BaudRate ? piece : Garbled(piece)))
        );
    }

    /// <returns>True when the frame goes out twice.</returns>
    public bool ToHost(byte[] frame)
    {
        _lastAnswer.Add(frame);
        var rate = device.BaudRate;
        return Carry(frame, _toHost, piece =>
        {
            if (Host is { } host)
            {
                host.Deliver(!IsPaced || (host.BaudRate ?? rate) == rate ? piece : Garbled(piece));
            }
        });
    }

    /// <summary>Sends the host's bytes back, if that fault is on. The device need not be awake for it.</summary>
    public void Echo(byte[] bytes)
    {
        if (!faults.Echoes)
        {
            return;
        }

        void Deliver(byte[] piece) => Host?.Deliver(piece);
        if (IsInstant(_toHost))
        {
            Deliver(bytes);
        }
        else
        {
            Schedule(faults.ApplyToEcho(bytes), _toHost, 0, Deliver);
        }
    }

    /// <summary>Gives the host the device's last answer again, if that fault is on, ahead of anything newer.</summary>
    public void HandOverOldAnswer(int afterMs = StaleAnswerMs)
    {
        if (!faults.HoldsOldAnswers || _lastAnswer.Bytes is not { Length: > 0 } answer)
        {
            return;
        }

        if (afterMs == 0)
        {
            Host?.Deliver(answer);
        }
        else
        {
            Schedule([answer], _toHost, afterMs, piece => Host?.Deliver(piece));
        }
    }

    private static byte[] Garbled(byte[] bytes) => Array.ConvertAll(bytes, value => (byte)(value.Bit(0) ? 0xE0 : 0x98));

    private bool IsInstant(Lane lane) => !IsPaced && faults.IsClean && Volatile.Read(ref lane.InFlight) == 0;

    private bool Carry(byte[] bytes, Lane lane, Action<byte[]> deliver)
    {
        if (IsInstant(lane))
        {
            deliver(bytes);
            return false;
        }

        var (pieces, delayMs) = faults.Apply(bytes, toHost: lane == _toHost);
        Schedule(pieces, lane, delayMs, deliver);
        return pieces.Sum(piece => piece.Length) > bytes.Length;
    }

    private void Schedule(List<byte[]> pieces, Lane lane, int delayMs, Action<byte[]> deliver)
    {
        var gapMs = pieces.Count > 1 ? SplitGapMs : 0;
        lock (lane)
        {
            foreach (var piece in pieces)
            {
                var wireMs = IsPaced ? Transport.WireMs(piece.Length, device.BaudRate) : gapMs;
                lane.FreeAt = Math.Max(lane.FreeAt, clock.EventTime + delayMs) + wireMs;
                Interlocked.Increment(ref lane.InFlight);
                clock.ScheduleAt(lane.FreeAt, () =>
                {
                    deliver(piece);
                    Interlocked.Decrement(ref lane.InFlight);
                });
            }
        }
    }

    /// <summary>One direction of the cable.</summary>
    private sealed class Lane
    {
        public double FreeAt;
        public int InFlight;
    }
}
