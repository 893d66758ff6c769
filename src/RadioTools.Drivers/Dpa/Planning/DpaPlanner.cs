namespace RadioTools.Dpa;

/// <summary>
/// Decides, for one job, which nodes are quicker to reach by FRC than one by one, and runs those FRCs. What a round
/// leaves open is simply missing from its result: the caller asks every such node by unicast, as it would without FRC.
/// </summary>
internal sealed class DpaPlanner(DpaClient client, Job job)
{
    public const int ShortestResponseTimeMs = 40;

    private const int MostFailedRounds = 2;
    private const int Samples = 3;

    private DpaAirTime? _network;
    private int _failedRounds;
    private bool _hasAsked;

    public DpaClient Client => client;

    public Job Job => job;

    /// <summary>Leaves a longer response time as it is, so that a killed job has less to put back.</summary>
    public bool KeepsResponseTime { get; init; }

    /// <summary>For a job that has a plainer plan of its own, to which it goes back if any round is not available.</summary>
    public bool NeedsEveryRound { get; init; }

    /// <summary>The most data that a request to <see cref="Send"/> may have.</summary>
    public int LargestRequest =>
        (DpaFeature.ShortFrcUserData.IsIn(client.Version(job)) ? DpaFrcRound.ShortUserData : 25) - 5;

    private AskMethod Method => _failedRounds >= MostFailedRounds ? AskMethod.Unicast : job.Method;

    /// <summary>
    /// Only bonded nodes are ever given to FRC. A job too small for it does not even ask the coordinator.
    /// </summary>
    public DpaPlan Plan(IEnumerable<int> nodes, DpaWork work)
    {
        var distinct = nodes.Where(DpaAddress.IsNode).Distinct().ToList();
        if (!_hasAsked && Guess(distinct, work.Plus(1)).ByFrc.Count > 0)
        {
            _hasAsked = true;
            client.Link.TryPrecaution(AskCoordinator);
            if (work.NeedsVersion && Method == AskMethod.Auto && _network?.Plan(distinct, work, Method).ByFrc.Count > 0)
            {
                client.Link.TryPrecaution(() => SampleVersions(distinct));
            }
        }

        return AirTime(distinct).Plan(distinct, work, _network is null ? AskMethod.Unicast : Method);
    }

    /// <summary>The plan as far as it can be told with nothing sent.</summary>
    public DpaPlan Guess(IEnumerable<int> nodes, DpaWork work)
    {
        var distinct = nodes.Where(DpaAddress.IsNode).Distinct().ToList();
        return AirTime(distinct).Plan(distinct, work, Method);
    }

    public double UnicastMs(IEnumerable<int> nodes, DpaWork work)
    {
        var distinct = nodes.Where(DpaAddress.IsNode).Distinct().ToList();
        return AirTime(distinct).Plan(distinct, work, AskMethod.Unicast).Ms;
    }

    public List<int> NearestFirst(List<int> nodes)
    {
        var airTime = AirTime(nodes);
        return [.. nodes.Where(airTime.IsBonded).OrderBy(airTime.HopsTo)];
    }

    /// <summary>Plans the work, and tells the progress bar how long it will take.</summary>
    /// <returns>The nodes to reach by FRC.</returns>
    public List<int> Begin(IEnumerable<int> nodes, DpaWork work)
    {
        var plan = Plan(nodes, work);
        Expect(plan.Ms);
        return plan.ByFrc;
    }

    public void Expect(double ms) => job.Forecast?.Expect(client.Link, ms);

    /// <summary>How many nodes one round of that width serves.</summary>
    public int Capacity(int bits) => AirTime([]).Capacity(bits);

