using System.Net;
using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>A job whose server or adapter goes away for a while.</summary>
public class OutageTests
{
    private readonly List<string> _waits = [];

    public static TheoryData<string> Simulators => ["dpa", "dpa?variant=cdc", "wavecard", "nivis-board", "avisaro"];

    [Theory]
    [MemberData(nameof(Simulators))]
    public void Reads_go_on_wherever_the_outage_falls(string simulator)
    {
        for (var afterMs = 1; afterMs < 60; afterMs += 4)
        {
            using var rig = new Rig(simulator);
            var model = rig.Port.Client.GetInfo(rig.Job).Model;
            Interrupt(rig, afterMs, forMs: 8000);
            while (rig.Port.Statistics.Reconnects == 0)
            {
                Assert.Equal(model, rig.Port.Client.GetInfo(Patient(rig)).Model);
            }

            Assert.Contains(rig.Warnings, warning => warning.Contains("was back within"));
        }

        Assert.Contains("to come back, 30 s more at most", _waits[0]);
    }

    [Fact]
    public void A_sweep_by_frc_gives_the_same_values_wherever_the_outage_falls()
    {
        static string Sweep(Rig rig, Job job) =>
            string.Join(",", new DpaFrc(rig.Dpa).Collect(job, "Temperature", null, null).Select(node => node.Raw));

        using var calm = new Rig("dpa?nodes=60");
        var expected = Sweep(calm, calm.Job);
        var endMs = (int)calm.Port.Link.Now;
        foreach (var afterMs in Enumerable.Range(endMs - 30, 30).Concat([20, 30, 40, 500]))
        {
            using var rig = new Rig("dpa?nodes=60");
            Interrupt(rig, afterMs, forMs: 2000);
            Assert.Equal(expected, Sweep(rig, Patient(rig)));
        }
    }

    [Fact]
    public void An_unsafe_request_is_not_sent_again_and_the_job_goes_on()
    {
        using var rig = new Rig("dpa");
        void Pulse() => rig.Dpa.Ask(Patient(rig), 3, DpaPeripheral.LEDR, "Pulse");
        Pulse();
        rig.Wait(1000);
        Interrupt(rig, afterMs: 50, forMs: 2000);

        var before = rig.Simulator.Writes;
        var error = Expect.Error(RadioErrorId.Timeout, "was not sent again", Pulse);
        Assert.Equal(RadioErrorId.PortLost, error.AsReported.ErrorId);
        Pulse();
        Assert.Equal(before + 2, rig.Simulator.Writes);
    }

    [Fact]
    public void The_limit_holds_for_the_outage_and_not_for_each_row()
    {
        using var rig = new Rig("dpa", settings => settings with { ReconnectMs = 10_000 });
        var job = Patient(rig);
        rig.Dpa.ReadOs(job, 0);
        Interrupt(rig, afterMs: 0, forMs: 15_000);
        for (var node = 1; node <= 5; node++)
        {
            Expect.Error(RadioErrorId.PortLost, "is not back after 10000 ms", () => rig.Dpa.ReadOs(job, node));
        }

        Assert.InRange(rig.Port.Link.Now, 10_000, 10_100);
    }

    [Fact]
    public void A_link_that_each_request_breaks_is_given_up()
    {
        using var rig = new Rig("dpa");
        rig.Dpa.ReadOs(rig.Job, 0);
        void BreakAtBondedNodes(string line)
        {
            if (line.Contains(" TX ") && line.Contains("BondedNodes"))
            {
                rig.Replug();
            }
        }

        Expect.Error(RadioErrorId.PortLost, "", () =>
            rig.Dpa.Bonded(Patient(rig) with { Frames = BreakAtBondedNodes })
        );
        Assert.InRange(rig.Port.Link.Now, 30_000, 35_000);
    }

    [Fact]
    public void Another_thread_can_tell_of_the_wait_while_it_lasts()
    {
        using var rig = new Rig("dpa");
        var outages = rig.Port.Link.Outages;
        string? during = null;
        rig.Dpa.ReadOs(rig.Job, 0);
        Interrupt(rig, afterMs: 0, forMs: 2000);
        rig.Simulator.Run(1000, () => during = outages.CurrentWait);
        rig.Dpa.ReadOs(Patient(rig), 0);

        Assert.Contains("to come back", during);
        Assert.Null(outages.CurrentWait);
    }

    [Fact]
    public void A_single_call_does_not_wait()
    {
        using var rig = new Rig("dpa");
        Interrupt(rig, afterMs: 0, forMs: 2000);
        var job = rig.Job with { Patience = new(default) };
        Expect.Error(RadioErrorId.PortLost, "is not back", () => rig.Dpa.ReadOs(job, 0));
        Assert.Equal(0, rig.Port.Link.Now);
    }

    [Fact]
    public void Ctrl_c_ends_the_wait_also_in_a_step_that_it_cannot_stop()
    {
        using var rig = new Rig("dpa");
        using var stop = new CancellationTokenSource();
        Interrupt(rig, afterMs: 0, forMs: 20_000);
        rig.Simulator.Run(1000, stop.Cancel);
        var job = new Job { Patience = new(stop.Token) { HasSteps = true } };
        Assert.Throws<OperationCanceledException>(() => rig.Dpa.ReadOs(job, 0));
        Assert.InRange(rig.Port.Link.Now, 1000, 1200);
    }

    [Fact]
    public void Another_radio_gets_nothing_though_the_job_had_no_need_of_the_identity()
    {
        var original = Catalog.Simulators.StartOnTcp("dpa", IPAddress.Loopback, 0);
        using var port = Rig.Opener.Open(new(Rig.Opener.Parse(original.Endpoint)) { TimeoutMs = 30000 }, default);
        var client = (DpaClient)port.Client;
        var job = new Job { Patience = new(default) { HasSteps = true } };
        client.Bonded(job);
        client.Bonded(job);
        original.Dispose();
        Assert.True(SpinWait.SpinUntil(() => !port.IsOpen, 30000));

        var number = new Uri(port.Name).Port;
        using var other = Catalog.Simulators.StartOnTcp("dpa?moduleId=8100BEEF", IPAddress.Loopback, number);
        Expect.Error(RadioErrorId.VerifyFailed, "8100BEEF", () => client.Ask(job, 1, DpaPeripheral.LEDR, "Pulse"));
        Assert.Equal(0, other.Writes);
    }

    [Fact]
    public void A_daemon_that_restarts_behind_its_broker_is_waited_for()
    {
        using var rig = new DaemonRig();
        var job = new Job { Patience = new(default) { HasSteps = true } };
        rig.Dpa.ReadOs(job, 0);
        rig.Channel.Peer = null;
        rig.Network.Run(40_000, () => rig.Channel.Peer = rig.Serve);
        Assert.Equal("8100A002", rig.Dpa.ReadOs(job, 2).ModuleId);
    }

    private static void Interrupt(Rig rig, int afterMs, int forMs)
    {
        rig.Simulator.Run(afterMs, () => rig.Simulator.SetUnplugged(true));
        rig.Simulator.Run(afterMs + forMs, () => rig.Simulator.SetUnplugged(false));
    }

    private Job Patient(Rig rig) =>
        rig.Job with
        {
            Patience = new(default) { HasSteps = true },
            Waiting = _waits.Add,
        };
}
