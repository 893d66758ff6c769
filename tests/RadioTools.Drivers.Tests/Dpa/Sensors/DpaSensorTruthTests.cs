using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaSensorTruthTests
{
    private static readonly DpaSensorType Co2 = DpaSensorTypes.Named("CO2");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_quantity_by_forced_frc_survives_wrong_bits_and_lost_answers(bool onBoard)
    {
        using Rig clean = new("dpa?nodes=100&unreachable=50"),
            noisy = new("dpa?nodes=100&unreachable=50&frcErrors=0.03&airLoss=0.02");
        var type = onBoard ? null : Co2;
        static string WholeValue(DpaSensorReading reading) => $"{reading.Node} {Math.Floor(reading.Value!.Value)}";

        var expected = Read(clean, type, onBoard, "Unicast").Select(WholeValue);
        var readings = Read(noisy, type, onBoard, "Frc");

        Assert.Equal(expected, readings.Select(WholeValue));
        Assert.InRange(readings.Count(reading => reading.Source == "Frc"), 80, 99);
        Assert.Contains("Node 50 did not answer", Assert.Single(noisy.Failures).Message);
    }

    [Theory]
    [InlineData(false, 8)]
    [InlineData(true, 4)]
    public void One_quantity_takes_one_reading_of_each_node_where_none_stands_out(bool onBoard, int rounds)
    {
        using var rig = new Rig("dpa?nodes=239&unbonded=0");
        Assert.Equal(239, Read(rig, onBoard ? null : Co2, onBoard, "Auto").Count + rig.Failures.Count);
        Assert.Equal($"{rounds}", $"{rig.State("FrcRounds")}");
    }

    [Fact]
    public void A_wrong_bit_that_makes_a_value_stand_out_is_caught_and_a_real_outlier_is_kept()
    {
        using var rig = new Rig("dpa?nodes=100&frcErrors=0.1");
        for (var node = 1; node <= 100; node++)
        {
            rig.Set($"{node}", "Sensors", new Dictionary<string, object?> { ["CO2"] = node == 7 ? 3000 : 600 });
        }

        var readings = Read(rig, Co2, onBoard: false, "Auto").ToLookup(reading => reading.Node == 7);
        Assert.Equal(3000, Assert.Single(readings[true]).Value);
        Assert.All(readings[false], reading => Assert.InRange(reading.Value!.Value, 585, 615));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Values_that_move_in_every_round_are_still_read_by_frc(bool isOneQuantity)
    {
        const int Nodes = 62;
        using Rig moving = new($"dpa?nodes={Nodes}"),
            still = new($"dpa?nodes={Nodes}");
        var given = new List<double?>();
        void Move(string frame)
        {
            if (frame.Contains(" TX ") && frame.Contains("FRC.Send"))
            {
                given.Add(600 + (given.Count * 3 % 11));
                var sensors = new Dictionary<string, object?> { ["CO2"] = given[^1] };
                Enumerable.Range(1, Nodes).ToList().ForEach(node => moving.Set($"{node}", "Sensors", sensors));
            }
        }

        var type = isOneQuantity ? Co2 : null;
        var job = moving.Job with { Frames = Move };
        var readings = new DpaSensors(moving.Dpa).Read(job, null, type, 0, false, "Auto").ToList();

        Assert.Equal(Read(still, type, false, "Unicast").Select(Place), readings.Select(Place));
        Assert.All(readings.Where(reading => reading is { Quantity: "CO2", Node: > 1 }), reading =>
            Assert.Contains(reading.Value, given)
        );
        Assert.InRange((double)moving.State("AirTimeMs")! / (double)still.State("AirTimeMs")!, 0, 0.5);

        static string Place(DpaSensorReading reading) => $"{reading.Node} {reading.Quantity}";
    }

    [Theory]
    [InlineData("CO2", new[] { 600 }, null)]
    [InlineData("CO2", new[] { 600, 600 }, 600)]
    [InlineData("CO2", new[] { 600, 601 }, null)]
    [InlineData("CO2", new[] { 600, 601, 600 }, 600)]
    [InlineData("CO2", new[] { 600, 604, 600 }, null)]
    [InlineData("CO2", new[] { 600, 604, 600, 600 }, 600)]
    [InlineData("CO2", new[] { 600, 611, 605 }, 605)]
    [InlineData("CO2", new[] { 600, 700, 650 }, null)]
    [InlineData("CO2", new[] { 600, 601, 602 }, null)]
    [InlineData("CO2", new[] { 2, 4, 4 }, null)]
    [InlineData("Action", new[] { 5, 6, 8 }, null)]
    [InlineData("BinaryData30", new[] { 5, 6, 8 }, null)]
    public void A_value_needs_its_twin_or_a_reading_on_each_side(string quantity, int[] raws, int? expected)
    {
        var readings = DpaLiveReadings.OfSensor(DpaSensorTypes.Named(quantity));
        Array.ForEach(raws, raw => readings.Add(raw));
        Assert.Equal(expected, readings.Settled);
    }

    [Fact]
    public void One_wrong_bit_never_takes_a_moving_value_out_of_its_real_range()
    {
        var random = new Random(1);
        var settled = 0;
        for (var run = 0; run < 5000; run++)
        {
            long[] real = [.. Enumerable.Range(0, 4).Select(_ => 600L + random.Next(12))];
            var (wrongAt, wrongBit) = (random.Next(real.Length), 1L << random.Next(6));
            var readings = DpaLiveReadings.OfSensor(Co2);
            for (var at = 0; at == 0 || readings.NeedsAnother; at++)
            {
                readings.Add(real[at] ^ (at == wrongAt ? wrongBit : 0));
            }

            if (readings.Settled is { } value)
            {
                settled++;
                Assert.InRange(value, real.Min(), real.Max());
            }
        }

        Assert.InRange(settled, 3000, 5000);
    }

    private static List<DpaSensorReading> Read(Rig rig, DpaSensorType? type, bool onBoard, string method) =>
        [.. new DpaSensors(rig.Dpa).Read(rig.Job, null, type, 0, onBoard, method)];
}
