using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Three routers and three nodes behind the first of them go from channel 52 to 9 by FRC.</summary>
public sealed class JointMoveTests : IDisposable
{
    private const int Nodes = 6;
    private static readonly string ToNine = Mesh.Manifest(Nodes, "ChannelA", "9");
    private readonly SiteBench _bench = new() { Method = AskMethod.Frc };

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("version=4.16", 0)]
    [InlineData("version=3.01", 0)]
    [InlineData("version=4.03", 6)]
    [InlineData("version=4.03&nodeVersions=4.16", 0)]
    [InlineData("nodeVersions=5:2.20", 1)]
    [InlineData("nodeVersions=1:4.03", 4)]
    public void A_node_goes_alone_if_its_version_or_its_routers_needs_that(string network, int alone)
    {
        using var mesh = new MeshJobs($"nodes={Nodes}&{network}", AskMethod.Frc) { Nodes = [0, 1, 2, 3, 4, 5, 6] };
        var job = mesh.Rig.Job with { Method = AskMethod.Frc };
        var tasks = mesh.Tasks(new() { ["ChannelA"] = 9 });
        new Configurator(mesh.Rig.Port, job).Set(tasks, _ => { });
        Assert.All(tasks, task => Assert.Equal("Changed", task.Status));
        Assert.Equal("9", Mesh.Channels(mesh.Rig.Simulator));
        Assert.Equal(alone + 1, mesh.Rig.Sent("Request OS.WriteConfiguration"));
    }

    [Theory]
    [InlineData(false, "9")]
    [InlineData(true, "52")]
    public void After_a_kill_and_a_power_cut_at_any_frame_the_journal_gathers_the_network(
        bool rollsBack,
        string channel
    )
    {
        string?[] cuts = [null, "1", "all"];
        for (var frame = 0; ; frame += 2)
        {
            using var bench = new SiteBench { Method = AskMethod.Frc };
            var mesh = Plug(bench);
            bench.Provision(ToNine, frame);
            if (!bench.WasKilled)
            {
                return;
            }

            if (cuts[frame % cuts.Length] is { } target)
            {
                Mesh.CutPower(mesh, target);
            }

            var results = rollsBack ? bench.RollBack() : bench.Provision(ToNine);
            var errors = string.Concat(results.Select(result => result.Error));
            Assert.Equal((frame, channel, ""), (frame, Mesh.Channels(mesh), errors));
        }
    }

    [Fact]
    public void A_node_that_misses_the_restart_behind_a_router_is_fetched()
    {
        var mesh = Plug(_bench);
        var frc = ((DpaInterface)mesh.Device).Network.Frc;
        long? roundOfWrite = null;
        _bench.BeforeFrame = () =>
        {
            // Two rounds read the channel back, and the next one restarts.
            roundOfWrite ??= mesh.Devices[5].State["StoredChannel"] is 9 ? frc.Rounds : null;
            mesh.Set("5", new() { ["Reachable"] = frc.Rounds != roundOfWrite + 2 });
        };
        Assert.All(_bench.Provision(ToNine), result => Assert.Equal("Changed", result.Status));
        Assert.Equal("9", Mesh.Channels(mesh));
        Assert.Equal([3, 3, 1, 1, 1, 1, 1], mesh.Devices.Select(device => device.State["Restarts"]));
    }

    [Fact]
    public void A_node_that_does_not_keep_the_channel_keeps_all_where_they_are()
    {
        var mesh = Plug(_bench);
        var stubborn = ((DpaInterface)mesh.Device).Network.Devices[4];
        var hasAnyLeft = false;
        _bench.BeforeFrame = () =>
        {
            stubborn.Stored.Set(Dpa.DpaConfiguration.Setting("ChannelA"), 52);
            hasAnyLeft |= mesh.Devices.Any(device => device.State["Channel"] is 9);
        };
        Assert.All(_bench.Provision(ToNine), result => Assert.Contains("Every device is back", result.Error));
        Assert.Equal(("52", false), (Mesh.Channels(mesh), hasAnyLeft));
    }

    [Fact]
    public void Ctrl_c_during_the_restart_still_brings_everybody_over()
    {
        using var mesh = new MeshJobs($"nodes={Nodes}", AskMethod.Frc) { Nodes = [0, 1, 2, 3, 4, 5, 6] };
        var job = mesh.Rig.StoppedAt("05 02 08 FF FF") with { Method = AskMethod.Frc };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new Configurator(mesh.Rig.Port, job).Set(mesh.Tasks(new() { ["ChannelA"] = 9 }), _ => { })
        );
        mesh.Rig.Dpa.Bonded(mesh.Job);
        Assert.Equal("9", Mesh.Channels(mesh.Rig.Simulator));
    }

    private static RadioSimulator Plug(SiteBench bench) => bench.Plug("0", $"dpa?nodes={Nodes}&unbonded=0");
}
