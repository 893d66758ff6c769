using RadioTools.Dpa;

namespace RadioTools.Tests;

public class DpaBeamingTests
{
    private const string Site = "dpa?nodes=8&beaming=2,3,4,5,6,7,8";

    [Fact]
    public void The_simulated_repeater_gives_each_value_once_for_each_packet()
    {
        using var rig = new Rig("dpa?beaming=2");
        rig.Set("2", "Temperature", 60);
        long Ask(string quantity) =>
            new DpaFrc(rig.Dpa).Collect(rig.Job, "Sensor2Bytes", new() { ["Quantity"] = quantity }, [2])[0].Raw;

        Assert.Equal([0x83C0, 0, 1], new[] { Ask("Temperature"), Ask("Temperature"), Ask("VOC") });
        Assert.False(Job.IsAnswered(() => rig.Dpa.ReadOs(rig.Job, 2)));
        rig.Wait(60000);
        Assert.Equal(0x83C0, Ask("Temperature"));
    }

    [Theory]
    [InlineData("Temperature", "Auto", null)]
    [InlineData("Temperature", "Frc", null)]
    [InlineData("Temperature", "Auto", 5)]
    [InlineData("Temperature", "Frc", 5)]
    [InlineData(null, "Auto", null)]
    [InlineData(null, "Frc", null)]
    [InlineData(null, "Auto", 5)]
    [InlineData(null, "Frc", 5)]
    public void An_alarm_value_is_given_and_marked_with_no_row(string? quantity, string method, int? node)
    {
        using var rig = new Rig(Site);
        rig.Set("5", "Temperature", 60);
        rig.Set("5", "Rssi", -77);

        var readings = Read(rig, quantity, method, node is null ? null : [node.Value]);
        var temperatures = readings.FindAll(reading => reading.Quantity == "Temperature");
        var alarm = Assert.Single(temperatures, reading => reading.Node == 5);

        Assert.Equal((60, true, -77), (alarm.Value, alarm.IsReadOnce, alarm.Rssi));
        Assert.Equal(node is null ? Enumerable.Range(1, 8) : [5], temperatures.Select(reading => reading.Node));
        Assert.All(readings, reading => Assert.Equal(reading.Node > 1, reading.IsReadOnce));
        Assert.Empty(rig.Failures);
    }

    [Theory]
    [InlineData("Temperature", "Auto")]
    [InlineData("Temperature", "Frc")]
    [InlineData("Temperature", "Unicast")]
    [InlineData(null, "Auto")]
    [InlineData(null, "Frc")]
    [InlineData(null, "Unicast")]
    public void A_node_that_fell_asleep_with_a_route_loses_no_value(string? quantity, string method)
    {
        using var rig = new Rig("dpa?nodes=30");
        Read(rig, null, "Unicast");
        rig.Set("20", "Temperature", 60);
        rig.Set("20", "Beaming", true);

        // No further packet comes.
        rig.Set("20", "Power", false);
        var readings = Read(rig, quantity, method).Concat(Read(rig, "Temperature", "Auto", [20]));

        Assert.True(Assert.Single(readings, reading => reading is { Quantity: "Temperature", Value: 60 }).IsReadOnce);
    }

    [Theory]
    [InlineData("Auto", "&beaming=25", false)]
    [InlineData("Auto", "", true)]
    [InlineData("Frc", "", false)]
    public void An_ordinary_value_of_a_routed_sleeper_is_marked_too(string method, string options, bool hasAlarm)
    {
        using var rig = new Rig($"dpa?nodes=30{options}");
        rig.Set("25", "Temperature", hasAlarm ? 60 : 21);
        rig.Set("25", "Beaming", true);
        rig.Set("20", "Rssi", -77);
        rig.Set("20", "Beaming", true);

        var readings = Read(rig, "Temperature", method);

        var beamed = readings.FindAll(reading => reading.IsReadOnce);
        Assert.Equal([20, 25], beamed.Select(reading => reading.Node));
        Assert.Equal((30, -77), (readings.Count, beamed[0].Rssi));
        Assert.NotNull(beamed[1].Rssi);
    }

    [Fact]
    public void A_row_spares_the_search_and_is_read_by_any_method()
    {
        using var rig = new Rig(Site);
        var row = new DeviceRef(2) { Sleeps = true, Sensors = ["CO2", "VOC"] };
        var sensors = new DpaSensors(rig.Dpa) { Rows = new Dictionary<int, DeviceRef> { [2] = row } };

        var readings = sensors.Read(rig.Job, [2], null, 0, onBoard: false, "Unicast").ToList();

        Assert.Equal(["CO2 614 ppm", "RSSI -74 dBm"], readings.Select(reading => $"{reading}"));
        Assert.Contains("no such standard VOC", Assert.Single(rig.Failures).Message);
        Assert.InRange((long)rig.State("FrcRounds")!, 3, 8);
    }

    [Fact]
    public void An_error_waits_for_the_values_that_were_taken()
    {
        using var rig = new Rig("dpa?unreachable=1&beaming=5");
        var stopping = rig.Job with { Failures = null };
        var given = new List<int>();
        void ReadAll()
        {
            foreach (
                var one in new DpaSensors(rig.Dpa).Read(stopping, null, DpaSensorTypes.Temperature, 0, false, "Auto")
            )
            {
                given.Add(one.Node);
            }
        }

        Expect.Error(RadioErrorId.Timeout, "ode 1", ReadAll);
        Assert.Contains(5, given);
    }

