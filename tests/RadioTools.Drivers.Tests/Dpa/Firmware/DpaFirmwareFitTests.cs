using RadioTools.Dpa;
using static RadioTools.Dpa.DpaFirmwareStatus;
using static RadioTools.Tests.CodeFiles;

namespace RadioTools.Tests;

/// <summary>Which device gets which code, where the two differ in one detail.</summary>
public class DpaFirmwareFitTests
{
    private static readonly DpaImage Image = FirmwareTrial.Handler(Code(128));

    [Fact]
    public void A_named_node_whose_hwpid_differs_only_in_its_high_byte_keeps_its_handler()
    {
        using var rig = new Rig("dpa");
        var hwpid = rig.Device(4).Hwpid;
        rig.Set("1", "NextHwpid", 0x0100 + hwpid);
        rig.Update(Image, new() { Nodes = [1] });

        var other = FirmwareTrial.Handler(Code(128, seed: 2));
        var results = rig.Update(other, new() { Nodes = [1, 4], Hwpid = hwpid });
        Assert.Equal([Skipped, Updated], results.Select(result => result.Status));
        Assert.Equal(Image.Bytes, rig.Device(1).LoadedImage);
    }

    [Fact]
    public void A_node_whose_handler_is_missing_is_chosen_by_the_hwpid_in_its_responses()
    {
        using var rig = new Rig("dpa");
        rig.Set("2", "Handler", "Missing");
        rig.Wait(1000);
        rig.Update(Image, new() { Hwpid = rig.Device(2).Hwpid });
        Assert.Equal([2], rig.Network().Devices.Where(node => node.Loads > 0).Select(node => node.Address!.Value));
    }

    [Theory]
    [InlineData("version=2.24", "37", "Patch", 1, "a plug-in can be loaded from 2.26")]
    [InlineData("version=2.28", "38", "DPA-Coordinator-SPI-7xD", 0, "is for SPI, and this device uses UART")]
    [InlineData("variant=spi", "44", "DPA-Coordinator-UART-7xD", 0, "is for UART, and this device uses SPI")]
    [InlineData("version=4.16", "44", "DPA-Node-STD-7xD", DpaAddress.Local, "is for a node")]
    [InlineData("role=node", "44", "DPA-Coordinator-UART-7xD", DpaAddress.Local, "is for a coordinator")]
    public void A_plugin_that_does_not_fit_is_not_written(string mesh, string os, string name, int node, string cause)
    {
        using var rig = new Rig($"dpa?{mesh}");
        var result = rig.Update(DpaImage.Read(Plugin(3, name, os), "file"), new() { Nodes = [node] }).Single();
        Assert.Contains(cause, result.Reason);
        Assert.Equal(0, rig.Simulator.Writes);
    }

    [Theory]
    [InlineData("version=4.16", "44", "DPA-Node-STD-7xD")]
    [InlineData("version=2.28", "38", "DPA-Node-STD-SPI-7xD")]
    [InlineData("version=4.16", "44", "CustomDpaHandler-LP-UART")]
    public void An_interface_or_mode_in_the_name_counts_only_where_it_applies(string mesh, string os, string name)
    {
        using var rig = new Rig($"dpa?{mesh}");
        rig.Update(DpaImage.Read(Plugin(3, name, os), "file"), new() { Nodes = [1] });
        Assert.Equal(PluginCode(3), rig.Device(1).LoadedImage);
    }
}
