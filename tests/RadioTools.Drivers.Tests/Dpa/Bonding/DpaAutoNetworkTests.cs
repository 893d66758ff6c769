using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

public class DpaAutoNetworkTests
{
    private const string Newcomer = "8100A006";

    public static TheoryData<string> Versions => [.. AutoNetworkTrial.Versions];

    [Theory]
    [MemberData(nameof(Versions))]
    public void Under_loss_no_module_is_left_in_a_bad_state_unnamed(string version)
    {
        var outcome = AutoNetworkTrial.Run(version, seeds: 4);
        Assert.Empty(outcome.Unnamed);
        Assert.InRange(outcome.Bonded, outcome.Offered - 2, outcome.Offered);
    }

    [Theory]
    [InlineData("version=4.13", 3)]
    [InlineData("version=4.14", 1)]
    [InlineData("version=4.32", 1)]
    [InlineData("version=4.32&nodeVersions=2:4.03", 2)]
    public void Nodes_are_authorized_in_groups_where_both_ends_can(string options, int requests)
    {
        using var rig = new Rig($"dpa?nodes=0&{options}");
        Assert.Equal(3, Run(rig).Count);
        Assert.Equal(requests, rig.Sent("AuthorizeBond"));
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData("version=4.16", 1)]
    [InlineData("version=4.17", 0)]
    [InlineData($"version=4.32&nodeVersions=6:4.15", 1)]
    public void A_newcomer_that_could_fall_back_to_its_preset_channel_is_restarted(string options, int restarts)
    {
        Action<Rig>[] ways = [rig => Run(rig), rig => new DpaBonding(rig.Dpa).ByButton(rig.Job, 0)];
        foreach (var bond in ways)
        {
            using var rig = new Rig($"dpa?channel=10&{options}");
            bond(rig);
            rig.Set(Newcomer, "RfDefaults", true);
            Assert.Equal((restarts, 10), (rig.State("Restarts", "6"), rig.State("Channel", "6")));
        }
    }

    [Fact]
    public void A_newcomer_that_misses_the_ping_and_the_unbonding_is_found_again()
    {
        using var rig = new Rig("dpa");
        var isHidden = false;
        void Hide(string frame)
        {
            if (frame.Contains("Response Coordinator.AuthorizeBond") && !isHidden)
            {
                isHidden = true;
                rig.Set(Newcomer, "Reachable", false);
            }
            else if (frame.Contains("Response Coordinator.RemoveBond"))
            {
                rig.Set(Newcomer, "Reachable", true);
            }
        }

        Assert.Equal(3, Run(rig, Hide).Count);
        Assert.Empty(AutoNetworkTrial.Faults(rig));
        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void A_newcomer_that_stays_away_is_named_and_its_address_is_not_given_out()
    {
        using var rig = new Rig("dpa?unbonded=5");
        Run(rig, frame => rig.Set(Newcomer, "Reachable", !rig.Frames.Exists(line => line.Contains("AuthorizeBond"))));
        Assert.Contains($"{Newcomer} at address 6", Assert.Single(rig.Warnings));
        Assert.Equal([1, 2, 3, 4, 5, 7, 8, 9, 10], rig.Dpa.Bonded(rig.Job));
    }

    [Fact]
    public void A_module_that_the_coordinator_has_forgotten_does_not_share_its_address_with_a_newcomer()
    {
        using var rig = new Rig("dpa");
        rig.Dpa.AskCoordinator<DpaResponse>(rig.Job, "RemoveBond", new() { ["Address"] = 5 });
        Assert.Equal(4, Run(rig).Count);
        Assert.Empty(AutoNetworkTrial.Faults(rig));
    }

    [Theory]
    [InlineData("unbonded=20&nodeVersions=15:4.03", 20)]
    [InlineData("unbonded=13&nodeVersions=13:4.03", 13)]
    public void An_old_node_behind_many_that_took_groups_is_bonded_by_the_next_wave(string options, int count)
    {
        using var rig = new Rig($"dpa?nodes=0&{options}");
        Assert.Equal(count, new DpaAutoNetwork(rig.Dpa, new(EmptyWaves: 1)).Run(rig.Job).Count());
        Assert.Empty(AutoNetworkTrial.Faults(rig));
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData("nodeVersions=4.16,4.32,3.03,4.03")]
    [InlineData("nodeVersions=14:3.03,25:4.03,38:4.13,40:4.14")]
    [InlineData("airLoss=0.005")]
    [InlineData("airLoss=0.01&nodeVersions=14:3.03,25:4.03,40:4.03")]
    public void Forty_nodes_are_bonded_at_both_ends_with_mixed_versions_or_light_loss(string options)
    {
        foreach (var seed in Enumerable.Range(1, 3))
        {
            using var rig = new Rig($"dpa?nodes=0&unbonded=40&seed={seed}&{options}");
            Assert.Equal(40, Run(rig).Count);
            Assert.Empty(AutoNetworkTrial.Faults(rig));
        }
    }

    [Fact]
    public void Without_the_table_of_module_ids_nothing_is_bonded()
    {
        using var rig = new Rig("dpa");
        ((DpaInterface)rig.Simulator.Device).Network.Coordinator.Preset("EnableEEEPROM", false);
        Expect.Error(RadioErrorId.DeviceRejected, "nothing was bonded", () => Run(rig));
        Assert.Equal(0, rig.Simulator.Writes);
    }

    [Fact]
    public void Ctrl_c_after_an_authorization_leaves_no_half_bond()
    {
        using var rig = new Rig("dpa?version=4.03");
        var job = rig.StoppedAt("Request Coordinator.AuthorizeBond");
        Assert.ThrowsAny<OperationCanceledException>(() => new DpaAutoNetwork(rig.Dpa, new()).Run(job).ToList());
        Assert.Equal(6, rig.Dpa.Bonded(rig.Job).Count);
        Assert.Empty(AutoNetworkTrial.Faults(rig));
    }

    private static List<DpaNode> Run(Rig rig, Action<string>? onFrame = null) =>
        [.. new DpaAutoNetwork(rig.Dpa, new()).Run(rig.Job with { Frames = rig.Job.Frames + onFrame })];
}
