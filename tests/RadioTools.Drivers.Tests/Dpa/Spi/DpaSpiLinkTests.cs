using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

/// <summary>The SPI transport on a simulated transceiver, with bad checksums and busy states.</summary>
public class DpaSpiLinkTests
{
    private const string AllFaults = "badCrcm=0.15&badCrcs=0.15&misread=0.1&busy=0.2";

    [Theory]
    [InlineData("")]
    [InlineData("&timing=slow")]
    [InlineData("&board=IQD-GW-02&reset=true")]
    [InlineData("&busy=1")]
    public void Local_remote_and_full_length_answers_come_through(string options)
    {
        using var rig = new Rig("dpa?variant=spi" + options);
        Assert.Equal(("Spi", null), (rig.Port.Variant, rig.Port.BaudRate));
        Assert.Equal("8100A000", rig.Dpa.ReadOs(rig.Job, 0).ModuleId);
        Assert.Equal("8100A005", rig.Dpa.ReadOs(rig.Job, 5).ModuleId);
        var frc = rig.Dpa.Send(rig.Job, DpaDraft.Create(0, DpaPeripheral.FRC, "Send", [0, 0, 0]));
        Assert.Equal((0x40, 64), (frc.Bytes[0], frc.Content.Length));
        Assert.Equal(0, rig.Port.Statistics.BadFrames);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_damage_runs_a_write_twice_or_loses_one_that_was_reported_done(int seed)
    {
        using var rig = new Rig($"dpa?variant=spi&{AllFaults}&seed={seed}");
        var done = 0;
        for (var round = 0; round < 200; round++)
        {
            var before = Restarts(rig);
            var isDone = Job.Succeeds(() => Restart(rig));
            rig.Wait(500);
            var runs = Restarts(rig) - before;
            Assert.InRange(runs, isDone ? 1 : 0, 1);
            done += isDone ? 1 : 0;
        }

        Assert.InRange(done, 120, 199);
        Assert.NotEqual(0, rig.Port.Statistics.Retries);
    }

    [Fact]
    public void No_damage_gives_a_wrong_value()
    {
        using var rig = new Rig($"dpa?variant=spi&{AllFaults}", settings => settings with { RetryCount = 12 });
        var compared = 0;
        for (var round = 0; round < 200; round++)
        {
            byte[] data = [.. Enumerable.Range(round, 1 + (round % 40)).Select(value => (byte)value)];
            var write = DpaDraft.Create(0, DpaPeripheral.RAM, "Write", [0, .. data]);
            if (!Job.Succeeds(() => rig.Dpa.Send(Job.None, write)))
            {
                continue;
            }

            var read = rig.Dpa.Send(Job.None, DpaDraft.Create(0, DpaPeripheral.RAM, "Read", [0, (byte)data.Length]));
            Assert.Equal(data, read.Data);
            compared++;
        }

        Assert.InRange(compared, 120, 200);
        Assert.NotEqual(0, rig.Port.Statistics.BadFrames);
    }

    [Theory]
    [InlineData(0xFF, "no transceiver (SPI status FF)")]
    [InlineData(0x00, "its SPI is off")]
    [InlineData(0x81, "programming mode")]
    [InlineData(0x83, "slow mode")]
    public void A_request_that_was_refused_does_not_run_later(int status, string words)
    {
        using var rig = new Rig("dpa?variant=spi");
        rig.Dpa.ReadOs(rig.Job, 0);
        rig.Set(null, "SpiStatus", status);
        Expect.Error(RadioErrorId.DeviceRejected, words, () => Restart(rig));
        rig.Set(null, "SpiStatus", null);
        rig.Wait(5000);
        Assert.Equal(1, rig.Simulator.Requests);
        Assert.Equal("8100A000", rig.Dpa.ReadOs(rig.Job, 0).ModuleId);
    }

    [Fact]
    public void The_start_up_message_is_collected_while_the_port_is_idle()
    {
        using var rig = new Rig("dpa?variant=spi");
        rig.Simulator.Run(0, rig.Simulator.Device.Restart);
        rig.Wait(400);
        Assert.Equal(Kinds.Startup, Assert.Single(rig.Unsolicited()).Kind);
    }

    [Fact]
    public void Opening_restarts_nothing_and_a_lost_bus_comes_back()
    {
        using var rig = new Rig("dpa?variant=spi&board=KON-RASP-01");
        rig.Wait(1000);
        Assert.Equal(0, rig.Simulator.Requests);
        rig.Replug();
        Assert.Equal("8100A000", rig.Dpa.ReadOs(rig.Job, 0).ModuleId);
        Assert.Empty(rig.Unsolicited());
    }

    [Fact]
    public void A_trace_with_refusals_and_damage_replays_alike()
    {
        using var scratch = new Scratch();
        List<bool> Calls(RadioPort port) =>
            [
                .. Enumerable
                    .Range(0, 30)
                    .Select(round => Job.Succeeds(() => ((DpaClient)port.Client).ReadOs(Job.None, round % 3))),
            ];
        List<bool> recorded;
        using (var rig = new Rig($"dpa?variant=spi&{AllFaults}", given => given with { TracePath = scratch["t"] }))
        {
            recorded = Calls(rig.Port);
            Assert.NotEqual(0, rig.Port.Statistics.BadFrames);
        }

        using var replay = Rig.Opener.Open(new(Rig.Opener.Parse("replay://" + scratch["t"])), default);
        Assert.Equal(recorded, Calls(replay));
    }

    private static void Restart(Rig rig) => rig.Dpa.Ask(Job.None, 0, DpaPeripheral.OS, "Restart");

    private static int Restarts(Rig rig) => ((DpaInterface)rig.Simulator.Device).Network.Coordinator.Restarts;
}
