namespace RadioTools.Tests;

public class HealthTests
{
    private const string Therm = "0519063028B5";
    private const string Flow = "051606304A44";
    private const string Repeater = "051506300201";

    [Fact]
    public void Each_trouble_of_a_mesh_is_named_with_its_remedy()
    {
        using var rig = new Rig("dpa?nodes=6&weak=2&lowBattery=3&unreachable=4&unrouted=5");
        var results = Health.OfNetwork(rig);
        Assert.Equal(
            ["Healthy", "Healthy", "Weak", "Weak", "Unreachable", "Weak", "Healthy"],
            results.Select(result => result.Status)
        );
        Assert.StartsWith("Weak signal: -101 dBm is below -90 dBm. Move", results[2].Problems.Single());
        Assert.Matches("^Low battery: 2.6.* V is below 2.93 V. Replace", results[3].Problems.Single());
        Assert.Contains("Add-DpaNode -Replace", results[4].Problems.Single());
        Assert.Contains("Repair-DpaNetwork", results[5].Problems.Single());
        Assert.Equal((null, null), (results[4].Signal, results[4].SupplyVoltage));
    }

    [Fact]
    public void A_full_mesh_takes_a_quarter_of_the_2894_s_of_an_interview() =>
        Assert.InRange(Health.Seconds(239, AskMethod.Auto), 1, 0.25 * 2894);

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    [InlineData(40)]
    public void The_planned_check_is_slower_than_unicasts_only_by_the_look_for_duplicates(int nodes)
    {
        var round = Dpa.DpaTiming.FrcFloorMs(nodes, nodes, false, 40) / 1000.0;
        var most = Health.Seconds(nodes, AskMethod.Unicast) + round + 0.001;
        Assert.InRange(Health.Seconds(nodes, AskMethod.Auto), 0.01, most);
    }

    [Fact]
    public void Both_methods_agree_with_dead_nodes_mixed_versions_and_wrong_bits()
    {
        for (var seed = 1; seed <= 12; seed++)
        {
            var random = new Random(seed);
            var nodes = random.Next(5, 70);
            string Some() => $"{random.Next(1, nodes + 1)},{random.Next(1, nodes + 1)}";
            var version = seed % 3 == 0 ? "2.28" : "4.16";
            var mesh =
                $"dpa?nodes={nodes}&version={version}&mixed=true&frcErrors=0.05&seed={seed}"
                + $"&unreachable={Some()}&weak={Some()}&lowBattery={Some()}&unrouted={Some()}";
            var limits = seed % 2 == 0 ? new HealthLimits([-70], 3.05) : null;
            using Rig one = new(mesh),
                other = new(mesh);
            var byUnicast = Health.OfNetwork(one, AskMethod.Unicast, limits);
            var byFrc = Health.OfNetwork(other, AskMethod.Frc, limits);

            Assert.Equal(byUnicast.Select(Verdict), byFrc.Select(Verdict));
            Assert.All(byUnicast.Zip(byFrc), pair =>
                Assert.Equal(pair.First.Signal ?? 0, pair.Second.Signal ?? 0, 3.0)
            );
            Assert.Equal((0L, true), (one.State("FrcRounds"), (long)other.State("FrcRounds")! > 0));
        }

        static string Verdict(RadioHealthResult result) => $"{result.Node} {result.Status} {result.Problems}";
    }

    [Fact]
    public void A_wrong_low_bit_gives_no_signal_or_supply_that_the_node_never_had()
    {
        using Rig clean = new("dpa?nodes=120"),
            noisy = new("dpa?nodes=120&frcErrors=0.03");
        Assert.Equal(Vitals(clean, AskMethod.Unicast), Vitals(noisy, AskMethod.Frc));

        static List<string> Vitals(Rig rig, AskMethod method) =>
            Health.OfNetwork(rig, method).ConvertAll(result => $"{result.Node} {result.Signal} {result.SupplyVoltage}");
    }

    [Fact]
    public void A_wrong_bit_in_every_reading_makes_no_node_weak()
    {
        using var rig = new Rig("dpa");
        ((Simulators.DpaInterface)rig.Simulator.Device).Network.Frc.StuckBits[1] = 0x40;
        Assert.Equal("Healthy", Health.OfNetwork(rig, AskMethod.Frc)[1].Status);
    }

    [Fact]
    public void Behind_a_silent_radio_nothing_is_checked()
    {
        using Rig mesh = new("dpa?drop=1"),
            card = new("wavecard?drop=1");
        Assert.Equal("Unreachable", Health.OfNetwork(mesh).Single().Status);
        Assert.Equal("NotChecked", Health.Of(mesh, new(3)).Status);
        Assert.Equal("NotChecked", Health.Of(card, new(Address: Flow)).Status);
    }

    [Fact]
    public void A_port_that_is_lost_leaves_a_result_for_each_device()
    {
        using var rig = new Rig("dpa");
        var statuses = new List<string>();
        foreach (var result in Health.Check(rig).RunOnNetwork(rig.Job))
        {
            statuses.Add(result.Status);
            rig.Simulator.SetUnplugged(statuses.Count >= 2);
        }

        Assert.Equal(["Healthy", "Healthy", .. Enumerable.Repeat("NotChecked", 4)], statuses);
        Assert.Equal(RadioErrorId.PortLost, rig.Failures.Single().ErrorId);
    }

    [Theory]
    [InlineData(Therm, "Rssi", 7, "Healthy")]
    [InlineData(Therm, "Rssi", 6, "Weak")]
    [InlineData(Therm, "BatteryLow", true, "Weak")]
    [InlineData(Therm, "Reachable", false, "Unreachable")]
    [InlineData(Flow, "BatteryLow", false, "Healthy")]
    [InlineData(Flow, "BatteryLow", true, "NotChecked")]
    [InlineData(Repeater, "Rssi", 30, "NotChecked")]
    public void A_module_is_judged_by_what_it_can_tell(string address, string control, object value, string status)
    {
        using var rig = new Rig("wavecard");
        rig.Set(address, control, value);
        var result = Health.Of(rig, new(Address: address));
        Assert.Equal((status, status == "Healthy"), (result.Status, result.Problems.Count == 0));
    }

    [Theory]
    [InlineData("avisaro", null, -80.0, null)]
    [InlineData("nivis-modem", null, null, 3.0)]
    [InlineData("dpa", 1, 40.0, null)]
    public void A_limit_that_cannot_be_applied_is_not_met(string device, int? node, double? signal, double? volts)
    {
        using var rig = new Rig(device);
        Assert.Equal("Healthy", Health.Of(rig, new(node)).Status);
        Assert.Equal("NotChecked", Health.Of(rig, new(node), new(signal is { } one ? [one] : [], volts)).Status);
    }

    [Fact]
    public void A_device_that_is_not_the_one_named_never_passes()
    {
        using var rig = new Rig("dpa");
        Assert.Equal("Healthy", Health.Of(rig, new(2) { Identity = "8100a002" }).Status);
        Assert.Equal("Weak", Health.Of(rig, new(2) { Identity = "8100A003" }).Status);
        Assert.Equal("Unreachable", Health.Of(rig, new(77)).Status);
        Assert.Equal("NotChecked", Health.Of(rig, new(Address: Flow)).Status);
    }
}
