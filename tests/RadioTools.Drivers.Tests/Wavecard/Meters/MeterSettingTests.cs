using RadioTools.Wavecard;
using static RadioTools.Tests.WavecardSite;

namespace RadioTools.Tests;

/// <summary>The bytes and defaults are those of the WaveTherm application handbook.</summary>
public class MeterSettingTests
{
    [Theory]
    [InlineData(Dallas, 26, 16)]
    [InlineData(Platinum, 24, 20)]
    public void A_meter_has_the_factory_alarm_settings(string address, double high, double low)
    {
        using var rig = new Rig("wavecard");
        var values = rig.Settings(address);
        Assert.Equal(
            [high, low, 4],
            new[] { values["HighThresholdB"], values["LowThresholdA"], values["LowPeriodsB"] }
        );
        Assert.Equal(
            [false, false, 0],
            new[] { values["HighAlarm"], values["HighDetection"], values["DetectionPeriod"] }
        );
        Assert.Equal("010A030000BD", values["AlarmRecipient"]);
        Assert.Equal(address == Platinum, values.ContainsKey("ProbeAlarm"));
    }

    [Fact]
    public void A_flow_meter_has_only_what_is_published_for_it()
    {
        using var rig = new Rig("wavecard");
        string[] names = ["Clock", "ClockTime", "LogMode", "LogPeriod", "OperatingMode", "ApplicationStatus"];
        Assert.Equal(names, rig.Settings(Flow).Keys);
    }

    [Theory]
    [InlineData(Dallas, "HighThresholdA", "-10.125", "15 02", "FF 5E")]
    [InlineData(Platinum, "LowThresholdB", "24", "2C 04", "00 00 C0 41")]
    [InlineData(Dallas, "LogPeriod", "2h", "80 01", "13")]
    [InlineData(Dallas, "LogPeriod", "113400000", "80 01", "FF")]
    [InlineData(Dallas, "LogMode", "Monthly", "01 01", "0C")]
    [InlineData(Dallas, "LogStartHour", "23", "81 01", "17")]
    [InlineData(Dallas, "LogHour", "12", "83 01", "0C")]
    [InlineData(Dallas, "DetectionMode", "Cumulative", "01 01", "44")]
    [InlineData(Dallas, "DetectionPeriod", "10m", "23 01", "0A")]
    [InlineData(Dallas, "HighPeriodsB", "9", "2D 01", "09")]
    [InlineData(Dallas, "BatteryAlarm", "yes", "22 01", "04")]
    [InlineData(Platinum, "ProbeAlarm", "yes", "22 01", "08")]
    [InlineData(Dallas, "AlarmRecipient", "011804C0004F via 051506300201", "B1 06", "05 15 06 30 02 01")]
    public void A_setting_is_its_parameter(string address, string name, string value, string parameter, string data)
    {
        using var rig = new Rig("wavecard");
        rig.Configure(address, new() { [name] = value });
        Assert.Equal($"90 01 {parameter} {data}", rig.Ask(address, $"10 01 {parameter}"));
    }

    [Theory]
    [InlineData(Dallas, "LogPeriod", "15", "900000")]
    [InlineData(Dallas, "LogPeriod", "64m", "1 to 63 times")]
    [InlineData(Dallas, "LogHour", "40", "0 to 23")]
    [InlineData(Dallas, "HighThresholdA", "25.1", "steps of 0.0625")]
    [InlineData(Dallas, "HighThresholdA", "4122", "-55 to 125")]
    [InlineData(Dallas, "HighAlarm", "on", "without HighDetection on and a DetectionPeriod")]
    [InlineData(Dallas, "LowDetection", "on", "without a DetectionPeriod")]
    [InlineData(Dallas, "Clock", "1999-12-31 23:00", "2000 to 2255")]
    [InlineData(Dallas, "Clock", "03/04/2026", "such as")]
    [InlineData(Dallas, "Clock", "Now+", "such as")]
    [InlineData(Flow, "LogMode", "Weekly", "not published")]
    public void What_a_meter_would_keep_in_vain_is_refused(string address, string name, string value, string reason)
    {
        using var rig = new Rig("wavecard");
        var error = Assert.Throws<RadioException>(() => rig.Configure(address, new() { [name] = value }));
        Assert.Contains(reason, error.Message);
        Assert.Equal(0, rig.Simulator.Device.Writes);
    }

    [Fact]
    public void The_simulator_keeps_a_value_out_of_range_and_knows_no_other_size()
    {
        using var rig = new Rig("wavecard");
        Assert.Equal("91 02 83 00 0B FF", rig.Ask(Dallas, "11 02 83 01 28 0B 02 00 00"));
        Assert.Equal("90 03 83 01 28 15 01 FF 0B 02 C8 00", rig.Ask(Dallas, "10 03 83 01 15 01 0B 02"));
        Assert.Equal("93 FF", rig.Ask(Dallas, "13 1E 02 1A 01 00 00"));
    }

