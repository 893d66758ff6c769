using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>Rows that are done, and whose device the rest of the run then moves, loses or overwrites.</summary>
public sealed class LateVerdictTests : IDisposable
{
    private const string Header = "Name,Port,Protocol,Node,ChannelA,TxPower";
    private readonly SiteBench _bench = new() { Method = AskMethod.Unicast };

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("9,", null)]
    [InlineData("9,", 1)]
    [InlineData(",2", null)]
    [InlineData(",2", 1)]
    public void A_row_fails_when_its_device_goes_along_and_is_lost(string cells, int? batchSize)
    {
        var mesh = PlugWithNineStoredInNode1();
        _bench.BatchSize = batchSize;
        _bench.BeforeFrame = () => SetReachable(mesh, 1, mesh.Devices[1].State["Channel"] is 52);

        var results = _bench.Provision(DoorAndMovers(cells));
        Assert.Equal("Failed Changed Changed", StatusesOf(results));
        Assert.Contains("Node 1 was heard on neither channel", results[0].Error);
        Assert.Empty(_bench.Warnings);

        _bench.BeforeFrame = null;
        Assert.Equal("Door", Assert.Single(_bench.RollBack(), result => result.Status == "Failed").Name);
        SetReachable(mesh, 1, true);
        Assert.Equal("Changed", StatusesOf(_bench.RollBack()));
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_row_fails_when_the_move_breaks_off_with_its_device_under_way()
    {
        var mesh = PlugWithNineStoredInNode1();
        _bench.BeforeFrame = () => mesh.SetUnplugged(mesh.Devices[1].State["Channel"] is 9);

        var results = _bench.Provision(DoorAndMovers("9,"));
        Assert.Equal("9, 52", Mesh.Channels(mesh));
        Assert.Equal("Failed Failed Failed", StatusesOf(results));
        Assert.Equal("Failed", Assert.Single(results[0].Changes).Status);
    }

    [Fact]
    public void A_row_fails_when_a_forced_move_leaves_its_silent_device_behind()
    {
        var mesh = PlugWithNineStoredInNode1();
        _bench.BeforeFrame = () => SetReachable(mesh, 1, mesh.Devices[2].State["StoredTxPower"] is 7);

        var results = _bench.Provision(DoorAndMovers("9,"), force: true);
        Assert.Equal(52, mesh.Devices[1].State["Channel"]);
        Assert.Equal("Failed Changed Changed", StatusesOf(results));
        Assert.Contains("cut its power to make it follow", results[0].Error);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_restart_of_a_move_counts_for_a_row_that_goes_along(bool restarts)
    {
        var mesh = PlugWithNineStoredInNode1();
        _bench.Restarts = restarts;

        Assert.True(_bench.Provision(DoorAndMovers("9,2"))[0] is { Restarted: true, RestartRequired: false });
        Assert.True(_bench.Provision(DoorAndMovers("9,2"))[0] is { Status: "Unchanged", RestartRequired: false });
        Assert.Equal((2, 1), (mesh.Devices[1].State["TxPower"], mesh.Devices[1].State["Restarts"]));
    }

    [Theory]
    [InlineData("7", null)]
    [InlineData("2", 1)]
    public void A_row_fails_when_a_later_restart_of_its_router_cuts_it_off(string power, int? batchSize)
    {
        var mesh = _bench.Plug("0", "dpa?nodes=12&unbonded=0");
        var (far, router) = RoutedNode();
        (_bench.Restarts, _bench.BatchSize) = (true, batchSize);
        _bench.BeforeFrame = () => SetReachable(mesh, far, mesh.Devices[router].State["TxPower"] is 7);

        var results = _bench.Provision($"{Header}|{Row(far, $",{power}")}|{Row(router, ",0")}");
        Assert.Equal("Failed Changed", StatusesOf(results));
        Assert.Contains("not been heard since the restart", results[0].Error);
    }

    [Fact]
    public void A_restarted_node_fails_with_the_router_that_does_not_come_back()
    {
        var mesh = _bench.Plug("0", "dpa?nodes=12&unbonded=0");
        var (far, router) = RoutedNode();
        _bench.Restarts = true;
        _bench.BeforeFrame = () =>
        {
            SetReachable(mesh, router, mesh.Devices[router].State["TxPower"] is 7);
            SetReachable(mesh, far, mesh.Devices[router].State["TxPower"] is 7);
        };

        Assert.Equal("Failed Failed", StatusesOf(_bench.Provision($"{Header}|{Row(far, ",2")}|{Row(router, ",0")}")));
    }

    [Fact]
    public void A_restart_costs_no_further_request_to_a_node_that_is_not_behind_it()
    {
        _bench.Plug("0", "dpa?nodes=12&unbonded=0");
        var (far, router) = RoutedNode();
        var frames = new List<string>();
        (_bench.Restarts, _bench.Frames) = (true, frames.Add);

        _bench.Provision($"{Header}|{Row(router, ",7")}|{Row(far, ",2")}");
        var sinceTheRestart = frames.SkipWhile(line => !line.Contains("OS.Restart"));
        Assert.Single(sinceTheRestart, line => line.Contains(" TX ") && line.Contains("OS.Read "));
    }

    [Theory]
    [InlineData(",7", ",2", "Skipped Changed")]
    [InlineData("8,", "9,", "Skipped Changed")]
    [InlineData(",3", ",2", "Changed Changed")]
    [InlineData("52,7", "52,7", "Unchanged Unchanged")]
    public void A_row_that_a_later_one_overrules_is_never_unchanged(string first, string second, string expected)
    {
        _bench.Plug("0", "dpa?nodes=0");
        Assert.Equal(expected, StatusesOf(_bench.Provision($"{Header}|{Row(0, first)}|{Row(0, second)}")));
    }

    [Fact]
    public void Two_rows_that_ask_for_one_move_share_its_refusal()
    {
        _bench.Plug("0", "dpa?nodes=2&unbonded=0");
        Assert.Equal("Failed Failed", StatusesOf(_bench.Provision($"{Header}|{Row(1, "9,")}|{Row(1, "9,")}")));
    }

    [Fact]
    public void Two_values_draw_a_warning_also_where_only_one_row_gives_the_identity()
    {
        const string Sheet = "Port,Protocol,Identity,TxPower\nslot://0,Dpa,8100A000,2\nslot://0,Dpa,,3";
        var rows = new Manifest(_bench.Opener, new Profiles(_ => []), ".").ReadText(Sheet);
        ManifestConflicts.Warn(new() { Warnings = _bench.Warnings.Add }, rows);
        Assert.Contains("different values in rows 2 and 3", Assert.Single(_bench.Warnings));
    }

    [Fact]
    public void Rows_that_wait_count_as_progress()
    {
        _bench.Plug("0", "dpa");
        var sheet = Mesh.Manifest(5, "ChannelA", "52").Replace('|', '\n');
        var rows = new Manifest(_bench.Opener, new Profiles(_ => []), ".").ReadText(sheet);
        var percents = new List<int>();
        var job = new Job { Method = AskMethod.Unicast, Progress = (_, percent) => percents.Add(percent) };

        using var results = new Provisioner(_bench.Opener, []).Run(job, rows, null).GetEnumerator();
        Assert.True(results.MoveNext());
        Assert.Equal(100, percents[^1]);
    }

    private static string Row(int node, string cells) => $"N{node},slot://0,Dpa,{node},{cells}";

    private static string DoorAndMovers(string cells) =>
        $"{Header}|Door,slot://0,Dpa,1,{cells}|{Row(2, "9,3")}|{Row(0, "9,")}";

    private static string StatusesOf(List<RadioProvisioningResult> results) =>
        string.Join(" ", results.Select(result => result.Status));

    private static void SetReachable(RadioSimulator mesh, int node, bool isReachable) =>
        mesh.Set($"{node}", new() { ["Reachable"] = isReachable });

    private RadioPort Open() => _bench.Opener.Open(new(_bench.Opener.Parse("slot://0")) { Protocol = "Dpa" }, default);

    private RadioSimulator PlugWithNineStoredInNode1()
    {
        var mesh = _bench.Plug("0", "dpa?nodes=2&unbonded=0&version=4.16");
        using var port = Open();
        port.Client.Settings.Write(Job.None, 1, DesiredState.Parse(port.Family, new() { ["ChannelA"] = 9 }).Values);
        return mesh;
    }

    private (int Node, int Router) RoutedNode()
    {
        using var port = Open();
        var member = port.Client.Settings.MovingOrder(Job.None).First(member => member.Parent > 0);
        return (member.Node, member.Parent!.Value);
    }
}
