using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaChannelSurveyTests
{
    // The bytes are from the gateway daemon's published RF tests.
    [Theory]
    [InlineData(5160, new[] { 0 }, "00 00 02 0C FF FF 34 01 04 02")]
    [InlineData(20520, new[] { 1, 2, 3 }, "00 00 0D 02 FF FF 85 0E {29 zeros} 34 01")]
    public void The_requests_are_those_of_the_published_runs(int durationMs, int[] nodes, string request)
    {
        using var rig = new Rig("dpa?nodes=3");
        Assert.Equal(nodes.Length, new DpaChannelSurvey(rig.Dpa, durationMs, 1).Run(rig.Job, [52], nodes).Count());
        Assert.Equal(1, rig.Sent(request.Replace("{29 zeros}", HexText.Format(new byte[29]))));
    }

    [Fact]
    public void The_response_time_is_set_for_the_test_and_put_back_when_the_pipeline_stops_early()
    {
        using var rig = new Rig("dpa");
        var frc = ((Simulators.DpaInterface)rig.Simulator.Device).Network.Frc;
        frc.Parameters = 0x10;
        var results = new DpaChannelSurvey(rig.Dpa, 20000, 1).Run(rig.Job, [1, 2], [1]);
        var during = results.Select(result => (result.DurationMs, frc.Parameters)).First();
        Assert.Equal(((20520, 0x70), 0x10), (during, frc.Parameters));
    }

    [Fact]
    public void Each_device_gives_its_own_count_and_a_large_one_in_steps_of_128()
    {
        using var rig = new Rig("dpa?nodes=70&noise=52:50");
        rig.Set("66", "Noise", "52:1000");
        var results = Survey(rig, 52, 3);
        Assert.Equal(Enumerable.Range(0, 71).Select(node => node == 66 ? 1280 : 66), results.Take(71).Cast<int>());
        Assert.Equal(Enumerable.Repeat(0, 71), results.Skip(71).Cast<int>());
    }

    [Theory]
    [InlineData("unreachable=2", 2, RadioErrorId.Timeout)]
    [InlineData("nodeVersions=3:3.02", 3, RadioErrorId.Unsupported)]
    public void A_node_that_cannot_measure_has_no_count_and_one_error(string options, int node, RadioErrorId id)
    {
        using var rig = new Rig($"dpa?nodes=3&{options}");
        Assert.Equal(Enumerable.Range(0, 8).Select(at => at % 4 == node ? null : (int?)0), Survey(rig, 1, 2));
        Assert.Equal(id, rig.Failures.Single().ErrorId);
    }

    [Fact]
    public void Old_coordinators_and_channels_outside_the_band_measure_nothing()
    {
        using Rig old = new("dpa?version=3.02"),
            middle = new("dpa?version=4.00&nodes=1");
        Expect.Error(RadioErrorId.Unsupported, "from 3.03", () => Survey(old, 1));
        Expect.Error(RadioErrorId.InvalidArgument, "67", () => Survey(middle, 1, 68));
        Assert.Equal(0, middle.Sent("FRC"));
        Assert.Equal([null, 0], Survey(middle, 1));
        Assert.Contains("from 4.01", middle.Warnings.Single());
    }

    [Fact]
    public void Wrong_bits_and_lost_packets_give_no_wrong_count()
    {
        using var rig = new Rig("dpa?nodes=20&noise=1:50&frcErrors=0.05&airLoss=0.05");
        var results = Survey(rig, 1, 2);
        Assert.All(results.Take(21), count => Assert.Equal(66, count ?? 66));
        Assert.All(results.Skip(21), count => Assert.Equal(0, count ?? 0));
        Assert.InRange(results.Count(count => count is null), 0, 2);
    }

    private static List<int?> Survey(Rig rig, params int[] channels) =>
        [.. new DpaChannelSurvey(rig.Dpa, 1320, 5).Run(rig.Job, channels, null).Select(result => result.Noise)];
}
