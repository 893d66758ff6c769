namespace RadioTools;

/// <summary>A node, or the coordinator, on its way to another channel.</summary>
internal sealed class MovingNode(NetworkMember member, DeviceTask task)
{
    public int Node => member.Node;

    public int? Parent => member.Parent;

    public DeviceTask Task => task;

    /// <summary>It has answered on the coordinator's present channel, and has not been sent to another since.</summary>
    public bool IsInReach { get; set; } = !task.IsOffChannel;

    public bool IsIdentified { get; set; } = !task.IsOffChannel;

    public bool HasRestarted { get; set; }

    public object? LikelyChannel { get; set; }

    /// <summary>What it reported at the last roll call.</summary>
    public object? StoredChannel { get; set; }
}
