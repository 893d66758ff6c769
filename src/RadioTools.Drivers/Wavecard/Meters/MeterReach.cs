namespace RadioTools.Wavecard;

/// <summary>Whether a meter can still be woken once its wake-up settings are changed.</summary>
/// <param name="outcomeOf">A setting's value once all is written.</param>
internal sealed class MeterReach(MeterAccess meter, Func<MeterSetting, object?> outcomeOf)
{
    public int SleepMs => MeterWakeup.LongestSleepMs(outcomeOf);

    public string? DangerOf(Job job, MeterSetting setting)
    {
        // A period that the wake-up covers does no harm, whatever the other settings are.
        var isCovered = setting.Field.Unit == "ms" && outcomeOf(setting) is int periodMs && periodMs <= WakeupMs(job);
        return isCovered ? null : Deafness(job);
    }

    /// <summary>Null where the wake-up covers the meter's longest sleep.</summary>
    public string? Deafness(Job job)
    {
        if (SleepMs <= WakeupMs(job))
        {
            return null;
        }

        var sleep = $"With these settings {meter.Address} listens as seldom as every {SleepMs} ms";
        return meter.Via.Count > 0
            ? $"{sleep}. The wake-up of repeater {meter.Via[^1]} is not known, so the meter may be deaf to this card."
            : $"{sleep}, and the card wakes it for {WakeupMs(job)} ms, so it is deaf to this card. "
                + $"Raise the card's WakeupLength to {SleepMs}.";
    }

    /// <summary>The last repeater wakes a relayed meter, and can be trusted only with the factory's period.</summary>
    private int WakeupMs(Job job) => meter.Via.Count > 0 ? MeterWakeup.FactoryPeriodMs : meter.CardWakeupMs(job);
}
