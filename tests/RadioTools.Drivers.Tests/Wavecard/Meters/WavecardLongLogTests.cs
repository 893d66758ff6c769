using RadioTools.Wavecard;
using static RadioTools.Tests.WavecardSite;

namespace RadioTools.Tests;

public class WavecardLongLogTests
{
    private static readonly MeterQuery RelayedFlow = new(FlowBehindOne, OneRepeater) { Log = "Long", InputCount = 1 };

    [Theory]
    [InlineData(200, 0)]
    [InlineData(1, 0)]
    [InlineData(4500, 0)]
    [InlineData(30, 1)]
    [InlineData(200, 1)]
    public void A_dallas_gives_what_it_holds(int records, int repeaters)
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "Records", records);
        Assert.Equal(records, rig.Read(new(Dallas, ThreeRepeaters[..repeaters]) { Log = "Long" }).Count);
        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void An_empty_log_is_refused()
    {
        using var rig = new Rig("wavecard");
        rig.Set(Dallas, "Records", 0);
        Expect.Error(RadioErrorId.DeviceRejected, "no long log", () => rig.Read(new(Dallas, []) { Log = "Long" }));
    }

    [Fact]
    public void A_page_that_is_lost_again_and_again_is_the_only_one_asked_again()
    {
        using var rig = new Rig("wavecard");
        var readings = rig.Read(RelayedFlow, AtPages(rig, [3], "LoseNext", 4));
        AssertIsHistory(200, readings);

        // The type, the short log, seven pages and the four that were lost.
        Assert.Equal(13, rig.HeardBy(FlowBehindOne));
    }

    [Theory]
    [InlineData(200, 200)]
    [InlineData(2099, 2097)]
    [InlineData(2100, 2097)]
    public void A_log_that_grows_is_read_on_with_no_record_lost_or_doubled(int records, int surviving)
    {
        using var rig = new Rig("wavecard");
        rig.Set(FlowBehindOne, "Records", records);
        rig.Set(FlowBehindOne, "Newest", "2024-05-01 12:00");
        var readings = rig.Read(RelayedFlow, AtPages(rig, [2, 5, 7], "AddRecords", 1));
        AssertIsHistory(surviving, readings);
        Assert.Equal(new DateTime(2024, 5, 1, 12, 0, 0), readings[0].Time);
    }

    [Fact]
    public void What_was_read_is_kept_when_the_meter_drops_out()
    {
        using var rig = new Rig("wavecard");
        var meters = new WavecardMeters(rig.Wavecard, AtPages(rig, [2], "Reachable", false), RelayedFlow);
        AssertIsHistory(58, meters.Read());
        Assert.Contains("58 newest record(s) of input A", meters.Shortfall!.Message);
        Assert.Equal(0, rig.State("ExchangeStatus"));
    }

    [Fact]
    public void A_flow_without_an_input_count_draws_a_warning()
    {
        using var rig = new Rig("wavecard");
        rig.Read(new(Flow, []) { Log = "Long" });
        Assert.Contains("-InputCount", Assert.Single(rig.Warnings));
    }

    /// <summary>A job that changes the meter after each of the given pages.</summary>
    private static Job AtPages(Rig rig, int[] pages, string control, object value)
    {
        var seen = 0;
        void Watch(string line)
        {
            if (line.Contains("RECEIVED_FRAME") && line.Contains("Payload=89") && pages.Contains(++seen))
            {
                rig.Set(FlowBehindOne, control, value);
            }
        }

        return rig.Job with
        {
            Frames = Watch,
        };
    }

    private static void AssertIsHistory(int count, List<WavecardReading> readings)
    {
        var ages = Enumerable.Range(0, count).ToList();
        Assert.Equal(ages.Select(age => (double?)(90210 - (17 * age) - (age % 3))), readings.Select(one => one.Value));
        Assert.Equal(ages.Select(age => readings[0].Time?.AddHours(-age)), readings.Select(one => one.Time));
    }
}
