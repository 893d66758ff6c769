namespace RadioTools.Dpa;

/// <summary>Who is in the network, and how packets reach them.</summary>
internal sealed class DpaNetwork(DpaClient client)
{
    public List<DpaNode> List(Job job)
    {
        using var turn = client.Link.Begin(job);
        var nodes = client.Bonded(job).ConvertAll(node => new DpaNode(node, client.Link.Port));
        var discovered = client.Discovered(job).Where(node => !client.Routing.IsRouteOutdated(node)).ToList();
        nodes.ForEach(node => node.IsDiscovered = discovered.Contains(node.Node));
        if (nodes.Count > 0 && !Job.Succeeds(() => nodes.ForEach(new DpaNodeTables(client, job).Fill)))
        {
            const string warning = "The coordinator's routing tables could not be read, so routes are left empty.";
            job.Warn($"{client.Link.Settings.Name}: {warning}");
        }

        return nodes;
    }

    public IEnumerable<DpaNode> List(Job job, IReadOnlyList<int>? chosen, bool interview)
    {
        var wanted = chosen?.Select(DpaAddress.CheckNode).ToList();
        var all = List(job);
        wanted ??= all.ConvertAll(node => node.Node);
        var interviewer = new DpaInterview(client, job, all);
        if (interview)
        {
            interviewer.AskTogether(wanted);
        }

        for (var i = 0; i < wanted.Count; i++)
        {
            if (all.Find(node => node.Node == wanted[i]) is not { } found)
            {
                job.Fail(NotBonded(wanted[i]));
                continue;
            }

            if (interview)
            {
                job.Report($"Interviewing node {found.Node}", i, wanted.Count);
                interviewer.Complete(found);
            }

            yield return found;
        }
    }

    public RadioException NotBonded(int node) =>
        client
            .Link.Error(RadioErrorId.InvalidArgument, $"Node {node} is not bonded. List the nodes with Get-DpaNode.")
            .About(new(node));

    public DpaDiscoveryResult Discover(Job job, int txPower, int maxAddress)
    {
        var draft = DpaDraft.OfCoordinator("Discovery", new() { ["TxPower"] = txPower, ["MaxAddress"] = maxAddress });
        draft.Resolve(null);
        using var turn = client.Link.Begin(job);
        var bonded = client.Bonded(job);
        DpaDiscoveryGuard.Warn(client, job);
        job.Report($"Discovering routes to {bonded.Count} node(s); this can take minutes");
        client.Send(job, draft, jobMs: DpaJobLimits.DiscoveryMs(bonded.Count));
        return new(bonded, client.Discovered(job)) { Port = client.Link.Port };
    }

    public List<DpaPeripheralInfo> Peripherals(Job job, int node)
    {
        var device = client.Device(job, DpaAddress.CheckDevice(node));
        ValueCollection<DpaPeripheralInfo> Ask(DpaPeripheral peripheral, string command) =>
            client.Ask<DpaPeripheralsResponse>(job, node, peripheral, command).Peripherals;
        var embedded = Ask(DpaPeripheral.Explore, "MorePeripheralsInformation").Where(item => item.TypeCode != 0);
        var user = device.UserPeripherals.Select(number => Ask((DpaPeripheral)number, "PeripheralInformation")[0]);
        return [.. embedded, .. user];
    }
}
