namespace RadioTools.Dpa;

/// <summary>
/// Gives prebonded nodes their addresses. The coordinator records a bond whether or not the node heard of it, so each
/// newcomer stays on trial until it has answered, or has been unbonded at both ends.
/// </summary>
/// <param name="owners">The module at each bonded address; null where the coordinator stores none.</param>
internal sealed class DpaAuthorization(DpaClient client, DpaFrc frc, Dictionary<int, string?> owners)
{
    private const int Tries = 3;

    private readonly Dictionary<int, PrebondedNode> _onTrial = [];

    private readonly HashSet<int> _admitted = [];

    /// <summary>Addresses that the coordinator has dropped while the module may still hold them.</summary>
    private readonly Dictionary<int, string> _inDoubt = [];

    /// <summary>The addresses of this wave from which stray nodes were cleared before the newcomers got them.</summary>
    private List<int> _cleared = [];

    /// <summary>False where a replayed trace lacks the clearing, and so holds the plan that announces and pings.</summary>
    private bool _clearsFirst;
    private bool _hasMissedAnswer;
    private bool _hasAuthorizedAlone;

    public int NodeCount => owners.Count;

    /// <summary>More newcomers than a group holds were admitted, and every one answered when it was first asked.</summary>
    public bool IsSteady => _clearsFirst && _admitted.Count > DpaBondValidation.PerRequest && !_hasMissedAnswer;

    /// <summary>All of those took groups, so the next are likely to.</summary>
    public bool ExpectsGroups => IsSteady && !_hasAuthorizedAlone;

    public bool IsSettled => _onTrial.Count == 0;

    /// <summary>The bonds that may exist at one end only.</summary>
    public IEnumerable<string> Doubts =>
        _inDoubt
            .Select(pair => $"{pair.Value} at address {pair.Key}")
            .Concat(_onTrial.Select(pair => $"{pair.Value.ModuleId} at address {pair.Key}"));

    public string? OwnerOf(int address) => owners[address];

    /// <summary>A module that is prebonded holds no other address.</summary>
    public void NotePrebonded(List<PrebondedNode> nodes)
    {
        var cleared = _inDoubt.Where(pair => nodes.Exists(node => node.ModuleId == pair.Value)).ToList();
        cleared.ForEach(pair => _inDoubt.Remove(pair.Key));
    }

    /// <summary>Tries again to unbond the modules in doubt, so that a later wave can find them.</summary>
    public void VacateDoubtful(Job job) => DpaBondValidation.Vacate(client, job, [.. _inDoubt.Keys]);

    public void Authorize(Job job, List<PrebondedNode> nodes, int mostNodes, int limitMs)
    {
        var earlier = owners.Keys.ToList();
        var places = Place(job, nodes, mostNodes);
        ClearStrays(job, [.. places.Select(place => place.Address).Except(earlier)]);
        _hasAuthorizedAlone |= places.Exists(place => !place.Node.TakesGroups);
        var groups = places.Where(place => place.Node.TakesGroups).ToList().InGroupsOf(DpaBondValidation.PerRequest);
        var singles = places.Where(place => !place.Node.TakesGroups).ToList().InGroupsOf(1);
        foreach (var group in groups.Concat(singles))
        {
            Array.ForEach(group, place => _onTrial[place.Address] = place.Node);
            if (Job.RejectionOf(() => AuthorizeGroup(job, group, limitMs)) is { } error)
            {
                job.Fail(error.Adding($"It concerned {Values.Format(group.Select(place => place.Node.ModuleId))}."));
            }
        }
    }

    /// <summary>Keeps each newcomer that answers, and unbonds the others.</summary>
    /// <returns>The addresses of those that were kept.</returns>
    public List<int> Settle(Job job)
    {
        if (IsSettled)
        {
            return [];
        }

        var bonded = Bonded(job);
        _onTrial.Keys.Except(bonded).ToList().ForEach(address => _onTrial.Remove(address));

        // The owners are announced before the ping, so that a stray node cannot answer for a newcomer.
        var owned = _onTrial.Keys.Except(_cleared).Select(at => DpaBondValidation.Pair(at, _onTrial[at].ModuleId));
        DpaBondValidation.Announce(client, job, [.. owned]);

        // A node that has to restart needs no ping, since it acknowledges the restart.
        var restarting = _onTrial.Keys.Where(address => _clearsFirst && !_onTrial[address].KeepsChannel).ToList();
        var silent = Silent(job, "Ping", null, [.. _onTrial.Keys.Except(restarting)]);
        UnbondSilent(job, [.. silent, .. SilentAtRestart(job, restarting)]);

        List<int> kept = [.. _onTrial.Keys];
        Restart(job, [.. kept.Except(restarting).Where(address => !_onTrial[address].KeepsChannel)]);
        kept.ForEach(address => owners[address] = _onTrial[address].ModuleId);
        _admitted.UnionWith(kept);
        _onTrial.Clear();
        return kept;
    }

