using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>What a run or a rollback concludes from the journal of an earlier one.</summary>
public sealed class LaterRunTests : IDisposable
{
    private const string Module = "Port,Protocol,StopSequence,Gateway|slot://a,Avisaro,###,192.0.2.1";
    private const string RoutingOff = "Port,Protocol,Node,RoutingOff|slot://a,Dpa,1,true";
    private readonly SiteBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_run_that_finds_all_done_writes_neither_to_the_radios_nor_to_the_journal()
    {
        var manifest = Mesh.Manifest(2, "ChannelA,TxPower", "9,2");
        var mesh = _bench.Plug("0", "dpa?nodes=2&unbonded=0");
        _bench.Provision(manifest);
        var (writes, journal) = (mesh.Writes, File.ReadAllText(_bench.JournalPath));
        _bench.Provision(manifest);
        Assert.Equal((writes, journal), (mesh.Writes, File.ReadAllText(_bench.JournalPath)));
    }

    [Fact]
    public void A_radio_is_found_at_the_rate_that_an_earlier_run_gave_it()
    {
        var mesh = _bench.Plug("a", "dpa");
        _bench.Restarts = true;
        _bench.Provision("Port,Protocol,UartBaudRate|slot://a,Dpa,9600");
        _bench.Provision("Port,Protocol,TxPower|slot://a,Dpa,3");
        Assert.Equal((9600, 3), (mesh.BaudRate, mesh.Devices[0].State["StoredTxPower"]));
    }

    [Fact]
    public void A_restart_stays_due_when_the_port_has_another_name()
    {
        _bench.Slots["b"] = _bench.Plug("a", "dpa");
        _bench.Provision(RoutingOff);
        Assert.True(_bench.Provision(RoutingOff.Replace("slot://a", "slot://b")).Single().RestartRequired);
    }

    [Fact]
    public void A_restart_that_another_process_made_is_not_due_again()
    {
        _bench.Restarts = true;
        var mesh = _bench.Plug("a", "dpa");
        _bench.Provision(RoutingOff);

        using var later = new SiteBench { Slots = { ["a"] = mesh } };
        File.Copy(_bench.JournalPath, later.JournalPath);
        Assert.False(later.Provision(RoutingOff).Single().RestartRequired);
    }

    [Fact]
    public void A_resumed_run_warns_of_the_writes_that_it_leaves_out_on_a_unit_with_no_identity()
    {
        _bench.Plug("a", "avisaro");
        _bench.Provision(Module);
        ForgetLines("\"end\"");
        _bench.Provision(Module);
        Assert.Contains("wrote Gateway, which is not written again", Assert.Single(_bench.Warnings));
    }

