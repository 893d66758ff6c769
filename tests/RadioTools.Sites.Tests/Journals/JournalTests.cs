using RadioTools.Simulators;

namespace RadioTools.Tests;

public sealed class JournalTests : IDisposable
{
    private const string Module = "Port,Protocol,StopSequence,Gateway|slot://a,Avisaro,###,192.0.2.1";
    private readonly SiteBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void One_card_under_two_names_goes_back_to_its_first_value()
    {
        var card = Card("a", 1);
        SetWakeup("a", 2000);
        SetWakeup("A", 3000);
        Assert.Equal("Changed", Assert.Single(_bench.RollBack()).Status);
        Assert.Equal(1100, WakeupOf(card));
    }

    [Fact]
    public void A_card_is_followed_from_port_to_port()
    {
        var card = Card("a", 1);
        SetWakeup("a", 2000);
        _bench.Slots.Remove("a");
        _bench.Slots["b"] = card;
        SetWakeup("b", 3000);
        _bench.Slots["c"] = card;
        var stranger = Card("b", 2);
        Assert.Equal(
            ("Changed", "slot://c"),
            _bench.RollBack().Select(result => (result.Status, result.Port)).Single()
        );
        Assert.Equal((1100, 0), (WakeupOf(card), stranger.Writes));
    }

    [Fact]
    public void Radios_that_share_an_identity_are_kept_apart_by_their_ports()
    {
        RadioSimulator[] cards = [Card("a", 1), Card("b", 1)];
        _bench.ChangeByHand(cards[1], "WakeupLength", 1500);
        SetWakeup("a", 2000);
        SetWakeup("b", 2000);
        _bench.RollBack();
        Assert.Equal([1100, 1500], cards.Select(WakeupOf));
    }

    [Fact]
    public void Each_unit_of_a_bench_is_rolled_back_when_it_is_there()
    {
        var first = Card("a", 1);
        SetWakeup("a", 2000);
        var second = Card("a", 2);
        _bench.ChangeByHand(second, "WakeupLength", 1500);
        SetWakeup("a", 2000);

        var results = _bench.RollBack();
        Assert.Equal(
            ["011804C00001 Failed", "011804C00002 Changed"],
            results.Select(result => $"{result.Identity} {result.Status}")
        );
        Assert.Contains("Connect that one and roll back again", results[0].Error);
        _bench.Slots["a"] = first;
        Assert.Equal("Changed", Assert.Single(_bench.RollBack()).Status);
        Assert.Equal((1100, 1500), (WakeupOf(first), WakeupOf(second)));
    }

    [Fact]
    public void A_rollback_warns_before_it_overwrites_a_change_by_hand()
    {
        var card = Card("a", 1);
        SetWakeup("a", 2000);
        _bench.ChangeByHand(card, "WakeupLength", 2500);
        _bench.RollBack();
        Assert.Contains("is 2500, where the journal left 2000", Assert.Single(_bench.Warnings));
        Assert.Equal(1100, WakeupOf(card));
    }

    [Fact]
    public void A_second_unit_with_no_identity_is_written_and_never_gets_the_first_ones_value()
    {
        _bench.ChangeByHand(_bench.Plug("a", "avisaro"), "StopSequence", "first");
        _bench.Provision(Module);
        var second = _bench.Plug("a", "avisaro");
        Assert.Equal("Changed", _bench.Provision(Module)[0].Status);
        Assert.Equal("192.0.2.1", second.Devices[0].State["Gw"]);

        Assert.Equal("Skipped", _bench.RollBack()[0].Status);
        Assert.Contains(_bench.Warnings, warning => warning.Contains("had different values of StopSequence"));
        _bench.RollBack(force: true);
        Assert.Equal("+++", second.Devices[0].State["StopSequence"]);
    }

    [Fact]
    public void A_rollback_with_no_identity_warns()
    {
        var module = _bench.Plug("a", "avisaro");
        _bench.Provision(Module);
        Assert.Equal("Changed", _bench.RollBack()[0].Status);
        Assert.Contains(_bench.Warnings, warning => warning.Contains("report no identity"));
        Assert.Equal("+++", module.Devices[0].State["StopSequence"]);
    }