    /// <summary>The nodes from before that answer no ping. They may have lost their bond, and been missed.</summary>
    public List<string> SilentEarlierNodes(Job job) =>
        Silent(job, "Ping", null, [.. owners.Keys.Except(_admitted)])
            .ConvertAll(address => $"{owners[address] ?? "a module"} at address {address}");

    private List<int> Bonded(Job job) => Retry.OnTimeout(() => client.Bonded(job));

    private List<(int Address, PrebondedNode Node)> Place(Job job, List<PrebondedNode> nodes, int mostNodes)
    {
        var free = new Queue<int>(Enumerable.Range(1, DpaAddress.LastNode).Except(owners.Keys).Except(_inDoubt.Keys));
        var room = Math.Min(free.Count, mostNodes - owners.Count);
        var places = new List<(int Address, PrebondedNode Node)>();
        foreach (var node in nodes)
        {
            // A node that lost its bond gets its old address back, rather than a second one.
            var former = owners.FirstOrDefault(pair => pair.Value == node.ModuleId).Key;
            if (former != 0)
            {
                RemoveAtCoordinator(job, former);
                places.Add((former, node));
            }
            else if (room-- > 0)
            {
                places.Add((free.Dequeue(), node));
            }
        }

        return places;
    }

    /// <summary>A module that the coordinator has forgotten may still hold a free address.</summary>
    private void ClearStrays(Job job, List<int> addresses)
    {
        if (addresses.Count > 0)
        {
            _clearsFirst = client.Link.TryPlan(() => DpaBondValidation.Clear(client, job, addresses));
        }

        _cleared = _clearsFirst ? addresses : [];
    }

    private void AuthorizeGroup(Job job, (int Address, PrebondedNode Node)[] group, int limitMs)
    {
        var pairs = Array.ConvertAll(group, place => DpaBondValidation.Pair(place.Address, place.Node.ModuleId));
        var arguments = pairs[0];
        if (pairs.Length > 1)
        {
            arguments["MoreNodes"] = pairs.Skip(1).ToList();
        }

        var draft = DpaDraft.OfCoordinator("AuthorizeBond", arguments);
        RepeatUntilShown(() => client.Send(job, draft, jobMs: limitMs), () => Bonded(job).Contains(group[0].Address));
    }

    private void RemoveAtCoordinator(Job job, int address)
    {
        void Remove() => client.AskCoordinator<DpaResponse>(job, "RemoveBond", new() { ["Address"] = address });
        RepeatUntilShown(Remove, () => !Bonded(job).Contains(address));
        owners.Remove(address);
    }

    /// <summary>After a lost frame, the list of bonds tells whether the request was carried out.</summary>
    private static void RepeatUntilShown(Action request, Func<bool> isDone)
    {
        var wasSent = false;
        Retry.OnTimeout(() =>
        {
            var isNeeded = !wasSent || !isDone();
            wasSent = true;
            if (isNeeded)
            {
                request();
            }
        });
    }

    /// <returns>The nodes that answered none of several FRCs.</returns>
    private List<int> Silent(Job job, string command, Arguments? arguments, List<int> nodes)
    {
        for (var round = 0; round < Tries && nodes.Count > 0; round++)
        {
            var answers = Retry.OnTimeout(() => frc.Collect(job, command, arguments, nodes));
            nodes = [.. answers.Where(answer => !answer.Responded).Select(answer => answer.Node)];
            _hasMissedAnswer |= nodes.Count > 0;
        }

        return nodes;
    }

    private void UnbondSilent(Job job, List<int> silent)
    {
        var unconfirmed = silent.FindAll(address => !Unbonds(job, address));
        DpaBondValidation.Vacate(client, job, unconfirmed);
        foreach (var address in silent)
        {
            RemoveAtCoordinator(job, address);
            if (unconfirmed.Contains(address))
            {
                _inDoubt[address] = _onTrial[address].ModuleId;
            }

            _onTrial.Remove(address);
        }

        if (silent.Count > 0)
        {
            client.Mesh.Restarting(DpaAddress.Broadcast);
        }
    }

    private bool Unbonds(Job job, int address)
    {
        bool Try() =>
            Job.Succeeds(() => client.Send(job with { RetryCount = 0 }, DpaBonding.UnbondAndRestart(address)));
        return Try() || Try();
    }

    private List<int> SilentAtRestart(Job job, List<int> nodes) =>
        Silent(job, "AcknowledgedBroadcastBits", new() { ["Request"] = DpaRestarts.Request }, nodes);

    private void Restart(Job job, List<int> nodes)
    {
        var missed = SilentAtRestart(job, nodes);
        if (missed.Count > 0)
        {
            client.Link.Warnings.Add(DpaRemedies.NotRestarted(missed));
        }
    }
}
