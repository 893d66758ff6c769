using RadioTools.Cmdlets;
using RadioTools.Dpa;
using RadioTools.Simulators;
using RadioTools.Wavecard;

namespace RadioTools.Tests;

/// <summary>The tables describe themselves, and what they say of a range is what they enforce.</summary>
public class GuideTests
{
    private const string Sentence = @"^\S.{5,}\.$";

    public static TheoryData<string> Protocols => [.. Catalog.Families.Select(family => family.Protocol)];

    public static TheoryData<string> ProtocolsWithSettings =>
        [.. Catalog.Families.Select(family => family.Protocol).Where(protocol => protocol != "Hart")];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Every_command_and_field_is_described(string protocol)
    {
        var commands = GuideOf(protocol).Commands.ToList();
        Assert.NotEmpty(commands);
        Assert.All(commands, entry => Assert.Matches(Sentence, entry.Row.Description));
        Assert.All(commands.SelectMany(entry => RadioFieldInfo.Of(protocol, entry)), field =>
        {
            Assert.Matches(Sentence, field.Description);
            Assert.NotEmpty(field.Allowed);
        });
    }

    [Theory]
    [MemberData(nameof(ProtocolsWithSettings))]
    public void Every_setting_is_described_with_its_unit(string protocol)
    {
        var settings = GuideOf(protocol).Settings.ToList();
        Assert.NotEmpty(settings);
        Assert.All(settings, setting =>
        {
            Assert.Matches(Sentence, setting.Description ?? "");
            Assert.Contains(setting.Unit ?? "", setting.Allowed);
        });
    }

    [Fact]
    public void Every_Wavecard_parameter_is_described() =>
        Assert.All(WavecardParameters.All, row => Assert.Matches(Sentence, row.Field.Description));

    [Theory]
    [InlineData("Dpa")]
    [InlineData("Wavecard")]
    [InlineData("Nivis")]
    public void A_stated_range_is_the_one_that_is_enforced(string protocol)
    {
        var guide = GuideOf(protocol);
        var settings = guide.Family.Settings.Concat(guide.AddressedSettings).Select(setting => setting.Field!);
        var fields = guide.Commands.SelectMany(entry => entry.Row.Request.NamedFields).Concat(settings).ToList();
        Assert.All(fields, field => field.Choices.ToList().ForEach(choice => Assert.NotEmpty(field.Write(choice))));
        Assert.All(fields.Where(field => field.Minimum is not null), field =>
        {
            Assert.NotEmpty(field.Write(field.Minimum));
            Assert.NotEmpty(field.Write(field.Maximum));
            Assert.Throws<RadioException>(() => field.Write(field.Minimum - field.Increment));
            var refusal = Assert.Throws<RadioException>(() => field.Write(field.Maximum + field.Increment));
            Assert.EndsWith(field.Description, refusal.Message);
        });
    }

    [Theory]
    [InlineData("dpa")]
    [InlineData("dpa?variant=spi")]
    [InlineData("dpa?role=node")]
    [InlineData("wavecard")]
    [InlineData("nivis-modem?interface=spi&api=full")]
    [InlineData("nivis-board")]
    [InlineData("avisaro")]
    [InlineData("hart")]
    public void Every_option_and_value_of_a_simulator_is_described(string name)
    {
        using var simulator = Catalog.Simulators.Create(new(name), Pace.Virtual);
        var targets = simulator.Devices.Skip(1).Select(device => device.Target).Prepend(null);
        var values = targets.SelectMany(target => SimulatorTerms.ValuesOf(simulator, target));
        Assert.All(SimulatorTerms.OptionsOf(name).Concat(values), term => Assert.Matches(Sentence, term.Description));
    }

    [Fact]
    public void A_missing_or_unknown_argument_is_answered_with_all_of_them()
    {
        static string Refusal(Arguments given) =>
            Assert
                .Throws<RadioException>(() => DpaDraft.Create(1, "RAM", "Read", arguments: given).Resolve(416))
                .Message;

        const string Length = "Length (1 to 55 bytes): How many bytes to read.";
        Assert.StartsWith("RAM.Read needs Length.", Refusal(new() { ["Address"] = 0 }));
        Assert.EndsWith(Length, Refusal(new() { ["Address"] = 0 }));
        Assert.EndsWith(Length, Refusal(new() { ["Lenght"] = 1 }));
    }

    private static FamilyGuide GuideOf(string protocol) => Guides.Of(RadioFamily.Named(Catalog.Families, protocol));
}
