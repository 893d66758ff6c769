using RadioTools.Wavecard;

namespace RadioTools.Tests;

public class WavecardLinkTests
{
    private const string Flow = "051606304A44";
    private const string Therm = "0519063028B5";
    private const string Card = "011804C0004F";

    private static readonly string[] Repeaters = ["051506300201", "051506300202", "051506300203"];

    [Fact]
    public void A_silent_card_gets_three_repeats_500_ms_apart()
    {
        using var rig = new Rig("wavecard");
        var start = MakeContact(rig);
        rig.Fault("silent", true);
        Expect.Error(RadioErrorId.Timeout, "Nothing was heard", () =>
            rig.Wavecard.Card.Read(rig.Job, WavecardParameters.RadioAddress)
        );
        Assert.Equal(4, rig.Sent("FF 02 05 50 05 E7 BD 03"));
        Assert.InRange(rig.Port.Link.Now - start, 2000, 2050);
    }

    [Fact]
    public void A_nak_draws_a_repeat_and_an_error_a_refusal()
    {
        using var rig = new Rig("wavecard?seed=3");
        MakeContact(rig);
        rig.Fault("corrupt", 1);
        rig.Simulator.Run(1, () => rig.Fault("corrupt", 0));
        Assert.Equal(1100, rig.Wavecard.Card.Read(rig.Job, WavecardParameters.WakeupLength).Value);
        Assert.Equal((2, 1), (rig.Sent("REQ_READ"), rig.Frames.Count(line => line.Contains("Nack NAK"))));
        Expect.Error(RadioErrorId.DeviceRejected, "does not support", () => rig.Wavecard.Send(rig.Job, 0xF0, []));
    }

    [Fact]
    public void An_idle_port_acknowledges_after_the_gap_and_delivers_a_repeat_once()
    {
        using var rig = new Rig("wavecard");
        var frame = WavecardCodec.Wrap(WavecardCommands.ReceivedFrame, [.. WavecardAddress.Bytes(Card), 0x55]);
        rig.Inject(frame);
        rig.Inject(frame, afterMs: 500);
        rig.Wait(400);
        var message = Assert.Single(rig.Unsolicited());
        Assert.Equal(1, rig.Port.Link.Sender.LastAnswerAt - rig.Port.Link.WireMs(7) - message.ArrivedAt, 3);
        rig.Wait(1000);
        Assert.Equal((2, 0), (rig.Port.Statistics.FramesSent, rig.Unsolicited().Count));
    }

    [Theory]
    [InlineData("")]
    [InlineData("echo")]
    public void Every_parameter_is_written_and_read_back_in_both_reply_forms(string form)
    {
        using var rig = new Rig($"wavecard?{form}");
        (string, object)[] values =
        [
            ("AwakeningPeriod", 0),
            ("WakeupType", "Short"),
            ("WakeupLength", 10000),
            ("PollingGroup", 3),
            ("RadioAcknowledge", false),
            ("RelayRouteStatus", true),
            ("RelayRoute", Repeaters),
            ("PollingRoute", Flow),
            ("GroupNumber", 9),
            ("PollingTime", 2500),
            ("RadioUserTimeout", 25500),
            ("ExchangeStatus", 3),
            ("SwitchModeStatus", false),
            ("MulticastGroup", 22),
            ("BcstReceptionTimeout", 100),
            ("PhysicalMode", "915MHzHopping19200"),
            ("PhysicalMode", "433MHzHopping9600"),
            ("PhysicalMode", "868MHzChannel9600"),
            ("Channel", 21),
            ("TxPower", -0.3),
            ("Autocorrection", false),
            ("UartBaudRate", 115200),
        ];
        Assert.All(values, item =>
        {
            var (name, value) = item;
            var spec = WavecardParameters.Find(name);
            var read = rig.Wavecard.Card.WriteAndVerify(rig.Job, spec, WavecardCard.Encode(spec, value));
            Assert.Equal(Values.Format(value), Values.Format(read.Value));
        });
        Assert.Equal((115200, 115200), (rig.Port.BaudRate, rig.Simulator.BaudRate));
    }

