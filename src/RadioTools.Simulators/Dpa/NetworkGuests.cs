namespace RadioTools.Simulators;

/// <summary>
/// The nodes on other simulators' cables that share a coordinator's air. Each runs on a clock of its own, so the
/// network has a stand-in for it.
/// </summary>
internal sealed class NetworkGuests(SimulatedNetwork network, Air air)
{
    private readonly Dictionary<Transceiver, Transceiver> _standIns = [];

    public void Refresh()
    {
        var present = air.Members<Transceiver>();
        foreach (var gone in _standIns.Keys.Except(present).ToList())
        {
            network.Devices.Remove(_standIns[gone]);
            _standIns.Remove(gone);
        }

        foreach (var node in present)
        {
            if (!_standIns.TryGetValue(node, out var standIn))
            {
                standIn = _standIns[node] = Admit(node);
            }

            standIn.Mirror(node);
        }
    }

    /// <summary>A node that the network has already is that node. Any other is the first to ask for a bond.</summary>
    private Transceiver Admit(Transceiver node)
    {
        var known = network.Devices.Except(_standIns.Values).FirstOrDefault(own => own.ModuleId == node.ModuleId);
        var standIn = known ?? new Transceiver(network, node.Version, node.ModuleId, index: 1);
        if (known is null)
        {
            network.Devices.Insert(0, standIn);
        }

        standIn.StandInFor(node);
        return standIn;
    }
}
