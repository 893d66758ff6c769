namespace RadioTools.Wavecard;

/// <summary>How long the card stays on the air, from its own parameters.</summary>
internal sealed class WavecardTiming(WavecardCard card)
{
    public const int MarginMs = 1000;

    /// <summary>The longest gap in a series of frames, with the card's repeats.</summary>
    public const int OtherFrameMs = 2500;

    /// <summary>What a meter needs to answer, besides the time to measure.</summary>
    public const int FrameAndAckMs = 400;

    private const int FactoryBroadcastWindowMs = 6000;
    private const int ShortWakeupMs = 50;
    private const int TriesWithAcknowledgement = 4;

    public int WakeupMs(Job job) =>
        card.Known<string>(job, WavecardParameters.WakeupType) == "Short"
            ? ShortWakeupMs
            : card.Known<int>(job, WavecardParameters.WakeupLength);

    public int ExchangeMs(Job job, int repeaters)
    {
        var outMs = (repeaters + 1) * HopMs(job);
        var backMs = repeaters * FrameAndAckMs;
        return outMs + card.Known<int>(job, WavecardParameters.RadioUserTimeout) + backMs + MarginMs;
    }

    /// <summary>How long the card goes on collecting after each answer to a broadcast.</summary>
    public int BroadcastWindowMs(Job job) =>
        card.KnownOr(job, WavecardParameters.BroadcastTimeout, FactoryBroadcastWindowMs);

    public int PollingSlotMs(Job job) => card.Known<int>(job, WavecardParameters.PollingTime);

    /// <summary>The longest that a request of any mode keeps the card on the air.</summary>
    public int BusyMs(Job job, int command)
    {
        var repeaters = card.Read(job, WavecardParameters.RelayRoute).Data[0];
        var exchangeMs = ExchangeMs(job, repeaters);
        return command switch
        {
            WavecardCommands.SendBroadcast => exchangeMs + BroadcastWindowMs(job),
            WavecardCommands.SendPolling => exchangeMs + (WavecardParameters.MostPolled * PollingSlotMs(job)),
            _ => exchangeMs,
        };
    }

    private int HopMs(Job job)
    {
        var tries = card.Known<bool>(job, WavecardParameters.RadioAcknowledge) ? TriesWithAcknowledgement : 1;
        return tries * (WakeupMs(job) + FrameAndAckMs);
    }
}
