namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Find, "RadioDevice")]
[OutputType(typeof(RadioDevice))]
public sealed class FindRadioDevice : RadioCmdlet, IDynamicParameters
{
    private readonly List<string> _names = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(EndpointCompleter))]
    [Endpoint]
    public string[] Name { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ProtocolCompleter))]
    public string[]? Protocol { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(50, 4_000_000)]
    [ArgumentCompleter(typeof(BaudRateCompleter))]
    public int[]? BaudRate { get; set; }

    [Parameter]
    [ValidateRange(1, 60000)]
    public int TimeoutMs { get; set; }

    object? IDynamicParameters.GetDynamicParameters() => Record;

    // A row's Name is that of its device, and many rows share a port.
    private protected override void Process() =>
        _names.AddRange(
            Input.Base(Input.Property(PipedRow, "Port")) is string port ? [.. new[] { port }.Except(_names)] : Name
        );

    private protected override void Finish()
    {
        var opener = Opener;
        var families = Protocol?.Select(name => RadioFamily.Named(opener.Families, name)).ToList() ?? opener.Families;
        var job = Job with { Failures = error => Report(BlameOwnPort(error)) };
        WriteAll(new DeviceFinder(opener, families, BaudRate).Find(job, _names));
    }

    /// <summary>A timeout sends users here while they still have the port open.</summary>
    private RadioException BlameOwnPort(RadioException error)
    {
        var isTaken = error.ErrorId is RadioErrorId.PortBusy or RadioErrorId.PortLost;
        var name = _names.Where(error.Message.Contains).OrderByDescending(name => name.Length).FirstOrDefault();
        if (!isTaken || name is null || Session.Current.TryFind(name) is not { IsOpen: true } port)
        {
            return error;
        }

        var message =
            $"You have {port.Name} open in this session, and a search needs the port for itself. "
            + $"Close it first: Close-RadioPort '{port.Name}'.";
        return new(RadioErrorId.PortBusy, message, port.Name, error);
    }
}
