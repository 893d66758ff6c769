namespace RadioTools.Hart;

internal sealed class HartGuide(RadioFamily family) : FamilyGuide(family)
{
    public override IEnumerable<CommandEntry> Commands =>
        HartCommands.All.Select(row => new CommandEntry(row, "Hart", UsageOf(row)));

    /// <summary>The other commands are only decoded, or are steps of these.</summary>
    private static string? UsageOf(CommandSpec row) =>
        row switch
        {
            _ when row == HartCommands.Identify || row == HartCommands.ReadTag => "Get-RadioInfo",
            _ when row == HartCommands.ReadSubDevice => "Get-HartDevice",
            _ when row == HartCommands.ReadVariables => "Get-HartVariable <address> -Code <Codes>",
            _ => null,
        };
}
