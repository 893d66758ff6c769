using System.Collections.Concurrent;

namespace RadioTools.Dpa;

/// <summary>
/// Shares the nodes' module ids and versions among the calls on one port. The codec holds them, and forgets a node
/// that restarts or is bonded. This forgets them all when the network may have changed in another way.
/// </summary>
internal sealed class DpaNodeCache(DpaClient client)
{
    /// <summary>Long enough for the hand-over of a full network.</summary>
    private const double LifeMs = 4 * 3600 * 1000;

    private (byte[] State, double Since)? _network;

    public ConcurrentDictionary<int, string> ModuleIds => client.Codec.ModuleIds;

    public ConcurrentDictionary<int, int> Versions => client.Codec.PolledVersions;

    /// <summary>The low byte of each module id as an FRC last gave it, and when.</summary>
    public ConcurrentDictionary<int, (long Value, double At)> LowIdBytes { get; } = new();

    /// <summary>Drops everything after a bond or a discovery, and wherever another client shares the port.</summary>
    /// <returns>False where the coordinator's state is not available.</returns>
    public bool Renew(Job job)
    {
        byte[]? state = null;
        Job.Succeeds(() => client.Link.TryPrecaution(() => state = ReadState(job)));
        if (state is null || !Holds(state))
        {
            ModuleIds.Clear();
            Versions.Clear();
            _network = state is null ? null : (state, client.Link.Now);
        }

        return state is not null;
    }

    public void Note(DpaOsReadResponse os)
    {
        if (!DpaAddress.IsNode(os.Node))
        {
            return;
        }

        Note(os.Node, os.ModuleId);
        if (os.Version is { } version)
        {
            Versions[os.Node] = version;
        }
    }

    /// <summary>Another module at the address may run another version.</summary>
    public void Note(int node, string moduleId)
    {
        if (ModuleIds.TryGetValue(node, out var earlier) && earlier != moduleId)
        {
            Versions.TryRemove(node, out _);
        }

        ModuleIds[node] = moduleId;
    }

    private bool Holds(byte[] state) =>
        _network is var (known, since)
        && known.SameAs(state)
        && client.Link.Now - since < LifeMs
        && !client.Link.Transport.IsShared;

    /// <summary>
    /// The count of nodes and the id of the last discovery. Naming the coordinator's HWPID sets this request apart from
    /// a user's own, so a trace holds it only together with the plans that rest on it.
    /// </summary>
    private byte[] ReadState(Job job)
    {
        const int coordinator = DpaAddress.Coordinator;
        var hwpid = client.Device(job, coordinator).DeviceHwpid;
        var draft = DpaDraft.Create(coordinator, DpaPeripheral.Coordinator, "AddressingInformation", hwpid: hwpid);
        return client.Send(job, draft).Data;
    }
}
