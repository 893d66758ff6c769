namespace RadioTools.Simulators;

/// <summary>Timers that can be cancelled together, which the clock's own cannot.</summary>
internal sealed class Timers(RadioClock clock)
{
    private long _generation;

    public void Schedule(double delayMs, Action work)
    {
        var generation = _generation;
        clock.Schedule(delayMs, () =>
        {
            if (generation == _generation)
            {
                work();
            }
        });
    }

    /// <summary>Schedules work in place of all that is still due.</summary>
    public void Restart(double delayMs, Action work)
    {
        Cancel();
        Schedule(delayMs, work);
    }

    public void Cancel() => _generation++;
}
