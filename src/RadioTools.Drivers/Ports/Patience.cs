namespace RadioTools;

/// <summary>
/// Whether a call waits for a lost link. All the copies of its <see cref="Job"/> share this, since a call may turn out
/// to have several steps only as it goes.
/// </summary>
/// <param name="token">Ends a wait, also for a step that must otherwise not be interrupted.</param>
internal sealed class Patience(CancellationToken token)
{
    private volatile bool _hasSteps;

    public CancellationToken Token => token;

    /// <summary>False for a single request, which fails at once.</summary>
    public bool HasSteps
    {
        get => _hasSteps;
        set => _hasSteps = value;
    }
}
