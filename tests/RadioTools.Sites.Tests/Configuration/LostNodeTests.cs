using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>A network has moved from channel 52 to 9 without node 1, and a later run goes back for it.</summary>
public sealed class LostNodeTests : IDisposable
{
    private static readonly string ToNine = Mesh.Manifest(2, "ChannelA", "9");
    private readonly SiteBench _bench = new();
    private readonly RadioSimulator _mesh;

    public LostNodeTests()
    {
        _mesh = _bench.Plug("0", "dpa?nodes=2&unbonded=0&version=4.16");
        _bench.BeforeFrame = () => _mesh.Set("1", new() { ["Reachable"] = State(2, "StoredChannel") is 52 });
        Assert.Equal(["Changed", "Failed", "Changed"], _bench.Provision(ToNine).Select(result => result.Status));
        _bench.BeforeFrame = null;
        _mesh.Set("1", new() { ["Reachable"] = true });
    }

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_coordinators_row_has_no_result_while_it_is_away_to_fetch_the_node()
    {
        _bench.BeforeFrame = () => _ = State(0, "Channel") is 52 ? throw new KilledException() : 0;
        Assert.Empty(_bench.Provision(ToNine));
        Assert.Equal(52, State(0, "Channel"));

        _bench.BeforeFrame = null;
        Assert.All(_bench.Provision(ToNine), result => Assert.Null(result.Error));
        Assert.Equal("9", Mesh.Channels(_mesh));
    }

    [Fact]
    public void A_stranger_that_answers_at_its_address_on_the_old_channel_is_not_moved()
    {
        // The journal now awaits another device there, so the simulator's node plays the stranger.
        File.WriteAllText(_bench.JournalPath, File.ReadAllText(_bench.JournalPath).Replace("8100A001", "8100B001"));

        var result = _bench.Provision(ToNine)[1];
        Assert.Equal((52, 52), (State(1, "Channel"), State(1, "StoredChannel")));
        Assert.Equal("VerifyFailed", result.ErrorId);
    }

    [Fact]
    public void Wherever_a_kill_cuts_the_journal_an_open_move_of_a_node_has_its_coordinators_open_too()
    {
        var index = new JournalIndex(port => port);
        foreach (var line in File.ReadLines(_bench.JournalPath).TakeWhile(line => !line.Contains("\"changed\"")))
        {
            index.Note(JournalEntry.Parse(line));
            Assert.Contains(index.All, history => history is { IsUnsettled: true, Latest.IsLocal: true });
        }

        Assert.Equal(3, index.All.Count());
    }

    private object? State(int node, string name) => _mesh.Devices[node].State[name];
}
