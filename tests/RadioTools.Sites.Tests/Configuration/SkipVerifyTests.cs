namespace RadioTools.Tests;

public class SkipVerifyTests
{
    private static readonly Arguments Power5 = new() { ["TxPower"] = 5 };

    [Theory]
    [InlineData("Auto")]
    [InlineData("Frc")]
    [InlineData("Unicast")]
    public void A_change_is_unverified_even_where_it_was_not_kept(string method)
    {
        using var mesh = Unverified("nodes=20&defect=IgnoresWrites", Enum.Parse<AskMethod>(method));
        mesh.Nodes.Add(0);
        var tasks = Set(mesh, mesh.Tasks(Power5));
        Assert.All(tasks, task => Assert.Equal("Unverified", Assert.Single(task.Changes).Status));
    }

    [Fact]
    public void A_silent_node_fails_and_one_that_missed_the_broadcast_is_written_alone()
    {
        using var mesh = Unverified("nodes=30&unreachable=20&airLoss=0.03");
        var tasks = Set(mesh, mesh.Tasks(Power5));
        Assert.Equal(RadioErrorId.Timeout, tasks[19].Error?.ErrorId);
        var written = tasks.FindAll(task => task.Error is null);
        Assert.InRange(written.Count, 27, 29);
        mesh.Rig.Wait(1000);
        Assert.All(written, task => Assert.Equal(5, mesh.Rig.State("StoredTxPower", $"{task.Node}")));
    }

    [Theory]
    [InlineData("4.16", "ChannelA", 9)]
    [InlineData("4.16", "ChannelB", 9)]
    [InlineData("4.16", "RoutingOff", 1)]
    [InlineData("4.16", "UartBaudRate", 9600)]
    [InlineData("4.03", "TxPower", 1)]
    public void A_setting_that_can_break_a_link_is_refused_before_any_write(string version, string name, int value)
    {
        using var mesh = Unverified($"nodes=8&version={version}");
        var tasks = mesh.Tasks(new() { ["LpRxTimeout"] = 9, [name] = value });
        Expect.Error(RadioErrorId.InvalidArgument, "can break a link", () => Set(mesh, tasks));
        Assert.Equal(0, mesh.Rig.Simulator.Writes);
    }

    [Fact]
    public void A_network_that_is_seen_to_be_mixed_has_its_versions_read()
    {
        using var mesh = Unverified("nodes=20&nodeVersions=2:4.32,17:4.03");
        var refused = Assert.Single(Set(mesh, mesh.Tasks(Power5)), task => task.Error is not null);
        Assert.Contains("TxPower of node 17 can break a link", refused.Error!.Message);
        Assert.Equal(7, mesh.Rig.State("StoredTxPower", "17"));
    }

    [Fact]
    public void A_filter_is_not_written_to_a_far_node_that_would_apply_it_at_once()
    {
        using var mesh = Unverified("nodes=60&nodeVersions=45:4.03");
        var tasks = Set(mesh, mesh.Tasks(new() { ["RxFilter"] = 60 }));
        var refused = Assert.Single(tasks, task => task.Error is not null);
        Assert.Contains("RxFilter of node 45 can break a link", refused.Error!.Message);
        Assert.Equal(0, mesh.Rig.State("RxFilter", "45"));
    }

    [Fact]
    public void Old_versions_that_an_earlier_call_has_read_by_FRC_are_not_overlooked()
    {
        var old = Enumerable.Range(31, 30).ToList();
        using var mesh = Unverified($"nodes=60&nodeVersions={string.Join(",", old.Select(node => $"{node}:4.03"))}");
        mesh.Rig.Dpa.Identify(mesh.Job, new(mesh.Nodes) { NeedsFirmware = true }, mesh.Rig.Dpa.Link.Now);

        var refused = Set(mesh, mesh.Tasks(Power5)).Where(task => task.Error is not null);
        Assert.Equal(old, refused.Select(task => task.Node!.Value));
        Assert.All(old, node => Assert.Equal(7, mesh.Rig.State("TxPower", $"{node}")));
    }

    [Fact]
    public void A_journal_is_refused()
    {
        using var mesh = Unverified("nodes=3");
        Expect.Error(RadioErrorId.InvalidArgument, "journal", () => mesh.Set(Power5, isJournalled: true));
        Assert.Equal(0, mesh.Rig.Simulator.Writes);
    }

    [Fact]
    public void Another_module_than_the_row_names_is_not_written()
    {
        using var mesh = Unverified("nodes=20", AskMethod.Frc);
        var tasks = mesh.Tasks(Power5);
        tasks[10].Identity = "8100A00B";
        tasks[11].Identity = "8100A00D";
        Assert.Equal(RadioErrorId.VerifyFailed, Set(mesh, tasks)[11].Error?.ErrorId);
        mesh.Rig.Wait(1000);
        Assert.Equal([11], Enumerable.Range(0, 20).Where(at => mesh.States("StoredTxPower")[at] is 7));
    }

    [Theory]
    [InlineData(false, "817770")]
    [InlineData(true, "817780")]
    public void Only_a_restart_that_was_heard_counts_as_seen(bool skipsVerify, string batch)
    {
        using var mesh = new MeshJobs($"nodes=20&moduleId={batch}00", AskMethod.Frc) { SkipsVerify = skipsVerify };
        mesh.Restart();
        Assert.Equal(skipsVerify, SeenRestarts.Last(mesh.Rig.Port, $"{batch}07") is null);
    }

    [Fact]
    public void By_default_noise_does_not_pass_for_a_node_that_stays_away_after_its_restart()
    {
        using var mesh = new MeshJobs("nodes=20", AskMethod.Frc);
        var frc = ((Simulators.DpaInterface)mesh.Rig.Simulator.Device).Network.Frc;
        void Watch(string frame)
        {
            // The first reading has node 16's own low byte in its place, which is a single bit.
            mesh.Rig.Set("16", "Reachable", frc.Rounds == 0);
            frc.StuckBits[16] = frc.Rounds == 1 ? 0x10 : 0;
        }

        var restarts = new Dpa.DpaRestarts(mesh.Rig.Dpa, mesh.Job with { Frames = Watch });
        restarts.StartTogether(mesh.Nodes);
        Assert.Equal([16], mesh.Nodes.Where(node => !Job.Succeeds(() => restarts.Complete(node))));
    }

    private static MeshJobs Unverified(string options, AskMethod method = AskMethod.Auto) =>
        new(options, method) { SkipsVerify = true };

    private static List<DeviceTask> Set(MeshJobs mesh, List<DeviceTask> tasks)
    {
        new Configurator(mesh.Rig.Port, mesh.Job).Set(tasks, _ => { });
        return tasks;
    }
}
