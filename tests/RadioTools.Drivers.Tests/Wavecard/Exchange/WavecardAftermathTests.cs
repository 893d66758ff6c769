using RadioTools.Simulators;
using RadioTools.Wavecard;
using static RadioTools.Tests.WavecardSite;

namespace RadioTools.Tests;

/// <summary>What an earlier program leaves behind in the card, and what we leave.</summary>
public class WavecardAftermathTests
{
    private static readonly string[] Borrowed =
    [
        "RelayRoute",
        "PollingRoute",
        "GroupNumber",
        "PollingTime",
        "RadioUserTimeout",
        "ExchangeStatus",
    ];

    private static readonly Action<Rig, Job>[] Jobs =
    [
        (rig, job) => rig.Parameter("RadioUserTimeout", job),
        (rig, job) => rig.Read(new(Flow, []), job),
        (rig, job) => rig.Read(new(Platinum, []), job),
        (rig, job) => rig.Read(new(Platinum, OneRepeater), job),
        (rig, job) => rig.Read(new(DallasBehindThree, ThreeRepeaters), job),
        (rig, job) => rig.Read(new(Flow, []) { Log = "Long" }, job),
        (rig, job) => rig.Read(new(FlowBehindOne, OneRepeater) { Log = "Long", Count = 60 }, job),
        (rig, job) => Job.Succeeds(() => rig.Read(new(FlowBehindOne, []), job)),
        (rig, job) => _ = new WavecardPolling(rig.Wavecard).Poll(job, [Dallas, Platinum], 2, [0x01]).ToList(),
        (rig, job) => new WavecardBroadcasts(rig.Wavecard).Ask(job, WavecardBroadcasts.Everyone, [0x20]),
        (rig, job) => new WavecardModules(rig.Wavecard).AcknowledgeAlarm(job, FlowBehindOne, OneRepeater, 1),
    ];

    public static TheoryData<string> Lines => ["", "&lineEcho"];

    [Theory]
    [MemberData(nameof(Lines))]
    public void The_first_request_works_after_a_kill_at_any_point(string line)
    {
        for (var seed = 0; seed < 20 * Jobs.Length; seed++)
        {
            var random = new Random(seed);
            var name = $"wavecard?id={Guid.NewGuid():N}{line}";
            Kill(name, Jobs[seed % Jobs.Length], random);
            using var rig = new Rig(name);
            using var simulator = rig.Simulator;
            rig.Set(Flow, "A", seed);
            var heardBefore = HeardByAll(rig);
            var transmissions = FirstRequest(rig, random.Next(3), seed);
            Assert.Equal((seed, transmissions), (seed, HeardByAll(rig) - heardBefore));
            Assert.Empty(rig.Warnings);
        }
    }

    [Fact]
    public void A_job_that_is_stopped_at_any_frame_puts_everything_back()
    {
        foreach (var work in Jobs)
        {
            var wasStopped = true;
            for (var frames = 1; wasStopped; frames++)
            {
                using var rig = new Rig("wavecard");
                var before = Settings(rig);
                wasStopped = StopAfter(rig, work, frames);
                rig.Port.Link.Begin(rig.Job).Dispose();
                Assert.Equal((frames, before), (frames, Settings(rig)));
            }
        }
    }

    [Theory]
    [InlineData(4324)]
    [InlineData(8921)]
    public void The_first_request_outwaits_one_exchange(int onAirMs)
    {
        using var rig = new Rig("wavecard");
        Card(rig).OnAirUntil = onAirMs;
        Assert.Equal(1100, rig.Parameter("WakeupLength"));
    }

    [Fact]
    public void A_longer_timeout_outwaits_the_longest_poll()
    {
        using var rig = new Rig("wavecard");
        Card(rig).OnAirUntil = 137100;
        Assert.Equal(638018, rig.Read(new(Flow, []), rig.Job with { TimeoutMs = 150000 })[0].Value);
    }

    [Fact]
    public void A_dead_card_is_waited_for_once()
    {
        using var rig = new Rig("wavecard?silent");
        Expect.Error(RadioErrorId.Timeout, "earlier program", () => rig.Parameter("WakeupLength"));
        Assert.InRange(rig.Port.Link.Now, 10000, 10500);
        Expect.Error(RadioErrorId.Timeout, "Nothing was heard", () => rig.Parameter("WakeupLength"));
        Assert.InRange(rig.Port.Link.Now, 12000, 12600);
    }

    [Fact]
    public void An_answer_that_is_still_being_repeated_is_not_ours()
    {
        using var rig = new Rig("wavecard");
        Card(rig).Send(WavecardCommands.ReadParameter + 1, [0, 99]);
        Assert.Equal(2000, rig.Parameter("RadioUserTimeout"));

        rig.Replug();
        Card(rig).Send(WavecardCommands.Firmware + 1, [0x56, 0x00, 0xA3, 9, 9]);
        Assert.Equal("4.03", rig.Wavecard.GetInfo(rig.Job).Firmware);
    }

    [Fact]
    public void A_probe_finds_a_card_that_is_repeating_an_answer()
    {
        using var rig = new Rig("wavecard");
        rig.Fault("dropNext", 1);
        Card(rig).Send(WavecardCommands.ReadParameter + 1, [0, 99]);
        Assert.Equal("011804C00001", rig.Wavecard.Probe(rig.Job with { TimeoutMs = 300, RetryCount = 0 }).Identity);
    }

