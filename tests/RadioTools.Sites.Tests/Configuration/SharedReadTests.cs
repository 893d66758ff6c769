using RadioTools.Dpa;

namespace RadioTools.Tests;

public class SharedReadTests
{
    [Theory]
    [InlineData("")]
    [InlineData("&mixed=true")]
    [InlineData("&frcErrors=0.01")]
    [InlineData("&frcErrors=0.1")]
    public void An_export_by_FRC_has_every_odd_value(string options)
    {
        static List<string> Export(string options, AskMethod method)
        {
            using var mesh = new MeshJobs($"nodes=40{options}", AskMethod.Unicast);
            var all = mesh.Nodes;
            mesh.Nodes = [38];
            mesh.Set(new() { ["TxPower"] = 6 });

            // Two bytes that differ in the same bit leave the checksum as on the other nodes.
            mesh.Nodes = [30, 31, 32, 33];
            mesh.Set(new() { ["TxPower"] = 6, ["ServiceChannel"] = 1 });
            mesh.Nodes = all;
            return mesh.Export(method);
        }

        Assert.Equal(Export(options, AskMethod.Unicast), Export(options, AskMethod.Frc));
    }

    [Fact]
    public void Known_identities_are_only_confirmed_but_read_anew_before_a_write()
    {
        using var mesh = new MeshJobs("nodes=60", AskMethod.Frc);
        Assert.Equal((60, 6), Identify(mesh));
        Assert.Equal((60, 3), Identify(mesh));
        Assert.Equal((60, 6), Identify(mesh, isBeforeWrite: true));
    }

    [Theory]
    [InlineData("Restart")]
    [InlineData("Discovery")]
    [InlineData("Time")]
    public void Nothing_is_shared_across_a_change(string change)
    {
        using var mesh = new MeshJobs("nodes=60", AskMethod.Frc);
        var first = Identify(mesh);
        switch (change)
        {
            case "Restart":
                mesh.Restart();
                break;
            case "Discovery":
                new DpaNetwork(mesh.Rig.Dpa).Discover(mesh.Job, 7, 0);
                break;
            default:
                mesh.Rig.Wait(5 * 3600 * 1000);
                break;
        }

        Assert.Equal(first, Identify(mesh));
    }

    [Fact]
    public void A_known_identity_does_not_stand_for_a_node_that_is_silent_or_gives_another()
    {
        using var mesh = new MeshJobs("nodes=60", AskMethod.Frc);
        Identify(mesh);
        mesh.Rig.Set("59", "Reachable", false);
        mesh.Rig.Network().Frc.StuckBits[50] = 0x80;

        var found = mesh.Rig.Dpa.Identify(mesh.Job, new(mesh.Nodes), mesh.Rig.Dpa.Link.Now);
        Assert.Equal([50, 59], mesh.Nodes.Except(found.Keys));
    }

    [Theory]
    [InlineData("8100A000", "8100A129")]
    [InlineData("8100A000", "8100A128")]
    [InlineData("81000000", "81000128")]
    public void A_known_identity_does_not_stand_for_a_module_that_was_exchanged_by_hand(string first, string spare)
    {
        using var mesh = new MeshJobs($"nodes=60&unbonded=239&moduleId={first}", AskMethod.Frc);
        mesh.Nodes = [.. Enumerable.Range(1, 60)];
        Identify(mesh);
        mesh.Rig.Set("40", "Power", false);
        mesh.Rig.Set(spare, "Address", 40);

        var found = mesh.Rig.Dpa.Identify(mesh.Job, new(mesh.Nodes), mesh.Rig.Dpa.Link.Now);
        Assert.Equal([40], mesh.Nodes.Except(found.Keys));
    }

    [Fact]
    public void An_export_takes_no_identity_from_an_earlier_call()
    {
        using var mesh = new MeshJobs("nodes=60", AskMethod.Frc);
        Identify(mesh);

        // The port remembers a former module, as the coordinator does. Its id differs only in a high byte.
        mesh.Rig.Set("40", "StoredModuleId", "8101A028");
        mesh.Rig.Dpa.Cache.Note(40, "8101A028");
        var rows = string.Join("\n", mesh.Export(AskMethod.Frc));
        Assert.Contains("8100A028", rows);
        Assert.DoesNotContain("8101A028", rows);
    }

    [Theory]
    [InlineData("")]
    [InlineData("&mixed=true")]
    public void A_single_pass_reads_every_sensor_of_an_odd_node_too(string options)
    {
        static List<string> Read(string options, AskMethod method, bool skipsVerify)
        {
            using var mesh = new MeshJobs($"nodes=40&nodeVersions=37:4.16{options}", method)
            {
                SkipsVerify = skipsVerify,
            };
            mesh.Rig.Set("37", "Sensors", new Dictionary<string, object?> { ["Power"] = 640 });
            mesh.Rig.Set("39", "Reachable", false);
            return mesh.Sensors();
        }

        Assert.Equal(
            Read(options, AskMethod.Unicast, skipsVerify: false),
            Read(options, AskMethod.Auto, skipsVerify: true)
        );
    }

    [Fact]
    public void An_update_of_many_nodes_still_finds_one_with_no_memory_and_one_that_hangs()
    {
        using var mesh = new MeshJobs("nodes=40", AskMethod.Auto);
        mesh.Nodes = [35];
        mesh.Set(new() { ["EnableEEEPROM"] = false });
        mesh.Restart();
        mesh.Rig.Set("38", "NextCodeHangs", true);

        var results = mesh.Rig.Update(FirmwareTrial.Handler(CodeFiles.Code(256, 1)));
        var others = results.FindAll(result => result.Status != DpaFirmwareStatus.Updated);
        Assert.Equal(["35 Skipped", "38 Failed"], others.Select(result => $"{result.Node} {result.Status}"));
        Assert.Contains("EEEPROM peripheral is off", others[0].Reason);
        Assert.Contains("did not come back", others[1].Reason);
    }

    /// <returns>How many nodes were identified with their versions, and in how many rounds.</returns>
    private static (int Nodes, long Rounds) Identify(MeshJobs mesh, bool isBeforeWrite = false)
    {
        var before = mesh.Rig.Network().Frc.Rounds;
        var query = new IdentityQuery(mesh.Nodes) { NeedsFirmware = true, IsBeforeWrite = isBeforeWrite };
        var found = mesh.Rig.Dpa.Identify(mesh.Job, query, mesh.Rig.Dpa.Link.Now);
        Assert.All(found, pair => Assert.Equal(mesh.Rig.Device(pair.Key).ModuleId, pair.Value.Identity));
        return (found.Count, mesh.Rig.Network().Frc.Rounds - before);
    }
}
