namespace RadioTools.Avisaro;

/// <summary>The documented settings. No source gives a query for the network ones, so they are write-only.</summary>
internal sealed class AvisaroSettingStore(AvisaroTerminal terminal) : SettingStore
{
    private const string StopSequence = "StopSequence";

    private static readonly string[] DhcpRoles = ["OFF", "AUTO", "AUTOCL", "CLIENT", "SERVER"];

    private static readonly (SettingDefinition Setting, string Command)[] Rows =
    [
        (Sequence("The characters that end a stream and bring the prompt back."), "STPSEQ"),
        (Address("SubnetMask", "The mask of the module's network."), "IP MASK"),
        (Address("Gateway", "The router to other networks."), "IP GW"),
        (Address("DnsServer", "The server that looks host names up."), "IP DNS"),
        (Address("IpAddress", "The module's own address.") with { LinkOrder = 1, IsUnique = true }, "IP LOCAL"),
        (Dhcp("Whether the module asks for its address, hands addresses out, or does neither."), "IP DHCP"),
    ];

    public static readonly SettingDefinition[] Definitions = Array.ConvertAll(Rows, row => row.Setting);

    public override Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings) =>
        new() { [StopSequence] = terminal.Run(job, "STPSEQ?").Trim() };

    public override void Write(Job job, int? node, IReadOnlyList<SettingValue> values)
    {
        foreach (var (setting, value) in values)
        {
            terminal.Run(job, $"{Array.Find(Rows, row => row.Setting == setting).Command} {value}");
        }
    }

    public static string ParseStopSequence(object? value) =>
        AvisaroTextCommands.Word(value, StopSequence, AvisaroTextCommands.LongestStopSequence);

    private static SettingDefinition Sequence(string meaning) =>
        SettingDefinition.Of(
            Field.Text(StopSequence, AvisaroCommandTable.SequenceForm, ParseStopSequence).Means(meaning)
        );

    private static SettingDefinition Dhcp(string meaning)
    {
        static string Parse(object? value) => Names.Pick(Values.Format(value), "a DHCP role", DhcpRoles);
        var field = Field.Text("Dhcp", Term.Listing(DhcpRoles), Parse).Means(meaning) with { Choices = DhcpRoles };
        return SettingDefinition.Of(field) with { IsReadable = false, LinkOrder = 2 };
    }

    private static SettingDefinition Address(string name, string meaning)
    {
        string Parse(object? value) => AvisaroTextCommands.IpAddress(value, name);
        var field = Field.Text(name, AvisaroCommandTable.AddressForm, Parse);
        return SettingDefinition.Of(field.Means(meaning)) with { IsReadable = false };
    }
}
