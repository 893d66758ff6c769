namespace RadioTools.Cmdlets;

/// <summary>
/// A cmdlet about the settings of the radio on the cable, of its nodes, or of devices with an address.
/// </summary>
public abstract class SettingCmdlet : ExchangeCmdlet
{
    private DeviceChoice? _choice;

    private protected SettingCmdlet() { }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Address { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("Route")]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Via { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        CheckEmptyNodes(Node);
        _choice = new(MyInvocation);
    }

    private protected List<DeviceRef> DevicesOn(RadioPort port) => _choice!.On(port, PipedDevices, Node, Address, Via);
}
