namespace RadioTools;

/// <summary>What a port's devices wait for from one batch to the next. All of it is settled in the last.</summary>
/// <param name="all">The port's tasks, of every batch.</param>
internal sealed class Backlog(IReadOnlyList<DeviceTask> all)
{
    private int _taken;

    public IReadOnlyList<DeviceTask> All => all;

    public bool HasCodes { get; } = all.Any(task => task.Code is not null);

    public bool IsUntouched => _taken == 0;

    public bool IsAtLastBatch => _taken == all.Count;

    /// <summary>Those that wait for a move, or with their keys.</summary>
    public List<DeviceTask> Held { get; } = [];

    /// <summary>Those that a stop has skipped.</summary>
    public List<DeviceTask> Stopped { get; } = [];

    public List<DeviceTask> ToRestart { get; } = [];

    /// <summary>Whether any row gives a channel. Only reading them all tells whether the network has to move.</summary>
    public bool MayMove { get; set; }

    /// <summary>Those whose own work is done, and whose verdict a move or another's restart may still undo.</summary>
    public List<DeviceTask> Waiting { get; } = [];

    /// <summary>Those of the waiting that have not been heard since a device on their way restarted.</summary>
    public HashSet<DeviceTask> Unheard { get; } = [];

    /// <summary>The addresses in use, once they have been read, and those that this run has given out.</summary>
    public Dictionary<int, string?>? Bonds { get; set; }

    public void Take(IReadOnlyList<DeviceTask> batch) => _taken += batch.Count;
}
