using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

public class DpaRepairTests
{
    private const string Troubles = "wrongId=1&twoAt=2&unrouted=4&prebonded=1";

    [Theory]
    [InlineData("version=3.03")]
    [InlineData("version=4.02")]
    [InlineData("version=4.32")]
    [InlineData("nodes=70")]
    [InlineData("frcErrors=0.1")]
    public void Every_finding_is_mended_and_no_member_is_lost(string options)
    {
        using var rig = new Rig($"dpa?{options}&{Troubles}");
        string[] expected =
        [
            "1 ModuleIdMismatch Repaired",
            "2 DuplicateAddress Repaired",
            "4 NoRoute Repaired",
            "254 Prebonded Repaired",
        ];
        Assert.Equal(expected, Health.Repair(rig));
        var network = Network(rig);
        var members = network.Devices.FindAll(device => device.Address is not null);
        Assert.Equal(
            network.Tables.ModuleIds,
            members.ToDictionary(node => node.Address!.Value, node => node.ModuleId)
        );
        Assert.Empty(Health.Repair(rig));
        Assert.Empty(rig.Failures);
    }

    [Fact]
    public void Noise_in_empty_places_makes_up_no_prebonded_module()
    {
        for (var seed = 1; seed <= 5; seed++)
        {
            using var rig = new Rig($"dpa?nodes=70&frcErrors=0.3&seed={seed}");
            Assert.Empty(new DpaPrebondedCleanup(rig.Dpa, rig.Job).Find());
        }
    }

    [Fact]
    public void An_inspection_changes_nothing()
    {
        using var rig = new Rig($"dpa?{Troubles}");
        var plan = new DpaInspection(rig.Dpa, rig.Job).Run();
        Assert.Equal(5, plan.Steps().Count());
        Assert.Equal(0, rig.Simulator.Device.Writes);
    }

    [Fact]
    public void A_stale_entry_unbonds_nobody_although_its_node_was_silent_during_the_inspection()
    {
        using var rig = new Rig("dpa?wrongId=3&unreachable=3");
        var plan = new DpaInspection(rig.Dpa, rig.Job).Run();
        rig.Set("3", "Reachable", true);
        Assert.Equal("NotChecked", new DpaRepair(rig.Dpa, rig.Job, plan).Run(7).Single().Status);
        rig.Wait(5000);
        Assert.Equal(3, Network(rig).Devices[2].Address);
    }

    [Fact]
    public void Two_modules_are_left_alone_when_neither_is_the_stored_one()
    {
        using var rig = new Rig("dpa?wrongId=2&twoAt=2");
        Assert.Equal(["2 DuplicateAddress NotRepaired"], Health.Repair(rig));
        Assert.Equal(2, Network(rig).Devices.Count(device => device.Address == 2));
    }

    [Fact]
    public void A_second_module_that_no_reading_shows_is_unbonded_too()
    {
        // The bits of 04 and 05 lie within those of 06 and 07.
        using var rig = new Rig("dpa?nodes=6");
        rig.Dpa.AskCoordinator<DpaResponse>(rig.Job, "RemoveBond", new() { ["Address"] = 4 });
        var stray = Network(rig).Devices[3];
        rig.Set("4", "Address", 6);
        Network(rig).Devices.Remove(stray);
        Network(rig).Devices.Add(stray);
        Assert.Empty(Health.Repair(rig));
        rig.Wait(5000);
        Assert.Equal((null, 6), (stray.Address, Network(rig).Devices[4].Address));
    }

    [Theory]
    [InlineData("twoAt=2&nodeVersions=6:3.02&version=4.00", "2 DuplicateAddress Failed", 1)]
    [InlineData("twoAt=2&version=3.02", "2 DuplicateAddress NotRepaired", 0)]
    [InlineData("wrongId=2&version=3.02", "2 ModuleIdMismatch NotRepaired", 0)]
    [InlineData("prebonded=1&version=2.20", "254 Prebonded Repaired", 0)]
    [InlineData("unrouted=4&unreachable=5", "4 NoRoute Repaired,5 Unreachable NotChecked,5 NoRoute Failed", 1)]
    public void The_outcome_is_what_was_seen_afterwards(string options, string findings, int errors)
    {
        using var rig = new Rig($"dpa?{options}");
        Assert.Equal((findings, errors), (string.Join(",", Health.Repair(rig)), rig.Failures.Count));
    }