    [Fact]
    public void A_request_waits_behind_the_frames_of_an_abandoned_log()
    {
        using var rig = new Rig("wavecard");
        for (byte index = 70; index > 0; index--)
        {
            byte[] frame = [0, 70, index, .. WavecardAddress.Bytes(Dallas), .. new byte[130]];
            Card(rig).Send(WavecardCommands.ReceivedMultiframe, frame);
        }

        Assert.Equal(1100, rig.Parameter("WakeupLength"));
    }

    [Fact]
    public void A_route_that_was_left_is_cleared_once_for_each_connection()
    {
        using var rig = new Rig("wavecard");
        for (var connection = 1; connection <= 2; connection++)
        {
            rig.Set(null, "RelayRoute", "051506309999");
            Tell(rig);
            Tell(rig);
            Assert.Equal(2 * connection, rig.HeardBy(OtherCard));
            Assert.Equal(connection, rig.Sent("REQ_READ_RADIO_PARAM Parameter=RelayRoute"));
            rig.Replug();
        }
    }

    [Fact]
    public void A_route_that_the_user_set_is_kept()
    {
        using var rig = new Rig("wavecard");
        rig.Wavecard.Send(rig.Job, WavecardCommands.WriteParameter, [7, 1, .. WavecardAddress.Bytes(OneRepeater[0])]);
        rig.Wavecard.Send(rig.Job, WavecardCommands.SendFrame, [.. WavecardAddress.Bytes(FlowBehindOne), 1]);
        Assert.Equal(1, rig.HeardBy(FlowBehindOne));
    }

    [Fact]
    public void The_open_sends_nothing_and_the_line_is_prepared_once()
    {
        using var rig = new Rig("wavecard");
        rig.Wait(1000);
        Assert.Equal(0, rig.Port.Statistics.FramesSent);
        rig.Parameter("WakeupLength");
        rig.Parameter("PollingTime");
        Assert.Equal(3, rig.Simulator.Requests);
    }

    [Fact]
    public void Our_own_ack_is_not_taken_for_the_cards()
    {
        using var rig = new Rig("wavecard?lineEcho");
        rig.Parameter("WakeupLength");

        // Our ACK of this frame echoes while a command without an answer waits for the card's.
        Card(rig).OnAirUntil = double.MaxValue;
        rig.Set(OtherCard, "Send", "55", afterMs: 100);
        Expect.Error(RadioErrorId.Timeout, "MODE_TEST", () =>
            rig.Wavecard.Send(rig.Job, WavecardCommands.TestMode, [0])
        );
    }

    [Fact]
    public void Another_card_behind_the_same_port_is_noticed()
    {
        using var rig = new Rig("wavecard");
        rig.Parameter("RadioAddress");
        rig.Replug();
        rig.Set(null, "RadioAddress", "011804C00002");
        Expect.Error(RadioErrorId.VerifyFailed, "011804C00002", () => rig.Parameter("WakeupLength"));
    }

    private static SimulatedCard Card(Rig rig) => (SimulatedCard)rig.Simulator.Device;

    private static string Settings(Rig rig) =>
        string.Join("; ", Borrowed.Select(name => Values.Format(rig.State(name))));

    private static long HeardByAll(Rig rig) =>
        rig.Simulator.Devices.Skip(1).Sum(module => (long)module.State["Heard"]!);

    private static void Tell(Rig rig) =>
        rig.Wavecard.Radio.Tell(rig.Job, WavecardCommands.SendMessage, WavecardAddress.Bytes(OtherCard), [], [1]);

    /// <returns>How many frames it should have put on the air.</returns>
    private static long FirstRequest(Rig rig, int kind, int index)
    {
        switch (kind)
        {
            case 0:
                Assert.Equal(255, rig.Parameter("MulticastGroup"));
                return 0;
            case 1:
                var readings = rig.Read(new(Flow, []) { Model = WavecardMeter.Of(WavecardMeter.WaveFlowType) });
                Assert.Equal(index, readings[0].Value);
                return 1;
            default:
                Tell(rig);
                return 1;
        }
    }

    /// <summary>Cuts the cable shortly after one of the job's frames, so that nothing is cleaned up.</summary>
    private static void Kill(string name, Action<Rig, Job> work, Random random)
    {
        using var rehearsal = new Rig("wavecard");
        work(rehearsal, rehearsal.Job);

        using var rig = new Rig(name);
        var simulator = rig.Simulator;
        var framesLeft = random.Next(rehearsal.Frames.Count);
        void Watch(string frame)
        {
            if (framesLeft-- == 0)
            {
                simulator.Run(random.Next(1, 30), () => simulator.SetUnplugged(true));
            }
        }

        Assert.Throws<RadioException>(() =>
        {
            work(rig, rig.Job with { Frames = Watch });
            rig.Wait(100);
        });

        // What the killed program had already written still reaches the card.
        var clock = simulator.Device.Clock;
        clock.Wait(new object(), () => false, clock.Now + random.Next(40, 600), mayJump: true, default);
        simulator.SetUnplugged(false);
        if (random.Next(4) == 0)
        {
            var frame = WavecardCodec.Wrap(WavecardCommands.SendFrame, [.. WavecardAddress.Bytes(Flow), 1]);
            simulator.Device.Wire.ToDevice(frame[..random.Next(1, frame.Length)]);
        }
    }

    private static bool StopAfter(Rig rig, Action<Rig, Job> work, int frames)
    {
        using var stop = new CancellationTokenSource();
        void Watch(string frame)
        {
            if (--frames == 0)
            {
                stop.Cancel();
            }
        }

        try
        {
            work(rig, rig.Job with { Token = stop.Token, Frames = Watch });
        }
        catch (OperationCanceledException)
        {
            // As Ctrl+C and SIGTERM end a job.
        }

        return stop.IsCancellationRequested;
    }
}
