namespace RadioTools.Tests;

public class ReopenedPortTests
{
    [Fact]
    public void The_first_request_keeps_clear_of_the_routing_that_the_closed_port_left()
    {
        const string Mesh = "dpa?id=reopened";
        using (var first = new Rig(Mesh))
        {
            first.Dpa.ReadOs(first.Job, 5);
        }

        using var second = new Rig(Mesh);
        using var simulator = second.Simulator;
        second.Dpa.Ping(second.Job with { RetryCount = 0 }, 1);
        Assert.Equal((0, 0), (second.Port.Statistics.Timeouts, second.Port.Statistics.Retries));
    }

    [Fact]
    public void Another_simulator_of_the_same_name_is_not_waited_for()
    {
        const string Mesh = "dpa?nodes=6&seed=77";
        using (var first = new Rig(Mesh))
        {
            first.Dpa.ReadOs(first.Job, 5);
        }

        using var second = new Rig(Mesh);
        Assert.Equal(0, second.Dpa.Mesh.FreeAt);
    }
}
