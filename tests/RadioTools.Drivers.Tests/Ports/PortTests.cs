using RadioTools.Dpa;
using RadioTools.Nivis;

namespace RadioTools.Tests;

public class PortTests
{
    public static TheoryData<string> Simulators => [.. Soak.Simulators, "nivis-modem"];

    [Theory]
    [MemberData(nameof(Simulators))]
    public void Opening_sends_nothing_and_a_lost_link_comes_back(string simulator)
    {
        using var rig = new Rig(simulator);
        Assert.Equal(0, rig.Port.Statistics.BytesSent);
        var model = rig.Port.Client.GetInfo(rig.Job).Model;
        rig.Simulator.Run(1, () => rig.Simulator.SetUnplugged(true));
        Expect.Error(RadioErrorId.PortLost, "was not sent again", () => rig.Port.Client.GetInfo(rig.Job));
        Expect.Error(RadioErrorId.PortLost, "is not back", () => rig.Port.Client.GetInfo(rig.Job));
        rig.Simulator.SetUnplugged(false);
        Assert.Equal((model, 1), (rig.Port.Client.GetInfo(rig.Job).Model, rig.Port.Statistics.Reconnects));
        rig.Port.Dispose();
        Expect.Error(RadioErrorId.PortClosed, "closed", () => rig.Port.Client.GetInfo(rig.Job));
    }

    [Theory]
    [InlineData("", "Nothing was heard")]
    [InlineData("E0 98 E0 E0 98 00", "does not use 57600 baud")]
    [InlineData("F1 10 02 04 01 01 07 EE", "Frames of Nivis")]
    public void A_timeout_says_what_was_heard(string heard, string words)
    {
        using var rig = new Rig("dpa?role=node");
        rig.Inject(HexText.Parse(heard), afterMs: 10);
        Expect.Error(RadioErrorId.Timeout, words, () => rig.Dpa.ReadOs(rig.Job, 0));
    }

    [Fact]
    public void A_radio_that_talks_for_ever_fills_a_bounded_queue()
    {
        using var rig = new Rig("dpa");
        for (var i = 0; i < 12000; i++)
        {
            rig.Inject(
                rig.Dpa.Codec.Frame([1, 0, 0x20, 0x80, 0, 0, 0x80, 0, .. i.ToBigEndian(2)]),
                afterMs: 1 + (i * 5)
            );
        }

        rig.Wait(70000);
        rig.Dpa.ReadOs(rig.Job, 0);
        Assert.Contains("2000 message(s) were dropped", Assert.Single(rig.Warnings));
        var kept = rig.Unsolicited();
        Assert.Equal((10000, 2000), (kept.Count, kept[0].Data.BigEndian(0, 2)));
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void Probing_finds_every_family_at_its_rate_and_writes_nothing(string name)
    {
        using var simulator = Catalog.Simulators.FindOrCreateLasting(
            new($"{name}?id=probed&baud=19200"),
            Pace.Virtual
        )!;
        var found = Assert.Single(
            new DeviceFinder(Rig.Opener, Rig.Opener.Families, null).Find(Job.None, [simulator.Endpoint])
        );
        Assert.Equal((simulator.Protocol, 19200, 0), (found.Protocol, found.BaudRate, simulator.Writes));
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public void A_link_test_counts_each_loss(string simulator)
    {
        using var rig = new Rig(simulator + "?drop=0.15");
        var result = Assert.IsType<RadioLinkResult>(LinkTester.Run(rig.Port, rig.Job, null, 100, 0).Last());
        Assert.InRange(result.Lost, 10, 60);
        Assert.True(
            result.Sent == 100
                && result.MinMs <= result.P50Ms
                && result.P50Ms <= result.P95Ms
                && result.P95Ms <= result.MaxMs
        );
    }

    [Fact]
    public void Usb_ids_and_stable_paths_come_from_sysfs()
    {
        using var root = new Scratch();
        foreach (var folder in new[] { "sys/usb/1-1/if0", "sys/class/tty/ttyUSB0", "dev/serial/by-id" })
        {
            Directory.CreateDirectory(root[folder]);
        }

        File.WriteAllText(root["sys/usb/1-1/idVendor"], "1de6\n");
        File.WriteAllText(root["sys/usb/1-1/idProduct"], "0001\n");
        File.WriteAllText(root["dev/ttyUSB0"], "");

        Directory.CreateSymbolicLink(root["sys/class/tty/ttyUSB0/device"], root["sys/usb/1-1/if0"]);
        File.CreateSymbolicLink(root["dev/serial/by-id/usb-radio"], "../../ttyUSB0");
        var port = Assert.Single(SerialPortCatalog.ListLinux(root[""]));
        Assert.Equal(
            ("1DE6", "0001", root["dev/serial/by-id/usb-radio"]),
            (port.VendorId, port.ProductId, port.StablePath)
        );
    }
}
