using RadioTools.Dpa;
using static RadioTools.Dpa.DpaFirmwareStatus;
using static RadioTools.Tests.CodeFiles;

namespace RadioTools.Tests;

/// <summary>Mishaps that every checksum would let pass.</summary>
public class DpaFirmwareGuardTests
{
    private static readonly DpaImage Small = FirmwareTrial.Handler(Code(128));
    private static readonly DpaImage Large = FirmwareTrial.Handler(Code(512, seed: 2));

    [Fact]
    public void A_plugin_that_was_cut_between_two_lines_is_loaded_only_by_force()
    {
        using var rig = new Rig("dpa");
        var cut = DpaImage.Read(Plugin(3).TrimEnd('*', ' ', '#'), "file");
        Expect.Error(RadioErrorId.InvalidArgument, "cut short", () => rig.Update(cut));
        Assert.Empty(rig.Frames);
        Assert.Equal(Updated, rig.Update(cut, new() { Nodes = [1], Force = true })[0].Status);
        Assert.Contains("cut short", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData("DPA", "DPA-Coordinator-UART-7xD.iqrf", Skipped)]
    [InlineData("DPA-Coordinator-UART-7xD", "node.iqrf", Skipped)]
    [InlineData("DPA-Node-STD-7xD", "from-coordinator.iqrf", Updated)]
    public void The_file_name_counts_where_the_header_names_no_role(string name, string file, DpaFirmwareStatus status)
    {
        using var rig = new Rig("dpa");
        Assert.Equal(status, rig.Update(DpaImage.Read(Plugin(3, name), file), new() { Nodes = [1] })[0].Status);
    }

    [Theory]
    [InlineData("SPI", Updated)]
    [InlineData("UART", Skipped)]
    public void A_coordinator_on_spi_takes_only_the_plugin_for_spi(string line, DpaFirmwareStatus status)
    {
        using var rig = new Rig("dpa?variant=spi");
        var image = DpaImage.Read(Plugin(3, $"DPA-Coordinator-{line}-7xD"), "file");
        Assert.Equal(status, rig.Update(image, new() { Nodes = [0] })[0].Status);
    }

    [Theory]
    [InlineData(new[] { 11 })]
    [InlineData(new[] { 1, 2, 3, 4, 12 })]
    public void Data_behind_an_earlier_image_is_kept(int[] withData)
    {
        using var rig = new Rig("dpa?nodes=12&unbonded=0");
        rig.Update(Small);
        byte[] DataOf(int node) => $"calibration {node}".AsAscii();
        foreach (var node in withData)
        {
            new DpaMemory(rig.Dpa, node, DpaPeripheral.EEEPROM).Write(rig.Job, 0x980, DataOf(node));
        }

        var others = rig.Update(Large).FindAll(result => result.Status != Updated);
        Assert.Equal(withData, others.Select(result => result.Node));
        Assert.All(others, result =>
        {
            var data = DataOf(result.Node);
            Assert.Contains("other data, at 0x0980", result.Reason);
            Assert.Equal(data, rig.Device(result.Node).Peripherals.ExternalBytes(0x980, data.Length));
        });
    }

    [Fact]
    public void The_gaps_of_a_broadcast_that_was_cut_off_are_not_taken_for_the_end_of_an_image()
    {
        using var rig = new Rig("dpa");
        var memory = new DpaMemory(rig.Dpa, 1, DpaPeripheral.EEEPROM);
        memory.Write(rig.Job, 0x800, Large.Bytes[..54]);
        memory.Write(rig.Job, 0x800 + 162, Large.Bytes[162..216]);
        Assert.Equal(Updated, rig.Update(Large, new() { Nodes = [1] })[0].Status);
    }

    [Fact]
    public void A_handler_that_hangs_on_one_version_costs_one_node_of_that_version()
    {
        using var rig = new Rig("dpa?nodes=12&unbonded=0&nodeVersions=10:3.02,11:3.02,12:3.02");
        Array.ForEach(["10", "11", "12"], node => rig.Set(node, "NextCodeHangs", true));
        var results = rig.Update(Small);
        Assert.Equal(10, Assert.Single(results, result => result.Status == Failed).Node);
        Assert.Equal((0, 0), (rig.Device(11).Loads, rig.Device(12).Loads));
        Assert.Empty(rig.Warnings);

        using var again = new DpaFirmwareUpdate(rig.Dpa, rig.Job, Small, new() { MayChangeProduct = true });
        again.Check();
        Assert.Contains("node 10 is silent", Assert.Single(rig.Warnings));
    }

    [Fact]
    public void A_lost_reply_does_not_make_the_updates_frc_time_pass_for_the_users()
    {
        using var rig = new Rig("dpa");
        rig.Dpa.Version(rig.Job);
        rig.Fault("DropNext", 1);
        using (var note = new FrcTimeNote(rig.Dpa, rig.Job, folder: null))
        {
            note.Keep(responseTimeMs: 5000);
        }

        Assert.Equal(0, rig.Network().Frc.Parameters);
    }

    [Fact]
    public void An_update_that_ends_leaves_nothing_on_the_disk()
    {
        using var scratch = new Scratch();
        using var rig = new Rig("dpa?nodes=14&unbonded=0");
        var wasKept = false;
        var job = new Job { Frames = _ => wasKept |= Directory.Exists(scratch["notes"]) };
        rig.Update(Small, new() { NoteFolder = scratch["notes"] }, job);
        Assert.Equal((true, false), (wasKept, Directory.Exists(scratch["notes"])));
    }
}
