namespace RadioTools.Dpa;

/// <summary>A node that waits at the temporary address. A feature that it did not confirm counts as missing.</summary>
internal sealed record PrebondedNode(string ModuleId, bool TakesGroups, bool KeepsChannel);

/// <summary>The nodes at the temporary address: brings them there, tells them apart, and lets them go.</summary>
internal sealed class DpaPrebonding(DpaClient client, DpaFrc frc)
{
    private const int IdsPerFrc = 15;
    private const int IdRounds = 3;
    private const int ConditionMet = 2;
    private const int ReleaseRounds = 6;

    private int _seed;
    private bool _sawNobody;
    private int _emptyListings;

    public static DpaDraft Invitation()
    {
        var everyone = new Arguments
        {
            ["Address"] = DpaAddress.Temporary,
            ["TestRetries"] = 0,
            ["Ibk"] = new byte[16],
            ["ModuleId"] = DpaBondValidation.Nobody,
        };
        return DpaDraft.OfCoordinator("SmartConnect", everyone);
    }

    public void Invite(Job job, int limitMs)
    {
        _sawNobody = false;
        Retry.OnTimeout(() => client.Send(job, Invitation(), jobMs: limitMs));
    }

    /// <param name="bonded">The count of nodes. It varies the seed, and with it the virtual addresses.</param>
    /// <param name="expectsGroups">
    /// Spares the round that asks for versions. A node that takes no group then stays prebonded, for the next wave.
    /// </param>
    public List<PrebondedNode> Find(Job job, int bonded, bool expectsGroups)
    {
        _seed = ((_seed + bonded) % 255) + 1;
        var version = Retry.OnTimeout(() => client.Version(job));
        var alive = Alive(job);
        if (expectsGroups)
        {
            var ids = ModuleIds(job, alive).Select(found => found.ModuleId).Distinct();
            return [.. ids.Select(id => new PrebondedNode(id, TakesGroups: true, KeepsChannel: false))];
        }

        var keepChannel = Having(job, DpaFeature.KeepsChannelOfBond, version, alive, justListed: true);
        var takeGroups = keepChannel;
        if (alive.Count > 1 && keepChannel.Count < alive.Count)
        {
            var justListed = !DpaFeature.KeepsChannelOfBond.IsIn(version);
            takeGroups = Having(job, DpaFeature.GroupAuthorization, version, alive, justListed);
        }

        var modules = ModuleIds(job, alive).GroupBy(found => found.ModuleId, found => found.Place);
        PrebondedNode Describe(IGrouping<string, int> places) =>
            new(places.Key, places.All(takeGroups.Contains), places.All(keepChannel.Contains));
        return [.. modules.Select(Describe)];
    }

    /// <summary>
    /// The module ids. Each call has a new seed, which separates nodes that shared a virtual address.
    /// </summary>
    public List<string> List(Job job)
    {
        _seed = (_seed % 255) + 1;
        return [.. ModuleIds(job, Alive(job)).Select(found => found.ModuleId).Distinct()];
    }

    /// <summary>Unbonds whoever is left, until nobody has answered twice running.</summary>
    /// <returns>The module ids of those that still answer.</returns>
    public List<string> Release(Job job, bool isSteady)
    {
        // Where no answer was ever missed, the last two waves have shown that already.
        if (isSteady && _sawNobody && _emptyListings >= 2)
        {
            DpaBondValidation.Vacate(client, job, [DpaAddress.Temporary]);
            return [];
        }

        var alive = new List<int>();
        for (var round = 0; round < ReleaseRounds; round++)
        {
            var sawNobodyBefore = _sawNobody;
            DpaBondValidation.Vacate(client, job, [DpaAddress.Temporary]);
            alive = Alive(job);
            if (_sawNobody && sawNobodyBefore)
            {
                break;
            }
        }

        var ids = ModuleIds(job, alive).ToDictionary(found => found.Place, found => found.ModuleId);
        return alive.ConvertAll(place => ids.TryGetValue(place, out var id) ? id : "(id not read)");
    }

    /// <returns>Virtual addresses, which hold for the present seed.</returns>
    private List<int> Alive(Job job)
    {
        _seed = Math.Max(1, _seed);
        var answers = Retry.OnTimeout(() => frc.Collect(job, "PrebondedAlive", new() { ["Seed"] = _seed }, null));
        _sawNobody = answers.Count == 0;
        _emptyListings = _sawNobody ? _emptyListings + 1 : 0;
        return answers.ConvertAll(answer => answer.Node);
    }

    /// <summary>The nodes whose version is at least the feature's first, where the coordinator's is too.</summary>
    private List<int> Having(Job job, DpaFeature feature, int coordinatorVersion, List<int> alive, bool justListed)
    {
        if (alive.Count == 0 || !feature.IsIn(coordinatorVersion))
        {
            return [];
        }

        var atLeast = new Arguments
        {
            ["Seed"] = _seed,
            ["Flags"] = 1,
            ["Value"] = (int)DpaVersions.ToBcd(feature.Since).LittleEndian(0, 2),
            ["Request"] = DpaClient.Plain(0, DpaPeripheral.Explore, DpaCommands.Information),
        };

        var comparison = new DpaFrc(client, DpaPlanner.ShortestResponseTimeMs) { MayLoseSecondBit = true };

        // A node without the compare command says so only when it follows PrebondedAlive directly.
        List<DpaFrcResult> Compare()
        {
            if (!justListed)
            {
                frc.Collect(job, "PrebondedAlive", new() { ["Seed"] = _seed }, null);
            }

            justListed = false;
            return comparison.Collect(job, "PrebondedMemoryCompare", atLeast, null);
        }

        // The answer only saves time, so a wave goes on without it.
        var answers = new List<DpaFrcResult>();
        Job.IsAnswered(() => answers = Retry.OnTimeout(Compare));
        return alive.FindAll(place => answers.Exists(answer => answer.Node == place && answer.Raw == ConditionMet));
    }

    private List<(int Place, string ModuleId)> ModuleIds(Job job, List<int> alive)
    {
        var read = new Arguments { ["Seed"] = _seed, ["Request"] = DpaClient.Plain(0, DpaPeripheral.OS, 0) };
        var found = new List<(int Place, string ModuleId)>();
        for (var round = 0; round < IdRounds; round++)
        {
            var unread = alive.Except(found.Select(node => node.Place)).ToList();
            foreach (var group in unread.InGroupsOf(IdsPerFrc))
            {
                var answers = Retry.OnTimeout(() => frc.Collect(job, "PrebondedMemoryRead4BPlus1", read, group));
                answers.RemoveAll(answer => !answer.Responded);
                found.AddRange(answers.Select(answer => (answer.Node, ((long)answer.Value!).ToHex(8))));
            }
        }

        return found;
    }
}
