using RadioTools.Dpa;
using static RadioTools.Dpa.DpaFirmwareStatus;
using static RadioTools.Tests.CodeFiles;

namespace RadioTools.Tests;

/// <summary>Storing, loading and coming back.</summary>
public class DpaFirmwareTests
{
    private static readonly DpaImage Image = FirmwareTrial.Handler(Code(250));

    [Theory]
    [InlineData("version=2.24")]
    [InlineData("version=2.26")]
    [InlineData("version=2.28")]
    [InlineData("version=3.02&variant=cdc")]
    [InlineData("version=3.03")]
    [InlineData("version=4.02")]
    [InlineData("version=4.32&rfMode=LP")]
    [InlineData("nodeVersions=2.24,2.28,3.02,4.02,4.16")]
    public void Every_version_ends_running_the_exact_image(string options)
    {
        using var rig = new Rig($"dpa?nodes=20&unbonded=0&{options}");
        var results = rig.Update(Image, new() { Nodes = [.. Enumerable.Range(0, 21)] }, Job.None);
        Assert.Empty(rig.Failures);
        Assert.All(results, result =>
        {
            var device = rig.Device(result.Node);
            Assert.Equal((Updated, 1, true), (result.Status, result.HwpidVersion, result.IsCustomHandlerEnabled));
            Assert.Equal((1, "Running"), (device.Loads, rig.State("Handler", $"{result.Node}")));
            Assert.Equal(Image.Bytes, device.LoadedImage);
            Assert.Equal(Image.Checksum(device.Version), result.Checksum);
        });
        Assert.Equal(0, rig.Network().Collisions);
    }

