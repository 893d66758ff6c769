namespace RadioTools.Wavecard;

/// <summary>Switches a meter's logging or detection off for a piece of work, and on again whatever happens.</summary>
internal sealed class MeterPause(MeterAccess meter, byte before, byte during, byte after)
{
    public void Run(Job job, Action work)
    {
        var needsResuming = during != before;
        try
        {
            if (during != before)
            {
                meter.WriteMode(job, during);
            }

            work();
            if (after != during)
            {
                meter.WriteMode(job, after);
            }

            needsResuming = false;
        }
        finally
        {
            if (needsResuming)
            {
                var what = $"switch the logging and detection of {meter.Address} back on (mode 0x{before:X2})";
                meter.Link.CleanUp(job, what, cleanup => meter.WriteMode(cleanup, before));
            }
        }
    }
}
