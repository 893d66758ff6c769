namespace RadioTools.Cmdlets;

public sealed partial class InvokeRadioAcceptance
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Manifest")]
    public string? Path { get; set; }

    [Parameter(ParameterSetName = "Port", ValueFromPipelineByPropertyName = true)]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter(ParameterSetName = "Port", ValueFromPipelineByPropertyName = true)]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Address { get; set; }

    [Parameter(ParameterSetName = "Port", ValueFromPipelineByPropertyName = true)]
    [Alias("Route")]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Via { get; set; }

    [Parameter(ParameterSetName = "Port")]
    public string? Identity { get; set; }

    [Parameter(ParameterSetName = "Port")]
    [Alias("Profile")]
    public string? ProfilePath { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string? Firmware { get; set; }

    [Parameter]
    [ValidateRange(1, AcceptanceLimits.MostPings)]
    public int Count { get; set; } = AcceptanceLimits.DefaultPings;

    [Parameter]
    [ValidateRange(0.0, 100.0)]
    public double MaxLossPercent { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? MaxLatencyMs { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string[] Attribute { get; set; } = [AcceptanceLimits.DefaultAttribute];

    [Parameter]
    public SwitchParameter AllowWrite { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutputPath { get; set; }

    [Parameter]
    [ValidateSet("JUnitXml", "NUnitXml")]
    public string OutputFormat { get; set; } = "JUnitXml";

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? RecordPath { get; set; }

    [Parameter]
    public SwitchParameter Assert { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    [Parameter(ParameterSetName = "Manifest")]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(EndpointCompleter))]
    public object? Reference { get; set; }

    [Parameter]
    [ValidateRange(-130.0, 100.0)]
    public double? MinSignal { get; set; }

    [Parameter]
    [ValidateRange(0, 255)]
    public int? HartCode { get; set; }

    int IAcceptanceLimits.PingCount => Count;
}