    [Fact]
    public void A_clock_is_its_lead_over_the_computer()
    {
        var now = new DateTime(2009, 6, 24, 20, 41, 10);
        Assert.Equal("Now", MeterClock.Describe(new(2009, 6, 24, 20, 40, 0), now));
        Assert.Equal("Now-37m", MeterClock.Describe(new(2009, 6, 24, 20, 4, 0), now));
        Assert.Equal("Now+1d2h", MeterClock.Parse("2009-06-25 22:41", now));
        Assert.Equal("Now-1h30m", MeterClock.Parse("now - 90m", now));
        Assert.True(MeterClock.Agree("Now", "Now-2m"));
        Assert.False(MeterClock.Agree("Now+1h", "Now+1h3m"));
        Assert.False(MeterClock.Agree("Now", null));
        Assert.Equal(
            "18 06 09 03 14 29",
            HexText.Format(WavecardApplication.WriteDate(MeterClock.TimeFor("Now", now)))
        );
    }

    [Fact]
    public void A_clock_is_set_through_repeaters_and_the_log_stays()
    {
        using var rig = new Rig("wavecard");
        rig.Set(DallasBehindThree, "Clock", "2000-01-01");
        Assert.StartsWith("Now-", (string)rig.Settings(DallasBehindThree, ThreeRepeaters)["Clock"]!);
        Assert.Empty(rig.Configure(DallasBehindThree, new() { ["Clock"] = "Now" }, ThreeRepeaters));
        var shown = (DateTime)rig.State("Clock", DallasBehindThree)!;
        Assert.InRange((shown - DateTime.Now).TotalMinutes, -2, 2);
        Assert.Equal(200, rig.State("Records", DallasBehindThree));
    }

    [Fact]
    public void A_new_period_is_in_force_and_its_cost_is_told()
    {
        using var rig = new Rig("wavecard");
        var dangers = rig.Configure(Dallas, new() { ["LogPeriod"] = "15m" });
        Assert.Contains("erases its 200 logged value(s)", Assert.Single(dangers));
        Assert.Contains("erased", Assert.Single(rig.Warnings));
        Assert.Empty(rig.Configure(Dallas, new() { ["LogPeriod"] = "5m" }));
        rig.Set(Dallas, "AddRecords", 2);
        var log = rig.Read(new(Dallas, []) { Log = "Long" });
        Assert.Equal(2, log.Count);
        Assert.Equal(TimeSpan.FromMinutes(5), log[0].Time - log[1].Time);
    }

    [Fact]
    public void Thresholds_and_an_unused_schedule_leave_the_log_alone()
    {
        using var rig = new Rig("wavecard");
        Assert.Empty(rig.Configure(Dallas, new() { ["HighDetection"] = true, ["DetectionPeriod"] = "1m" }));
        Assert.Empty(rig.Configure(Dallas, new() { ["HighThresholdA"] = 30, ["LogDay"] = 3 }));
        Assert.Equal(200, rig.State("Records", Dallas));
        Assert.Contains("LogDay does nothing", Assert.Single(rig.Warnings));
        Assert.Equal(0x14, rig.State("OperatingMode", Dallas));
    }

    [Fact]
    public void A_full_log_stands_still_until_it_is_restarted()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "Records", 4500);
        var newest = rig.Read(new(Dallas, []) { Log = "Long", Count = 1 })[0].Time;
        rig.Set(Dallas, "AddRecords", 3);
        Assert.Equal(newest, rig.Read(new(Dallas, []) { Log = "Long", Count = 1 })[0].Time);
        var restart = Restart(rig, rig.Job);
        Assert.Equal((4500, 0, "Periodic"), (restart.ErasedRecords, restart.Records, restart.LogMode));
        rig.Set(Dallas, "AddRecords", 3);
        Assert.Equal(3, rig.State("Records", Dallas));
    }

    [Fact]
    public void A_restart_that_the_meter_ignores_fails()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "IgnoresWrites", true);
        Assert.Equal(RadioErrorId.VerifyFailed, Assert.Throws<RadioException>(() => Restart(rig, rig.Job)).ErrorId);
    }

    [Fact]
    public void Ctrl_C_does_not_leave_logging_off()
    {
        using var rig = new Rig("wavecard");
        Assert.ThrowsAny<OperationCanceledException>(() => Restart(rig, rig.StoppedAt("Payload=91")));
        Assert.Equal("Periodic", rig.Settings(Dallas)["LogMode"]);
    }

    [Fact]
    public void A_meter_that_drops_out_with_its_logging_off_does_not_read_back_as_done()
    {
        using var rig = new Rig("wavecard");
        var store = rig.StoreOf(Dallas);
        var period = SettingDefinition.Find(MeterSettingStore.Definitions, "LogPeriod")!;
        void DropOut(string line)
        {
            if (line.Contains("Payload=91 01 80"))
            {
                rig.Set(Dallas, "Reachable", false);
            }
        }

        Assert.Throws<RadioException>(() => store.Write(rig.Job with { Frames = DropOut }, null, [new(period, 60000)]));
        Assert.Contains(rig.Warnings, warning => warning.Contains("could not switch the logging"));
        rig.Set(Dallas, "Reachable", true);
        var error = Assert.Throws<RadioException>(() => store.Read(rig.Job, null, [period]));
        Assert.Contains("Check its LogMode", error.Message);
        Assert.Contains("-LogMode", Assert.Throws<RadioException>(() => Restart(rig, rig.Job)).Message);
        Assert.Equal("Weekly", Restart(rig, rig.Job, "Weekly").LogMode);
    }

    private static WavecardLogRestart Restart(Rig rig, Job job, string? mode = null) =>
        new MeterLogRestarter(new(rig.Wavecard, Dallas, []), job).Restart(mode);
}
