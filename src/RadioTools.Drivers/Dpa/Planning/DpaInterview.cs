namespace RadioTools.Dpa;

/// <summary>Asks nodes what they are, and how they are doing.</summary>
/// <param name="all">Every bonded node, as the coordinator lists it.</param>
internal sealed class DpaInterview(DpaClient client, Job job, List<DpaNode> all)
{
    private const int OsReplySize = 11;

    /// <summary>The version, the questions below in a network of one product, and the module id.</summary>
    private const int Passes = 1 + 8 + DpaPoll.ModuleIdPasses;

    private static readonly DpaQuestion OsVersion = DpaQuestion.OfOsRead(4) with { IsLikelyUniform = true };
    private static readonly DpaQuestion TrType = DpaQuestion.OfOsRead(5) with { IsLikelyUniform = true };
    private static readonly DpaQuestion[] OfTheOs = [DpaQuestion.Rssi, DpaQuestion.SupplyVoltage, OsVersion, TrType];

    private readonly HashSet<int> _answered = [];
    private readonly HashSet<int> _enumeratedEarlier =
    [
        .. all.Select(node => node.Node).Where(node => client.Codec.Device(node) is not null),
    ];

    private DpaRouteCheck? _routes;

    /// <summary>Fills in the nodes for which FRC is quicker, and leaves no doubt.</summary>
    public void AskTogether(IReadOnlyList<int> nodes)
    {
        var planner = new DpaPlanner(client, job);
        var poll = new DpaPoll(planner);
        var needsEnumeration = !DpaFeature.EnumerationInOsRead.IsIn(poll.VersionOf(DpaAddress.Coordinator));
        var left = planner.Begin(nodes, new DpaWork(DpaTrip.OsRead) { NeedsVersion = needsEnumeration }.Plus(Passes));
        var answers = new Dictionary<DpaQuestion, Dictionary<int, byte>>();
        foreach (var question in OfTheOs)
        {
            answers[question] = poll.Read(question, left);
            left = [.. answers[question].Keys];
        }

        var scan = new DpaProductScan(poll);
        var hwpids = scan.Hwpids(left);
        var builds = new Dictionary<int, int>();
        client.Link.TryPrecaution(() => builds = scan.Versions(hwpids.Keys));

        // With no build at all, those rounds were not available, and asking each node would not be either.
        left = left.FindAll((builds.Count > 0 ? builds : hwpids).ContainsKey);
        foreach (var id in poll.ModuleIds(left))
        {
            byte[] reply = [.. DpaFields.ModuleIdBytes(id.Value), .. new byte[OsReplySize - 4]];
            Array.ForEach(OfTheOs, question => reply[question.Offset] = answers[question][id.Key]);

            var node = all.Find(other => other.Node == id.Key)!;
            Fill(node, new() { Data = reply });
            node.Hwpid = hwpids[id.Key];
            node.HwpidVersion = builds.TryGetValue(id.Key, out var build) ? build : null;
            node.DpaVersion = DpaVersions.Format(poll.VersionOf(id.Key)!.Value);
            _answered.Add(id.Key);
        }

        if (DpaFeature.KeepsRouteOfRemovedBond.IsIn(poll.VersionOf(DpaAddress.Coordinator)))
        {
            Job.Succeeds(() => client.Link.TryPrecaution(() => PrepareRouteCheck(planner, nodes)));
        }
    }

    /// <summary>Asks one node for whatever is still missing.</summary>
    public void Complete(DpaNode node) =>
        job.Attempt(() =>
        {
            if (!_answered.Contains(node.Node))
            {
                node.Responded = false;
                var os = client.ReadOs(job, node.Node);
                Fill(node, os);
                node.Hwpid = os.Hwpid;
                var enumeration = os.Version is null ? Enumerate(node.Node) : null;
                node.DpaVersion = os.DpaVersion ?? enumeration!.DpaVersion;
                node.HwpidVersion = os.Product.Version ?? enumeration!.HwpidVersion;
            }

            if (node.IsDiscovered && node.Zone is null)
            {
                AskForRoute(node);
            }
            else if (node.IsDiscovered && _routes?.IsDeniedBy(node.Node) is true)
            {
                DropRoute(node);
            }
        });

    private static void Fill(DpaNode node, DpaOsReadResponse os)
    {
        node.Responded = true;
        node.ModuleId = os.ModuleId;
        node.Model = os.Model;
        node.OsVersion = os.OsVersion;
        node.Rssi = os.Rssi;
        node.SupplyVoltage = os.SupplyVoltage;
    }

    private static void DropRoute(DpaNode node)
    {
        node.IsDiscovered = false;
        (node.Vrn, node.Zone, node.Parent) = (null, null, null);
    }

    /// <summary>The route that the coordinator lists may be that of a module which was replaced.</summary>
    private void PrepareRouteCheck(DpaPlanner planner, IReadOnlyList<int> nodes)
    {
        _routes = new(client, job);
        _routes.ReadAhead(planner, all.Where(node => node.Zone is not null).Select(node => node.Node).Intersect(nodes));
    }

    /// <summary>Another program may have loaded a new build since an earlier call enumerated the node.</summary>
    private DpaEnumerationResponse Enumerate(int node)
    {
        if (_enumeratedEarlier.Contains(node) && !client.Sharing.IsStale(job, node))
        {
            client.Link.TryPrecaution(() => DpaEnumeration.Read(client, job, node));
        }

        return client.Device(job, node);
    }

    private void AskForRoute(DpaNode node)
    {
        var place = client.Ask<DpaNodeReadResponse>(job, node.Node, DpaPeripheral.Node, "Read");
        if (!DpaAddress.IsNode(place.Vrn))
        {
            DropRoute(node);
            return;
        }

        node.Vrn = place.Vrn;
        node.Zone = place.ZoneIndex > 0 ? place.ZoneIndex - 1 : null;
        node.Parent =
            place.ParentVrn == 0 ? DpaAddress.Coordinator : all.Find(other => other.Vrn == place.ParentVrn)?.Node;
    }
}
