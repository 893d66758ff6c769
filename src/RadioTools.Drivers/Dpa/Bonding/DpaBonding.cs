namespace RadioTools.Dpa;

/// <summary>Which ends of a bond were removed.</summary>
public sealed class DpaUnbondResult : RadioResult
{
    internal DpaUnbondResult(int node, bool atNode) => (Node, RemovedAtNode) = (node, atNode);

    public int Node { get; }

    /// <summary>False when the node could not be reached, and so still believes that it is bonded.</summary>
    public bool RemovedAtNode { get; }

    public bool RemovedAtCoordinator { get; internal set; }
}

/// <summary>Adds single nodes to the network, and removes them.</summary>
internal sealed class DpaBonding(DpaClient client)
{
    private const int Coordinator = DpaAddress.Coordinator;
    private const int PollMs = 1000;

    /// <summary>Below DPA 4.00 a node keeps working until it restarts. This batch suits every version.</summary>
    public static DpaDraft UnbondAndRestart(int node)
    {
        var remove = DpaDraft.Create(node, DpaPeripheral.Node, "RemoveBond").Resolve(null);
        var restart = DpaDraft.Create(node, DpaPeripheral.OS, "Restart").Resolve(null);
        return DpaDraft.Batch(node, [remove, restart]);
    }

    /// <param name="address">0 takes the first free one.</param>
    public DpaNode ByButton(Job job, int address)
    {
        // Any wait comes before the user is told to press.
        client.Recovery.ClearAir(job, Coordinator);
        job.Report("Press the node's bonding button now");
        const string Remedy =
            "Press the node's button during the 10 s, near the coordinator, and check its channel and access password.";
        return Bond(job, address, "BondNode", [], Remedy);
    }

    public DpaNode ByCode(Job job, int address, IqrfCode code)
    {
        job.Report($"Connecting {code.ModuleId}");
        var remedy =
            $"Check that {code.ModuleId} has power, is not bonded, and is in reach of the network. "
            + "The node must also have the coordinator's AccessPassword, and a new one has the factory's.";
        return Bond(job, address, "SmartConnect", new() { ["Ibk"] = code.Ibk, ["ModuleId"] = code.ModuleId }, remedy);
    }

    /// <summary>Remote bonding: a bonded device prebonds the newcomer, and the coordinator authorizes it.</summary>
    public DpaNode Through(Job job, int address, int helper, int waitMs)
    {
        var peripheral = DpaAddress.IsLocal(DpaAddress.CheckDevice(helper))
            ? DpaPeripheral.Coordinator
            : DpaPeripheral.Node;
        DpaDraft Enable(bool isOn) =>
            DpaDraft.Create(helper, peripheral, "EnableRemoteBonding", arguments: new() { ["Enable"] = isOn });
        DpaPrebondedResponse ReadPrebonded() =>
            client.Ask<DpaPrebondedResponse>(job, helper, peripheral, "ReadRemotelyBondedMid");
        client.Resolve(job, Enable(true));
        CheckFree(job, address);
        try
        {
            client.Send(job, Enable(true));
            var end = client.Link.Now + waitMs;
            while (client.Link.Now < end)
            {
                job.Report($"Press the new node's bonding button near {DpaAddress.Describe(helper)}");
                if (Job.OrDefault(() => ReadPrebonded().ModuleIds.FirstOrDefault()) is { } moduleId)
                {
                    const string Remedy = "Unbond the node by its button and try again.";
                    return Bond(job, address, "AuthorizeBond", new() { ["ModuleId"] = moduleId }, Remedy);
                }

                client.Link.PauseUntil(job, client.Link.Now + PollMs);
            }

            var nobody =
                $"No node asked {DpaAddress.Describe(helper)} for a bond. Press the new node's button near it.";
            throw client.Link.Timeout("remote bonding", waitMs, 1, outcomeIsUnknown: false, nobody);
        }
        finally
        {
            client.Link.CleanUp(job, $"turn remote bonding off on {DpaAddress.Describe(helper)}", cleanup =>
            {
                client.Send(cleanup, Enable(false));
                client.Ask(cleanup, helper, peripheral, "ClearRemotelyBondedMid");
            });
        }
    }

