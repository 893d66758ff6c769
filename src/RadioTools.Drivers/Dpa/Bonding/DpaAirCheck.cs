namespace RadioTools.Dpa;

/// <summary>Proves a radio by a request from a coordinator to a node, and bonds the two where it may.</summary>
internal sealed class DpaAirCheck(Job job, DpaTestBondEnd coordinator, DpaTestBondEnd node)
{
    /// <summary>The finding is the coordinator's. Each device tells the level of its last packet.</summary>
    public static AirFinding WithNode(Job job, DpaClient client, int address, string? moduleId = null)
    {
        if (client.Cable.HasNode)
        {
            throw RadioException.Argument("The unit is a node, so its reference is a coordinator's port.");
        }

        using var turn = client.Link.Begin(job);
        var os = client.ReadOs(job, DpaAddress.CheckNode(address));
        if (moduleId is not null && os.ModuleId != moduleId)
        {
            throw client.Link.Error(RadioErrorId.VerifyFailed, $"{os.ModuleId} answered in place of {moduleId}.");
        }

        return new(os.Rssi, client.ReadOs(job, DpaAddress.Coordinator).Rssi, "dBm");
    }

    /// <summary>For a node and a coordinator, each on a cable. Either may be the unit, whose finding it is.</summary>
    public static AirFinding Between(Job job, DpaClient unit, DpaClient reference, bool mayBond)
    {
        using var referenceTurn = reference.Link.Begin(job);
        using var unitTurn = unit.Link.Begin(job);
        var own = new DpaTestBondEnd(job, unit);
        var other = new DpaTestBondEnd(job, reference);
        if (own.IsNode == other.IsNode)
        {
            var (role, needed) = own.IsNode ? ("node", "coordinator") : ("coordinator", "node");
            throw RadioException.Argument(
                $"The unit and the reference are each a {role}. Give a {needed} as -Reference."
            );
        }

        return own.IsNode
            ? new DpaAirCheck(job, other, own).Run(mayBond).Reversed
            : new DpaAirCheck(job, own, other).Run(mayBond);
    }

    private AirFinding Run(bool mayBond)
    {
        coordinator.Tidy(job);
        node.Tidy(job);
        var moduleId = node.Os.ModuleId;
        if (node.ReadAddress(job) is { } address)
        {
            return coordinator.Lists(job, address, moduleId)
                ? WithNode(job, coordinator.Client, address, moduleId)
                : AirFinding.Untried("The node has a bond of its own in another network, and keeps it.");
        }

        return mayBond
            ? WithTestBond()
            : AirFinding.Untried("The node is not bonded. Bonding it for the test takes -AllowWrite.");
    }

    private AirFinding WithTestBond()
    {
        var ofNode = new DpaTestBondNote(
            node.Os.ModuleId,
            coordinator.Os.ModuleId,
            LastFreeAddress(),
            node.ReadChannel(job),
            coordinator.ReadChannel(job)
        );
        var ofCoordinator = ofNode with { Owner = ofNode.Peer, Peer = ofNode.Owner };
        job.Token.ThrowIfCancellationRequested();
        ofNode.Keep(node.Client.Link);
        ofCoordinator.Keep(coordinator.Client.Link);
        var isStranger = false;
        try
        {
            isStranger = Bond(ofNode.Address).ModuleId is { } bonded && bonded != ofNode.Owner;
            return WithNode(job, coordinator.Client, ofNode.Address, ofNode.Owner);
        }
        finally
        {
            Unbond(ofNode, ofCoordinator, isStranger);
        }
    }

    /// <summary>Networks fill from address 1, so a bond that is made later is not taken for the test's.</summary>
    private int LastFreeAddress()
    {
        var free = Enumerable.Range(1, DpaAddress.LastNode).Except(coordinator.Client.Bonded(job)).ToList();
        return free.Count > 0 ? free[^1] : throw RadioException.Argument("The coordinator has no free address.");
    }

    /// <summary>Ctrl+C does not end this, since a bond that came after the clean-up would stay.</summary>
    private DpaNode Bond(int address)
    {
        var bonding = new DpaBonding(coordinator.Client);
        var hasSmartConnect = DpaFeature.SmartConnect.IsIn(coordinator.Client.Version(job));
        if (hasSmartConnect && node.Os.GetBondingKey() is { } key)
        {
            return bonding.ByCode(job.Unstoppable, address, new(node.Os.ModuleId, HexText.Parse(key), Hwpid: null));
        }

        job.Report("Press the node's bonding button now");
        return bonding.ByButton(job.Unstoppable, address);
    }

    /// <summary>Each end is put back even if the other has gone.</summary>
    /// <param name="isStranger">Another node's button was pressed, and only the air reaches that node.</param>
    private void Unbond(DpaTestBondNote ofNode, DpaTestBondNote ofCoordinator, bool isStranger)
    {
        var cleanup = job.Unstoppable;
        var atCoordinator = Job.ErrorOf(() =>
        {
            if (coordinator.Client.Bonded(cleanup).Contains(ofNode.Address))
            {
                new DpaBonding(coordinator.Client).Remove(cleanup, ofNode.Address, coordinatorOnly: !isStranger);
            }

            ofCoordinator.Drop(coordinator.Client.Link);
        });
        var atNode = Job.ErrorOf(() =>
        {
            node.Leave(cleanup, ofNode);
            ofNode.Drop(node.Client.Link);
        });
        if ((atNode ?? atCoordinator) is { } error)
        {
            throw error.Adding($"The test's bond at address {ofNode.Address} may be left. The next test removes it.");
        }
    }
}
