namespace RadioTools.Tests;

public sealed class ChannelMoveTests : IDisposable
{
    private const int Nodes = 14;
    private static readonly string ToNine = Mesh.Manifest(Nodes, "ChannelA,TxPower", "9,2");
    private readonly SiteBench _bench = new();

    public static TheoryData<string> Networks =>
        [
            "version=2.20",
            "version=3.01",
            "version=3.03",
            "version=4.11",
            "version=4.12",
            "version=4.32",
            "version=4.16&nodeVersions=3.01,4.03,4.32",
            "version=3.03&nodeVersions=4.16,2.20",
        ];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(Networks))]
    public void A_move_is_in_force_when_it_returns_and_a_power_cut_changes_nothing(string network)
    {
        var mesh = Plug(_bench, network);
        var results = _bench.Provision(ToNine);
        Assert.All(results, result => Assert.Equal(("Changed", false), (result.Status, result.RestartRequired)));
        Assert.Equal("9", Mesh.Channels(mesh));
        Mesh.CutPower(mesh);
        Assert.All(_bench.Provision(ToNine), result =>
            Assert.Equal(("Unchanged", false), (result.Status, result.RestartRequired))
        );
    }

    [Theory]
    [MemberData(nameof(Networks))]
    public void Power_cuts_during_a_move_strand_nobody(string network)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            using var bench = new SiteBench();
            var mesh = Plug(bench, network);
            var random = new Random(seed);
            bench.BeforeFrame = () =>
            {
                if (mesh.Writes > 0 && random.Next(25) == 0)
                {
                    Mesh.CutPower(mesh, $"{random.Next(Nodes + 1)}");
                }
            };
            var results = bench.Provision(Mesh.Manifest(Nodes, "ChannelA", "9"));
            Assert.Equal(
                (seed, "9", ""),
                (seed, Mesh.Channels(mesh), string.Concat(results.Select(result => result.Error)))
            );
        }
    }

    [Theory]
    [InlineData("version=4.03")]
    [InlineData("version=4.16&nodeVersions=3.01,4.03,4.32")]
    public void A_rollback_gathers_the_network_from_wherever_a_run_and_a_rollback_were_killed(string network)
    {
        for (var frame = 1; ; frame += 11)
        {
            using var bench = new SiteBench();
            var mesh = Plug(bench, network);
            bench.Provision(ToNine, frame);
            var wasKilled = bench.WasKilled;
            bench.RollBack(killAtFrame: frame * 7 % 400);
            var errors = string.Concat(bench.RollBack().Select(result => result.Error));
            Assert.Equal((frame, "52", ""), (frame, Mesh.Channels(mesh), errors));
            Assert.All(mesh.Devices, device => Assert.Equal(7, device.State["StoredTxPower"]));
            Assert.Empty(bench.RollBack());
            if (!wasKilled)
            {
                return;
            }
        }
    }

    [Fact]
    public void A_move_over_a_very_lossy_mesh_leaves_nobody_behind()
    {
        for (var seed = 0; seed < 25; seed++)
        {
            using var bench = new SiteBench();
            var mesh = bench.Plug("0", $"dpa?nodes=8&unbonded=0&airLoss=0.2&seed={seed}");
            var results = bench.Provision(Mesh.Manifest(8, "ChannelA", "9"));

            // A node that cannot even be read beforehand stops the move from beginning.
            var wasRefused = results[0].Error?.Contains("would be left behind") == true;
            Assert.True(
                Mesh.Channels(mesh) == (wasRefused ? "52" : "9"),
                $"{seed}: {Values.Format(results.Select(result => result.Error).Distinct())}"
            );
        }
    }

    [Fact]
    public void A_node_that_drops_out_is_named_with_its_channel_and_fetched_once_it_is_back()
    {
        var mesh = Plug(_bench, "version=4.16");
        _bench.BeforeFrame = () =>
            mesh.Set($"{Nodes}", new() { ["Reachable"] = mesh.Devices[Nodes].State["Channel"] is 52 });
        Assert.Contains(
            "Node 14 was heard on neither channel. It is probably on channel 9",
            _bench.Provision(ToNine)[Nodes].Error
        );

        var failed = Assert.Single(_bench.RollBack(), result => result.Status == "Failed");
        Assert.Contains("probably on channel 9, and its network is on channel 52", failed.Error);
        Assert.All(mesh.Devices.Take(Nodes), device => Assert.Equal(52, device.State["Channel"]));

        _bench.BeforeFrame = null;
        mesh.Set($"{Nodes}", new() { ["Reachable"] = true });
        Assert.Equal("Changed", Assert.Single(_bench.RollBack()).Status);
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_node_that_has_the_channel_stored_but_not_in_force_is_taken_along()
    {
        var mesh = Plug(_bench, "version=4.16");
        Assert.True(
            Assert.Single(_bench.Provision("Port,Protocol,Node,ChannelA|slot://0,Dpa,3,9", force: true)).RestartRequired
        );
        Assert.DoesNotContain(_bench.Provision(ToNine), result => result.Status == "Failed");
        Assert.Equal("9", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_coordinator_that_has_only_stored_the_channel_is_not_taken_to_be_there()
    {
        var mesh = Plug(_bench, "version=4.16");
        Store(0, 9);
        Assert.DoesNotContain(_bench.Provision(ToNine), result => result.Status == "Failed");
        Assert.Equal("9", Mesh.Channels(mesh));
        Assert.DoesNotContain(_bench.RollBack(), result => result.Status == "Failed");
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_rollback_brings_back_a_node_that_had_another_channel_stored()
    {
        var mesh = Plug(_bench, "version=4.16");
        Store(3, 10);
        _bench.Provision(ToNine);
        Assert.DoesNotContain(_bench.RollBack(), result => result.Status == "Failed");
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_rollback_takes_along_a_node_that_the_journal_does_not_know()
    {
        var mesh = Plug(_bench, "version=4.16");
        _bench.Provision(ToNine);
        var others = File.ReadAllLines(_bench.JournalPath).Where(line => !line.Contains("\"node\":14,"));
        File.WriteAllLines(_bench.JournalPath, others);
        Assert.All(_bench.RollBack(), result => Assert.Equal("Changed", result.Status));
        Assert.Contains("node 14, which goes back with its network", Assert.Single(_bench.Warnings));
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_move_follows_a_baud_rate_that_its_restart_brings_into_force()
    {
        var mesh = Plug(_bench, "version=4.16");
        _bench.ChangeByHand(mesh, "UartBaudRate", 9600);
        Assert.All(_bench.Provision(ToNine), result => Assert.Equal("Changed", result.Status));
        Assert.Equal(("9", 9600), (Mesh.Channels(mesh), mesh.BaudRate));
    }

    [Fact]
    public void A_network_that_does_not_keep_the_channel_stays_where_it_is()
    {
        var mesh = Plug(_bench, "defect=IgnoresWrites");
        Assert.All(_bench.Provision(Mesh.Manifest(Nodes, "ChannelA", "9")), result =>
            Assert.Contains("Every device is back on ChannelA 52", result.Error)
        );
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void The_network_type_changes_only_without_bonds_or_by_force()
    {
        const string manifest = "Port,Protocol,StdAndLpNetwork|slot://0,Dpa,true";
        var mesh = Plug(_bench, "version=4.16");
        Assert.Contains("14 bonded node(s)", _bench.Provision(manifest)[0].Error);
        Assert.Equal(0, mesh.Writes);
        Assert.Equal("Changed", _bench.Provision(manifest, force: true)[0].Status);
        _bench.Plug("0", "dpa?nodes=0");
        Assert.Equal("Changed", _bench.Provision(manifest)[0].Status);
    }

    [Theory]
    [InlineData("3.02", true)]
    [InlineData("3.03", false)]
    [InlineData("4.11", false)]
    [InlineData("4.12", true)]
    public void Power_and_filter_wait_for_a_restart_on_most_versions(string version, bool waits)
    {
        Plug(_bench, $"version={version}");
        var result = _bench.Provision("Port,Protocol,Node,TxPower,RxFilter|slot://0,Dpa,1,2,9")[0];
        Assert.Equal([waits, waits], result.Changes.Select(change => change.RestartRequired));
    }

    private static Simulators.RadioSimulator Plug(SiteBench bench, string network) =>
        bench.Plug("0", $"dpa?nodes={Nodes}&unbonded=0&{network}");

    /// <summary>Writes a channel as another program might, with no restart.</summary>
    private void Store(int node, byte channel)
    {
        using var port = _bench.Opener.Open(new(_bench.Opener.Parse("slot://0")) { Protocol = "Dpa" }, default);
        var request = Dpa.DpaDraft.Create(node, Dpa.DpaPeripheral.OS, "WriteConfigurationByte", [0x11, channel, 0xFF]);
        ((Dpa.DpaClient)port.Client).Send(Job.None, request);
    }
}
