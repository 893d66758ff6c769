namespace RadioTools.Dpa;

/// <summary>What one device heard on one channel.</summary>
public sealed class DpaChannelNoise : RadioResult
{
    internal DpaChannelNoise() { }

    public int Channel { get; internal set; }

    public int Node { get; internal set; }

    /// <summary>How often it found a signal above the filter: a count, with no unit. Null when not measured.</summary>
    public int? Noise { get; internal set; }

    /// <summary>How long it listened. Only counts of the same duration and filter compare.</summary>
    public int DurationMs { get; internal set; }

    public int RxFilter { get; internal set; }

    public override string ToString() =>
        $"Channel {Channel} at {DpaAddress.Describe(Node)}: {Values.Format((object?)Noise ?? "not measured")}";
}

/// <summary>Has the coordinator and the nodes listen on channels, without leaving the network's own.</summary>
internal sealed class DpaChannelSurvey(DpaClient client, int leastMs, int rxFilter)
{
    private const int Coordinator = DpaAddress.Coordinator;

    /// <summary>Devices that cannot measure. They are named once, and not asked again.</summary>
    private readonly HashSet<int> _unable = [];

    private int _durationMs;

    /// <param name="devices">Null takes the coordinator and every bonded node.</param>
    public IEnumerable<DpaChannelNoise> Run(Job job, IReadOnlyList<int> channels, IReadOnlyList<int>? devices)
    {
        var chosen = devices?.Select(node => Values.ToInteger(node, "Node", 0, DpaAddress.LastNode)).ToList();
        var version = client.Version(job);
        CheckSupport(version);
        CheckBand(job, channels);
        var wanted = Bonded(job, chosen);

        // Nodes listen for the FRC response time, which comes in eight steps.
        var parameters = DpaTiming.FrcParametersFor(leastMs, version);
        _durationMs = DpaTiming.FrcResponseTimeMs(parameters, version);
        LeaveOutOldCoordinator(job, version, wanted, isNamed: chosen is not null);

        using var settings = new DpaTemporarySettings(client, job, "the RF test");
        if (wanted.Exists(DpaAddress.IsNode))
        {
            settings.SetFrcParameters(parameters);
        }

        for (var i = 0; i < channels.Count; i++)
        {
            job.Report($"Listening on channel {channels[i]}", i, channels.Count);
            var counts = Measure(job with { Progress = null }, channels[i], [.. wanted.Except(_unable)]);
            foreach (var node in wanted)
            {
                yield return Result(channels[i], node, counts.TryGetValue(node, out var count) ? count : null);
            }
        }
    }

    private void CheckSupport(int version)
    {
        if (!DpaFeature.RfTestFrc.IsIn(version))
        {
            var message =
                $"The coordinator runs DPA {DpaVersions.Format(version)}, and there is an RF test only "
                + $"{DpaFeature.RfTestFrc}. Nothing was measured; upgrade it, or use a spectrum analyser.";
            throw client.Link.Error(RadioErrorId.Unsupported, message);
        }
    }

    private void CheckBand(Job job, IReadOnlyList<int> channels)
    {
        var reply = client.ReadConfiguration(job, Coordinator);
        foreach (var channel in channels)
        {
            Values.ToInteger(channel, "Channel", 0, reply.Configuration.LastChannel);
        }
    }

    private List<int> Bonded(Job job, List<int>? chosen)
    {
        List<int> all = [Coordinator, .. client.Bonded(job)];
        foreach (var stranger in (chosen ?? []).Except(all))
        {
            job.Fail(new DpaNetwork(client).NotBonded(stranger));
        }

        return chosen is null ? all : [.. chosen.Intersect(all)];
    }

    private void LeaveOutOldCoordinator(Job job, int version, List<int> wanted, bool isNamed)
    {
        if (DpaFeature.RfTest.IsIn(version) || !wanted.Contains(Coordinator))
        {
            return;
        }

        _unable.Add(Coordinator);
        var error = TooOld(Coordinator, version, DpaFeature.RfTest);
        if (isNamed)
        {
            job.Fail(error);
        }
        else
        {
            job.Warn(error.Message);
        }
    }

    private Dictionary<int, int> Measure(Job job, int channel, List<int> devices)
    {
        var nodes = devices.FindAll(DpaAddress.IsNode);
        var counts = new Dictionary<int, int>();
        var test = new DpaRfTest(client, _durationMs, channel, rxFilter);
        if (devices.Contains(Coordinator))
        {
            job.Attempt(() => counts[Coordinator] = test.AtCoordinator(job));
        }

        job.Attempt(() =>
        {
            test.AtNodes(job, nodes, counts);
            nodes.FindAll(node => !counts.ContainsKey(node)).ForEach(node => Explain(job, node, channel));
        });
        return counts;
    }

    /// <summary>An FRC does not tell a dead node from one that is too old, or whose answers were garbled.</summary>
    private void Explain(Job job, int node, int channel)
    {
        try
        {
            var version = client.ReadOs(job, node).Version ?? client.Version(job, node);
            if (!DpaFeature.RfTestFrc.IsIn(version))
            {
                throw TooOld(node, version, DpaFeature.RfTestFrc);
            }
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            _unable.Add(node);
            job.Fail(error);
            return;
        }

        var message = $"Node {node} gave no count for channel {channel} that it could confirm. Measure it again.";
        job.Fail(client.Link.Error(RadioErrorId.InvalidReply, message).About(new(node)));
    }

    private RadioException TooOld(int node, int version, DpaFeature test)
    {
        var message =
            $"Noise was not measured at {DpaAddress.Describe(node)}, which runs DPA {DpaVersions.Format(version)} "
            + $"and would have the RF test {test}. Go by the nodes near it.";
        return client.Link.Error(RadioErrorId.Unsupported, message).About(new(node));
    }

    private DpaChannelNoise Result(int channel, int node, int? count) =>
        new()
        {
            Port = client.Link.Port,
            Channel = channel,
            Node = node,
            Noise = count,
            DurationMs = _durationMs,
            RxFilter = rxFilter,
        };
}
