using RadioTools.Wavecard;
using static RadioTools.Tests.WavecardSite;

namespace RadioTools.Tests;

public class WavecardMeterTests
{
    [Fact]
    public void An_index_of_unknown_sign_is_null_and_shown_raw()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Flow, "A", 0xFFFFFFFB);
        var readings = rig.Read(new(Flow, []) { LitresPerPulse = 10 });
        Assert.Equal([null, 120400], readings.Select(reading => reading.Value));
        Assert.Equal("FF FF FF FB", readings[0].Raw);
        Assert.Contains("FF FF FF FB", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData("Short")]
    [InlineData("Long")]
    public void A_log_of_such_indexes_draws_one_warning(string log)
    {
        using var rig = new Rig("wavecard");
        rig.Set(Flow, "A", 0x80000010);
        var readings = rig.Read(
            new(Flow, [])
            {
                Log = log,
                InputCount = 1,
                Count = 2,
            }
        );
        Assert.Equal([null, 0x7FFFFFFE], readings.Select(reading => reading.Value));
        Assert.Contains("80 00 00 10", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData("Short", "2000-01-01 05:00")]
    [InlineData("Long", "2000-01-01 05:00")]
    [InlineData("Short", "2200-01-01 05:00")]
    public void A_clock_that_cannot_be_right_draws_a_warning(string log, string newest)
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "Newest", newest);
        rig.Read(new(Dallas, []) { Log = log, Count = 24 });
        Assert.Contains("clock", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_meter_that_sleeps_through_the_wakeup_names_WakeupLength(int exchangeStatus)
    {
        using var rig = new Rig("wavecard");
        rig.Set(null, "ExchangeStatus", exchangeStatus);
        rig.Set(Flow, "WakeupPeriod", 10000);
        Expect.Error(RadioErrorId.Timeout, "WakeupLength", () => rig.Read(new(Flow, [])));
        rig.Wavecard.Card.Write(rig.Job, WavecardParameters.WakeupLength, [0x10, 0x27]);
        Assert.Equal(638018, rig.Read(new(Flow, []))[0].Value);
    }

    [Fact]
    public void A_slow_probe_is_read_through_a_repeater()
    {
        using var rig = new Rig("wavecard");
        Assert.Equal(64.25, rig.Read(new(Platinum, OneRepeater))[0].Value);
        Assert.Equal(2000, rig.State("RadioUserTimeout"));
    }

    [Fact]
    public void A_card_without_a_broadcast_timeout_broadcasts()
    {
        using var rig = new Rig("wavecard?firmware=2.00");
        Assert.Equal(3, new WavecardBroadcasts(rig.Wavecard).Ask(rig.Job, 2, [0x20]).Count);
        Assert.Equal(0, rig.Wavecard.Send(rig.Job, WavecardCommands.SendBroadcast, [2, 0, 0, 0, 0, 0, 0x20])!.Status);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_relayed_alarm_without_its_route_is_not_taken_for_confirmed(bool radioAcknowledge)
    {
        using var rig = new Rig("wavecard");
        var alarm = RaiseRelayedAlarm(rig, "RadioAcknowledge", radioAcknowledge);
        var modules = new WavecardModules(rig.Wavecard);
        var error = Assert.Throws<RadioException>(() =>
            modules.AcknowledgeAlarm(rig.Job, FlowBehindOne, [], alarm.AlarmBits)
        );
        Assert.Null(alarm.Route);
        Assert.Matches("could not be confirmed.*-Via", error.Message);
        Assert.Equal(true, rig.State("AlarmPending", FlowBehindOne));
    }

    [Fact]
    public void A_relayed_alarm_is_confirmed_along_its_route_unless_the_last_hop_fails()
    {
        using var rig = new Rig("wavecard");
        var alarm = RaiseRelayedAlarm(rig, "RelayRouteStatus", true);
        void Confirm() =>
            new WavecardModules(rig.Wavecard).AcknowledgeAlarm(rig.Job, FlowBehindOne, alarm.Route!, alarm.AlarmBits);

        rig.Set(FlowBehindOne, "Reachable", false);
        Expect.Error(RadioErrorId.Timeout, "could not be confirmed", Confirm);
        rig.Set(FlowBehindOne, "Reachable", true);
        Confirm();
        Assert.Equal(false, rig.State("AlarmPending", FlowBehindOne));
    }

    private static WavecardAlarm RaiseRelayedAlarm(Rig rig, string parameter, bool value)
    {
        rig.Set(null, parameter, value);
        rig.Set(FlowBehindOne, "Alarm", 1);
        rig.Wait(100);
        return Assert.IsType<WavecardAlarm>(Assert.Single(rig.Unsolicited()));
    }
}
