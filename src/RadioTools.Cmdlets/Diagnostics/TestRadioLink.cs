namespace RadioTools.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "RadioLink")]
[OutputType(typeof(RadioLinkResult), typeof(RadioLinkSample))]
public sealed class TestRadioLink : ExchangeCmdlet
{
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Node", "Address")]
    [Verbatim]
    [ArgumentCompleter(typeof(DeviceCompleter))]
    public string[]? Target { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Alias("Route")]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Via { get; set; }

    [Parameter]
    [ValidateRange(1, 1_000_000)]
    public int Count { get; set; } = 10;

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int IntervalMs { get; set; }

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    private protected override void Process(RadioPort port)
    {
        var via = Input.Route(Via, MyInvocation);
        if (Target is null)
        {
            Test(port, null, via);
            return;
        }

        var targets = Target
            .SelectMany(target => NumberRange.Expand(target).Select(Values.Format))
            .Select(target => Input.AsTyped(target, Input.AddressDigits, MyInvocation))
            .ToList();
        foreach (var target in targets)
        {
            ForEach([PipedInput.Named(target)], _ => Test(port, target, via));
        }
    }

    private void Test(RadioPort port, string? target, List<string> via)
    {
        var results = LinkTester.Run(port, Job, target, Count, IntervalMs, via);
        WriteAll(results.Where(result => Detailed || result is RadioLinkResult));
    }
}
