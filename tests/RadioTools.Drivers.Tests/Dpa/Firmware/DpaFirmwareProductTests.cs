using RadioTools.Dpa;
using static RadioTools.Dpa.DpaFirmwareStatus;
using static RadioTools.Tests.CodeFiles;

namespace RadioTools.Tests;

/// <summary>The checks of product, interface and supply, and the proof that a device loaded its image.</summary>
public class DpaFirmwareProductTests
{
    private static readonly DpaImage Image = FirmwareTrial.Handler(Code(128));

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void One_handler_does_not_go_into_several_products(int nodes)
    {
        using var rig = OneProduct(nodes);
        rig.Set($"{nodes}", "Hwpid", 0x1402);

        Assert.All(rig.UpdateExactly(Image), result => Assert.Equal(Skipped, result.Status));
        Assert.Contains($"0x002F (node 1..{nodes - 1}) and 0x1402", Assert.Single(rig.Failures).Message);
        Assert.Equal(0, rig.Simulator.Device.Writes);
    }

    [Fact]
    public void A_trial_node_that_comes_back_as_another_product_stops_the_update()
    {
        using var rig = OneProduct(12);
        SetAll(rig, "NextHwpid", 1);

        var results = rig.UpdateExactly(Image, new() { Hwpid = 0x2F });
        Assert.Contains("0x0001 in place of 0x002F", Assert.Single(results, one => one.Status == Failed).Reason);
        Assert.Equal(
            (11, 1),
            (results.Count(one => one.Status == Stored), rig.Network().Devices.Sum(one => one.Loads))
        );
    }

    [Theory]
    [InlineData("002F_0002_Relay.hex", Updated)]
    [InlineData("1402_0002_Relay.hex", Skipped)]
    public void A_vendors_file_name_tells_the_product(string name, DpaFirmwareStatus status)
    {
        using var rig = OneProduct(1);
        Assert.Equal(status, rig.UpdateExactly(DpaImage.Read(Hex(Code(64)), name))[0].Status);
    }

    [Theory]
    [InlineData("UART", "DPA-Node-STD-7xD", Skipped)]
    [InlineData("UART", "DPA-Node-STD-UART-7xD", Updated)]
    [InlineData("None", "DPA-Node-STD-UART-7xD", Skipped)]
    [InlineData("None", "DPA-Node-STD-SPI-7xD", Skipped)]
    [InlineData("SPI", "DPA-Node-STD-7xD", Skipped)]
    public void Interfaces_are_compared_both_ways(string present, string name, DpaFirmwareStatus status)
    {
        using var rig = new Rig("dpa?nodes=1&version=4.14");
        rig.Set("1", "Interface", present);
        Assert.Equal(status, rig.UpdateExactly(DpaImage.Read(Plugin(3, name, "43"), "file"))[0].Status);
    }

