namespace RadioTools.Tests;

/// <summary>Changes that could stop a network, and runs that end or disagree half-way through a move.</summary>
public class SettingGuardTests
{
    private static readonly Arguments ToNine = new() { ["ChannelA"] = 9 };

    [Fact]
    public void A_move_is_not_begun_once_a_stop_has_skipped_one_of_its_rows()
    {
        using var mesh = new MeshJobs("nodes=4&unreachable=2", AskMethod.Auto) { Nodes = [0, 1, 2, 3, 4] };
        var tasks = mesh.Tasks(ToNine);
        var hasFailed = false;
        var configurator = new Configurator(mesh.Rig.Port, mesh.Job) { MayStart = () => !hasFailed, MayStrand = true };
        configurator.Set(tasks, task => hasFailed |= task.Error is not null);
        Assert.Equal(["Skipped", "Skipped", "Failed", "Skipped", "Skipped"], tasks.Select(task => task.Status));
        Assert.Equal("52", Mesh.Channels(mesh.Rig.Simulator));
    }

    [Fact]
    public void The_later_row_decides_a_devices_channel()
    {
        using var bench = new SiteBench();
        var mesh = bench.Plug("0", "dpa?nodes=0&unbonded=0");
        var results = bench.Provision("Port,Protocol,ChannelA|slot://0,Dpa,10|slot://0,Dpa,52");
        Assert.Equal(["Skipped", "Unchanged"], results.Select(result => result.Status));
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_move_that_the_first_release_only_stored_is_finished()
    {
        using var bench = new SiteBench();
        var mesh = bench.Plug("0", "dpa?nodes=2&unbonded=0");
        var network = ((Simulators.DpaInterface)mesh.Device).Network;
        var lines = new List<string>();
        foreach (var device in network.Devices.Prepend(network.Coordinator))
        {
            device.Stored.Set(Dpa.DpaConfiguration.Setting("ChannelA"), 9);
            string Line(string kind) =>
                $$"""{"format":1,"event":"{{kind}}","row":"r","port":"slot://0","protocol":"Dpa","variant":"Uart","""
                + $"\"node\":{device.Address},\"identity\":\"{device.ModuleId}\","
                + "\"setting\":\"ChannelA\",\"old\":\"52\",\"new\":\"9\"}";
            lines.AddRange([Line("change"), Line("changed")]);
        }

        File.WriteAllLines(bench.JournalPath, lines);
        Assert.All(bench.Provision(Mesh.Manifest(2, "ChannelA", "9")), result => Assert.Null(result.Error));
        Assert.Equal("9", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_row_that_is_skipped_beforehand_stays_skipped()
    {
        using var mesh = new MeshJobs("nodes=1", AskMethod.Auto);
        var tasks = mesh.Tasks([]);
        tasks[0].IsSkipped = true;
        new Configurator(mesh.Rig.Port, mesh.Job).Set(tasks, _ => { });
        Assert.Equal("Skipped", tasks[0].Status);
    }

    [Theory]
    [InlineData("StdAndLpNetwork", 0)]
    [InlineData("StdAndLpNetwork", 252)]
    [InlineData("CustomHandler", 0)]
    [InlineData("CustomHandler", 2)]
    public void A_change_that_stops_a_device_needs_force(string name, int node)
    {
        using var mesh = new MeshJobs("nodes=2&nodeVersions=2:2.28", AskMethod.Auto) { Nodes = [node] };
        Assert.EndsWith("InvalidArgument", mesh.Set(new() { [name] = true })[0]);
        Assert.Equal(0, mesh.Rig.Simulator.Writes);
    }

    [Fact]
    public void A_handler_that_is_loaded_may_be_turned_on()
    {
        using var mesh = new MeshJobs("nodes=1", AskMethod.Auto);
        mesh.Set(new() { ["CustomHandler"] = false });
        Assert.Contains(" Changed ", mesh.Set(new() { ["CustomHandler"] = true })[0]);
    }

    [Fact]
    public void A_coordinator_that_restarts_before_it_answers_is_restarted_once()
    {
        using var rig = new Rig("dpa?version=3.02");
        void LoseTheResponse(string frame)
        {
            if (frame.Contains(" RX ") && frame.Contains("OS.ReadConfiguration"))
            {
                rig.Fault("dropNext", 1);
            }
        }

        rig.Dpa.Settings.Restart(rig.Job with { Frames = LoseTheResponse }, 0);
        Assert.Equal(1, rig.State("Restarts"));
    }
}
