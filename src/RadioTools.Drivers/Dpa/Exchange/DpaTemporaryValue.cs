namespace RadioTools.Dpa;

/// <summary>
/// One parameter in the coordinator's RAM that a job has set for itself. It can be read only by setting it, so each
/// write shows whether the last one held.
/// </summary>
/// <param name="powerOn">What the coordinator starts with.</param>
internal sealed class DpaTemporaryValue(DpaClient client, Job job, DpaDraft setting, byte[] powerOn)
{
    /// <summary>The value before the job, and then those that other clients have set since.</summary>
    private readonly List<byte[]> _found = [];

    public string Name => setting.Rows[0].FullName;

    /// <summary>Another client is at work with a value that comes first: of two response times, the shorter.</summary>
    public bool MustYield { get; private set; }

    private byte[] Ours => setting.Data!;

    /// <summary>
    /// A value that was found may be another job's, which must not outlast that job. So the one nearest to the
    /// power-on value counts as the site's own: jobs that overlap then agree on it, whichever ends last.
    /// </summary>
    private byte[]? Usual => _found.OrderBy(DistanceFromPowerOn).FirstOrDefault();

    public void Set()
    {
        job.Token.ThrowIfCancellationRequested();
        var (old, wasRepeated) = Swap();
        if (wasRepeated && !IsForeign(old))
        {
            job.Warn($"An answer to {Name} was lost, and the old value with it. If you had set one, set it again.");
        }
        else if (old.Length == Ours.Length)
        {
            _found.Add(old);
        }
    }

    /// <summary>Sets the value again.</summary>
    /// <returns>False when it had not held, or when a lost answer leaves that open.</returns>
    public bool Renew()
    {
        var (old, wasRepeated) = Swap();
        MustYield = IsForeign(old) && !old.SameAs(powerOn) && DistanceFromPowerOn(old) < DistanceFromPowerOn(Ours);
        if (IsForeign(old))
        {
            _found.Add(old);
        }

        return !IsForeign(old) && !wasRepeated;
    }

    public void PutBack(string purpose)
    {
        if (Usual is { } usual && !usual.SameAs(Ours))
        {
            client.Link.CleanUp(job.Quiet, $"put {Name} back after {purpose}", cleanup => Restore(cleanup, usual));
        }

        if (_found.Count > 1)
        {
            client.Link.Warnings.Add(
                $"{client.Link.Settings.Name}: Another client or a restart changed {Name} during {purpose}. "
                    + $"It is left at {HexText.Format(Usual!)}."
            );
            client.Link.Warnings.Flush(job);
        }
    }

    private void Restore(Job cleanup, byte[] usual)
    {
        var old = Write(cleanup, usual);
        if (!client.Link.Transport.IsShared || !IsForeign(old) || old.SameAs(usual))
        {
            return;
        }

        // The job whose value we had taken for the site's may have ended since our last round.
        _found.Add(old);
        if (!Usual!.SameAs(usual))
        {
            client.Link.TryPrecaution(() => Write(cleanup, old));
        }
    }

    /// <summary>Old firmware does not tell the value that it had.</summary>
    private bool IsForeign(byte[] old) => old.Length == Ours.Length && !old.SameAs(Ours);

    private long DistanceFromPowerOn(byte[] value) =>
        value.LittleEndian(0, value.Length) ^ powerOn.LittleEndian(0, powerOn.Length);

    private byte[] Write(Job cleanup, byte[] value) =>
        Retry.OnTimeout(() =>
            client.Send(cleanup, setting with { Number = setting.Rows[0].Number, Data = value }).Data
        );

    /// <summary>Only the reply tells the old value, so this short exchange is not interrupted.</summary>
    private (byte[] Old, bool WasRepeated) Swap()
    {
        var tries = 0;
        var reconnects = client.Link.Statistics.Reconnects;
        var old = Retry.OnTimeout(() =>
        {
            tries++;
            return client.Send(job.Unstoppable, setting).Data;
        });
        return (old, tries > 1 || client.Link.Statistics.Reconnects > reconnects);
    }
}
