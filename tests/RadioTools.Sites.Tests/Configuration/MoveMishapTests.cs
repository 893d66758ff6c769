using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Three nodes beside their coordinator go from channel 52 to 9, and one device has a mishap.</summary>
public sealed class MoveMishapTests : IDisposable
{
    private static readonly string ToNine = Mesh.Manifest(3, "ChannelA", "9");
    private readonly SiteBench _bench = new();
    private RadioSimulator _mesh;

    public MoveMishapTests() => _mesh = Plug("version=4.16");

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void One_node_that_does_not_keep_the_channel_brings_all_back()
    {
        _bench.BeforeFrame = () => StoreOldChannel(2);
        Assert.All(_bench.Provision(ToNine), result => Assert.Contains("Every device is back", result.Error));
        Assert.Equal("52", Mesh.Channels(_mesh));
    }

    [Theory]
    [InlineData("4.03")]
    [InlineData("4.16")]
    public void A_coordinator_that_does_not_keep_the_channel_fails_every_row(string version)
    {
        _mesh = Plug($"version={version}");
        _bench.BeforeFrame = () => StoreOldChannel(0);
        Assert.All(_bench.Provision(ToNine), result => Assert.Contains("The network may be split", result.Error));
    }

    [Fact]
    public void A_node_that_arrives_with_the_old_channel_stored_is_written_again()
    {
        _bench.BeforeFrame = () =>
        {
            if (State(0, "Channel") is 9)
            {
                StoreOldChannel(2);
                _bench.BeforeFrame = null;
            }
        };
        Assert.All(_bench.Provision(ToNine), result => Assert.Equal("Changed", result.Status));
        Assert.Equal(("9", 1), (Mesh.Channels(_mesh), State(0, "Restarts")));
    }

    [Fact]
    public void A_node_that_a_power_cut_would_take_back_has_not_moved()
    {
        _bench.BeforeFrame = () =>
        {
            if (State(2, "Channel") is 9)
            {
                StoreOldChannel(2);
            }
        };
        Assert.Contains("reads back 52", _bench.Provision(ToNine)[2].Error);
        Assert.Equal("52", Mesh.Channels(_mesh));
    }

    [Fact]
    public void A_node_with_no_row_that_is_lost_on_the_way_is_named()
    {
        Transceiver(3).Stored.Set(Dpa.DpaConfiguration.Setting("ChannelA"), 9);
        _bench.BeforeFrame = () => _mesh.Set("3", new() { ["Reachable"] = State(3, "Channel") is 52 });
        _bench.Provision(Mesh.Manifest(2, "ChannelA", "9"));
        Assert.Contains("Node 3 was heard on neither channel", Assert.Single(_bench.Warnings));
    }

    [Fact]
    public void The_network_does_not_go_back_for_a_node_that_fell_silent_after_the_move()
    {
        _bench.Provision(ToNine);
        _mesh.Set("3", new() { ["Reachable"] = false });
        var writes = _mesh.Writes;
        Assert.Equal("Timeout", _bench.Provision(ToNine)[3].ErrorId);
        Assert.Equal(writes, _mesh.Writes);
    }

    [Fact]
    public void A_silent_node_is_not_taken_for_the_one_that_another_network_lost_on_this_port()
    {
        _bench.BeforeFrame = () => _mesh.Set("3", new() { ["Reachable"] = State(3, "StoredChannel") is 52 });
        _bench.Provision(ToNine);
        _bench.BeforeFrame = null;

        var other = Plug("moduleId=8100B000&unreachable=3");
        Assert.Contains("node 3 would be left behind", _bench.Provision(ToNine)[0].Error);
        Assert.Equal(0, other.Writes);
    }

    [Fact]
    public void A_killed_rollback_remembers_where_a_node_without_a_journalled_move_was_to_go()
    {
        _bench.Provision(ToNine);
        var others = File.ReadAllLines(_bench.JournalPath).Where(line => !line.Contains("\"node\":3,"));
        File.WriteAllLines(_bench.JournalPath, others);
        _bench.BeforeFrame = () => _ = State(3, "Channel") is 52 ? throw new KilledException() : 0;
        _bench.RollBack();

        _bench.BeforeFrame = null;
        _bench.RollBack();
        Assert.Equal("52", Mesh.Channels(_mesh));
    }

    [Fact]
    public void A_move_that_is_stopped_half_way_is_finished_before_the_next_request()
    {
        using var mesh = new MeshJobs("nodes=3", AskMethod.Auto) { Nodes = [0, 1, 2, 3] };
        var configurator = new Configurator(mesh.Rig.Port, mesh.Rig.StoppedAt("OS.Restart (node 2)"));
        var tasks = mesh.Tasks(new() { ["ChannelA"] = 9 });
        Assert.ThrowsAny<OperationCanceledException>(() => configurator.Set(tasks, _ => { }));

        mesh.Rig.Dpa.Bonded(Job.None);
        Assert.Equal("9", Mesh.Channels(mesh.Rig.Simulator));
    }

    private RadioSimulator Plug(string options) => _bench.Plug("0", $"dpa?nodes=3&unbonded=0&{options}");

    private object? State(int node, string name) => _mesh.Devices[node].State[name];

    private Transceiver Transceiver(int node)
    {
        var network = ((DpaInterface)_mesh.Device).Network;
        return node == 0 ? network.Coordinator : network.Devices[node - 1];
    }

    private void StoreOldChannel(int node) =>
        Transceiver(node).Stored.Set(Dpa.DpaConfiguration.Setting("ChannelA"), 52);
}
