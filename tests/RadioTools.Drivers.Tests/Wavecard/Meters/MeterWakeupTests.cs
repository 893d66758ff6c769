using static RadioTools.Tests.WavecardSite;

namespace RadioTools.Tests;

/// <summary>The bytes and defaults are those of the WaveTherm application handbook.</summary>
public class MeterWakeupTests
{
    [Theory]
    [InlineData("PollingGroup", "7", "85", "07")]
    [InlineData("UseWakeupWindows", "yes", "02", "01")]
    [InlineData("UseWakeupOffDays", "yes", "02", "02")]
    [InlineData("WakeupWindow1Hour", "6", "04", "06")]
    [InlineData("WakeupWindow1Period", "5000", "05", "05")]
    [InlineData("WakeupWindow2Hour", "23", "06", "17")]
    [InlineData("WakeupWindow2Period", "10000", "07", "0A")]
    [InlineData("WakeupWindowDays", "31", "08", "1F")]
    [InlineData("WakeupOffDays", "96", "09", "60")]
    public void A_harmless_setting_is_its_parameter(string name, string value, string number, string data)
    {
        using var rig = new Rig("wavecard");
        Assert.Empty(rig.Configure(Dallas, new() { [name] = value }));
        Assert.Equal($"90 01 {number} 01 {data}", rig.Ask(Dallas, $"10 01 {number} 01"));
    }

    [Theory]
    [InlineData("WakeupWindow2Period", 2000, "UseWakeupWindows")]
    [InlineData("WakeupOffDays", 64, "UseWakeupOffDays")]
    public void Switching_on_a_slow_schedule_needs_force(string name, int value, string use)
    {
        using var rig = new Rig("wavecard");
        rig.Configure(Dallas, new() { [name] = value });
        Assert.Contains("deaf to this card", Assert.Single(rig.Configure(Dallas, new() { [use] = true })));
    }

    [Fact]
    public void A_period_needs_force_only_beyond_the_wakeup_that_reaches_the_meter()
    {
        using var rig = new Rig("wavecard");
        rig.Set(null, "WakeupLength", 3000);
        Assert.Empty(rig.Configure(Dallas, new() { ["WakeupPeriod"] = 3000 }));
        Assert.Single(rig.Configure(Dallas, new() { ["WakeupPeriod"] = 4000 }));
        Assert.Equal(RadioErrorId.Timeout, Assert.Throws<RadioException>(() => rig.Settings(Dallas)).ErrorId);

        var relayed = rig.Configure("051906300302", new() { ["WakeupPeriod"] = 2000 }, "051506300201", "051506300202");
        Assert.Contains("repeater 051506300202", Assert.Single(relayed));
    }
}
