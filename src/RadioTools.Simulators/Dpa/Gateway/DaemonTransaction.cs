using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>One DPA request inside the daemon, with the daemon's own waits.</summary>
/// <param name="timeoutMs">What the client asked for.</param>
internal sealed class DaemonTransaction(RadioClock clock, byte[] request, long? timeoutMs, Action finished)
{
    private const int DefaultMs = 500;
    private const int BondingMs = 11_000;
    private const int MarginMs = 40;
    private const int FirstLowPowerSlotMs = 80;

    private readonly Timers _wait = new(clock);
    private bool _isOver;

    public byte[] Request => request;

    public byte[]? Confirmation { get; private set; }

    public byte[]? Response { get; private set; }

    public DateTime RequestTime { get; } = DateTime.Now;

    public DateTime? ConfirmationTime { get; private set; }

    public DateTime? ResponseTime { get; private set; }

    public int Status { get; set; } = DaemonApi.TimedOut;

    private bool IsForCoordinator => request[0] == DpaAddress.Coordinator;

    private long LimitMs => Math.Max(DefaultMs, timeoutMs ?? 0);

    public void Start()
    {
        var name = request.Length < DpaMessage.HeaderSize ? "" : DpaCodec.ReadRequest(request, null).Name;
        var isOpenEnded =
            name
            is "Coordinator.Discovery"
                or "Coordinator.SmartConnect"
                or "Coordinator.AuthorizeBond"
                or "FRC.Send"
                or "FRC.SendSelective";
        if (!IsForCoordinator)
        {
            FinishAfter(DefaultMs);
        }
        else if (timeoutMs is null && name == "Coordinator.BondNode")
        {
            FinishAfter(BondingMs);
        }
        else if (timeoutMs != 0 && !(timeoutMs is null && isOpenEnded))
        {
            FinishAfter(LimitMs);
        }
    }

    /// <summary>A message with another header is discarded, so a late response is lost.</summary>
    public void Take(byte[] message)
    {
        var isOwn = request.Length > 3 && message.Has(request.Slice(0, 3), 0) && (message[3] & 0x7F) == request[3];
        if (!isOwn || Response is not null || _isOver)
        {
            return;
        }

        if (message[3].Bit(7))
        {
            (Response, ResponseTime, Status) = (message, DateTime.Now, message[DpaMessage.HeaderSize]);
            FinishAfter(IsForCoordinator ? 0 : RoutingMs(message.Length - DpaMessage.HeaderSize - 2));
            return;
        }

        (Confirmation, ConfirmationTime) = (message, DateTime.Now);
        Status = request[0] == DpaAddress.Broadcast ? 0 : Status;
        FinishAfter(Math.Max(LimitMs, RoutingMs(DpaMessage.MaxData)));
    }

    private int RoutingMs(int responseLength)
    {
        var (hops, slotMs, responseHops) = Confirmation is [.., var there, var slot, var back]
            ? (there, slot * 10, back)
            : (0, 0, 0);
        var timing = DpaTiming.For(DpaFeature.RetunedSlots.First, slotMs >= FirstLowPowerSlotMs, isSeries5: false);
        return ((hops + 1) * slotMs) + ((responseHops + 1) * timing.SlotMs(responseLength)) + MarginMs;
    }

    /// <summary>Takes the place of any earlier wait.</summary>
    private void FinishAfter(long delayMs) => _wait.Restart(delayMs, () =>
        {
            _isOver = true;
            finished();
        });
}
