using RadioTools.Dpa;
using RadioTools.Simulators;
using static RadioTools.Dpa.DpaFirmwareStatus;
using static RadioTools.Tests.CodeFiles;

namespace RadioTools.Tests;

/// <summary>What an update finds out before its first write.</summary>
public class DpaFirmwareCheckTests
{
    private static readonly DpaImage Image = FirmwareTrial.Handler(Code(256));

    [Fact]
    public void Nodes_that_do_not_fit_or_were_not_chosen_get_no_write()
    {
        using var rig = new Rig("dpa?nodes=30&nodeVersions=7:4.14,9:2.20");
        var image = DpaImage.Read(Hex(Code(256), Identification(0x44, 4, 1)), "test.hex");
        var results = rig.Update(image, new() { Nodes = [.. Enumerable.Range(2, 29)] });
        Assert.Equal([7, 9], results.Where(result => result.Status == Skipped).Select(result => result.Node));
        Assert.Equal("The file is for IQRF OS 4.04, and this runs 4.03D.", results[5].Reason);
        Assert.Equal(27, results.Count(result => result.Status == Updated));
        Assert.All([0, 1, 7, 9], node => Assert.Equal(0, rig.Device(node).Peripherals.ExternalWrites));
        Assert.Equal((15, 0), (rig.Sent("SelectiveBatch"), rig.Failures.Count));
    }

    [Fact]
    public void One_hwpid_gets_a_broadcast_that_other_products_ignore()
    {
        using var rig = new Rig("dpa?nodes=30&unbonded=0");
        var hwpid = rig.Device(2).Hwpid;
        var (ours, others) = (Nodes(true), Nodes(false));
        List<Transceiver> Nodes(bool isOurs) => rig.Network().Devices.FindAll(node => node.Hwpid == hwpid == isOurs);

        var results = rig.Update(Image, new() { Hwpid = hwpid });
        Assert.Equal(
            ours.Select(node => (node.Address!.Value, Updated)),
            results.Select(one => (one.Node, one.Status))
        );
        Assert.All(others, node => Assert.Equal((0, 0), (node.Peripherals.ExternalWrites, node.Loads)));
        Assert.Equal(5, rig.Sent("XWrite"));
    }

    [Theory]
    [InlineData("dpa?version=2.20", "can be loaded from 2.24")]
    [InlineData("dpa?version=4.32&series=G", "does not say what it was built for")]
    public void With_no_device_that_fits_it_is_an_error(string mesh, string cause)
    {
        using var rig = new Rig(mesh);
        Assert.All(rig.Update(Image), result => Assert.Equal(Skipped, result.Status));
        Assert.Contains(cause, Assert.Single(rig.Failures).Message);
        Assert.Equal(0, rig.Simulator.Device.Writes);
    }

    [Theory]
    [InlineData("EnableEEEPROM", false, "EEEPROM peripheral is off")]
    [InlineData("RfpgmEndAfterMinute", false, "stay in RFPGM")]
    public void A_configuration_that_is_in_the_way_is_named(string setting, bool value, string cause)
    {
        using var rig = new Rig("dpa");
        rig.Device(2).Preset("RfpgmAfterReset", true);
        rig.Device(2).Preset(setting, value);
        rig.Device(3).Preset("RfpgmAfterReset", true);
        var results = rig.Update(Image, new() { Nodes = [2, 3] });
        Assert.Equal([Skipped, Updated], results.Select(result => result.Status));
        Assert.Contains(cause, results[0].Reason);
    }

    [Fact]
    public void Other_data_is_overwritten_only_by_force_and_an_earlier_image_freely()
    {
        using var rig = new Rig("dpa");
        new DpaMemory(rig.Dpa, 2, DpaPeripheral.EEEPROM).Write(rig.Job, 0x8A0, "calibration".AsAscii());
        var options = new FirmwareOptions { Nodes = [2] };
        Assert.Contains("other data, at 0x08A0", rig.Update(Image, options)[0].Reason);
        Assert.Equal(Updated, rig.Update(Image, options with { Address = 0x1000 })[0].Status);
        Assert.Equal(Updated, rig.Update(Image, options with { Force = true })[0].Status);
        Assert.Equal(Updated, rig.Update(DpaImage.Read(Plugin(20), "file"), options)[0].Status);
        Assert.Equal(Updated, rig.Update(FirmwareTrial.Handler(Code(512, seed: 2)), options)[0].Status);
    }

    [Theory]
    [InlineData(0x2C0, "multiple of 64")]
    [InlineData(0x810, "multiple of 64")]
    [InlineData(0x3F40, "room for 192")]
    public void A_place_outside_the_writable_memory_is_refused(int address, string cause) =>
        Expect.Error(RadioErrorId.InvalidArgument, cause, () => FirmwarePlacement.Place(Image, address));

    [Fact]
    public void The_start_up_scripts_of_dpa_2_are_never_overwritten()
    {
        using var rig = new Rig("dpa?version=2.28");
        Assert.Equal(
            Skipped,
            rig.Update(
                Image,
                new()
                {
                    Nodes = [1],
                    Address = 0x700,
                    Force = true,
                }
            )[0].Status
        );
    }

    [Theory]
    [InlineData("DPA-Coordinator-UART-7xD-V416", 1, "is for a coordinator")]
    [InlineData("DPA-Node-STD-7xD-V416", 0, "is for a node")]
    [InlineData("DPA-Coordinator-SPI-7xD-V416", 0, "uses UART")]
    [InlineData("DPA-Node-LP-7xD-V416", 1, "another RF mode")]
    public void A_plugins_name_is_held_against_the_device(string name, int node, string cause)
    {
        using var rig = new Rig("dpa");
        var image = DpaImage.Read(Plugin(5, name), "file");
        Assert.Contains(cause, rig.Update(image, new() { Nodes = [node] })[0].Reason);
        Assert.Equal(Updated, rig.Update(image, new() { Nodes = [node], Force = true })[0].Status);
    }

    [Fact]
    public void Silent_and_unbonded_nodes_appear_as_failed()
    {
        using var rig = new Rig("dpa?unreachable=5");
        Assert.Equal(
            [Updated, Failed, Failed],
            rig.Update(Image, new() { Nodes = [9, 5, 1] }).Select(one => one.Status)
        );
        Assert.Equal([RadioErrorId.Timeout, RadioErrorId.InvalidArgument], rig.Failures.Select(error => error.ErrorId));
    }
}
