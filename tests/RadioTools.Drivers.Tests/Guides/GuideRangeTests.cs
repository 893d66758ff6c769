using RadioTools.Cmdlets;
using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>Units and ranges as the DPA 4.32 guide and the Wavecard handbook give them.</summary>
public class GuideRangeTests
{
    [Theory]
    [InlineData("OS.Sleep", "Time", "0 to 65535 units of 2.097 s or 32.768 ms")]
    [InlineData("OS.TestRfSignal", "RxFilter", "0 to 64")]
    [InlineData("Coordinator.SetHops", "ResponseHops", "1 to 239, or 255")]
    [InlineData("Coordinator.SmartConnect", "Address", "0 to 239, or 254")]
    [InlineData("EEPROM.Read", "Address", "0 to 191, or to 63 on a coordinator")]
    [InlineData("RAM.Write", "Address", "0 to 47, or to 79 on TR-7xG")]
    [InlineData("Thermometer.Read", "Degrees", "-128 to 127 °C")]
    [InlineData("Light.SetVoltage", "Millivolts", "0 to 10000 mV")]
    [InlineData("REQ_READ_REMOTE_RSSI", "Rssi", "0 to 47")]
    public void A_field_has_the_range_of_its_document(string command, string name, string allowed)
    {
        var fields = AllFields().Where(field => field.Command == command && field.Name == name).ToList();
        Assert.NotEmpty(fields);
        Assert.All(fields, field => Assert.Equal(allowed, field.Allowed));
    }

    [Fact]
    public void A_field_with_a_unit_shows_it_in_its_range() =>
        Assert.All(AllFields(), field => Assert.Contains(field.Unit ?? "", field.Allowed));

    [Fact]
    public void Every_DPA_channel_has_the_limits_of_the_bands()
    {
        var channels = DpaConfiguration.Settings.Where(setting => setting.Name.Contains("Channel"));
        var numbers = channels.Select(setting => setting.Field).Where(field => field.Minimum is not null).ToList();
        Assert.Equal(5, numbers.Count);
        Assert.All(numbers, field => Assert.StartsWith("0 to 67 at 868 MHz, to 16 at 433 MHz", field.Allowed));
    }

    [Theory]
    [InlineData("FB B0 FF", -5, -80)]
    [InlineData("FB B0 0F", -5, -80)] // Old firmware does not extend the sign of the 12 bits.
    [InlineData("18 88 01", 24, 392)]
    public void The_thermometer_s_fields_are_signed(string reply, int degrees, int sixteenths)
    {
        var layout = DpaCommands.Of(DpaPeripheral.Thermometer).Named("Read", "a command")[0].Reply;
        Assert.Equal([degrees, sixteenths], layout.Split(HexText.Parse(reply), 0).Select(field => field.Decoded));
    }

    private static IEnumerable<RadioFieldInfo> AllFields() =>
        Catalog.Families.SelectMany(family =>
            Guides.Of(family).Commands.SelectMany(entry => RadioFieldInfo.Of(family.Protocol, entry))
        );
}
