using System.Collections.Concurrent;

namespace RadioTools.Dpa;

/// <summary>Sends requests, laid out for the version of the device that they go to.</summary>
internal sealed class DpaClient(Link link) : RadioClient(link)
{
    private const int StartUpMs = 1000;

    private int _starts;

    public DpaCodec Codec { get; } = (DpaCodec)link.Codec;

    public DpaMesh Mesh { get; } = new(link);

    public DpaRecovery Recovery => field ??= new(this);

    public DaemonState Daemon { get; } = new(link);

    public DpaSharing Sharing => field ??= new(this);

    public DpaRouting Routing => field ??= new(this);

    /// <summary>By sleeping node, the last level that was taken from its repeater, and when.</summary>
    public ConcurrentDictionary<int, (double Dbm, double At)> BeamLevels { get; } = new();

    public DpaNodeCache Cache => field ??= new(this);

    public override SettingStore Settings => field ??= new DpaSettingStore(this);

    /// <summary>The answer that last gave an identity, and how many frames had been sent by then.</summary>
    public (DpaOsReadResponse Os, long FramesSent)? LastIdentified { get; private set; }

    /// <summary>A gateway daemon owns the coordinator, and keeps the mesh's timing for all its clients.</summary>
    public bool IsBehindDaemon => Link.Transport.IsShared && Codec.Framing == DpaFraming.Bare;

    /// <param name="interim">Receives the confirmation and a bridge's early stages.</param>
    /// <param name="jobMs">A closer limit for a long job, where the caller knows the network.</param>
    /// <returns>The response, or for a broadcast the confirmation.</returns>
    public DpaMessage Send(Job job, DpaDraft draft, Action<DpaMessage>? interim = null, int? jobMs = null)
    {
        using var turn = Link.Begin(job);
        DpaRequest? sent = null;
        string? Unrepeatable() => sent is null || MayFollowOutage(sent) ? null : sent.Name;
        DpaMessage Once() => PrepareAndSend(job, draft, interim, jobMs, request => sent = request);
        try
        {
            return Link.Outages.Outlast(job, Unrepeatable, Once);
        }
        catch (RadioException error) when (error.IsDeviceFailure && DpaAddress.IsNode(draft.Node))
        {
            throw error.About(new(draft.Node));
        }
    }

    /// <summary>Lays a request out for its device, and refuses one that the device's version lacks.</summary>
    public DpaRequest Resolve(Job job, DpaDraft draft)
    {
        var version = draft.NeedsVersion ? Version(job, draft.Node) : Codec.VersionOf(draft.Node);
        if (draft.IsIn(version))
        {
            return draft.Resolve(version);
        }

        Link.RefuseByVersion(draft.ExplainLack(version!.Value));
        return draft.Resolve(null);
    }

    public DpaMessage Ask(Job job, int node, DpaPeripheral peripheral, string command, Arguments? arguments = null) =>
        Send(job, DpaDraft.Create(node, peripheral, command, arguments: arguments));

    public T Ask<T>(Job job, int node, DpaPeripheral peripheral, string command, Arguments? arguments = null)
        where T : DpaResponse => (T)Ask(job, node, peripheral, command, arguments);

    /// <summary>A command of the coordinator's own peripheral.</summary>
    public T AskCoordinator<T>(Job job, string command, Arguments? arguments = null)
        where T : DpaResponse => Ask<T>(job, DpaAddress.Coordinator, DpaPeripheral.Coordinator, command, arguments);

    /// <summary>Asked once, and again when it may have changed. A broadcast follows the coordinator.</summary>
    public DpaEnumerationResponse Device(Job job, int node)
    {
        node = node is DpaAddress.Broadcast or DpaAddress.Temporary ? DpaAddress.Coordinator : node;
        return Sharing.Device(job, node);
    }

    public int Version(Job job, int node = DpaAddress.Coordinator) => Device(job, node).Version;

