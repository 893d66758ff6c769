namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Set, "RadioSimulator", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class SetRadioSimulator : SimulatorCmdlet
{
    [Parameter]
    [Alias("Node", "Address")]
    [ArgumentCompleter(typeof(SimulatorTargetCompleter))]
    public string? Target { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(SimulatorValueCompleter))]
    public IDictionary? Value { get; set; }

    [Parameter]
    [ValidateRange(0x20, 0x7F)]
    public int? Peripheral { get; set; }

    [Parameter]
    public int? FrcCommand { get; set; }

    [Parameter]
    public ScriptBlock? ScriptBlock { get; set; }

    [Parameter]
    public object? Inject { get; set; }

    [Parameter]
    public SwitchParameter Restart { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int AfterMs { get; set; }

    [Parameter]
    public double? Drop { get; set; }

    [Parameter]
    public int? DropNext { get; set; }

    [Parameter]
    public double? Corrupt { get; set; }

    [Parameter]
    public double? Duplicate { get; set; }

    [Parameter]
    public int? DelayMs { get; set; }

    [Parameter]
    public double? DelayRate { get; set; }

    [Parameter]
    public int? Split { get; set; }

    [Parameter]
    public int? Seed { get; set; }

    [Parameter]
    public bool? Silent { get; set; }

    [Parameter]
    public bool? LineEcho { get; set; }

    [Parameter]
    public bool? StaleAnswer { get; set; }

    [Parameter]
    public bool? Unplugged { get; set; }

    private protected override void Process()
    {
        if (Peripheral is not null && FrcCommand is not null)
        {
            throw RadioException.Argument("Give -Peripheral and -FrcCommand a script each, in two calls.");
        }

        if ((Peripheral ?? FrcCommand) is null != ScriptBlock is null)
        {
            var part = FrcCommand is null ? nameof(Peripheral) : nameof(FrcCommand);
            throw RadioException.Argument($"-{part} and -ScriptBlock go together.");
        }

        var allowed = Chosen().Where(simulator => ShouldProcess(simulator.Endpoint, "Change the simulator"));
        foreach (var simulator in allowed)
        {
            Guard(() => Change(simulator));
        }
    }

    private void Change(RadioSimulator simulator)
    {
        var device = simulator.Device;
        var values = Input.Named(Value) ?? [];
        (string Name, object? Value)[] faults =
        [
            ("seed", Seed),
            ("drop", Drop),
            ("dropNext", DropNext),
            ("corrupt", Corrupt),
            ("duplicate", Duplicate),
            ("delay", DelayMs),
            ("delayRate", DelayRate),
            ("split", Split),
            ("silent", Silent),
            ("lineEcho", LineEcho),
            ("staleAnswer", StaleAnswer),
        ];
        foreach (var (name, value) in faults.Where(fault => fault.Value is not null))
        {
            simulator.Run(AfterMs, () => simulator.SetFault(name, value));
        }

        if ((Peripheral ?? FrcCommand) is { } number)
        {
            var script = new ScriptedPeripheral(ScriptBlock!, Host);
            simulator.Run(0, () => device.Attachments.Add(script));
            values["Peripheral"] = new HandlerScript(number, FrcCommand is not null, script.Run, script.Warn);
        }

        if (values.Count > 0)
        {
            simulator.Set(Target, values, AfterMs);
        }

        if (Input.Bytes(Inject) is { Length: > 0 } bytes)
        {
            simulator.Run(AfterMs, () => device.Wire.ToHost(bytes));
        }

        if (Restart)
        {
            simulator.Run(AfterMs, device.Restart);
        }

        if (Unplugged is { } isUnplugged)
        {
            simulator.Run(AfterMs, () => simulator.SetUnplugged(isUnplugged));
        }
    }
}