    [Fact]
    public void Many_nodes_take_a_fraction_of_the_air_time()
    {
        // The share falls with the size of the mesh: 0.05 at 100 nodes is 0.2 at 25.
        var (togetherMs, singlyMs) = FirmwareTrial.AirTime(25);
        Assert.InRange(togetherMs / singlyMs, 0, 0.2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Under_loss_every_reachable_node_ends_with_the_exact_image(int seed)
    {
        var (reachable, exact, _) = FirmwareTrial.UnderLoss(25, FirmwareTrial.LargestHandler, seed);
        Assert.Equal(reachable, exact);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_interrupted_update_harms_no_node_and_the_next_one_finishes_it(bool isKilled) =>
        Assert.All(Enumerable.Range(1, 5), seed => FirmwareTrial.Interrupt(seed, isKilled));

    [Fact]
    public void The_frc_time_that_a_kill_left_is_put_back_by_the_next_run()
    {
        static int LastVerification(List<string> frames) =>
            frames.FindLastIndex(frame => frame.Contains(" TX ") && frame.Contains("A0 04 02 0A 07"));

        Assert.True(FirmwareTrial.Interrupt(1, isKilled: true, LastVerification));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Wrong_bits_in_an_frc_give_no_false_result(int seed)
    {
        using var rig = new Rig($"dpa?nodes=25&unbonded=0&frcErrors=0.05&airLoss=0.1&seed={seed}");
        Assert.All(rig.Update(Image, job: Job.None), result => Assert.Equal(Updated, result.Status));
        Assert.All(rig.Network().Devices, node => Assert.Equal(Image.Bytes, node.LoadedImage));
    }

    [Fact]
    public void A_stored_image_is_loaded_later_without_a_write()
    {
        using var rig = new Rig("dpa?nodes=12");
        Assert.All(rig.Update(Image, new() { StoreOnly = true }), result => Assert.Equal(Stored, result.Status));
        Assert.All(rig.Network().Devices, node => Assert.Equal(0, node.Restarts));
        rig.Frames.Clear();
        Assert.All(rig.Update(Image), result => Assert.Equal(Updated, result.Status));
        Assert.Equal(0, rig.Sent("XWrite"));
    }

    [Fact]
    public void An_earlier_image_with_the_same_checksum_is_not_taken_for_the_new_one()
    {
        using var rig = new Rig("dpa?nodes=20&unbonded=0&airLoss=0.1");
        var code = Code(256);
        code[100] = 0x00;
        var earlier = FirmwareTrial.Handler(code);
        code[100] = 0xFF;
        var later = FirmwareTrial.Handler(code);
        Assert.Equal(earlier.Checksum(416), later.Checksum(416));
        rig.Update(earlier);
        rig.Update(later);
        Assert.All(rig.Network().Devices, node => Assert.Equal(code, node.LoadedImage));
    }

    [Fact]
    public void A_lost_piece_of_zeros_is_noticed()
    {
        using var rig = new Rig("dpa?nodes=20&unbonded=0&airLoss=0.1");
        byte[] code = [.. Code(54), .. new byte[108], .. Code(30)];
        rig.Update(FirmwareTrial.Handler(code));
        Assert.All(rig.Network().Devices, node => Assert.Equal(code, node.LoadedImage));
    }

    [Fact]
    public void A_node_whose_image_never_verifies_is_not_loaded()
    {
        using var rig = new Rig("dpa?nodes=12");
        rig.Set("8", "WornEeeprom", true);
        var failed = Assert.Single(rig.Update(Image), result => result.Status != Updated);
        Assert.Equal((8, Failed, 0), (failed.Node, failed.Status, rig.Device(8).Loads));
        Assert.Equal(RadioErrorId.VerifyFailed, Assert.Single(rig.Failures).ErrorId);
    }

    [Theory]
    [InlineData(false, "Running")]
    [InlineData(false, "Off")]
    [InlineData(true, "Running")]
    public void A_handler_that_hangs_costs_one_node_that_routes_for_none(bool allAtOnce, string before)
    {
        using var rig = new Rig("dpa?nodes=8&unbonded=0");
        foreach (var node in Enumerable.Range(1, 8))
        {
            rig.Simulator.Set($"{node}", new() { ["Handler"] = before, ["NextCodeHangs"] = true });
        }

        rig.Wait(1000);
        var results = rig.Update(Image, new() { AllAtOnce = allAtOnce });
        int[] lost = allAtOnce ? [.. Enumerable.Range(1, 8)] : [3];
        Assert.Equal(lost, results.Where(result => result.Status == Failed).Select(result => result.Node));
        Assert.All(results.ExceptBy(lost, result => result.Node), result =>
            Assert.Equal((Stored, 0), (result.Status, rig.Device(result.Node).Loads))
        );
        Assert.Contains("did not come back", rig.Failures[^1].Message);
    }

    [Theory]
    [InlineData("2.26")]
    [InlineData("3.02")]
    [InlineData("4.16")]
    public void A_device_whose_handler_is_enabled_but_missing_is_brought_back(string version)
    {
        using var rig = new Rig($"dpa?nodes=20&version={version}");
        rig.Set("17", "Handler", "Missing");
        rig.Wait(1000);
        Assert.Equal("On", rig.State("RedLed", "17"));
        Expect.Error(RadioErrorId.DeviceRejected, "MissingCustomDpaHandler", () =>
            rig.Dpa.Ask(rig.Job, 17, DpaPeripheral.Explore, "Enumerate")
        );
        Assert.Equal(Skipped, rig.Update(Image, new() { StoreOnly = true })[16].Status);
        Assert.All(rig.Update(Image), result => Assert.Equal(Updated, result.Status));
        Assert.Equal(("Running", "Off"), (rig.State("Handler", "17"), rig.State("RedLed", "17")));
    }

    [Fact]
    public void A_coordinator_whose_handler_is_missing_is_brought_back()
    {
        using var rig = new Rig("dpa");
        rig.Set("0", "Handler", "Missing");
        rig.Wait(1000);
        Assert.Equal(Updated, rig.Update(Image, new() { Nodes = [0] })[0].Status);
    }

    [Fact]
    public void A_coordinator_that_resets_before_its_response_has_left_is_loaded_once()
    {
        using var rig = new Rig("dpa?version=3.02");
        void LoseResponse(string frame)
        {
            if (frame.Contains(" TX ") && frame.Contains("02 0A FF FF 01"))
            {
                rig.Fault("DropNext", 1);
            }
        }

        var result = rig.Update(Image, new() { Nodes = [0] }, new() { Frames = LoseResponse })[0];
        Assert.Equal((Updated, 1, 1), (result.Status, rig.Device(0).Loads, (int)rig.Port.Link.Statistics.Timeouts));
    }

    [Fact]
    public void A_dpa_plugin_reports_the_new_version_and_leaves_a_handler_off()
    {
        using var rig = new Rig("dpa?nodes=20&version=4.15");
        rig.Set("4", "Handler", "Off");
        Enumerable.Range(1, 20).ToList().ForEach(node => rig.Set($"{node}", "NextDpaVersion", "4.16"));
        rig.Wait(1000);
        var results = rig.Update(DpaImage.Read(Plugin(381, "DPA-Node-STD-7xD-V416-210818", "4408D5"), "file"));
        Assert.All(results, result => Assert.Equal((Updated, "4.16"), (result.Status, result.DpaVersion)));
        Assert.Equal(PluginCode(381), rig.Device(20).LoadedImage);
        Assert.Equal(("Off", 0), (rig.State("Handler", "4"), rig.Warnings.Count));
    }
}
