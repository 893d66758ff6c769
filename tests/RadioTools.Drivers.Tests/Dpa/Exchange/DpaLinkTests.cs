using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaLinkTests
{
    [Theory]
    [InlineData("version=2.20")]
    [InlineData("version=3.00")]
    [InlineData("version=3.03&rfMode=LP")]
    [InlineData("version=4.16")]
    [InlineData("version=4.16&rfMode=LP&variant=cdc")]
    public void A_sweep_never_collides_and_wastes_no_air_time(string options)
    {
        using var rig = new Rig($"dpa?nodes=30&{options}");
        foreach (var node in Enumerable.Range(1, 30))
        {
            Assert.Equal($"8100A0{node:X2}", rig.Dpa.ReadOs(rig.Job, node).ModuleId);
            rig.Dpa.Ask(rig.Job, node, DpaPeripheral.RAM, "Read", new() { ["Address"] = 0, ["Length"] = node + 15 });
        }

        Assert.Equal((0L, 0L), (rig.State("Collisions"), rig.Port.Statistics.Retries));
        Assert.InRange(rig.Port.Link.Now / (double)rig.State("AirTimeMs")!, 0.99, 1.03);
    }

    [Theory]
    [InlineData("2.20")]
    [InlineData("3.03")]
    [InlineData("4.16")]
    public void A_mixed_network_is_swept_without_collisions(string coordinator)
    {
        using var rig = new Rig($"dpa?nodes=12&mixed&version={coordinator}");
        var nodes = new DpaNetwork(rig.Dpa).List(rig.Job, null, interview: true).ToList();
        Assert.Equal(["2.20", "3.03", "4.16"], nodes.Take(3).Select(node => node.DpaVersion));
        Assert.Equal((0L, 0), (rig.State("Collisions"), rig.Failures.Count));
    }

    [Fact]
    public void The_simulator_loses_a_packet_that_is_sent_into_running_routing()
    {
        using var rig = new Rig("dpa");
        foreach (var node in new[] { 4, 5 })
        {
            rig.Port.Link.Send(rig.Dpa.Codec.Frame(DpaClient.Plain(node, DpaPeripheral.OS, 0)));
        }

        rig.Wait(5000);
        Assert.Equal((1L, 0), (rig.State("Collisions"), rig.Unsolicited().Count));
    }

    [Fact]
    public void A_simulator_that_the_machine_holds_up_does_not_stretch_its_air_time()
    {
        using var rig = new Rig("dpa");
        var wire = rig.Simulator.Device.Wire;
        (wire.IsPaced, wire.Host) = (false, new StallingHost(wire.Host!, rig.Simulator.Device.Clock));
        for (var i = 0; i < 5; i++)
        {
            rig.Dpa.Ask(rig.Job, 1, DpaPeripheral.Thermometer, "Read");
        }

        Assert.Equal((0L, 0L), (rig.State("Collisions"), rig.Port.Statistics.Retries));
    }

    [Fact]
    public void A_broadcast_and_a_slow_command_hold_the_next_request_back()
    {
        using var rig = new Rig("dpa");
        Assert.IsType<DpaConfirmation>(rig.Dpa.Ask(rig.Job, 255, DpaPeripheral.LEDG, "On"));
        rig.Dpa.Send(rig.Job, DpaDraft.Create(1, "IO", "Set", HexText.Parse("FF E8 03")));
        rig.Dpa.Ask(rig.Job, 1, DpaPeripheral.UART, "Open", new() { ["BaudRate"] = 9600 });
        var echo = rig.Dpa.Ask(
            rig.Job,
            1,
            DpaPeripheral.UART,
            "WriteRead",
            new() { ["ReadTimeoutMs"] = 2000, ["Data"] = "AA BB" }
        );
        Assert.Equal(
            ("AA BB", "On", 0L, 0L),
            (echo.Hex, rig.State("GreenLed", "5"), rig.State("Collisions"), rig.Port.Statistics.Retries)
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_late_reply_is_never_handed_to_the_next_request(int node)
    {
        using var rig = new Rig("dpa", settings => settings with { RetryCount = 0 });
        new DpaMemory(rig.Dpa, node, DpaPeripheral.RAM).Write(rig.Job, 0, [0x11, 0x22]);
        byte Read(int address) =>
            rig.Dpa.Ask(rig.Job, node, DpaPeripheral.RAM, "Read", new() { ["Address"] = address, ["Length"] = 1 }).Data[
                0
            ];
        rig.Fault("delay", 2500);
        Expect.Error(RadioErrorId.Timeout, "RAM.Read", () => Read(0));
        rig.Fault("delay", 0);
        Assert.Equal(((byte)0x22, 1L), (Read(1), rig.Port.Statistics.LateReplies));
    }

    [Fact]
    public void A_read_is_repeated_and_a_pulse_is_not()
    {
        using var rig = new Rig("dpa?dropNext=1");
        Assert.Equal("8100A000", rig.Dpa.ReadOs(rig.Job, 0).ModuleId);
        rig.Fault("dropNext", 1);
        Expect.Error(RadioErrorId.Timeout, "outcome is unknown", () =>
            rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.LEDR, "Pulse")
        );
        Assert.Equal((2, 1), (rig.Sent("OS.Read"), rig.Sent("LEDR.Pulse")));
    }

    [Theory]
    [InlineData("01 00 0A 80 00 00 00 40 18 80")]
    [InlineData("01 00 0A 80 00 00 00 40 18 80 01 00")]
    public void A_reply_of_the_wrong_length_is_invalid(string reply)
    {
        using var rig = new Rig("dpa");
        rig.Inject(rig.Dpa.Codec.Frame(HexText.Parse(reply)), afterMs: 50);
        Expect.Error(RadioErrorId.InvalidReply, "cannot be right", () =>
            rig.Dpa.Ask(rig.Job, 1, DpaPeripheral.Thermometer, "Read")
        );
    }

    [Theory]
    [InlineData("02 00 0A 80 00 00 00 40 63 30 06")]
    [InlineData("01 00 0A 80 00 00 80 40 63 30 06")]
    public void Another_nodes_reply_or_an_unsolicited_one_is_queued(string reply)
    {
        using var rig = new Rig("dpa");
        rig.Inject(rig.Dpa.Codec.Frame(HexText.Parse(reply)), afterMs: 50);
        Assert.Equal(
            24,
            rig.Dpa.Ask<DpaThermometerResponse>(rig.Job, 1, DpaPeripheral.Thermometer, "Read").Temperature
        );
        Assert.Equal(99, Assert.IsType<DpaThermometerResponse>(Assert.Single(rig.Unsolicited())).Temperature);
    }

    [Fact]
    public void The_version_is_learnt_once_and_again_after_a_restart()
    {
        using var rig = new Rig("dpa?version=2.20");
        void GetLed() => rig.Dpa.Ask(rig.Job, 1, DpaPeripheral.LEDR, "Get");
        GetLed();
        GetLed();
        Assert.Equal(1, rig.Sent("Enumerate (node 1)"));
        rig.Dpa.Restart(rig.Job, 1);
        GetLed();
        Assert.Equal(2, rig.Sent("Enumerate (node 1)"));
        rig.Dpa.Restart(rig.Job, 0);
        Assert.Equal(Kinds.Startup, Assert.Single(rig.Unsolicited()).Kind);
    }

    [Fact]
    public void A_nested_bridge_gives_its_stages_and_then_the_answer()
    {
        using var rig = new Rig("dpa?version=2.20&bridge");
        static DpaDraft Bridge(int node, DpaDraft inner) =>
            DpaDraft.Create(node, "Coordinator", "Bridge", arguments: new() { ["Request"] = inner.Resolve(220) });
        var stages = new List<DpaMessage>();
        var answer = (DpaBridgeResponse)
            rig.Dpa.Send(rig.Job, Bridge(1, Bridge(2, DpaDraft.Create(3, "OS", "Read"))), stages.Add);
        Assert.Equal((3, "8100C003"), (stages.Count, ((DpaOsReadResponse)answer.Innermost).ModuleId));
        Expect.Error(RadioErrorId.DeviceRejected, "ErrorNadr", () =>
            rig.Dpa.Send(rig.Job, Bridge(1, DpaDraft.Create(9, "OS", "Read")))
        );
    }

    [Fact]
    public void A_nodes_interface_answers_locally_and_notifies()
    {
        using var rig = new Rig("dpa?role=node");
        Assert.Equal("8100A001", rig.Dpa.GetInfo(rig.Job).Identity);
        rig.Set(null, "NetworkRequest", "01 00 07 01 FF FF");
        rig.Wait(50);
        Assert.Equal("LEDG.On", Assert.IsType<DpaNotification>(Assert.Single(rig.Unsolicited())).Name);
    }

    [Fact]
    public void The_dpa_value_follows_its_chosen_type()
    {
        using var rig = new Rig("dpa");
        rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.Coordinator, "SetDpaParams", new() { ["DpaParam"] = "Voltage" });
        Assert.Equal(3.04, rig.Dpa.ReadOs(rig.Job, 1).DpaValueReading!.Value, 2);
    }

    [Fact]
    public void A_busy_usb_device_is_asked_again_even_for_an_unsafe_request()
    {
        using var rig = new Rig("dpa?variant=cdc");
        rig.Simulator.Run(0, rig.Simulator.Device.Restart);
        rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.LEDR, "Pulse");
        Assert.Equal((true, 1), (rig.Port.Statistics.Retries > 0, rig.Simulator.Writes));
    }

    /// <summary>Time passes, as seen from another thread, right after every third delivery.</summary>
    private sealed class StallingHost(Simulators.IHostEnd host, RadioClock clock) : Simulators.IHostEnd
    {
        private int _deliveries;

        public int? BaudRate => host.BaudRate;

        public void Deliver(byte[] bytes)
        {
            host.Deliver(bytes);
            var other = new Thread(() => clock.Pause(_deliveries++ % 3 == 0 ? 10 : 0));
            other.Start();
            other.Join();
        }

        public void Unplug() => host.Unplug();
    }
}
