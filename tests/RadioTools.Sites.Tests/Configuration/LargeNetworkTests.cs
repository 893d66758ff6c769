using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

public class LargeNetworkTests
{
    private static readonly Arguments Power5 = new() { ["TxPower"] = 5 };

    public static TheoryData<string, double> Targets =>
        new()
        {
            { "Test", 0.10 * 5207 },
            { "Set", 0.10 * 10126 },
            { "Journal", 0.12 * 13019 },
            { "Sensors", 0.25 * 7233 },
        };

    [Theory]
    [MemberData(nameof(Targets))]
    public void A_full_network_takes_a_fraction_of_the_unicast_air_time(string job, double mostSeconds)
    {
        using var mesh = new MeshJobs("nodes=239", AskMethod.Auto);
        Assert.Equal(job == "Sensors" ? 3 * 239 : 239, mesh.Run(job).Count);
        Assert.InRange(mesh.AirTimeMs / 1000, 1, mostSeconds);
        Assert.Equal(0L, mesh.Rig.State("Collisions"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("&version=3.03")]
    [InlineData("&mixed=true")]
    public void Auto_is_never_slower_than_unicast(string options)
    {
        int[] sizes = [1, 2, 4, 7, 12, 20];
        foreach (var (size, job) in sizes.SelectMany(size => MeshJobs.Names.Select(job => (size, job))))
        {
            using var auto = new MeshJobs($"nodes={size}{options}", AskMethod.Auto);
            using var unicast = new MeshJobs($"nodes={size}{options}", AskMethod.Unicast);
            Assert.Equal(unicast.Run(job), auto.Run(job));
            Assert.True(auto.AirTimeMs <= unicast.AirTimeMs, $"{job}, {size}: {auto.AirTimeMs} > {unicast.AirTimeMs}");
        }
    }

    [Fact]
    public void Every_method_gives_the_same_results_on_random_networks() =>
        Assert.All(Enumerable.Range(0, 20), seed => Assert.InRange(MethodTrial.Run(seed, 24), 1, int.MaxValue));

    [Fact]
    public void Wrong_bits_spoil_a_single_frc()
    {
        using var mesh = new MeshJobs("nodes=60&frcErrors=0.05", AskMethod.Frc);
        var powers = new DpaPlanner(mesh.Rig.Dpa, mesh.Job).Collect(
            "MemoryRead",
            DpaQuestion.OfConfiguration(8).UserData,
            mesh.Nodes
        );
        Assert.Contains(powers.Values, power => power != 7);
    }

    [Theory]
    [InlineData("Test")]
    [InlineData("Journal")]
    [InlineData("Sensors")]
    public void Wrong_bits_reach_no_result(string job)
    {
        using var noisy = new MeshJobs("nodes=60&frcErrors=0.02&unreachable=50", AskMethod.Frc);
        using var clean = new MeshJobs("nodes=60&unreachable=50", AskMethod.Unicast);
        Assert.Equal(clean.Run(job), noisy.Run(job));
    }

    [Fact]
    public void A_bit_that_is_always_wrong_gives_a_rare_value_which_is_asked_again()
    {
        using var mesh = new MeshJobs("nodes=20", AskMethod.Frc);
        mesh.Rig.Dpa.Version(mesh.Job, 9);
        ((DpaInterface)mesh.Rig.Simulator.Device).Network.Frc.StuckBits[9] = 0x10;
        Assert.Contains("9 RxFilter 0 Drift", mesh.Test(new() { ["RxFilter"] = 3 }));
    }

    [Fact]
    public void A_write_that_is_acknowledged_and_not_kept_fails()
    {
        using var mesh = new MeshJobs("nodes=20&defect=IgnoresWrites&frcErrors=0.05", AskMethod.Frc);
        Assert.All(mesh.Set(Power5), line => Assert.EndsWith("VerifyFailed", line));
    }

    [Fact]
    public void Nodes_that_miss_the_broadcast_are_written_alone()
    {
        using var mesh = new MeshJobs("nodes=40&airLoss=0.03", AskMethod.Frc);
        var changed = mesh.Set(Power5).Select(line => line.Contains(" Changed ")).ToList();
        Assert.InRange(changed.Count(isChanged => isChanged), 36, 40);
        Assert.All(mesh.States("StoredTxPower").Where((_, at) => changed[at]), power => Assert.Equal(5, power));
    }

    [Fact]
    public void A_shared_write_reaches_only_its_nodes_and_follows_their_old_values_on_disk()
    {
        using var mesh = new MeshJobs("nodes=20", AskMethod.Frc) { Nodes = [3, 9, 17] };
        using var journal = new Journal(mesh.JournalPath, isUndoing: false, isReadOnly: false);
        List<string?> journalled = [];
        void Watch(string frame)
        {
            if (journalled.Count == 0 && mesh.States("StoredTxPower").Contains(5))
            {
                journalled = journal.Outstanding.ConvertAll<string?>(history =>
                    $"{history.Latest.Identity} {history.Original}"
                );
            }
        }

        new Configurator(mesh.Rig.Port, mesh.Job with { Frames = Watch }) { Journal = journal }.Set(
            mesh.Tasks(Power5),
            _ => { }
        );
        Assert.Equal(["8100A003 7", "8100A009 7", "8100A011 7"], journalled);
        Assert.Equal(
            Enumerable.Range(1, 20).Select(node => (object)(mesh.Nodes.Contains(node) ? 5 : 7)),
            mesh.States("StoredTxPower")
        );
    }

    [Fact]
    public void Another_module_than_the_row_names_is_not_written()
    {
        using var mesh = new MeshJobs("nodes=20", AskMethod.Frc);
        var tasks = mesh.Tasks(Power5);
        tasks[11].Identity = "8100A00D";
        new Configurator(mesh.Rig.Port, mesh.Job).Set(tasks, _ => { });
        Assert.Equal(RadioErrorId.VerifyFailed, tasks[11].Error?.ErrorId);
        Assert.Equal([11], Enumerable.Range(0, 20).Where(at => mesh.States("StoredTxPower")[at] is 7));
    }

    [Theory]
    [InlineData("4.16", "RoutingOff", 1)]
    [InlineData("4.16", "ChannelB", 9)]
    [InlineData("4.03", "TxPower", 1)]
    public void A_setting_that_can_break_a_link_is_written_node_by_node(string version, string name, int value)
    {
        using var mesh = new MeshJobs($"nodes=8&version={version}", AskMethod.Frc);
        var job = mesh.Rig.Job with { Method = AskMethod.Frc };
        new Configurator(mesh.Rig.Port, job).Set(mesh.Tasks(new() { [name] = value }), _ => { });
        Assert.Equal(8, mesh.Rig.Sent("OS.WriteConfigurationByte"));
    }

    [Theory]
    [InlineData("unreachable=15", 14)]
    [InlineData("defect=IgnoresWrites", 0)]
    public void No_row_after_a_failure_that_stops_the_run_is_written(string options, int written)
    {
        using var mesh = new MeshJobs($"nodes=20&{options}", AskMethod.Frc);
        var tasks = mesh.Tasks(Power5);
        var hasFailed = false;
        var configurator = new Configurator(mesh.Rig.Port, mesh.Job)
        {
            MayStart = () => !hasFailed,
            MayStopAtFailure = true,
        };
        configurator.Set(tasks, task => hasFailed |= task.Error is not null);
        Assert.Equal(written, mesh.States("StoredTxPower").Count(power => power is 5));
        Assert.Equal(19 - written, tasks.Count(task => task.IsSkipped));
    }

    [Fact]
    public void A_coordinator_without_io_refuses_io_setup()
    {
        using var mesh = new MeshJobs("version=4.32", AskMethod.Auto) { Nodes = [0, 1] };
        var lines = mesh.Set(new() { ["IoSetup"] = true });
        Assert.EndsWith("Unsupported", lines[0]);
        Assert.Contains(" Changed ", lines[1]);
    }

    [Fact]
    public void A_node_of_4_02_does_not_run_an_old_broadcast_again()
    {
        using var mesh = new MeshJobs("nodes=6&version=4.02", AskMethod.Frc);
        mesh.Restart();
        mesh.Test(new() { ["RxFilter"] = 0 });
        Assert.All(mesh.States("Restarts"), count => Assert.Equal(1, count));

        new DpaPlanner(mesh.Rig.Dpa, mesh.Job).Collect("MemoryReadPlus1", DpaQuestion.OfOsRead(0).UserData, [1]);
        Assert.Equal(2, mesh.States("Restarts")[0]);
    }

    [Theory]
    [InlineData("Auto")]
    [InlineData("Unicast")]
    public void The_estimate_and_the_time_left_are_close_to_what_the_run_takes(string name)
    {
        var method = Enum.Parse<AskMethod>(name);
        using var planned = new MeshJobs("nodes=70", method);
        var dryRun = new Configurator(planned.Rig.Port, planned.Job) { IsDryRun = true };
        dryRun.Set(planned.Tasks(Power5), _ => { });

        using var mesh = new MeshJobs("nodes=70", method);
        var forecast = new Forecast();
        double? firstMsLeft = null;
        var job = mesh.Job with { Forecast = forecast, Progress = (_, _) => firstMsLeft ??= forecast.MsLeft };
        new Configurator(mesh.Rig.Port, job).Set(mesh.Tasks(Power5), _ => firstMsLeft ??= forecast.MsLeft);
        Assert.InRange(dryRun.EstimatedMs!.Value / mesh.Rig.Port.Link.Now, 0.9, 1.1);
        Assert.InRange(firstMsLeft!.Value / mesh.Rig.Port.Link.Now, 0.8, 1.2);
    }
}