    public List<int> Bonded(Job job) => [.. AskCoordinator<DpaNodesResponse>(job, "BondedNodes").Nodes];

    public ValueCollection<int> Discovered(Job job) => AskCoordinator<DpaNodesResponse>(job, "DiscoveredNodes").Nodes;

    public DpaConfigurationResponse ReadConfiguration(Job job, int node) =>
        Ask<DpaConfigurationResponse>(job, node, DpaPeripheral.OS, "ReadConfiguration");

    public DpaOsReadResponse ReadOs(Job job, int node) => Ask<DpaOsReadResponse>(job, node, DpaPeripheral.OS, "Read");

    public override RadioInfo GetInfo(Job job)
    {
        using (Link.Begin(job))
        {
            DpaOsReadResponse? os = null;
            try
            {
                os = ReadOs(job with { RetryCount = Link.Retries(job) }, DpaAddress.Coordinator);
            }
            catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout && !IsBehindDaemon)
            {
                // A node's own interface ignores every address but the local one, which a busy coordinator takes too.
                var isPatient = Recovery.IsPatient(job);
                var again = isPatient ? job : job with { RetryCount = 0 };
                if (!Job.Succeeds(() => os = ReadOs(again, DpaAddress.Local)))
                {
                    throw isPatient ? Recovery.Explain(error) : error;
                }
            }

            return new DpaInfo(os!, Device(job, os!.Node)) { Port = Link.Port };
        }
    }

    public override Echo Ping(Job job, object? target)
    {
        var node = DpaAddress.CheckDevice(Values.ToInteger(target ?? 0, "Target", 0, DpaAddress.Local));
        using (Link.Begin(job))
        {
            var os = ReadOs(job, node);
            return new(os.ArrivedAt - Link.LastRequestAt, os.Rssi, "dBm");
        }
    }

    public override (string Variant, string? Identity) Probe(Job job) =>
        (Link.Settings.Variant!, ReadOs(job, DpaAddress.Coordinator).ModuleId);

    public override IEnumerable<RadioResult> ListNetwork(Job job) => new DpaNetwork(this).List(job);

    /// <summary>Restarts a device, and waits until it answers again.</summary>
    public void Restart(Job job, int node)
    {
        RequestRestart(job, node);
        SeenRestarts.Note(Link.Port, ReadOs(job, node).ModuleId);
    }

    /// <summary>Returns once the device has taken the request.</summary>
    public void RequestRestart(Job job, int node)
    {
        var startsBefore = _starts;
        try
        {
            Ask(job, DpaAddress.CheckDevice(node), DpaPeripheral.OS, "Restart");
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout && DpaAddress.IsLocal(node))
        {
            // Below 3.03 a UART coordinator can restart before its response has left. Its start-up message tells.
            if (!Link.WaitUntil(job, () => _starts > startsBefore, Link.Now + StartUpMs))
            {
                throw;
            }
        }
    }

    /// <summary>
    /// A request that restarts its device has gone out, so what was known of that device no longer holds.
    /// </summary>
    public void Restarted(DpaRequest request)
    {
        var node = request.Spec?.Job == DpaJob.Frc ? DpaAddress.Broadcast : request.Node;
        Codec.Forget(node);
        Mesh.Restarting(node);
    }

    public override string ReadIdentity(Job job, int? node)
    {
        var os = ReadOs(job, node ?? DpaAddress.Coordinator);
        LastIdentified = (os, Link.Statistics.FramesSent);
        Cache.Note(os);
        return os.ModuleId;
    }

    public override Dictionary<int, NodeIdentity> Identify(Job job, IdentityQuery query, double runStartedAt) =>
        new DpaIdentities(this, job, query).Read(runStartedAt);

    public override ProductReader NewProductReader() => new DpaProductReader(this);

    public override Func<int, string?> ListedIdentities(Job job) => new DpaNodeTables(this, job).ModuleIdOf;

    public override bool Intercept(RadioMessage message)
    {
        Sharing.Heard(message);
        Routing.Heard(message);
        if (Daemon.Intercept(message))
        {
            return true;
        }

        Recovery.Heard(message);
        if (message is DpaResponse { Kind: Kinds.Startup } startup)
        {
            _starts++;
            Mesh.Started(startup.Node);
        }

        return false;
    }

    public override bool IsUnsolicited(RadioMessage message) =>
        message is not (DpaConfirmation or DpaGatewayNotice or DpaInterfaceMessage { Name: "DataSend" });

    public override void Connected()
    {
        if (Link.Settings.Variant == "Spi" && Link.Transport.CanEcho)
        {
            throw RadioException.Argument("SPI does not run over a serial line. Open spi:///dev/spidev0.0 instead.");
        }

        Recovery.Connected();
        Mesh.KeepBusyUntil(DpaPendingRouting.Take(Link));
    }

    public override void Closing() => DpaPendingRouting.Note(Link, Mesh.FreeAt);

    public static DpaRequest Plain(int node, DpaPeripheral peripheral, int command) =>
        DpaCodec.ReadRequest([(byte)node, 0, (byte)peripheral, (byte)command, 0xFF, 0xFF], null);

    /// <summary>An FRC that only reads is too long to repeat for a lost answer, but does no harm twice.</summary>
    private static bool MayFollowOutage(DpaRequest request) =>
        request.Name != "FRC.ExtraResult"
        && (DpaEffects.IsSafeToRepeat(request) || DpaEffects.Of(request) == Effect.Reads);

    private DpaMessage PrepareAndSend(
        Job job,
        DpaDraft draft,
        Action<DpaMessage>? interim,
        int? jobMs,
        Action<DpaRequest> wentOut
    )
    {
        var request = Resolve(job, draft);
        if (draft.Number is null && request.Name == "Sensor.ReadSensors" && draft.Node != DpaAddress.Broadcast)
        {
            Sharing.SensorTypes(job, draft.Node);
        }

        if (!DpaAddress.IsLocal(request.Node))
        {
            Link.TryPrecaution(() => LearnTimingIfNeeded(job));
        }

        Mesh.AwaitAbandonedJob(job, () => Link.TryPrecaution(() => FenceCoordinator(job)));
        Recovery.Prepare(job, request);
        DpaFence.Settle(this, job, request);
        if (DpaEffects.UsesTheAir(request))
        {
            Sharing.Settings?.Renew();
        }

        DpaMessage Exchange() => new DpaCopyGuard(this, request, one => RunExchange(one, one == request)).Run();
        var answer = Exchange();
        if (Recovery.CallsForRepeat(job, request, answer))
        {
            Link.TryPrecaution(() => answer = Exchange());
        }

        return answer;

        DpaMessage RunExchange(DpaRequest one, bool isOwn)
        {
            var sentBefore = Link.Statistics.FramesSent;
            try
            {
                return IsBehindDaemon
                    ? new DaemonExchange(this, job, one, interim, isOwn ? jobMs : null).Run()
                    : new DpaExchange(this, job, one, interim, isOwn ? jobMs : null).Run();
            }
            finally
            {
                if (isOwn && Link.Statistics.FramesSent > sentBefore)
                {
                    wentOut(request);
                }
            }
        }
    }

    private void FenceCoordinator(Job job) =>
        DpaFence.Send(this, job with { RetryCount = 0 }, Plain(DpaAddress.Coordinator, DpaPeripheral.Coordinator, 0));

    /// <summary>A confirmation's slot usually tells the timing; the coordinator is asked once it did not.</summary>
    private void LearnTimingIfNeeded(Job job)
    {
        if (!Mesh.TakeDoubt())
        {
            return;
        }

        Job.Succeeds(() =>
        {
            var once = job with { RetryCount = 0 };
            if (!DpaFeature.LongerSlots.IsIn(Version(once)) && Codec.IsSeries5 is null)
            {
                ReadOs(once, DpaAddress.Coordinator);
            }
        });
    }
}