    [Fact]
    public void A_write_that_cannot_be_read_is_skipped_only_while_a_killed_run_is_resumed()
    {
        const string manifest = $"{Module}|slot://b,Wavecard,,";
        var module = _bench.Plug("a", "avisaro");
        var card = Card("b", 1);
        _bench.BeforeFrame = () => _ = card.Requests > 0 ? throw new KilledException() : 0;
        _bench.Provision(manifest);
        _bench.BeforeFrame = null;
        var writes = module.Writes;

        Assert.Equal(("Unverified", writes), (_bench.Provision(manifest)[0].Status, module.Writes));
        Assert.Equal(("Changed", writes + 1), (_bench.Provision(manifest)[0].Status, module.Writes));
    }

    [Fact]
    public void Behind_the_wrong_coordinator_no_node_is_written()
    {
        var mesh = _bench.Plug("a", "dpa");
        var results = _bench.Provision(
            "Port,Protocol,Node,Identity,TxPower|slot://a,Dpa,1,,3|slot://a,Dpa,0,8100FFFF,3"
        );
        Assert.All(results, result => Assert.Contains("8100FFFF was expected", result.Error));
        Assert.Equal(0, mesh.Writes);
    }

    [Fact]
    public void A_restart_stays_due_in_a_second_run()
    {
        const string manifest = "Port,Protocol,Node,RoutingOff|slot://due,Dpa,1,true";
        _bench.Plug("due", "dpa");
        _bench.Provision(manifest);
        Assert.Equal(
            ("Unchanged", true),
            _bench.Provision(manifest).Select(result => (result.Status, result.RestartRequired)).Single()
        );
    }

    [Theory]
    [InlineData("dpa")]
    [InlineData("wavecard")]
    [InlineData("nivis-modem")]
    [InlineData("avisaro")]
    public void A_silent_radio_is_not_unchanged_when_its_row_asks_for_nothing(string simulator)
    {
        var protocol = _bench.Plug("a", $"{simulator}?silent").Protocol;
        Assert.Equal("Timeout", _bench.Provision($"Port,Protocol|slot://a,{protocol}")[0].ErrorId);
    }

    [Fact]
    public void A_journal_of_format_1_that_was_killed_in_a_move_resumes_and_rolls_back()
    {
        var mesh = _bench.Plug("0", "dpa?nodes=6&unbonded=0&version=4.03");
        var intents = Enumerable
            .Range(0, 7)
            .Reverse()
            .Select(node =>
                $$"""{"format":1,"event":"change","row":"r{{node}}","port":"slot://0","protocol":"Dpa","variant":"Uart","""
                + $$""" "node":{{node}},"identity":"8100A00{{node}}","setting":"ChannelA","old":"52","new":"9"}"""
            );
        _bench.Provision("Port,Protocol,Node,ChannelA|slot://0,Dpa,6,9|slot://0,Dpa,5,9", force: true);
        File.WriteAllLines(_bench.JournalPath, intents);
        Assert.Equal("9, 52", Mesh.Channels(mesh));

        Assert.All(_bench.Provision(Mesh.Manifest(6, "ChannelA", "9")), result =>
            Assert.Equal("Changed", result.Status)
        );
        Assert.Equal("9", Mesh.Channels(mesh));
        Assert.All(_bench.RollBack(), result => Assert.Equal("Changed", result.Status));
        Assert.Equal("52", Mesh.Channels(mesh));
    }

    [Fact]
    public void A_line_past_the_limit_is_refused()
    {
        File.WriteAllText(_bench.JournalPath, JournalEntry.LineStart + new string('1', JournalFile.LongestLine));
        Expect.Error(RadioErrorId.InvalidArgument, "longer than", () => _bench.RollBack());
    }

    private static object? WakeupOf(RadioSimulator card) => card.Devices[0].State["WakeupLength"];

    private RadioSimulator Card(string slot, int number) => _bench.Plug(slot, $"wavecard?address=011804C0000{number}");

    private void SetWakeup(string slot, int value) =>
        Assert.Equal(
            "Changed",
            _bench.Provision($"Port,Protocol,WakeupLength|slot://{slot},Wavecard,{value}")[0].Status
        );
}
