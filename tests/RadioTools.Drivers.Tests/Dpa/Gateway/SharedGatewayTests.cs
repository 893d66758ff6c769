using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Other clients, and restarts of the daemon, come between our requests.</summary>
public class SharedGatewayTests
{
    private const string SetFrc = "00 00 0D 03 FF FF ";
    private const string SetDpaParameter = "00 00 00 08 FF FF ";
    private const string Temperature = "01 00 0A 00 FF FF";
    private const string Round = "\"pNum\":13,\"pCmd\":2,";
    private const string Noisy = "dpa?nodes=2&noise=52:40";

    [Theory]
    [InlineData(30, 3500)]
    [InlineData(120, 11_000)]
    public void A_limit_allows_for_the_daemons_second_wait(int node, int limitMs)
    {
        using var rig = new DaemonRig($"dpa?nodes={node}");
        Assert.Equal(node, rig.Send($"{node:X2} 00 0A 00 FF FF", new() { TimeoutMs = limitMs }).Node);
    }

    [Theory]
    [InlineData(SetFrc + "00")]
    [InlineData(SetFrc + "30")]
    [InlineData(SetFrc + "60")]
    public void A_round_whose_parameters_were_changed_is_repeated(string change)
    {
        using var rig = new DaemonRig(Noisy);
        var warnings = new List<string>();
        BeforeRounds(rig, change, times: 2);
        Assert.Equal([104, 104], Survey(rig, new() { Warnings = warnings.Add }));
        Assert.Equal(0, NetworkOf(rig).Frc.Parameters);
        Assert.Contains("Another client", warnings.Single());
    }

    [Fact]
    public void Parameters_that_never_hold_give_no_count()
    {
        using var rig = new DaemonRig(Noisy);
        var failures = new List<RadioException>();
        BeforeRounds(rig, SetFrc + "00", times: int.MaxValue);
        Assert.Equal([null, null], Survey(rig, new() { Failures = failures.Add }));
        Assert.Contains("changed the FRC parameters", failures.Single().Message);
    }

    [Theory]
    [InlineData(0x00, 0x30, true)]
    [InlineData(0x00, 0x30, false)]
    [InlineData(0x00, 0x40, true)]
    [InlineData(0x10, 0x30, true)]
    [InlineData(0x10, 0x00, false)]
    public void Two_jobs_that_overlap_leave_a_short_response_time(int usual, int second, bool firstEndsFirst)
    {
        using var rig = new DaemonRig();
        var frc = NetworkOf(rig).Frc;
        frc.Parameters = usual;
        DpaTemporarySettings[] jobs = [new(rig.Dpa, Job.None, "one"), new(rig.Dpa, Job.None, "another")];
        jobs[0].SetFrcParameters(0x40);
        jobs[1].SetFrcParameters(second);
        jobs[firstEndsFirst ? 0 : 1].Dispose();
        jobs[firstEndsFirst ? 1 : 0].Renew();
        jobs[firstEndsFirst ? 1 : 0].Dispose();
        Assert.Equal(usual, frc.Parameters);
    }