    /// <summary>
    /// Runs an FRC on just these nodes, in as few rounds as hold them. One wrong bit changes a value unseen.
    /// </summary>
    /// <param name="command">A name or a number.</param>
    /// <param name="responseTimeMs">
    /// The least that the nodes need, set for these rounds only. Null keeps what is set.
    /// </param>
    /// <returns>The raw value of each node that was not silent.</returns>
    public Dictionary<int, long> Collect(
        object command,
        byte[] userData,
        IReadOnlyCollection<int> nodes,
        int? responseTimeMs = ShortestResponseTimeMs
    )
    {
        Dictionary<int, long> Read() => Run(new DpaFrc(client), command, userData, nodes, responseTimeMs);
        if (NeedsEveryRound)
        {
            return Read();
        }

        // A round that a trace lacks leaves all its nodes to unicasts.
        var answers = new Dictionary<int, long>();
        client.Link.TryPlan(() => answers = Read());
        return answers;
    }

    /// <summary>Has just these nodes run a request, by acknowledged broadcast. It is sent once.</summary>
    /// <returns>Those that took it. That does not show its effect, and a silent node may have run it too.</returns>
    public List<int> Send(DpaRequest request, IReadOnlyCollection<int> nodes)
    {
        var frc = new DpaFrc(client) { NeedsFirstBitOnly = true };
        var answers = Run(frc, "AcknowledgedBroadcastBits", DpaBatch.Entry(request), nodes, ShortestResponseTimeMs);
        return [.. nodes.Where(node => answers.TryGetValue(node, out var bits) && (bits & 1) != 0)];
    }

    /// <summary>
    /// Mixed versions make FRC dearer. The nearest nodes tell that cheaply, and unicast would ask them too.
    /// </summary>
    public void SampleVersions(List<int> nodes)
    {
        var once = job with { RetryCount = 0 };
        var answers = NearestFirst(nodes).Take(Samples).Count(node => Job.Succeeds(() => client.Version(once, node)));

        // With its nearest nodes silent the network is probably down, and every round would be wasted.
        _failedRounds = answers == 0 ? MostFailedRounds : 0;
    }

    private DpaAirTime AirTime(List<int> nodes) => _network ?? DpaAirTime.Guess(client, nodes);

    private Dictionary<int, long> Run(
        DpaFrc frc,
        object command,
        byte[] userData,
        IReadOnlyCollection<int> nodes,
        int? responseTimeMs
    )
    {
        var answers = new Dictionary<int, long>();
        if (nodes.Count == 0 || _failedRounds >= MostFailedRounds)
        {
            return answers;
        }

        // A limit for each answer is meant for a unicast, and would cut every round short.
        var rounds = job with { TimeoutMs = null, Failures = _ => _failedRounds++ };
        void RunRounds()
        {
            using var settings = new DpaTemporarySettings(client, job, "an FRC");
            SetResponseTime(settings, responseTimeMs);
            job.Report($"Asking {nodes.Count} node(s) by FRC");
            var results = frc.Collect(rounds, command, userData, null, [.. nodes]);
            foreach (var result in results.Where(result => result.Responded))
            {
                answers[result.Node] = result.Raw;
            }
        }

        _failedRounds += Job.Succeeds(RunRounds) ? 0 : 1;
        return answers;
    }

    /// <summary>The shortest response time only saves time, so it is set only if the old one can be put back.</summary>
    private void SetResponseTime(DpaTemporarySettings settings, int? leastMs)
    {
        var version = client.Version(job);
        var canPutBack = DpaFeature.PreviousFrcParams.IsIn(version) && !client.Link.Transport.IsShared;
        if (leastMs is null || (leastMs <= ShortestResponseTimeMs && (KeepsResponseTime || !canPutBack)))
        {
            return;
        }

        settings.SetFrcParameters(DpaTiming.FrcParametersFor(leastMs.Value, version));
    }

    private void AskCoordinator()
    {
        Job.Succeeds(() =>
        {
            if (client.Device(job, DpaAddress.Coordinator).Peripherals.Contains(DpaPeripheral.FRC))
            {
                _network = DpaAirTime.Read(client, job);
            }
        });
        if (_network is null && job.Method == AskMethod.Frc)
        {
            job.Warn($"{client.Link.Settings.Name}: The coordinator offers no FRC, so the nodes are asked one by one.");
        }
    }
}
