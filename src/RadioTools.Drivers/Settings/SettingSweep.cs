namespace RadioTools;

/// <summary>What to read of a node.</summary>
/// <param name="Values">Each setting with its wanted value, which is null where none is wanted.</param>
internal sealed record NodeQuery(int Node, IReadOnlyList<SettingValue> Values)
{
    public bool NeedsIdentity { get; init; }

    /// <summary>A write or its dry run follows, so nothing that an earlier call has learnt is taken over.</summary>
    public bool IsBeforeWrite { get; init; }

    /// <summary>Who it should be, where that is known.</summary>
    public string? Identity { get; init; }
}

/// <param name="Values">As <see cref="SettingStore.Read"/> gives them.</param>
internal sealed record NodeReading(Arguments Values, string? Identity);

/// <summary>
/// One job's way to read and write many nodes at once. It serves only those for which that is quicker and leaves no
/// doubt; the others are left to the <see cref="SettingStore"/>, which also gives their errors.
/// </summary>
internal abstract class SettingSweep
{
    /// <param name="mayWrite">Writes may follow, which the time left has to allow for.</param>
    public abstract Dictionary<int, NodeReading> Read(IReadOnlyList<NodeQuery> queries, bool mayWrite);

    /// <summary>Whether a shared write of any of these settings could pay. Nothing is sent to tell.</summary>
    public abstract bool MayShare(IReadOnlyList<int> nodes, IEnumerable<SettingDefinition> settings);

    /// <summary>Those of the nodes that should get these values in one write. It follows their reading.</summary>
    public abstract List<int> BroadcastTargets(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values);

    /// <returns>
    /// The nodes that were read back with every value, or for a job that skips that, those that took the write. Any
    /// other may or may not have them.
    /// </returns>
    public abstract List<int> Write(IReadOnlyList<int> targets, IReadOnlyList<SettingValue> values);

    /// <summary>Those of the nodes that can store a channel and then restart together. None where that is slower.</summary>
    public virtual List<int> MovableTogether(IReadOnlyList<int> nodes, SettingValue channel) => [];

    /// <returns>The nodes that were read with every value. Any other may or may not have them.</returns>
    public virtual List<int> Holding(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values) => [];

    /// <returns>The nodes that took the request. Any other may have restarted too.</returns>
    public virtual List<int> Restart(IReadOnlyList<int> nodes) => [];

    /// <summary>The air time of writing and reading back, in whichever way is planned for each node.</summary>
    public abstract double WriteMs(IReadOnlyList<int> nodes, IReadOnlyList<SettingValue> values);
}
