using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaNetworkTests
{
    [Theory]
    [InlineData("2.20")]
    [InlineData("3.03")]
    [InlineData("4.16")]
    public void An_interview_gives_the_routes(string version)
    {
        using var rig = new Rig($"dpa?nodes=14&version={version}&unreachable=6");
        var nodes = new DpaNetwork(rig.Dpa).List(rig.Job, null, interview: true).ToList();
        Assert.Equal(("8100A00E", 2, 4), (nodes[13].ModuleId, nodes[13].Zone, nodes[13].Parent));
        Assert.Equal((6, 1), (nodes.Single(node => node.Responded == false).Node, rig.Failures.Count));
    }

    [Theory]
    [InlineData("2.20")]
    [InlineData("3.03")]
    public void Nodes_are_bonded_by_button_and_remotely_and_unbonded_at_both_ends(string version)
    {
        using var rig = new Rig($"dpa?version={version}");
        var bonding = new DpaBonding(rig.Dpa);
        Assert.Equal("8100A006", bonding.ByButton(rig.Job, 0).ModuleId);
        Assert.Equal("8100A007", bonding.Through(rig.Job, 30, 4, 30000).ModuleId);
        Assert.Equal(7, new DpaNetwork(rig.Dpa).Discover(rig.Job, 7, 0).DiscoveredCount);
        Assert.True(bonding.Remove(rig.Job, 30) is { RemovedAtNode: true, RemovedAtCoordinator: true });
        rig.Wait(1000);
        Assert.Equal("Unbonded node", rig.Simulator.Devices.Single(device => device.Target == "8100A007").Model);
    }

    [Fact]
    public void A_node_is_bonded_by_its_code_and_a_taken_address_is_refused()
    {
        using var rig = new Rig("dpa");
        var code = IqrfCode.Parse((string)rig.State("Code", "8100A008")!);
        Expect.Error(RadioErrorId.InvalidArgument, "taken", () => new DpaBonding(rig.Dpa).ByCode(rig.Job, 2, code));
        Assert.Equal(
            (20, "8100A008"),
            new DpaBonding(rig.Dpa).ByCode(rig.Job, 20, code) is var node ? (node.Node, node.ModuleId) : default
        );
        Assert.DoesNotContain(rig.Frames, line => line.Contains(HexText.Format(code.Ibk)));
    }

    [Fact]
    public void Unbonding_says_when_only_one_end_was_reached()
    {
        using var rig = new Rig("dpa?unreachable=3");
        Assert.True(new DpaBonding(rig.Dpa).Remove(rig.Job, 3) is { RemovedAtNode: false, RemovedAtCoordinator: true });
        Assert.Contains("coordinator only", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData("3.03", 45)]
    [InlineData("4.16", 239)]
    public void AutoNetwork_builds_a_network_of_several_hops(string version, int count)
    {
        using var rig = new Rig($"dpa?version={version}&nodes=0&unbonded={count}");
        var nodes = new DpaAutoNetwork(rig.Dpa, new()).Run(rig.Job).ToList();
        Assert.Equal(
            (count, count, 0L),
            (
                nodes.Count(node => node.IsDiscovered),
                nodes.Select(node => node.ModuleId).Distinct().Count(),
                rig.State("Collisions")
            )
        );
        Assert.InRange(nodes.Max(node => node.Zone)!.Value, 3, 4);
    }

    [Theory]
    [InlineData("Response FRC.Send")]
    [InlineData("Request Coordinator.SmartConnect")]
    [InlineData("Request Coordinator.Discovery")]
    [InlineData(null)]
    public void AutoNetwork_cleans_up_after_ctrl_c_or_a_failure(string? stopAt)
    {
        using var rig = new Rig("dpa");
        rig.Dpa.Send(rig.Job, DpaDraft.Create(0, "Coordinator", "SetHops", [9, 9]));
        var job = stopAt is not null
            ? rig.StoppedAt(stopAt)
            : rig.Job with
            {
                Frames = line =>
                {
                    if (line.Contains("Request FRC.SendSelective"))
                    {
                        rig.Fault("dropNext", 1);
                    }
                },
            };
        Assert.IsAssignableFrom(
            stopAt is null ? typeof(RadioException) : typeof(OperationCanceledException),
            Record.Exception(() => new DpaAutoNetwork(rig.Dpa, new()).Run(job).ToList())
        );
        Assert.Equal("09 09", rig.Dpa.Send(rig.Job, DpaDraft.Create(0, "Coordinator", "SetHops", [9, 9])).Hex);
        Assert.DoesNotContain(rig.Simulator.Devices, device => device.Model == "Prebonded node");
    }

    [Theory]
    [InlineData("2.20", "8100A000")]
    [InlineData("4.16", "8100F000")]
    public void A_backup_brings_the_network_to_an_empty_coordinator(string version, string moduleId)
    {
        using var folder = new Scratch();
        using var source = new Rig($"dpa?version={version}");
        using var target = new Rig($"dpa?version={version}&nodes=0&moduleId={moduleId}");
        Assert.Equal(6, new DpaBackup(source.Dpa).Save(source.Job, folder["a.iqrfbkp"], null).Count);
        var backup = new DpaRestore(target.Dpa);
        Assert.Single(
            backup.Restore(target.Job, "", backup.Check(target.Job, folder["a.iqrfbkp"], null, anyVersion: false))
        );
        Assert.Equal([1, 2, 3, 4, 5], target.Dpa.Bonded(target.Job));
    }

    [Fact]
    public void A_backup_is_checked_in_full_before_the_first_block()
    {
        using var folder = new Scratch();
        using var rig = new Rig("dpa?version=3.03");
        var sample = Repository.Path("tests/Samples/v1/dpa-416.iqrfbkp");
        Expect.Error(RadioErrorId.VerifyFailed, "4.16", () =>
            new DpaRestore(rig.Dpa).Check(rig.Job, sample, null, anyVersion: false)
        );
        File.WriteAllText(folder["cut.iqrfbkp"], File.ReadAllText(sample)[..^30]);
        Expect.Error(RadioErrorId.InvalidArgument, "not a whole", () =>
            new DpaRestore(rig.Dpa).Check(rig.Job, folder["cut.iqrfbkp"], null, anyVersion: true)
        );
        Assert.Equal(0, rig.Simulator.Writes);
    }

    [Fact]
    public void A_backup_that_lacks_a_device_keeps_the_old_file_too()
    {
        using var folder = new Scratch();
        using var rig = new Rig("dpa");
        var (backup, path) = (new DpaBackup(rig.Dpa), folder["a.iqrfbkp"]);
        backup.Save(rig.Job, path, null);
        backup.Save(rig.Job, path, null);
        Assert.Empty(rig.Warnings);
        rig.Set("3", "Reachable", false);
        backup.Save(rig.Job, path, null);
        backup.Save(rig.Job, path, [1]);
        Assert.Equal(
            [1, 6, 5],
            Directory.GetFiles(folder[""]).Order().Select(file => DpaBackupFormat.Read(File.ReadAllText(file)).Count)
        );
        Assert.Contains("address 3, so the old one is kept as " + folder["a.old1.iqrfbkp"], rig.Warnings[0]);
    }

    [Fact]
    public void Restoring_nodes_through_an_empty_coordinator_says_what_to_do_first()
    {
        using var folder = new Scratch();
        using var source = new Rig("dpa");
        using var rig = new Rig("dpa?nodes=0");
        new DpaBackup(source.Dpa).Save(source.Job, folder["a.iqrfbkp"], null);
        Expect.Error(RadioErrorId.DeviceRejected, "restore it alone first", () =>
            new DpaRestore(rig.Dpa).Check(rig.Job, folder["a.iqrfbkp"], [0, 2], anyVersion: false)
        );
        Assert.Equal(0, rig.Simulator.Writes);
    }

    [Fact]
    public void A_backup_that_is_stopped_leaves_the_old_file()
    {
        using var folder = new Scratch();
        using var rig = new Rig("dpa");
        File.WriteAllText(folder["a.iqrfbkp"], "old");
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new DpaBackup(rig.Dpa).Save(rig.StoppedAt("Node.Backup"), folder["a.iqrfbkp"], null)
        );
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder[""]))));
    }
}
