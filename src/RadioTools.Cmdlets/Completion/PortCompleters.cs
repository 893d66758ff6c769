namespace RadioTools.Cmdlets;

internal sealed class EndpointCompleter : SimulatorCompleter
{
    protected override bool HasOptions(string word) =>
        word.StartsWith(SimulatorScheme.Sim, StringComparison.OrdinalIgnoreCase) && base.HasOptions(word);

    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        [
            .. Plain(SerialPortCatalog.List().SelectMany(port => new[] { port.Name, port.StablePath ?? "" })),
            .. base.Candidates(line).Select(term => term with { Name = SimulatorScheme.Sim + term.Name }),
            .. Catalog.Simulators.Running.Select(simulator => new Term(simulator.Endpoint, "A running simulator.")),
        ];
}

internal sealed class OpenPortCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        Session.Current.Ports.Select(port => new Term(port.Name, $"An open {port.Protocol} port."));
}

internal sealed class ProtocolCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        Plain(Catalog.Families.Select(family => family.Protocol));
}

internal sealed class VariantCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        Plain(line.FamiliesOfProtocol.SelectMany(family => family.Variants.Concat(family.OfflineVariants)));
}

internal sealed class BaudRateCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        Plain(line.FamiliesOfProtocol.SelectMany(family => family.BaudRates).Select(rate => Values.Format(rate)));
}

internal sealed class EncodingCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        [
            new("utf8", "Unicode, as most programs save it."),
            new("ansi", "The code page of this system or culture."),
            new("oem", "The code page of this culture's console."),
            new("windows-1250", "Central European."),
            new("windows-1251", "Cyrillic."),
            new("windows-1252", "Western European."),
        ];
}

/// <summary>The nodes and addresses that the traffic of the open ports has shown.</summary>
internal class DeviceCompleter : NameCompleter
{
    protected virtual bool IsWanted(RadioFamily family) => true;

    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        line.Ports.Where(port => IsWanted(port.Family)).SelectMany(SeenOn);

    private static IEnumerable<Term> SeenOn(RadioPort port) =>
        port.Link.Codec.Seen.ToList().Select(name => new Term(name, $"Seen on {port.Name}."));
}

internal sealed class NodeCompleter : DeviceCompleter
{
    protected override bool IsWanted(RadioFamily family) => family.HasNodes;
}

internal sealed class AddressCompleter : DeviceCompleter
{
    protected override bool IsWanted(RadioFamily family) => family is IAddressedFamily;
}
