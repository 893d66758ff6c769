using System.Diagnostics;

namespace RadioTools;

/// <summary>For order and durations that outlive a port. The wall clock may be set at any moment, and tells only dates.</summary>
internal static class SteadyTime
{
    /// <summary>Less than this is no step of the wall clock, but the time between two readings of it.</summary>
    public static readonly TimeSpan SmallestStep = TimeSpan.FromSeconds(1);

    /// <summary>Since this computer started, and the same in all of its processes.</summary>
    public static TimeSpan Uptime =>
        new((long)(Stopwatch.GetTimestamp() * ((double)TimeSpan.TicksPerSecond / Stopwatch.Frequency)));

    /// <summary>When the computer started, by the wall clock as it stands. It moves when that is set.</summary>
    public static DateTime Start => new(DateTime.UtcNow.Ticks - Uptime.Ticks, DateTimeKind.Utc);

    /// <summary>How far the wall clock has been set forward since <see cref="Start"/> was read.</summary>
    public static TimeSpan StepSince(DateTime start) =>
        Start - start is var step && step.Duration() >= SmallestStep ? step : TimeSpan.Zero;
}