    [Fact]
    public void A_job_that_ends_just_after_another_does_not_put_back_that_ones_value()
    {
        using var rig = new DaemonRig();
        rig.Send(SetFrc + "40");
        using (var settings = new DpaTemporarySettings(rig.Dpa, Job.None, "a test"))
        {
            settings.SetFrcParameters(0x30);
            rig.FromOtherClient(SetFrc + "00", 500);
        }

        Assert.Equal(0, NetworkOf(rig).Frc.Parameters);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_trace_of_two_jobs_replays_whether_or_not_it_has_the_checks(bool hasChecks)
    {
        static long Measure(DpaClient dpa, bool checks)
        {
            using var settings = new DpaTemporarySettings(dpa, Job.None, "a test");
            settings.SetFrcParameters(0x40);
            if (!checks)
            {
                dpa.Sharing.Release(settings);
            }

            var test = new Arguments { ["Channel"] = 52, ["RxFilter"] = 5 };
            return new DpaFrc(dpa).Collect(Job.None, "TestRfSignal", test, [1]).Single().Raw;
        }

        var path = Path.GetTempFileName();
        using (var rig = new DaemonRig(Noisy, tracePath: path))
        {
            Assert.Equal((105, 105), (Measure(rig.Dpa, hasChecks), Measure(rig.Dpa, hasChecks)));
        }

        using (var replay = Rig.Opener.Open(new(Rig.Opener.Parse("replay://" + path)), default))
        {
            var dpa = (DpaClient)replay.Client;
            Assert.Equal((105, 105), (Measure(dpa, checks: true), Measure(dpa, checks: true)));
        }

        File.Delete(path);
    }

    [Fact]
    public void An_autonetwork_sets_its_hops_again_and_says_nothing_of_nodes_from_184()
    {
        using var rig = new DaemonRig("dpa?nodes=4&unbonded=3");
        var warnings = new List<string>();
        BeforeRounds(rig, "00 00 00 09 FF FF 01 01", times: 1);
        Assert.Equal(3, new DpaAutoNetwork(rig.Dpa, new()).Run(new() { Warnings = warnings.Add }).Count());
        Assert.Equal([0xFF, 0xFF], NetworkOf(rig).Hops);
        Assert.Contains("SetHops", warnings.Single());
    }

    [Fact]
    public void A_dpa_value_has_a_type_only_while_the_parameter_holds()
    {
        using var rig = new DaemonRig();
        string? TypeOfNext()
        {
            var response = (DpaResponse)rig.Send(Temperature);
            rig.Dpa.Sharing.ConfirmDpaValue(response);
            return response.DpaValueType;
        }

        rig.Send(SetDpaParameter + "00");
        Assert.Equal("Rssi", TypeOfNext());
        rig.FromOtherClient(SetDpaParameter + "01", 500);
        Assert.Null(TypeOfNext());
        Assert.Equal(1, NetworkOf(rig).DpaParam);
    }

    [Fact]
    public void A_nodes_new_sensor_is_read()
    {
        using var rig = new DaemonRig();
        int Count() => new DpaSensors(rig.Dpa).OneByOne(Job.None, 1, null, 0).Count;
        var node = NetworkOf(rig).Devices.Single(device => device.Address == 1);
        node.Standards!.SetSensors(new Arguments { ["Temperature"] = 20 });
        var before = Count();
        node.Standards.SetSensors(new Arguments { ["Temperature"] = 20, ["Power"] = 5 });
        Assert.Equal(before + 1, Count());
    }

    [Fact]
    public void A_device_is_enumerated_once_in_each_call()
    {
        using var rig = new DaemonRig();
        using CancellationTokenSource first = new(),
            second = new();
        foreach (var call in new[] { first, first, second, second })
        {
            rig.Dpa.Version(new() { Token = call.Token }, 1);
        }

        Assert.Equal(2, rig.Channel.Sent.Count(message => message.Contains("\"nAdr\":1,\"pNum\":255")));
    }

    [Theory]
    [InlineData(DaemonApi.Service, 10_000)]
    [InlineData(DaemonApi.Operational, 120_000)]
    public void The_nodes_of_a_sweep_share_one_wait_for_the_daemon(string mode, int patienceMs)
    {
        using var rig = new DaemonRig();
        rig.Wait(10);
        (rig.Daemon.Mode, rig.Daemon.ExclusiveUntil) = (mode, double.MaxValue);
        for (var node = 1; node <= 5; node++)
        {
            Expect.Error(RadioErrorId.PortBusy, "Nothing was sent", () => rig.Dpa.ReadOs(Job.None, node));
        }

        Assert.InRange(rig.Now, patienceMs, patienceMs + 1000);
    }

    // The request is laid out as the daemon's own.
    [Fact]
    public void A_prebonded_read_skips_as_many_nodes_as_its_offset_says()
    {
        using var rig = new DaemonRig("dpa?nodes=0&unbonded=20");
        var frc = new DpaFrc(rig.Dpa);
        new DpaPrebonding(rig.Dpa, frc).Invite(Job.None, 60_000);
        var alive = frc.Collect(Job.None, "PrebondedAlive", new() { ["Seed"] = 0xCE }, null);
        var selection = HexText.Format(alive.Select(answer => answer.Node).ToBitmap(30));
        byte[] Read(string offset) => rig.Send($"00 00 0D 02 FF FF F8 {selection} CE {offset} A0 04 02 00 00").Data;
        var (first, second) = (Read("00"), Read("02"));
        Assert.NotEqual(new byte[4], first.Slice(13, 4));
        Assert.Equal(first.Slice(13, 4), second.Slice(5, 4));
    }

    [SkippableFact]
    public void A_timeout_that_is_no_number_is_refused_in_the_daemons_words()
    {
        var exchange = Observed
            .Vectors("dpa-gateway-shared.json")
            .GetProperty("cases")
            .EnumerateArray()
            .Single(entry => entry.GetProperty("id").GetString() == "negative-timeout")
            .GetProperty("exchange");
        var words = exchange.GetProperty("daemon").GetProperty("data").GetProperty("rsp").GetProperty("errorStr");
        Assert.Equal(words.GetString(), new DaemonRequest(exchange.GetProperty("request").GetRawText()).Refusal?.Words);
    }

    private static SimulatedNetwork NetworkOf(DaemonRig rig) => ((DpaInterface)rig.Network.Device).Network;

    private static List<int?> Survey(DaemonRig rig, Job job) =>
        [.. new DpaChannelSurvey(rig.Dpa, 2600, 5).Run(job, [52], [1, 2]).Select(result => result.Noise)];

    /// <summary>Has another client's request run right before each of our next selective FRCs.</summary>
    private static void BeforeRounds(DaemonRig rig, string request, int times) =>
        rig.Channel.Peer = message =>
        {
            if (message.Contains(Round) && times-- > 0)
            {
                rig.FromOtherClient(request, 500);
            }

            rig.Serve(message);
        };
}
