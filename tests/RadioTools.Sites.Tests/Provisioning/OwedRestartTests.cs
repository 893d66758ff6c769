using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>A stored value owes a restart until one is seen, in a run and in a rollback.</summary>
public sealed class OwedRestartTests : IDisposable
{
    private const string Door = "Name,Port,Protocol,Node,TxPower|Door,slot://0,Dpa,1,2";
    private readonly SiteBench _bench = new() { Restarts = true };
    private readonly RadioSimulator _mesh;

    public OwedRestartTests() => _mesh = _bench.Plug("0", "dpa?nodes=2&unbonded=0&version=4.16");

    private IReadOnlyDictionary<string, object?> Node => _mesh.Devices[1].State;

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_later_rollback_makes_the_restart_that_the_first_one_left_out()
    {
        RunAndRollBackWithoutRestart();
        Assert.Empty(_bench.RollBack());
        Assert.EndsWith("with -Restart: Door.", Assert.Single(_bench.Warnings));

        _bench.Restarts = true;
        Assert.True(Assert.Single(_bench.RollBack()) is { Status: "Unchanged", Restarted: true });
        Assert.Equal(7, Node["TxPower"]);
        Assert.Empty(_bench.RollBack());
        Assert.Empty(_bench.Warnings);
    }

    [Fact]
    public void A_rollback_that_is_killed_at_any_frame_is_brought_into_force_by_the_next()
    {
        var wasKilled = true;
        for (var frame = 0; wasKilled; frame++)
        {
            _bench.Provision(Door);
            _bench.RollBack(killAtFrame: frame);
            wasKilled = _bench.WasKilled;
            _bench.RollBack();
            Assert.Equal((frame, 7, 7), (frame, Node["StoredTxPower"], Node["TxPower"]));
        }
    }

    [Fact]
    public void An_undone_setting_that_was_changed_since_is_not_written_again()
    {
        RunAndRollBackWithoutRestart();
        _bench.ChangeByHand(_mesh, "TxPower", 4, 1);

        _bench.Restarts = true;
        _bench.RollBack();
        Assert.Equal((4, 4), (Node["StoredTxPower"], Node["TxPower"]));
    }

    [Fact]
    public void A_value_that_was_put_back_by_hand_owes_its_restart_too()
    {
        _bench.Provision(Door);
        _bench.ChangeByHand(_mesh, "TxPower", 7, 1);
        _bench.RollBack();
        Assert.Equal(7, Node["TxPower"]);
    }

    [Fact]
    public void The_restart_follows_its_network_to_another_port()
    {
        RunAndRollBackWithoutRestart();
        _bench.Slots.Remove("0");
        _bench.Slots["1"] = _mesh;

        _bench.Restarts = true;
        Assert.Equal("slot://1", Assert.Single(_bench.RollBack()).Port);
        Assert.Equal(7, Node["TxPower"]);
    }

    [Fact]
    public void Firmware_that_applies_the_value_at_once_owes_nothing()
    {
        _bench.Plug("0", "dpa?version=4.03");
        _bench.Provision(Door);
        Assert.False(Assert.Single(_bench.RollBack()).Restarted);
        Assert.Empty(_bench.RollBack());
    }

    // The driver does not repeat a restart, and gives up on a read after three tries.
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 4)]
    public void A_lost_restart_or_a_short_silence_after_it_is_tried_again(int framesAfterRestart, int lost)
    {
        var firstLost = FramesBeforeRestart() + framesAfterRestart;
        var frame = 0;
        _bench.BeforeFrame = () =>
        {
            _mesh.Set("1", new() { ["Reachable"] = frame < firstLost || frame >= firstLost + lost });
            frame++;
        };

        Assert.True(Assert.Single(_bench.Provision(Door)) is { Status: "Changed", Restarted: true });
        Assert.Equal(2, Node["TxPower"]);
    }

    private static int FramesBeforeRestart()
    {
        var frames = 0;
        using var rehearsal = new OwedRestartTests();
        rehearsal._bench.BeforeFrame = () => frames++;
        rehearsal._bench.Provision(Door);

        // A run ends with the restart and the read that hears the node again.
        return frames - 2;
    }

    private void RunAndRollBackWithoutRestart()
    {
        _bench.Provision(Door);
        _bench.Restarts = false;
        Assert.True(Assert.Single(_bench.RollBack()).RestartRequired);
        Assert.Equal((7, 2), (Node["StoredTxPower"], Node["TxPower"]));
    }
}
