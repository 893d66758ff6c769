namespace RadioTools.Tests;

/// <summary>A network goes from channel 52 to 9, and node 3 misses one kind of request.</summary>
public sealed class MissedRequestTests : IDisposable
{
    private readonly MeshJobs _mesh = new("nodes=3", AskMethod.Auto) { Nodes = [0, 1, 2, 3] };

    public void Dispose() => _mesh.Dispose();

    [Theory]
    [InlineData("OS.WriteConfigurationByte")]
    [InlineData("OS.Restart")]
    public void A_node_that_never_gets_it_fails_alone(string request)
    {
        Assert.Equal(["Changed", "Changed", "Changed", "Failed"], Move(request, misses: int.MaxValue));
        Assert.Equal([9, 9, 52], _mesh.States("Channel"));
    }

    [Theory]
    [InlineData("OS.WriteConfigurationByte", 2)]
    [InlineData("OS.Restart", 1)]
    public void It_is_repeated_before_the_coordinator_leaves(string request, int misses)
    {
        Move(request, misses);
        Assert.Equal(("9", 1), (Mesh.Channels(_mesh.Rig.Simulator), _mesh.Rig.State("Restarts")));
    }

    private List<string> Move(string request, int misses)
    {
        void Interfere(string frame)
        {
            if (frame.Contains(" TX "))
            {
                var isMissed = frame.Contains($"{request} (node 3)") && misses-- > 0;
                _mesh.Rig.Set("3", "Reachable", !isMissed);
            }
        }

        var tasks = _mesh.Tasks(new() { ["ChannelA"] = 9 });
        new Configurator(_mesh.Rig.Port, _mesh.Job with { Frames = Interfere }).Set(tasks, _ => { });
        return tasks.ConvertAll(task => task.Status);
    }
}
