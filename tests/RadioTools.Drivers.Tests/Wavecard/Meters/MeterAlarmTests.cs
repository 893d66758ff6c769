using RadioTools.Wavecard;
using static RadioTools.Tests.WavecardSite;

namespace RadioTools.Tests;

public class MeterAlarmTests
{
    private const int MinuteMs = 60_000;

    private static Arguments HighAlarm =>
        new()
        {
            ["HighAlarm"] = true,
            ["HighDetection"] = true,
            ["DetectionPeriod"] = MinuteMs,
            ["HighThresholdA"] = 8,
            ["HighPeriodsA"] = 2,
            ["AlarmRetries"] = 0,
        };

    [Fact]
    public void From_the_factory_no_alarm_comes()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "A", 90);
        rig.Set(Dallas, "BatteryLow", true);
        rig.Set(Platinum, "A", null);
        Assert.Empty(AlarmsWithin(rig, minutes: 60));
    }

    [Fact]
    public void An_alarm_comes_through_repeaters_once_it_is_switched_on_and_has_lasted()
    {
        using var rig = new Rig("wavecard");
        rig.Configure(DallasBehindThree, HighAlarm, ThreeRepeaters);
        Assert.Empty(AlarmsWithin(rig, minutes: 10));
        rig.Set(DallasBehindThree, "A", 9.5);
        Assert.Empty(AlarmsWithin(rig, minutes: 2.5));
        var alarm = Assert.Single(AlarmsWithin(rig, minutes: 10));
        Assert.Equal(("HighThreshold", 1, 9.5), (alarm.Causes![0], alarm.Probe, alarm.MeanValue));
        var values = rig.Settings(DallasBehindThree, ThreeRepeaters);
        Assert.Equal([0x88, "ThisCard"], new[] { values["ApplicationStatus"], values["AlarmRecipient"] });
    }

    [Theory]
    [InlineData("Successive", 0)]
    [InlineData("Cumulative", 1)]
    public void Short_excursions_add_up_only_in_the_cumulative_mode(string mode, int alarms)
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "A", 4);
        rig.Configure(Dallas, HighAlarm);
        rig.Configure(Dallas, new() { ["DetectionMode"] = mode });
        for (var excursion = 0; excursion < 3; excursion++)
        {
            rig.Set(Dallas, "A", 12);
            rig.Wait(1.5 * MinuteMs);
            rig.Set(Dallas, "A", 4);
            rig.Wait(5 * MinuteMs);
        }

        Assert.Equal(alarms, rig.Unsolicited().Count);
    }

    [Fact]
    public void A_switch_alone_sends_the_alarm_to_the_factory_recipient()
    {
        using var rig = new Rig("wavecard");
        rig.Ask(Dallas, "11 01 22 01 04");
        rig.Set(Dallas, "BatteryLow", true);
        Assert.Empty(AlarmsWithin(rig, minutes: 10));
        Assert.Equal(true, rig.State("AlarmPending", Dallas));
    }

    [Fact]
    public void An_alarm_for_the_factory_recipient_is_refused()
    {
        using var rig = new Rig("wavecard");
        var edited = new Arguments { ["BatteryAlarm"] = true, ["AlarmRecipient"] = "010a030000bd" };
        Assert.Contains("ThisCard", Assert.Throws<RadioException>(() => rig.Configure(Dallas, edited)).Message);
    }

    [Fact]
    public void Another_card_keeps_its_alarms_until_they_are_asked_for()
    {
        using var rig = new Rig("wavecard");
        rig.Configure(Dallas, new() { ["AlarmRecipient"] = OtherCard });
        rig.Configure(Dallas, new() { ["BatteryAlarm"] = true });
        Assert.Contains($"sends its alarms to {OtherCard}", Assert.Single(rig.Warnings));
        rig.Configure(Dallas, new() { ["AlarmRecipient"] = "thiscard" });
        rig.Set(Dallas, "BatteryLow", true);
        Assert.Equal(4, AlarmsWithin(rig, minutes: 10).Count);
    }

    [Fact]
    public void A_second_alarm_waits_for_the_first_to_be_acknowledged()
    {
        using var rig = new Rig("wavecard");
        rig.Configure(
            Platinum,
            new()
            {
                ["BatteryAlarm"] = true,
                ["ProbeAlarm"] = true,
                ["AlarmRetries"] = 0,
            }
        );
        rig.Set(Platinum, "B", null);
        rig.Set(Platinum, "BatteryLow", true);
        Assert.Equal(8, Assert.Single(AlarmsWithin(rig, minutes: 10)).AlarmBits);
        new WavecardModules(rig.Wavecard).AcknowledgeAlarm(rig.Job, Platinum, [], 8);
        Assert.Equal(4, Assert.Single(AlarmsWithin(rig, minutes: 10)).AlarmBits);
    }

    private static List<WavecardAlarm> AlarmsWithin(Rig rig, double minutes)
    {
        rig.Wait(minutes * MinuteMs);
        return [.. rig.Unsolicited().OfType<WavecardAlarm>()];
    }
}