    [Fact]
    public void The_route_is_written_before_every_attempt_and_the_silent_repeater_is_named()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Repeaters[1], "Reachable", false);
        Expect.Error(RadioErrorId.Timeout, $"Repeater 2 ({Repeaters[1]})", () =>
            new WavecardMeters(rig.Wavecard, rig.Job, new("051906300303", Repeaters)).Read()
        );
        Assert.Equal((2, 2, 0), (rig.Sent("RelayRoute="), rig.Sent("REQ_SEND_"), rig.State("ExchangeStatus")));
    }

    [Theory]
    [InlineData(0, 152)]
    [InlineData(1, 144)]
    [InlineData(3, 132)]
    public void The_payload_limit_shrinks_with_the_route(int repeaters, int limit)
    {
        new WavecardCall(Card, Repeaters[..repeaters], new byte[limit]).Check();
        Expect.Error(
            RadioErrorId.InvalidArgument,
            $"at most {limit}",
            new WavecardCall(Card, Repeaters[..repeaters], new byte[limit + 1]).Check
        );
    }

    [Fact]
    public void Waits_follow_the_cards_own_parameters()
    {
        using var rig = new Rig("wavecard");
        rig.Set(null, "WakeupLength", 10000);
        rig.Set(null, "RelayRouteStatus", true);
        Assert.Equal(-3.5, new WavecardMeters(rig.Wavecard, rig.Job, new("051906300303", Repeaters)).Read()[0].Value);
        Assert.Equal(0, rig.Port.Statistics.Retries);
    }

    [Fact]
    public void An_alarm_during_an_exchange_is_queued_and_acknowledged_only_when_asked()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Therm, "Alarm", 2, afterMs: 500);
        Assert.Equal(0x81, rig.Wavecard.Radio.Call(rig.Job, new(Therm, [], [0x01]))[0].Payload![0]);
        var alarm = Assert.IsType<WavecardAlarm>(Assert.Single(rig.Unsolicited()));
        Assert.Equal(
            ("HighThreshold", 21.5, true),
            (alarm.Causes![0], alarm.MeanValue, rig.State("AlarmPending", Therm))
        );
        new WavecardModules(rig.Wavecard).AcknowledgeAlarm(rig.Job, Therm, [], alarm.AlarmBits);
        Assert.Equal(false, rig.State("AlarmPending", Therm));
    }

    [Theory]
    [InlineData("RES_SEND_FRAME")]
    [InlineData("RadioUserTimeout=3400")]
    public void A_borrowed_parameter_is_put_back_after_ctrl_c(string stopAt)
    {
        using var rig = new Rig("wavecard");
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new WavecardMeters(
                rig.Wavecard,
                rig.StoppedAt(stopAt),
                new("052906300101", []) { Model = WavecardMeter.Of(0x29) }
            ).Read()
        );
        Assert.Equal(2000, rig.Wavecard.Card.Read(rig.Job, WavecardParameters.RadioUserTimeout).Value);
    }

    [Fact]
    public void A_peer_that_keeps_sending_the_same_bytes_is_still_heard()
    {
        using var rig = new Rig("wavecard");
        foreach (var second in Enumerable.Range(0, 8))
        {
            rig.Set(Card, "Send", "55", afterMs: 1 + (second * 1500));
        }

        rig.Wait(20000);
        Assert.Equal(4, rig.Unsolicited().Count);
    }

    [Fact]
    public void Text_from_a_card_is_no_alarm()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Card, "Send", "@home now".AsAscii());
        rig.Wait(100);
        Assert.Equal(Kinds.Received, Assert.Single(rig.Unsolicited()).Kind);
    }

    [Fact]
    public void A_poll_ignores_the_cards_group_and_allows_for_measuring()
    {
        using var rig = new Rig("wavecard");
        rig.Set(null, "GroupNumber", 2);
        Assert.Equal(
            [true, true],
            new WavecardPolling(rig.Wavecard)
                .Poll(rig.Job, [Flow, "052906300101"], null, [0x01])
                .Select(reply => reply.Responded)
        );
        Assert.Equal((2, 1000), (rig.State("GroupNumber"), rig.State("PollingTime")));
    }

    [Fact]
    public void A_timeout_that_is_too_short_is_not_taken_for_silence()
    {
        using var rig = new Rig("wavecard");
        var broadcasts = new WavecardBroadcasts(rig.Wavecard);
        var polling = new WavecardPolling(rig.Wavecard);
        var hasty = rig.Job with { TimeoutMs = 1000, Failures = null };
        Expect.Error(RadioErrorId.Timeout, "-TimeoutMs", () => broadcasts.Ask(hasty, 0xFF, [0x20]));
        Expect.Error(RadioErrorId.Timeout, "-TimeoutMs", () => _ = polling.Poll(hasty, [Flow], 1, [0x20]).ToList());
        rig.Wavecard.Radio.Tell(hasty, WavecardCommands.SendMessage, WavecardAddress.Bytes("051606300301"), [], [1]);
        Assert.Contains("outcome is unknown", Assert.Single(rig.Warnings));
    }

    [Fact]
    public void The_next_request_waits_for_a_raw_transmission()
    {
        using var rig = new Rig("wavecard");
        rig.Wavecard.Send(rig.Job, WavecardCommands.SendFrame, [.. WavecardAddress.Bytes("051606300301"), 1]);
        Assert.Equal(
            (1100, 0),
            (rig.Wavecard.Card.Read(rig.Job, WavecardParameters.WakeupLength).Value, rig.Port.Statistics.Retries)
        );
    }

    [Fact]
    public void A_broadcast_is_answered_once()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Card, "Broadcast", "11");
        rig.Wait(100);
        new WavecardBroadcasts(rig.Wavecard).Answer(rig.Job, Card, [0x22]);
        Expect.Error(RadioErrorId.InvalidArgument, "answered already", () =>
            new WavecardBroadcasts(rig.Wavecard).Answer(rig.Job, Card, [0x22])
        );
    }

    [Fact]
    public void A_gap_in_a_multiframe_is_an_error()
    {
        using var rig = new Rig("wavecard");
        foreach (var index in new byte[] { 3, 1 })
        {
            rig.Inject(
                WavecardCodec.Wrap(
                    WavecardCommands.ReceivedMultiframe,
                    [0, 3, index, .. WavecardAddress.Bytes("051606300301"), 0x89]
                ),
                afterMs: 1000
            );
        }

        Expect.Error(RadioErrorId.InvalidReply, "gap at index 2", () =>
            rig.Wavecard.Radio.Call(rig.Job, new("051606300301", [], [0x09]))
        );
    }

    [Fact]
    public void A_long_log_is_the_same_directly_and_page_by_page()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Flow, "Records", 2100);
        List<(DateTime?, double?)> Read(string[] via) =>
            new WavecardMeters(rig.Wavecard, rig.Job, new(Flow, via) { Log = "Long" })
                .Read()
                .ConvertAll(reading => (reading.Time, reading.Value));
        var direct = Read([]);
        Assert.Equal((2100, TimeSpan.FromHours(2099)), (direct.Count, direct[0].Item1 - direct[^1].Item1));
        Assert.Equal(direct, Read(Repeaters[..1]));
    }

    /// <summary>Gets the connection's first exchange over with.</summary>
    private static double MakeContact(Rig rig)
    {
        rig.Wavecard.Card.Read(Job.None, WavecardParameters.PollingTime);
        rig.Wait(100);
        return rig.Port.Link.Now;
    }
}
