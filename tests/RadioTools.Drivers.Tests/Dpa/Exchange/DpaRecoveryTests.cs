using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>The first request of a connection, after an earlier program was killed.</summary>
public class DpaRecoveryTests
{
    private const int FarNode = 8;

    private static readonly Action<Rig>[] Jobs =
    [
        rig => _ = new DpaNetwork(rig.Dpa).List(rig.Job, null, interview: true).ToList(),
        rig => new DpaMemory(rig.Dpa, FarNode, DpaPeripheral.RAM).Read(rig.Job, 0, 1),
        rig => new DpaNetwork(rig.Dpa).Discover(rig.Job, 7, 0),
        rig => new DpaBonding(rig.Dpa).ByButton(rig.Job, 0),
        rig => _ = new DpaAutoNetwork(rig.Dpa, new()).Run(rig.Job).ToList(),
        rig => _ = new DpaSensors(rig.Dpa).Read(rig.Job, null, DpaSensorTypes.Temperature, 0, false, "Frc").ToList(),
        rig => rig.Dpa.Restart(rig.Job, 0),
        rig => rig.Dpa.Ask(rig.Job, DpaAddress.Broadcast, DpaPeripheral.LEDR, "On"),
        rig => rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.FRC, "SetParams", new() { ["Params"] = 0x28 }),
    ];

    private static readonly Action<Rig>[] FirstRequests =
    [
        rig => Assert.Equal("8100A000", rig.Dpa.GetInfo(rig.Job).Identity),
        rig => Assert.Equal([0x22], new DpaMemory(rig.Dpa, FarNode, DpaPeripheral.RAM).Read(rig.Job, 1, 1).Data),
        rig =>
            Assert.True(new DpaFrc(rig.Dpa).Collect(rig.Job, "Ping", null, [1, FarNode]).All(node => node.Responded)),
        rig => SendsOnce(rig, "LEDG.Pulse", () => rig.Dpa.Ask(rig.Job, 0, DpaPeripheral.LEDG, "Pulse")),
        rig => SendsOnce(rig, "LEDG.Pulse", () => rig.Dpa.Ask(rig.Job, FarNode, DpaPeripheral.LEDG, "Pulse")),
        rig => SendsOnce(rig, "FRC.Send", () => SwitchOnByFrc(rig)),
    ];

    [Theory]
    [InlineData("uart")]
    [InlineData("cdc")]
    public void The_first_request_works_after_a_kill_at_any_point(string variant)
    {
        var random = new Random(13);
        for (var round = 0; round < Jobs.Length * FirstRequests.Length * 2; round++)
        {
            var job = Jobs[round % Jobs.Length];
            var first = FirstRequests[round / Jobs.Length % FirstRequests.Length];
            using var rig = AfterKill($"variant={variant}", job, random);
            using var simulator = rig.Simulator;
            var failure = Record.Exception(() => first(rig));
            Assert.True(failure is null, $"Round {round}: {failure?.Message}\n{string.Join("\n", rig.Frames)}");
        }
    }

    [Fact]
    public void A_response_that_is_owed_to_the_killed_program_is_not_taken()
    {
        foreach (var afterMs in new[] { 0, 30, 500 })
        {
            using var rig = new Rig("dpa?nodes=8");
            rig.Inject(rig.Dpa.Codec.Frame(HexText.Parse("08 00 05 80 00 00 00 40 99")), Math.Max(1, afterMs));
            Assert.Equal([0], new DpaMemory(rig.Dpa, FarNode, DpaPeripheral.RAM).Read(rig.Job, 1, 1).Data);
            Assert.Equal(1, rig.Sent("RAM.Read"));
        }
    }

    [Fact]
    public void A_large_network_is_tried_with_a_read_rather_than_waited_for()
    {
        using var rig = new Rig("dpa?nodes=239");
        rig.Dpa.Ask(rig.Job, 1, DpaPeripheral.LEDG, "Pulse");
        Assert.InRange(rig.Port.Link.Now, 0, 1000);
    }

    [Fact]
    public void A_silent_coordinator_is_outwaited_once_and_never_beyond_a_given_limit()
    {
        using var rig = new Rig("dpa?silent");
        Expect.Error(RadioErrorId.Timeout, "in 3 tries", () => rig.Dpa.ReadOs(rig.Job with { TimeoutMs = 100 }, 0));
        Expect.Error(RadioErrorId.Timeout, "during a discovery", () => rig.Dpa.ReadOs(rig.Job, 0));
        Expect.Error(RadioErrorId.Timeout, "in 3 tries", () => rig.Dpa.Bonded(rig.Job));
    }

    private static void SwitchOnByFrc(Rig rig)
    {
        var request = new Arguments { ["Request"] = DpaClient.Plain(0, DpaPeripheral.LEDG, 1) };
        new DpaFrc(rig.Dpa).Collect(rig.Job, "AcknowledgedBroadcastBits", request, [FarNode]);
        Assert.Equal("On", rig.State("GreenLed", $"{FarNode}"));
    }

    private static void SendsOnce(Rig rig, string name, Action request)
    {
        var collisions = rig.State("Collisions");
        request();
        Assert.Equal((1, collisions), (rig.Sent(name), rig.State("Collisions")));
    }

    /// <summary>Runs a job once to learn how long it takes, and again until a random moment of that time.</summary>
    private static Rig AfterKill(string options, Action<Rig> job, Random random)
    {
        var name = $"dpa?nodes={FarNode}&unbonded=1&{options}&id={Guid.NewGuid():N}";
        using var rehearsal = Prepared(name[..name.LastIndexOf('&')]);
        var start = rehearsal.Port.Link.Now;
        job(rehearsal);
        var killAtMs = 1 + random.Next((int)(rehearsal.Port.Link.Now - start));

        using (var victim = Prepared(name))
        {
            var simulator = victim.Simulator;
            simulator.Run(killAtMs, () => simulator.SetUnplugged(true));
            Expect.Error(RadioErrorId.PortLost, "", () =>
            {
                job(victim);
                victim.Wait(killAtMs + 1);
            });
            if (random.Next(2) == 0)
            {
                var frame = victim.Dpa.Codec.Frame(DpaClient.Plain(FarNode, DpaPeripheral.Thermometer, 0));
                simulator.Device.Wire.ToDevice(frame[..random.Next(1, frame.Length - 1)]);
            }

            simulator.SetUnplugged(false);
        }

        return new Rig(name);
    }

    private static Rig Prepared(string name)
    {
        var rig = new Rig(name);
        new DpaMemory(rig.Dpa, FarNode, DpaPeripheral.RAM).Write(rig.Job, 0, [0x11, 0x22]);
        rig.Set("2", "SensorDelayMs", 600);
        return rig;
    }
}