    [Fact]
    public void A_resumed_run_writes_everything_to_a_unit_that_is_seen_to_be_another()
    {
        _bench.Plug("a", "avisaro");
        _bench.Provision(Module);
        ForgetLines("\"end\"");
        var second = _bench.Plug("a", "avisaro");
        _bench.Provision(Module);
        Assert.Equal("192.0.2.1", second.Devices[0].State["Gw"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_whole_run_of_format_1_is_not_resumed_on_the_next_unit(bool wasLaterRunKilled)
    {
        WriteFormat1(""" "protocol":"Avisaro","setting":"Gateway","new":"192.0.2.1" """);
        if (wasLaterRunKilled)
        {
            Card("b", 1);
            SetWakeup("b", 2000);
            ForgetLines("\"end\"");
        }

        var module = _bench.Plug("a", "avisaro");
        _bench.Provision("Port,Protocol,Gateway|slot://a,Avisaro,192.0.2.1");
        Assert.Equal("192.0.2.1", module.Devices[0].State["Gw"]);
    }

    [Fact]
    public void The_nodes_in_a_journal_of_format_1_follow_their_coordinator_to_another_port()
    {
        const string Power = """ "protocol":"Dpa","variant":"Uart","setting":"TxPower","old":"7","new":"3" """;
        WriteFormat1($""" "node":0,"identity":"8100A000",{Power}""", $""" "node":1,"identity":"8100A001",{Power}""");
        var mesh = _bench.Plug("b", "dpa");
        _bench.ChangeByHand(mesh, "TxPower", 3, 0, 1);
        _bench.RollBack();
        Assert.All(mesh.Devices, device => Assert.Equal(7, device.State["StoredTxPower"]));
    }

    [Fact]
    public void A_card_never_gets_the_old_value_of_an_absent_one_with_the_same_identity()
    {
        Card("a", 1);
        var present = Card("b", 1);
        _bench.ChangeByHand(present, "WakeupLength", 1500);
        _bench.Provision("Port,Protocol,WakeupLength|slot://a,Wavecard,2000|slot://b,Wavecard,2000");
        _bench.Slots.Remove("a");
        Assert.Equal(["Failed", "Changed"], _bench.RollBack().Select(result => result.Status));
        Assert.Equal(1500, WakeupOf(present));
    }

    [Fact]
    public void A_card_that_has_moved_leaves_the_history_of_its_successor_on_the_old_port()
    {
        var first = Card("a", 1);
        SetWakeup("a", 2000);
        var second = Card("a", 2);
        SetWakeup("a", 2000);
        _bench.Slots["b"] = first;
        SetWakeup("b", 3000);

        _bench.RollBack();
        Assert.Equal((1100, 1100), (WakeupOf(first), WakeupOf(second)));
        Assert.Empty(_bench.Warnings);
        Assert.Empty(_bench.RollBack());
    }

    [Fact]
    public void A_change_by_hand_between_two_runs_does_not_replace_the_first_old_value()
    {
        var card = Card("a", 1);
        SetWakeup("a", 2000);
        _bench.ChangeByHand(card, "WakeupLength", 2500);
        SetWakeup("a", 3000);
        _bench.RollBack();
        Assert.Equal(1100, WakeupOf(card));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public void An_earlier_runs_value_is_a_change_by_hand_unless_the_last_write_was_cut_off(bool wasCut, int warnings)
    {
        var card = Card("a", 1);
        SetWakeup("a", 2000);
        SetWakeup("a", 3000);
        _bench.ChangeByHand(card, "WakeupLength", 2000);
        if (wasCut)
        {
            ForgetLines("\"changed\"");
        }

        _bench.RollBack();
        Assert.Equal((1100, warnings), (WakeupOf(card), _bench.Warnings.Count));
    }

    [Fact]
    public void A_unit_with_no_identity_that_has_its_old_value_is_unchanged_and_not_skipped()
    {
        var module = _bench.Plug("a", "avisaro");
        _bench.Provision("Port,Protocol,StopSequence|slot://a,Avisaro,###");
        _bench.ChangeByHand(module, "StopSequence", "+++");
        Assert.Equal("Unchanged", _bench.RollBack().Single().Status);
    }

    private static object? WakeupOf(RadioSimulator card) => card.Devices[0].State["WakeupLength"];

    private RadioSimulator Card(string slot, int number) => _bench.Plug(slot, $"wavecard?address=011804C0000{number}");

    private void SetWakeup(string slot, int value) =>
        _bench.Provision($"Port,Protocol,WakeupLength|slot://{slot},Wavecard,{value}");

    /// <summary>Leaves the journal as a kill before those lines would have.</summary>
    private void ForgetLines(string text) =>
        File.WriteAllLines(
            _bench.JournalPath,
            File.ReadAllLines(_bench.JournalPath).Where(line => !line.Contains(text))
        );

    /// <param name="writes">The members that tell each finished write on slot://a.</param>
    private void WriteFormat1(params string[] writes)
    {
        static string Line(string kind, string members) =>
            $$"""{"format":1,"event":"{{kind}}","row":"r","port":"slot://a",{{members.Trim()}}}""";

        var lines = writes.SelectMany(members => new[] { Line("change", members), Line("changed", members) });
        File.WriteAllLines(_bench.JournalPath, lines);
    }
}
