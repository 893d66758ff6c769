using RadioTools.Hart;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "HartDevice")]
[OutputType(typeof(HartDevice))]
public sealed class GetHartDevice : ExchangeCmdlet
{
    private protected override string Family => HartCodec.Protocol;

    private protected override void Process(RadioPort port) => WriteAll(((HartClient)port.Client).Devices.Read(Job));
}

[Cmdlet(VerbsCommon.Get, "HartVariable")]
[OutputType(typeof(HartVariable))]
public sealed class GetHartVariable : ExchangeCmdlet
{
    private bool _isPortTyped;

    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("Device", "Identity", "Tag")]
    [Verbatim]
    [ArgumentCompleter(typeof(HartDeviceCompleter))]
    public string[]? Address { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    public int[]? Code { get; set; }

    private protected override string Family => HartCodec.Protocol;

    private protected override bool TakesPipedValues => true;

    /// <summary>Piped text is bound to -Port. If -Address took it, that would take a piped port for a device too.</summary>
    private string? PipedText => _isPortTyped ? null : Input.Base(Port) as string;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _isPortTyped = Port is not null;
    }

    private protected override void Process(RadioPort port)
    {
        var client = (HartClient)port.Client;
        var codes = Code is null ? null : HartVariableReader.ParseCodes(Code);
        if (Has(nameof(Address)) && Piped is null && Address is null or [])
        {
            throw RadioException.Argument("-Address is empty. Name the devices, or leave it out for all of them.");
        }

        // A row that names only the gateway has a blank address.
        var given = Piped is not null && Address is [""] ? null : Address;
        var named = given ?? (PipedText is { } text ? [text] : null);
        var names = named ?? [.. client.Devices.Read(Job).Select(device => device.Address)];
        if (names.Length == 0)
        {
            Job.Warn($"{port.Name}: No device has joined the gateway.");
        }

        ForEach(names.Select(name => new DeviceRef(Address: name)), device =>
            WriteAll(client.Variables.Read(Job, device.Address!, codes))
        );
    }
}

internal sealed class HartDeviceCompleter : DeviceCompleter
{
    protected override bool IsWanted(RadioFamily family) => family is HartFamily;
}
