namespace RadioTools;

/// <summary>What all rows of a manifest say of one port. It also holds for a run on only some of them.</summary>
internal sealed class PortFacts
{
    /// <summary>The addresses that rows name, which no other device may be given.</summary>
    public HashSet<int> Nodes { get; } = [];

    /// <summary>The rows that bond a node by its code, by that node's identity.</summary>
    public Dictionary<string, DeviceTask> CodeRows { get; } = [];

    public void Add(DeviceTask task)
    {
        if (task.Code is { } code)
        {
            CodeRows[code.Identity] = task;
        }

        Nodes.Add(task.Node ?? 0);
    }
}