    public DpaUnbondResult Remove(Job job, int node, bool coordinatorOnly = false)
    {
        using var turn = client.Link.Begin(job);
        if (!client.Bonded(job).Contains(DpaAddress.CheckNode(node)))
        {
            throw new DpaNetwork(client).NotBonded(node);
        }

        var atNode = !coordinatorOnly && Job.Succeeds(() => UnbondNode(job, node));
        var result = new DpaUnbondResult(node, atNode) { Port = client.Link.Port };
        try
        {
            client.Ask(job, Coordinator, DpaPeripheral.Coordinator, "RemoveBond", new() { ["Address"] = node });
        }
        catch (RadioException error) when (atNode)
        {
            var remedy = $"finish with Remove-DpaNode {node} -CoordinatorOnly";
            throw error.Adding($"Node {node} itself has dropped its bond; {remedy}.", result);
        }

        result.RemovedAtCoordinator = true;
        client.Codec.Forget(node);
        if (!atNode && !coordinatorOnly)
        {
            job.Warn(
                $"Node {node} did not confirm, so its bond was removed at the coordinator only. "
                    + $"Unbond it by its button before address {node} is used again."
            );
        }

        return result;
    }

    private void UnbondNode(Job job, int node)
    {
        var restartsItself = DpaFeature.RestartOnUnbonding.IsIn(client.Version(job, node));
        var draft = restartsItself ? DpaDraft.Create(node, DpaPeripheral.Node, "RemoveBond") : UnbondAndRestart(node);
        client.Send(job, draft);
    }

    private void CheckFree(Job job, int address)
    {
        if (Values.ToInteger(address, "Node", 0, DpaAddress.LastNode) != 0 && client.Bonded(job).Contains(address))
        {
            throw client.Link.Error(
                RadioErrorId.InvalidArgument,
                $"Address {address} is taken. Choose another, or leave -Node out to get the first free one. "
                    + "If the node there is dead, add -Replace."
            );
        }
    }

    private DpaNode Bond(Job job, int address, string command, Arguments arguments, string remedy)
    {
        CheckFree(job, address);
        arguments["Address"] = address;
        DpaBondResponse reply;
        try
        {
            reply = client.Ask<DpaBondResponse>(job, Coordinator, DpaPeripheral.Coordinator, command, arguments);
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.DeviceRejected)
        {
            var status = (error.Subject as DpaResponse)?.StatusName;
            var message = $"No node was bonded: the coordinator answered {command} with {status}. {remedy}";
            throw client.Link.Error(error.ErrorId, message, error.Subject);
        }

        client.Codec.Forget(reply.Address);
        return Welcome(job, reply.Address);
    }

    private DpaNode Welcome(Job job, int address)
    {
        var os = Job.OrDefault(() => client.ReadOs(job, address));
        var node = new DpaNode(address, client.Link.Port) { Responded = os is not null };
        if (os is null)
        {
            job.Warn(
                $"Node {address} is bonded at the coordinator but does not answer yet. "
                    + "Run Invoke-DpaDiscovery, then restart it with Restart-DpaNode."
            );
            return node;
        }

        // A node that is too old to tell its version here is also too old to keep its channel.
        node.ModuleId = os.ModuleId;
        var version = os.Version ?? DpaFeature.EnumerationInOsRead.Earlier().Until;
        var mayLoseChannel = !DpaFeature.KeepsChannelOfBond.IsIn(version);
        if (mayLoseChannel && !Job.Succeeds(() => client.Link.TryPrecaution(() => client.Restart(job, address))))
        {
            job.Warn(DpaRemedies.NotRestarted([address]));
        }

        return node;
    }
}
