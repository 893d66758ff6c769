using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaSiteHealthTests
{
    [Theory]
    [InlineData("twoAt=2", 2)]
    [InlineData("nodes=20&twoAt=14", 14)]
    [InlineData("nodes=20&twoAt=14&version=2.28", 14)]
    [InlineData("nodes=60&mixed&twoAt=14", 14)]
    [InlineData("nodes=100&twoAt=70&frcErrors=0.03", 70)]
    [InlineData("nodes=6&nodeVersions=3.02,4.16&twoAt=4", 4)]
    public void Two_modules_at_one_address_are_weak_and_give_a_real_signal(string options, int node)
    {
        using var rig = new Rig($"dpa?{options}");
        var weak = Assert.Single(Health.OfNetwork(rig), result => result.Status != "Healthy");
        Assert.Equal((node, "Weak", -48 - (node * 13 % 37)), (weak.Node, weak.Status, weak.Signal));
        Assert.StartsWith("Duplicate address", weak.Problems.Single());
    }

    [Fact]
    public void A_stale_table_is_no_second_module()
    {
        using var rig = new Rig("dpa?wrongId=2");
        Assert.Equal("Healthy", Health.Of(rig, new(2)).Status);
    }

    [Fact]
    public void Repair_finds_an_older_module_beside_a_newer_one()
    {
        using var rig = new Rig("dpa?nodes=6&nodeVersions=3.02,4.16&twoAt=4");
        var finding = Assert.Single(new DpaInspection(rig.Dpa, rig.Job).Run().Findings);
        Assert.Equal((4, "DuplicateAddress"), (finding.Node, finding.Problem));
    }

    [Theory]
    [InlineData(0x27, "Healthy")]
    [InlineData(0x26, "Healthy")]
    [InlineData(0x25, "Weak")]
    public void A_supply_is_low_where_the_vendor_calls_it_so(int raw, string status)
    {
        using var rig = new Rig("dpa");
        rig.Set("1", "SupplyVoltage", DpaUnits.Volts(raw));
        Assert.Equal(status, Health.Of(rig, new(1)).Status);
    }

    [Fact]
    public void A_routing_plan_is_kept()
    {
        using var rig = new Rig("dpa?nodes=6");
        new DpaNetwork(rig.Dpa).Discover(rig.Job, txPower: 4, maxAddress: 3);
        Assert.All(Health.OfNetwork(rig), result => Assert.Equal("Healthy", result.Status));
        Assert.Empty(Health.Repair(rig));
        Assert.Equal([4, 5], new DpaInspection(rig.Dpa, rig.Job, maxAddress: 5).Run().Findings.Select(one => one.Node));

        rig.Set("2", "ForgetRoute", true);
        Assert.Equal(["2 NoRoute Repaired"], Health.Repair(rig));
        Assert.Equal([1, 2, 3], rig.Dpa.Discovered(rig.Job));
    }

    [Fact]
    public void A_routing_plan_that_the_port_has_not_seen_is_named()
    {
        using var rig = new Rig("dpa?nodes=6&unrouted=5,6");
        Assert.EndsWith("give -MaxAddress 4.", Health.OfNetwork(rig)[6].Problems.Single());

        Assert.Empty(new DpaInspection(rig.Dpa, rig.Job, maxAddress: 4).Run().Findings);
        Assert.Empty(rig.Warnings);
        Assert.Equal(2, new DpaInspection(rig.Dpa, rig.Job).Run().Findings.Count);
        Assert.Contains("give -MaxAddress 4", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData("3.02", "Unicast")]
    [InlineData("4.12", "Frc")]
    [InlineData("4.13", "Auto")]
    public void A_new_module_does_not_inherit_a_route(string version, string method)
    {
        using var rig = new Rig($"dpa?version={version}&unreachable=5");
        DpaNode Bond() => new DpaBonding(rig.Dpa).ByButton(rig.Job, 5);
        new DpaReplacement(rig.Dpa, 5).Run(rig.Job, DpaFeature.Always, Bond);

        Assert.Equal(version != "4.13", rig.Dpa.Discovered(rig.Job).Contains(5));
        Assert.False(new DpaNetwork(rig.Dpa).List(rig.Job)[4].IsDiscovered);
        var results = Health.OfNetwork(rig, Enum.Parse<AskMethod>(method));
        var weak = Assert.Single(results, result => result.Status != "Healthy");
        Assert.StartsWith("No route", weak.Problems.Single());
        Assert.Equal(["5 NoRoute Repaired"], Health.Repair(rig));
        Assert.True(new DpaNetwork(rig.Dpa).List(rig.Job)[4].IsDiscovered);
    }
}