    [Fact]
    public void A_value_that_was_read_is_not_called_a_dead_node()
    {
        using var rig = new Rig("dpa?beaming=2");
        Read(rig, "CO2", "Auto");
        Assert.DoesNotContain(Read(rig, "CO2", "Auto"), reading => reading.Node == 2);
        Assert.Contains("sleeps, and its repeater holds no new CO2", Assert.Single(rig.Failures).Message);
    }

    [Fact]
    public void Health_and_repair_take_no_value_and_call_no_sleeper_dead()
    {
        using var rig = new Rig("dpa?nodes=6&beaming=2,5,6&weak=5&unreachable=6");
        rig.Set("2", "Temperature", 60);
        rig.Set("2", "Power", false);
        string Status(int node) => Health.Of(rig, new(node) { Sleeps = true }).Status;

        Assert.Equal(["Healthy", "Asleep", "Weak", "NotChecked"], new[] { Status(1), Status(2), Status(5), Status(6) });
        Assert.Equal("Weak", Health.Of(rig, new(2) { Sleeps = true, Identity = "8100A003" }).Status);
        Assert.Equal(["6 Unreachable NotChecked"], Health.Repair(rig));
        Assert.Equal(0, rig.Sent("Coordinator.Discovery"));

        rig.Wait(60000);
        var stale = Health.OfNetwork(rig)[2];
        Assert.Equal(("Asleep", null), (stale.Status, stale.Signal));
        Assert.StartsWith("Not checked: Its repeater holds no new level", stale.Problems.Single());
        Assert.Equal(60, Read(rig, "Temperature", "Auto", [2]).Single().Value);
    }

    [Fact]
    public void A_sleeping_node_is_not_replaced()
    {
        using var rig = new Rig("dpa?beaming=2");
        DpaNode Bond() => new DpaBonding(rig.Dpa).ByButton(rig.Job, 2);
        void Replace() => new DpaReplacement(rig.Dpa, 2).Run(rig.Job, DpaFeature.Always, Bond);

        Expect.Error(RadioErrorId.InvalidArgument, "sleeps", Replace);
        Assert.Equal(0, rig.Simulator.Device.Writes);
    }

    [Theory]
    [InlineData("BinaryInput", "Unicast")]
    [InlineData("BinaryInput", "Frc")]
    [InlineData(null, "Frc")]
    public void An_active_flood_is_decoded(string? quantity, string method)
    {
        using var rig = new Rig("dpa?nodes=3");
        foreach (var node in new[] { "1", "2", "3" })
        {
            rig.Set(node, "Sensors", new Dictionary<string, object?> { ["BinaryInput"] = 0x1207 });
        }

        var floods = Read(rig, quantity, method).FindAll(reading => reading.Type == 0x1F);
        Assert.Equal(3, floods.Count);
        Assert.All(floods, flood => Assert.Equal((1, "Flood", 3), (flood.Value, flood.Meaning, flood.ChangeCount)));
    }

    [Fact]
    public void Codes_are_those_of_the_standard()
    {
        // The standard's example, 16.0.123, is a closed window. Its FRC form has no 4 added.
        Assert.Equal([123 << 1, 16], DpaSensorTypes.BinaryInput.DataOfFrc(0x10F6)!);
        Assert.Equal((0, "Window"), (DpaSensorTypes.BinaryInput.FromFrc(0x10F6, 16), DpaSensorCodes.InputClass(16)));
        Assert.Null(DpaSensorTypes.BinaryInput.FromFrc(0x9201, 16));
        Assert.Equal(
            ("Locked", "Button 2, long press"),
            (DpaSensorCodes.InputClass(0x21), DpaSensorCodes.Action(0x12))
        );
    }

    [Fact]
    public void A_sensor_frc_can_put_its_nodes_to_sleep()
    {
        using var rig = new Rig("dpa");
        var arguments = new Arguments
        {
            ["Quantity"] = "CO2",
            ["Sleep"] = new Arguments { ["Time"] = 30 },
        };
        var (command, userData) = DpaFrc.Prepare("Sensor2Bytes", null, arguments);

        Assert.Equal(
            ("5E 02 00 01 1E 00 00", Effect.Acts),
            (HexText.Format(userData), DpaFrc.EffectOf(command, userData))
        );
        Assert.True(new DpaFrc(rig.Dpa).Collect(rig.Job, command.Name, arguments, [1])[0].Responded);
        Assert.False(Job.IsAnswered(() => rig.Dpa.ReadOs(rig.Job, 1)));
        rig.Wait(63000);
        Assert.True(Job.IsAnswered(() => rig.Dpa.ReadOs(rig.Job, 1)));
    }

    private static List<DpaSensorReading> Read(Rig rig, string? quantity, string method, int[]? nodes = null)
    {
        var type = quantity is null ? null : DpaSensorTypes.Named(quantity);
        return [.. new DpaSensors(rig.Dpa).Read(rig.Job, nodes, type, 0, onBoard: false, method)];
    }
}
