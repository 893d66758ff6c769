namespace RadioTools.Dpa;

/// <summary>Puts a new module at a dead node's address.</summary>
internal sealed class DpaReplacement(DpaClient client, int address)
{
    /// <summary>The user says that the node there does not listen.</summary>
    public bool Sleeps { get; init; }

    /// <param name="way">What <paramref name="bond"/> needs of the coordinator.</param>
    /// <param name="bond">Bonds the new module, once the address is free.</param>
    public DpaNode Run(Job job, DpaFeature way, Func<DpaNode> bond)
    {
        if (!client.Bonded(job).Contains(DpaAddress.CheckNode(address)))
        {
            job.Warn($"No node is bonded at address {address}, so the new module replaces none.");
            return bond();
        }

        CheckSupport(job, way);
        RefuseLivingNode(job);
        RefuseSleepingNode(job);
        var former = Job.OrDefault(() => new DpaNodeTables(client, job).ModuleIdOf(address));
        try
        {
            new DpaBonding(client).Remove(job, address, coordinatorOnly: true);
            return bond();
        }
        catch (RadioException error)
        {
            throw error.Adding(Outcome(job, former) + RestartAdvice(error));
        }
        catch (OperationCanceledException)
        {
            client.Link.CleanUp(job, $"put the bond of node {address} back", cleanup => PutBack(cleanup, former));
            throw;
        }
    }

    /// <summary>The restart is left to the user, since it puts the coordinator's stored settings in force.</summary>
    private string RestartAdvice(RadioException error) =>
        error.ErrorId == RadioErrorId.DeviceRejected
        && DpaFeature.KeepsRouteOfRemovedBond.IsIn(client.Codec.VersionOf(DpaAddress.Coordinator))
            ? $" On DPA {DpaFeature.KeepsRouteOfRemovedBond}, bonding can also fail after a removal. Then run "
                + $"Remove-DpaNode {address} -CoordinatorOnly, Restart-DpaNode 0 and Add-DpaNode {address}."
            : "";

    private void CheckSupport(Job job, DpaFeature way)
    {
        var version = client.Version(job);
        if (!way.IsIn(version))
        {
            var message =
                $"DPA {DpaVersions.Format(version)}, which the coordinator runs, cannot bond this way. "
                + $"Node {address} was left as it is; bond the new module by its button.";
            throw client.Link.Error(RadioErrorId.Unsupported, message);
        }
    }

    /// <summary>A node that still answers would keep its address, and share it with the new module.</summary>
    private void RefuseLivingNode(Job job)
    {
        // Neither a short wait nor a single try may pass a node for dead.
        var patient = job with { TimeoutMs = null, RetryCount = Math.Max(2, client.Link.Retries(job)) };
        if (Job.IsAnswered(() => client.ReadOs(patient, address)))
        {
            var message =
                $"Node {address} still answers, so it was not replaced. "
                + $"Check the address, or unbond it first with Remove-DpaNode {address}.";
            throw client.Link.Error(RadioErrorId.InvalidArgument, message);
        }
    }

    private void RefuseSleepingNode(Job job)
    {
        if (Sleeps || new DpaRepeaters(client, job).Heard([address]).Count > 0)
        {
            var message =
                $"Node {address} sleeps, so its silence does not show that it is dead, and it was not replaced. "
                + $"If it is dead, run Remove-DpaNode {address} -CoordinatorOnly, and then Add-DpaNode {address}.";
            throw client.Link.Error(RadioErrorId.InvalidArgument, message);
        }
    }

    private string Outcome(Job job, string? former)
    {
        try
        {
            return PutBack(job, former);
        }
        catch (RadioException)
        {
            return $"The old bond at address {address} may be gone; see with Get-DpaNode, and run this again.";
        }
    }

    /// <summary>The old node may only be asleep, and its address must not go to another module.</summary>
    /// <returns>What has become of the address.</returns>
    private string PutBack(Job job, string? former)
    {
        if (client.Bonded(job).Contains(address))
        {
            return $"Address {address} is bonded; see to which module with Get-DpaNode {address} -Detailed.";
        }

        if (DpaFeature.Rebond.IsIn(client.Version(job)))
        {
            client.AskCoordinator<DpaResponse>(job, "RebondNode", new() { ["Address"] = address });
        }
        else if (former is not null)
        {
            // With no test, the coordinator records the bond although nobody joins.
            var entry = DpaBondValidation.Pair(address, former);
            entry["TestRetries"] = 0;
            entry["Ibk"] = new byte[16];
            client.AskCoordinator<DpaResponse>(job, "SmartConnect", entry);
        }

        return client.Bonded(job).Contains(address)
            ? $"The old bond at address {address} was put back; a discovery gives it a route again."
            : $"Address {address} is now free; run this again.";
    }
}
