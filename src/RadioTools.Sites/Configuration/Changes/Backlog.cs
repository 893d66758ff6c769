namespace RadioTools;

/// <summary>A port's tasks, of every batch and in the order of their rows.</summary>
internal sealed class Backlog(IReadOnlyList<DeviceTask> all)
{
    public IReadOnlyList<DeviceTask> All => all;

    public bool IsUntouched => all is [{ Stage: Stage.Queued }, ..];

    public bool IsAtLastBatch => all is not [.., { Stage: Stage.Queued }];

    /// <summary>Whether any row gives a channel. Only reading them all tells whether the network has to move.</summary>
    public bool MayMove { get; set; }

    /// <summary>The addresses in use, once they have been read, and those that this run has given out.</summary>
    public Dictionary<int, string?>? Bonds { get; set; }

    public List<DeviceTask> In(params Stage[] stages) => [.. all.Where(task => stages.Contains(task.Stage))];
}
