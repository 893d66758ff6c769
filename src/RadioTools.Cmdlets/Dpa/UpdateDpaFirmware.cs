using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.Update, "DpaFirmware", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.High)]
[OutputType(typeof(DpaFirmwareResult))]
public sealed class UpdateDpaFirmware : DpaCollectingCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter]
    [ValidateRange(0, 0xFFFF)]
    [WholeNumber]
    public int Hwpid { get; set; } = DpaMessage.AnyHwpid;

    [Parameter]
    public SwitchParameter StoreOnly { get; set; }

    [Parameter]
    [WholeNumber]
    public int StoreAt { get; set; }

    [Parameter]
    public SwitchParameter AllAtOnce { get; set; }

    [Parameter]
    public SwitchParameter SkipEepromData { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override int[]? Nodes => Node;

    private protected override void Collect(DpaClient client, List<int>? nodes)
    {
        var image = DpaFirmwareUpdate.ReadFile(FullPath(Path), SkipEepromData);
        if (nodes is null && !Has(nameof(Hwpid)))
        {
            const string remedy = "Give -Node or -Hwpid, or pipe in nodes. -Hwpid 0xFFFF takes every bonded node.";
            throw RadioException.Argument($"No device was named, and nothing was sent. {remedy}");
        }

        using var update = new DpaFirmwareUpdate(client, Job, image, Options(client, nodes));
        if (update.Check() is { Count: > 0 } fitting)
        {
            var action = Describe(client, image, fitting, update);
            if (!ShouldRunOrPlan(action, $"{action}?", out var isDryRun))
            {
                return;
            }

            if (isDryRun)
            {
                update.Preview();
            }
            else
            {
                const string Advice = "Some devices may have the new code and others the old. Run it again to finish.";
                WarnIfStopped(client, Advice, update.Run);
            }
        }

        WriteAll(update.Results());
        update.Errors().ForEach(Report);
    }

    private FirmwareOptions Options(DpaClient client, List<int>? nodes) =>
        new()
        {
            Nodes = nodes,
            Hwpid = Hwpid,
            Address = Has(nameof(StoreAt)) ? StoreAt : null,
            StoreOnly = StoreOnly,
            AllAtOnce = AllAtOnce,
            Force = Force,
            MayChangeProduct = Force,

            // A simulator inside this process does not outlive it.
            NoteFolder = client.Link.Clock.Pace == Pace.Real ? DpaFirmwareUpdate.UsersNoteFolder : null,
        };

    private string Describe(DpaClient client, DpaImage image, List<int> nodes, DpaFirmwareUpdate update)
    {
        var verb = StoreOnly ? "Store" : "Store and load";
        var place = $"{image.Bytes.Length} bytes at 0x{update.Address:X4} of the external EEPROM";
        var target = nodes is [var only]
            ? Target(client, only)
            : $"{nodes.Count} devices of {client.Link.Settings.Name}";
        var products = update.Products is { Length: > 0 } known ? $", with HWPID {known}" : "";
        return $"{verb} {image.Name.Text} ({place}) on {target}{products}";
    }
}