    [Fact]
    public void Lost_packets_and_wrong_bits_never_cost_a_member_its_bond()
    {
        for (var seed = 1; seed <= 15; seed++)
        {
            using var rig = new Rig($"dpa?nodes=9&{Troubles}&airLoss=0.15&frcErrors=0.2&seed={seed}");
            Health.Repair(rig);
            rig.Wait(5000);
            Assert.Equal(Enumerable.Range(1, 9), Network(rig).Devices.Take(9).Select(device => device.Address ?? 0));
        }
    }

    [Fact]
    public void A_node_with_routing_off_needs_no_route()
    {
        using var rig = new Rig("dpa?unrouted=5");
        Network(rig).Devices[4].Preset("RoutingOff", true);
        Assert.Empty(Health.Repair(rig));
        Assert.Equal("Healthy", Health.Of(rig, new(5)).Status);
    }

    // The bytes are from the gateway daemon's published maintenance runs.
    [Fact]
    public void The_requests_are_those_of_the_published_runs()
    {
        using var rig = new Rig("dpa?nodes=3&prebonded=1");
        Health.Repair(rig);
        string[] ids = ["81117C51", "81117C47", "81117C24"];
        DpaBondValidation.Announce(rig.Dpa, rig.Job, [.. ids.Select((id, at) => DpaBondValidation.Pair(at + 1, id))]);
        string[] published =
        [
            $"00 00 0D 02 FF FF FA 0E {HexText.Format(new byte[29])} 01 00 A0 04 02 00 00",
            "FF 00 01 08 FF FF FE 00 00 00 00",
            "FF 00 01 08 FF FF 01 51 7C 11 81 02 47 7C 11 81 03 24 7C 11 81",
        ];
        Assert.All(published, request => Assert.NotEqual(0, rig.Sent(request)));
    }

    [Theory]
    [InlineData("4.16")]
    [InlineData("3.02")]
    public void A_dead_node_is_replaced_or_keeps_its_bond(string version)
    {
        using var rig = new Rig($"dpa?version={version}&unbonded=1&unreachable=4,5");
        Assert.Equal("8100A006", Replace(rig, 4).ModuleId);
        Expect.Error(RadioErrorId.DeviceRejected, "was put back", () => Replace(rig, 5));
        var table = Network(rig).Tables.ModuleIds;
        Assert.Equal(("8100A006", "8100A005"), (table[4], table[5]));
    }

    [Fact]
    public void A_replaced_module_that_comes_back_is_unbonded_although_it_wins_every_unicast()
    {
        using var rig = new Rig("dpa?unreachable=5");
        Replace(rig, 5);
        rig.Set("8100A005", "Reachable", true);
        Assert.Equal(["5 DuplicateAddress Repaired", "5 NoRoute Repaired"], Health.Repair(rig));
        Assert.Equal("8100A006", Network(rig).Devices.Single(device => device.Address == 5).ModuleId);
    }

    [Fact]
    public void A_neighbours_id_in_the_table_is_not_taken_for_the_owner_although_it_fits_the_mix()
    {
        // 02 with 06 gives the same bits as 02 with 04.
        using var rig = new Rig("dpa?twoAt=2");
        rig.Set("2", "StoredModuleId", "8100A004");
        Assert.Equal(["2 DuplicateAddress NotRepaired"], Health.Repair(rig));
    }

    [Fact]
    public void A_replacement_that_cannot_be_right_changes_nothing()
    {
        using var rig = new Rig("dpa?version=3.02&unreachable=4");
        Expect.Error(RadioErrorId.InvalidArgument, "still answers", () => Replace(rig, 3));
        Expect.Error(RadioErrorId.Unsupported, "left as it is", () => Replace(rig, 4, DpaFeature.SmartConnect));
        Assert.Equal(0, rig.Simulator.Device.Writes);
    }

    private static SimulatedNetwork Network(Rig rig) => ((DpaInterface)rig.Simulator.Device).Network;

    private static DpaNode Replace(Rig rig, int node, DpaFeature? way = null)
    {
        DpaNode Bond() => new DpaBonding(rig.Dpa).ByButton(rig.Job, node);
        return new DpaReplacement(rig.Dpa, node).Run(rig.Job, way ?? DpaFeature.Always, Bond);
    }
}
