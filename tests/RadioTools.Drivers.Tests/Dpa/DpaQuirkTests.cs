using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>The limits and defects of single types and versions.</summary>
public class DpaQuirkTests
{
    [Theory]
    [InlineData("version=4.02", true)]
    [InlineData("nodeVersions=2:4.02", true)]
    [InlineData("version=4.02", false)]
    public void On_402_only_an_unguarded_read_repeats_the_last_broadcast(string options, bool isGuarded)
    {
        using var rig = new Rig($"dpa?{options}");
        var planner = new DpaPlanner(rig.Dpa, rig.Job);
        planner.Send(DpaDraft.Create(DpaAddress.Broadcast, DpaPeripheral.LEDG, "On").Resolve(416), [2]);
        rig.Dpa.Ask(rig.Job, 2, DpaPeripheral.LEDG, "Off");

        if (isGuarded)
        {
            new DpaModuleIdScan(rig.Dpa, rig.Job).Take([new(1, null), new(2, null)]);
        }
        else
        {
            planner.Collect("MemoryRead4B", [1, 0, .. DpaQuestion.OfOsRead(0).UserData], [2]);
        }

        rig.Wait(1000);
        Assert.Equal(isGuarded ? "Off" : "On", rig.State("GreenLed", "2"));
    }

    [Fact]
    public void An_early_303_is_unmasked_and_an_impossible_value_is_not_shown()
    {
        using var rig = new Rig("dpa?nodeVersions=3.03,4.16");
        rig.Set("1", "MasksConfiguration", true);
        rig.Device(2).Stored.Bytes[DpaConfiguration.TxPowerAddress] = 55;

        var early = rig.Dpa.Settings.Read(rig.Job, 1, []);
        Assert.Equal((7, 52), ((int)early["TxPower"]!, (int)early["ChannelA"]!));
        Assert.Null(rig.Dpa.Settings.Read(rig.Job, 2, [])["TxPower"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_302_coordinator_without_node_interface_is_named_before_a_discovery(bool hasNodeInterface)
    {
        using var rig = new Rig("dpa?version=3.02");
        rig.Set("0", "DiscoveryFault", true);
        rig.Device(0).Preset("NodeInterface", hasNodeInterface);

        Assert.Equal(hasNodeInterface, Job.Succeeds(() => new DpaNetwork(rig.Dpa).Discover(rig.Job, 7, 0)));
        Assert.Equal(hasNodeInterface ? 0 : 1, rig.Warnings.Count(warning => warning.Contains("NodeInterface")));
    }

    [Theory]
    [InlineData("nodes=4&mixed")]
    [InlineData("nodes=120")]
    public void An_interview_tells_each_nodes_product_and_build(string options)
    {
        using var rig = new Rig($"dpa?{options}");
        rig.Set("4", "Hwpid", 0x1402);
        rig.Set("4", "HwpidVersion", 0x0103);

        var nodes = new DpaNetwork(rig.Dpa).List(rig.Job, null, interview: true).ToList();
        Assert.All(nodes, node =>
            Assert.Equal((rig.Device(node.Node).Hwpid, node.Node == 4 ? 0x0103 : 0), (node.Hwpid, node.HwpidVersion))
        );
    }

    [Fact]
    public void The_gate_checks_the_products_of_many_rows_by_frc()
    {
        using var rig = new Rig("dpa?nodes=150&unbonded=0");
        var gate = new DeviceGate(rig.Port);
        DeviceRef Row(int node) =>
            new(node) { Hwpid = DeviceProduct.Spell(rig.Device(node).Hwpid), HwpidVersion = "0" };
        var rows = Enumerable.Range(1, 150).Select(Row).ToList();
        rig.Set("140", "HwpidVersion", 2);
        rig.Set("141", "Hwpid", 0x1402);

        var refused = rows.Where(row => gate.ProductObjection(rig.Job, row, IdentityProof.Answered) is not null);
        Assert.Equal([140, 141], refused.Select(row => row.Node!.Value).ToList());
        Assert.InRange(rig.Sent("Enumerate"), 0, 50);
    }
}
