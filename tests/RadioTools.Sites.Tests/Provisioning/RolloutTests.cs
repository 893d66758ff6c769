using System.Text.RegularExpressions;
using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Batches, the stop and restarts.</summary>
public sealed class RolloutTests : IDisposable
{
    private readonly SiteBench _bench = new() { Method = AskMethod.Unicast };

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(null, 1, "Changed Failed Skipped Skipped Skipped Skipped")]
    [InlineData(null, 2, "Changed Failed Changed Failed Skipped Skipped")]
    [InlineData(3, 1, "Changed Failed Changed Skipped Skipped Skipped")]
    [InlineData(2, null, "Changed Failed Changed Failed Changed Changed")]
    public void The_stop_goes_by_the_order_of_the_rows(int? batchSize, int? maxFailures, string expected)
    {
        int[] present = [0, 2, 4, 5];
        var cards = present.Select(slot => _bench.Plug($"{slot}", "sim://wavecard")).ToList();
        (_bench.BatchSize, _bench.MaxFailures) = (batchSize, maxFailures);
        var rows = Enumerable.Range(0, 6).Select(slot => $"|slot://{slot},Wavecard,11");

        Assert.Equal(expected, StatusesOf(_bench.Provision("Port,Protocol,TxPower" + string.Concat(rows))));
        Assert.Equal(Regex.Count(expected, "Changed"), cards.Count(card => card.Writes > 0));
    }

    [Fact]
    public void A_move_waits_for_its_last_batch_and_is_made_whole()
    {
        var mesh = _bench.Plug("0", "sim://dpa?unbonded=0");
        (_bench.BatchSize, _bench.MaxFailures, _bench.Restarts) = (2, 1, true);

        var results = _bench.Provision(Mesh.Manifest(5, "ChannelA,TxPower", "9,2"));
        Assert.All(results, result => Assert.Equal(("Changed", false), (result.Status, result.RestartRequired)));
        Assert.Equal("9", Mesh.Channels(mesh));
    }

    [Theory]
    [InlineData(9, "Skipped Skipped Skipped Failed Skipped Skipped")]
    [InlineData(52, "Changed Changed Changed Failed Skipped Skipped")]
    public void A_stop_leaves_the_network_on_one_channel_and_the_later_rows_alone(int channel, string expected)
    {
        var mesh = _bench.Plug("0", "sim://dpa?unreachable=3");
        (_bench.BatchSize, _bench.MaxFailures) = (2, 1);

        Assert.Equal(expected, StatusesOf(_bench.Provision(Mesh.Manifest(5, "ChannelA,TxPower", $"{channel},2"))));
        Assert.Equal("52", Mesh.Channels(mesh));
        Assert.Equal("2, 2, 2, 7, 7, 7", State(mesh, "StoredTxPower"));
    }

    [Fact]
    public void The_wrong_coordinator_keeps_the_rows_of_later_batches_from_its_nodes()
    {
        var mesh = _bench.Plug("0", "sim://dpa");
        _bench.BatchSize = 1;

        var results = _bench.Provision(
            "Port,Protocol,Node,Identity,TxPower|slot://0,Dpa,0,8100B000,2|slot://0,Dpa,1,,2"
        );
        Assert.Equal("Failed Failed", StatusesOf(results));
        Assert.Equal(0, mesh.Writes);
    }

    [Fact]
    public void Restarts_go_from_the_far_end_inwards_and_the_journal_remembers_them()
    {
        var mesh = _bench.Plug("0", "sim://dpa?nodes=12");
        var manifest = Mesh.Manifest(12, "TxPower", "2");
        Assert.All(_bench.Provision(manifest), result => Assert.True(result.RestartRequired));

        _bench.Restarts = true;
        Assert.All(_bench.Provision(manifest), result =>
            Assert.True(result is { Restarted: true, RestartRequired: false })
        );
        Assert.All(mesh.Devices.Take(13), device =>
            Assert.Equal((2, 1), (device.State["TxPower"], device.State["Restarts"]))
        );

        var lines = File.ReadLines(_bench.JournalPath).Select(JournalEntry.Parse);
        var order = lines.Where(line => line.Event == JournalEvent.Restarted).Select(line => line.Node!.Value).ToList();
        using (var port = _bench.Opener.Open(new(_bench.Opener.Parse("slot://0")) { Protocol = "Dpa" }, default))
        {
            var routed = port.Client.Settings.MovingOrder(Job.None).Where(member => member.Parent is not null).ToList();
            Assert.Contains(routed, member => member.Parent > 0);
            Assert.All(routed, member => Assert.True(order.IndexOf(member.Node) < order.IndexOf(member.Parent!.Value)));
        }

        Assert.All(_bench.Provision(manifest), result =>
            Assert.True(result is { Restarted: false, RestartRequired: false })
        );
    }

    [Fact]
    public void A_node_that_is_not_heard_after_its_restart_fails_and_stops_the_rollout()
    {
        var mesh = _bench.Plug("0", "sim://dpa");
        (_bench.BatchSize, _bench.MaxFailures, _bench.Restarts) = (1, 1, true);
        _bench.BeforeFrame = () =>
        {
            if (mesh.Devices[1].State["Restarts"] is 1)
            {
                mesh.Set("1", new() { ["Reachable"] = false });
            }
        };

        var results = _bench.Provision("Port,Protocol,Node,TxPower|slot://0,Dpa,1,2|slot://0,Dpa,2,2");
        Assert.Equal("Failed Skipped", StatusesOf(results));
        Assert.Contains("not been heard since the restart", results[0].Error);
        Assert.True(results[0].RestartRequired);
    }

    [Fact]
    public void A_node_with_another_channel_stored_is_not_restarted_out_of_its_network()
    {
        var mesh = _bench.Plug("0", "sim://dpa");
        _bench.Provision("Port,Protocol,Node,ChannelA|slot://0,Dpa,5,9", force: true);
        _bench.Restarts = true;

        Assert.Contains("would be cut off", _bench.Provision("Port,Protocol,Node,TxPower|slot://0,Dpa,5,2")[0].Error);
        Assert.Equal(52, mesh.Devices[5].State["Channel"]);
    }

    [Fact]
    public void A_restarted_coordinator_is_heard_at_its_new_rate()
    {
        var mesh = _bench.Plug("0", "sim://dpa");
        _bench.Restarts = true;

        Assert.True(_bench.Provision("Port,Protocol,UartBaudRate|slot://0,Dpa,115200")[0].Restarted);
        Assert.Equal(115200, mesh.BaudRate);
    }

    private static string StatusesOf(List<RadioProvisioningResult> results) =>
        string.Join(" ", results.Select(result => result.Status));

    private static string State(RadioSimulator mesh, string name) =>
        Values.Format(mesh.Devices.Take(6).Select(device => device.State[name]));
}