    [Theory]
    [InlineData("STD", Skipped)]
    [InlineData("LP", Updated)]
    public void The_coordinator_of_a_low_power_network_goes_back_only_to_an_lp_plugin(
        string mode,
        DpaFirmwareStatus status
    )
    {
        using var rig = new Rig("dpa?version=4.14&rfMode=LP");
        rig.Set("0", "NextDpaVersion", "3.03");
        var image = DpaImage.Read(Plugin(3, $"HWP-Coordinator-{mode}-UART-7xD-V303", "43"), "file");
        Assert.Equal(status, rig.UpdateExactly(image, new() { Nodes = [0] })[0].Status);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    public void A_node_that_acknowledged_and_loaded_nothing_has_failed(int oldBuild, bool allAtOnce)
    {
        using var rig = OneProduct(25);
        rig.Set("20", "HwpidVersion", oldBuild);
        rig.Set("20", "HandlerWritesIntoImage", true);

        var results = rig.UpdateExactly(Image, new() { AllAtOnce = allAtOnce });
        var odd = Assert.Single(results, result => result.Status != Updated);
        Assert.Equal((20, Failed, 0), (odd.Node, odd.Status, rig.Device(20).Loads));
    }

    [Fact]
    public void A_plugin_that_leaves_the_old_version_has_failed()
    {
        using var rig = new Rig("dpa?nodes=1&version=4.15");
        var result = rig.UpdateExactly(DpaImage.Read(Plugin(3, "DPA-Node-STD-7xD-V416"), "file"))[0];
        Assert.Equal(Failed, result.Status);
    }

    [Theory]
    [InlineData(2, "4.16")]
    [InlineData(30, "4.16")]
    [InlineData(30, "3.02")]
    public void A_low_supply_is_named_before_the_question(int nodes, string version)
    {
        using var rig = OneProduct(nodes, $"&version={version}");
        rig.Set("1", "SupplyVoltage", 2.967);
        rig.Set($"{nodes}", "SupplyVoltage", 2.25);

        Preview(rig, Image);
        Assert.Contains($"node {nodes} is low: 2.25 V", Assert.Single(rig.Warnings));
    }

    [Fact]
    public void What_a_newer_dpa_drops_is_named()
    {
        using var rig = new Rig("dpa?nodes=2&version=3.02");
        rig.Device(1).Preset("EnableSPI", false);
        rig.Device(1).Preset("Autoexec", true);

        Preview(rig, DpaImage.Read(Plugin(3, "DPA-Node-STD-7xD-V415", "42"), "file"));
        Assert.Collection(
            rig.Warnings,
            warning => Assert.Contains("Autoexec is on in node 1,", warning),
            warning => Assert.Contains("EnableSPI is on in node 2,", warning)
        );
    }

    [Fact]
    public void A_dry_run_leaves_the_ram_of_dpa_224_alone()
    {
        using var rig = new Rig("dpa?nodes=1&version=2.24");
        var ram = new DpaMemory(rig.Dpa, 1, DpaPeripheral.RAM);
        rig.UpdateExactly(Image, new() { StoreOnly = true });
        Assert.NotEqual(new byte[3], ram.Read(rig.Job, 0, 3).Data);

        ram.Write(rig.Job, 0, [1, 2, 3]);
        Preview(rig, Image);
        Assert.Equal([1, 2, 3], ram.Read(rig.Job, 0, 3).Data);
    }

    [Theory]
    [InlineData(1472, Updated)]
    [InlineData(1474, Skipped)]
    public void Series_5_has_less_room(int length, DpaFirmwareStatus status)
    {
        using var rig = new Rig("dpa?nodes=1&version=2.28");
        rig.Set("1", "Model", "TR-52D");
        Assert.Equal(status, rig.UpdateExactly(FirmwareTrial.Handler(Code(length)))[0].Status);
    }

    [Fact]
    public void A_refusal_does_not_pass_for_a_good_image()
    {
        using var rig = OneProduct(30, "&version=4.30&series=G");
        var image = DpaImage.Read(Hex(Code(128), Identification(0x46, 5, 2)), "test.hex");
        rig.UpdateExactly(image, new() { StoreOnly = true });
        rig.Dpa.Send(rig.Job, DpaDraft.Create(30, DpaPeripheral.OS, "Sleep", [1, 0, 0]));
        rig.Wait(5000);

        var odd = Assert.Single(rig.UpdateExactly(image, new() { StoreOnly = true }), one => one.Status != Stored);
        Assert.Equal(30, odd.Node);
        Assert.Contains("after a sleep", odd.Reason);
    }

    [Fact]
    public void Data_for_the_eeproms_is_shown_as_commands()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["data.hex"], Hex(Code(34), Record(0x480, [1, 0, 0xAB, 0])));
        Expect.Error(RadioErrorId.InvalidArgument, "Write-DpaMemory $node EEEPROM 0x40 '01 AB'", () =>
            DpaFirmwareUpdate.ReadFile(scratch["data.hex"])
        );
    }

    private static Rig OneProduct(int nodes, string options = "")
    {
        var rig = new Rig($"dpa?nodes={nodes}&unbonded=0{options}");
        SetAll(rig, "Hwpid", 0x2F);
        return rig;
    }

    private static void SetAll(Rig rig, string name, object value) =>
        rig.Network().Devices.ForEach(device => rig.Set(device.Target, name, value));

    private static void Preview(Rig rig, DpaImage image)
    {
        using var update = new DpaFirmwareUpdate(rig.Dpa, rig.Job, image, new());
        Assert.NotEmpty(update.Check());
        update.Preview();
    }
}
