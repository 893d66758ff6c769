using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

internal sealed class DpaPeripheralCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        line.Word.Split('.') is [var peripheral, _]
            ? DpaCommands
                .Of(DpaCommands.ParsePeripheral(peripheral))
                .Select(row => row.ToTerm() with { Name = row.FullName })
            : DpaCommands.Peripherals.Select(DpaCommands.TermOf);
}

internal sealed class DpaCommandCompleter : NameCompleter
{
    /// <summary>The rows that the device has, if its version is known already. A command's newest row stands for it.</summary>
    public static List<DpaCommand> RowsFor(TypedLine line)
    {
        var version = KnownVersion(line);
        var (peripheral, _) = DpaInput.SplitFullName(line["Peripheral"], line["Command"]);
        var rows = DpaCommands.Of(DpaCommands.ParsePeripheral(peripheral)).Where(row => row.IsIn(version));
        return [.. rows.GroupBy(row => row.Name, (_, sameName) => sameName.Last())];
    }

    protected override IEnumerable<Term> Candidates(TypedLine line) => RowsFor(line).Select(row => row.ToTerm());

    private static int? KnownVersion(TypedLine line)
    {
        var codecs = line.Ports.Select(port => port.Link.Codec).OfType<DpaCodec>().ToList();
        return codecs is [var only] && Values.AsInteger(line["Node"]) is { } node ? only.VersionOf((int)node) : null;
    }
}

internal sealed class DpaArgumentCompleter : TableCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line)
    {
        var (_, command) = DpaInput.SplitFullName(line["Peripheral"], line["Command"]);
        return DpaCommandCompleter.RowsFor(line).Called(command ?? "")?.Request.Terms ?? [];
    }
}

internal sealed class FrcCommandCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) => DpaFrcCommands.All.Select(row => row.ToTerm());
}

internal sealed class FrcArgumentCompleter : TableCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        DpaFrcCommands.All.Called(line["Command"])?.Request.Terms ?? [];
}

internal sealed class QuantityCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) => DpaSensorTypes.All.Select(type => type.ToTerm());
}
