using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.New, "DpaRequest")]
[OutputType(typeof(DpaRequest))]
public sealed class NewDpaRequest : RadioCmdlet, IDynamicParameters
{
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Nadr")]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[] Node { get; set; } = [DpaAddress.Coordinator];

    [Parameter(Mandatory = true, Position = 1)]
    [Alias("Pnum")]
    [ArgumentCompleter(typeof(DpaPeripheralCompleter))]
    public string? Peripheral { get; set; }

    [Parameter(Position = 2)]
    [Alias("Pcmd")]
    [ArgumentCompleter(typeof(DpaCommandCompleter))]
    public string? Command { get; set; }

    [Parameter(Position = 3)]
    public object? Data { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(DpaArgumentCompleter))]
    public IDictionary? Argument { get; set; }

    [Parameter]
    [WholeNumber]
    public int Hwpid { get; set; } = DpaMessage.AnyHwpid;

    [Parameter]
    public string? DpaVersion { get; set; }

    object? IDynamicParameters.GetDynamicParameters() => Record;

    private protected override void Process()
    {
        var hwpid = Values.ToInteger(Hwpid, nameof(Hwpid), 0, 0xFFFF);
        int? version = DpaVersion is null ? null : DpaVersions.Parse(DpaVersion);
        foreach (var node in Node)
        {
            var draft = DpaInput.Draft(node, Peripheral, Command, Data, Argument) with { Hwpid = hwpid };
            var request = draft.Resolve(version);
            if (PipedDevices is [var device])
            {
                // The row's identities guard the request when it is sent.
                PipedInput.Remember(request, device with { Node = node });
            }

            WriteObject(request);
        }
    }
}
