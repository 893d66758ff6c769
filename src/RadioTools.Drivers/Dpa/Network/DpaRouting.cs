namespace RadioTools.Dpa;

/// <summary>What this port has seen of discoveries and bonds, and the coordinator cannot be asked for.</summary>
internal sealed class DpaRouting(DpaClient client)
{
    public const int FullPower = 7;

    private readonly HashSet<int> _bondedSince = [];
    private int? _discoveryId;

    /// <summary>Until then, the power and the highest address are only assumed.</summary>
    public bool HasSeenDiscovery { get; private set; }

    /// <summary>That of the last discovery.</summary>
    public int TxPower { get; private set; } = FullPower;

    /// <summary>The last discovery left the nodes above it out. 0 is none.</summary>
    public int MaxAddress { get; private set; }

    /// <summary>A module was bonded there since the last discovery, so the listed route is the old one.</summary>
    public bool IsRouteOutdated(int node)
    {
        lock (_bondedSince)
        {
            return _bondedSince.Contains(node);
        }
    }

    /// <summary>Runs on the reader's thread.</summary>
    public void Heard(RadioMessage message)
    {
        if (message is not DpaResponse { Status: DpaStatus.Ok, Request: { } request } response)
        {
            return;
        }

        lock (_bondedSince)
        {
            if (request is { Name: "Coordinator.Discovery", Data: [var txPower, var maxAddress] })
            {
                (TxPower, MaxAddress) = (txPower, maxAddress);
                HasSeenDiscovery = true;
                _bondedSince.Clear();
                _discoveryId = null;
            }
            else if (response is DpaAddressingResponse { Data: [_, var discoveryId] })
            {
                // Where a discovery's own answer was lost, this still shows that it ran.
                _bondedSince.RemoveWhere(_ => _discoveryId is not null && _discoveryId != discoveryId);
                _discoveryId = discoveryId;
            }
            else if (response is DpaBondResponse { Data: [var address, _] } && MayKeepOldRoute(request))
            {
                _bondedSince.Add(address);
            }
        }
    }

    /// <summary>On a shared port, another client's discovery would go unseen.</summary>
    private bool MayKeepOldRoute(DpaRequest request) =>
        request.Spec?.Job == DpaJob.Bonding
        && !client.Link.Transport.IsShared
        && client.Codec.VersionOf(DpaAddress.Coordinator) is { } version
        && DpaFeature.KeepsRouteOfRemovedBond.IsIn(version);
}
