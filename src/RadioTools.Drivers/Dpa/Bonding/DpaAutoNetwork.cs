namespace RadioTools.Dpa;

/// <summary>When AutoNetwork stops, and whom it takes.</summary>
internal sealed record AutoNetworkPlan(
    int MaxWaves = 10,
    int EmptyWaves = 2,
    int NodeCount = DpaAddress.LastNode,
    int TxPower = 7,
    IReadOnlyList<string>? ModuleIds = null
);

/// <summary>Bonds every unbonded node in reach, wave after wave, each wave routing the next.</summary>
internal sealed class DpaAutoNetwork(DpaClient client, AutoNetworkPlan plan)
{
    private const int ShortestFrcResponseTimeMs = 40;

    private readonly DpaFrc _frc = new(client, ShortestFrcResponseTimeMs);
    private readonly List<string>? _allowed = plan.ModuleIds?.Select(Spelt).ToList();
    private DpaAuthorization _authorization = null!;

    private DpaPrebonding Prebonding => field ??= new(client, _frc);

    /// <summary>Each bonding step floods the network a few times, as an FRC does.</summary>
    private int BondingLimitMs =>
        5000 + (2 * DpaJobLimits.FrcMs(_authorization.NodeCount, isLowPower: true, ShortestFrcResponseTimeMs));

    public IEnumerable<DpaNode> Run(Job job)
    {
        client.Resolve(job, DpaPrebonding.Invitation());
        DpaDiscoveryGuard.Warn(client, job);
        _authorization = new(client, _frc, ReadOwners(job));
        using var settings = new DpaTemporarySettings(client, job, "AutoNetwork");
        settings.SetFrcParameters(0);
        settings.SetDpaParameter(0);
        settings.SetAutomaticHops();
        try
        {
            var emptyWaves = 0;
            for (var wave = 1; wave <= plan.MaxWaves && GoesOn(emptyWaves); wave++)
            {
                // Nodes that were wrongly expected to take groups need a further wave.
                var expectsGroups = _authorization.ExpectsGroups && wave < plan.MaxWaves;
                var added = Wave(job, wave, expectsGroups);
                var mayHaveLeftSome = expectsGroups && !_authorization.IsSteady;
                emptyWaves = added.Count == 0 && !mayHaveLeftSome ? emptyWaves + 1 : 0;
                foreach (var node in added)
                {
                    yield return node;
                }
            }

            WarnOf(_authorization.SilentEarlierNodes(job), "were bonded before, and do not answer");
        }
        finally
        {
            client.Link.CleanUp(job, "release the nodes that AutoNetwork left prebonded", Tidy);
        }
    }

    private static string Spelt(string moduleId) => DpaFields.ModuleIdOf(DpaFields.ModuleIdBytes(moduleId));

    private bool GoesOn(int emptyWaves) => emptyWaves < plan.EmptyWaves && _authorization.NodeCount < plan.NodeCount;

    /// <summary>Without every stored module id, a node that lost its bond would get a second address.</summary>
    private Dictionary<int, string?> ReadOwners(Job job)
    {
        Dictionary<int, string?> owners;
        try
        {
            var bonded = Retry.OnTimeout(() => client.Bonded(job));
            var tables = new DpaNodeTables(client, job);
            owners = bonded.ToDictionary(node => node, node => Retry.OnTimeout(() => tables.ModuleIdOf(node)));
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            throw error.Adding("AutoNetwork needs the coordinator's table of module ids, so nothing was bonded.");
        }

        var unknown = owners.Where(pair => pair.Value is null).Select(pair => pair.Key).ToList();
        if (unknown.Count > 0)
        {
            job.Warn(
                $"The coordinator stores no module id for node {Values.Format(unknown)}. "
                    + "If such a node has lost its bond, it gets a new address and the old one stays taken."
            );
        }

        return owners;
    }

    private List<DpaNode> Wave(Job reporting, int wave, bool expectsGroups)
    {
        var job = reporting with { Progress = null };
        void Report(string step) =>
            reporting.Report(
                $"Wave {wave}, {_authorization.NodeCount} node(s) bonded: {step}",
                wave - 1,
                plan.MaxWaves
            );

        Report("prebonding");
        _authorization.VacateDoubtful(job);
        Prebonding.Invite(job, BondingLimitMs);
        var found = Prebonding.Find(job, _authorization.NodeCount, expectsGroups);
        _authorization.NotePrebonded(found);
        found.RemoveAll(node => _allowed?.Contains(node.ModuleId) == false);

        Report($"authorizing {found.Count} node(s)");
        _authorization.Authorize(job, found, plan.NodeCount, BondingLimitMs);

        Report("checking the new nodes");
        var added = _authorization.Settle(job);
        if (added.Count == 0)
        {
            return [];
        }

        Report("discovery");
        Discover(job);
        var nodes = Retry.OnTimeout(() => new DpaNetwork(client).List(job)).FindAll(node => added.Contains(node.Node));
        foreach (var node in nodes)
        {
            node.Responded = true;
            node.ModuleId = _authorization.OwnerOf(node.Node);
        }

        return nodes;
    }

    /// <summary>
    /// A lost frame must not cost the many minutes that a discovery may take. So after a while the coordinator is
    /// polled, as the guide advises, and its discovery id tells whether one has run.
    /// </summary>
    private void Discover(Job job)
    {
        var draft = DpaDraft.OfCoordinator("Discovery", new() { ["TxPower"] = plan.TxPower });
        var unpolledMs = 10_000 + (3000 * _authorization.NodeCount);
        var before = DiscoveryId(job);
        for (var attempt = 1; attempt < Retry.MostTries; attempt++)
        {
            if (Job.IsAnswered(() => client.Send(job, draft, jobMs: unpolledMs)) || DiscoveryId(job) != before)
            {
                return;
            }
        }

        new DpaNetwork(client).Discover(job, plan.TxPower, 0);
    }

    /// <summary>A coordinator is deaf during a discovery, so this waits for one that still runs.</summary>
    private int DiscoveryId(Job job)
    {
        var end = client.Link.Now + DpaJobLimits.DiscoveryMs(_authorization.NodeCount);
        return Retry.While(
            (error, _) => error.ErrorId == RadioErrorId.Timeout && client.Link.Now < end,
            _ => client.AskCoordinator<DpaAddressingResponse>(job, "AddressingInformation").DiscoveryId
        );
    }

    /// <summary>Leaves every node bonded at both ends or at neither, and names the doubtful ones.</summary>
    private void Tidy(Job job)
    {
        var prebonded = new List<string>();
        try
        {
            _authorization.Settle(job);
            _authorization.VacateDoubtful(job);
            prebonded = Prebonding.Release(job, _authorization.IsSteady);
        }
        finally
        {
            WarnOf([.. _authorization.Doubts], "may be bonded at one end only");
            WarnOf(prebonded, "are still prebonded, at address 254");
        }
    }

    private void WarnOf(List<string> modules, string state)
    {
        if (modules.Count > 0)
        {
            client.Link.Warnings.Add(
                $"{client.Link.Settings.Name}: These modules {state}: {Values.Format(modules)}. "
                    + "Check their power and run AutoNetwork again; unbond by its button any that stays away."
            );
        }
    }
}
