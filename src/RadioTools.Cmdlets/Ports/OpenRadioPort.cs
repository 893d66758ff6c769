using System.Security;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Open, "RadioPort")]
[OutputType(typeof(RadioPort))]
public sealed class OpenRadioPort : RadioCmdlet, IDynamicParameters
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("PortName")]
    [ArgumentCompleter(typeof(EndpointCompleter))]
    [Endpoint]
    public string[] Name { get; set; } = [];

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(ProtocolCompleter))]
    public string? Protocol { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(VariantCompleter))]
    public string? Variant { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(BaudRateCompleter))]
    public int? BaudRate { get; set; }

    [Parameter]
    [ValidateRange(1, 86_400_000)]
    public int? TimeoutMs { get; set; }

    [Parameter]
    [ValidateRange(0, 1000)]
    public int? RetryCount { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TracePath { get; set; }

    [Parameter]
    public SwitchParameter ShowSecrets { get; set; }

    [Parameter]
    [ValidateRange(5, 8)]
    public int DataBits { get; set; } = 8;

    [Parameter]
    [ValidateSet("None", "Odd", "Even", "Mark", "Space")]
    public string Parity { get; set; } = "None";

    [Parameter]
    [ValidateRange(1, 2)]
    public int StopBits { get; set; } = 1;

    [Parameter]
    [ValidateSet("None", "RtsCts")]
    public string FlowControl { get; set; } = "None";

    [Parameter]
    public bool Dtr { get; set; } = true;

    [Parameter]
    public bool Rts { get; set; } = true;

    [Parameter]
    [ValidateSet("None", "FiveWire", "SixWire")]
    public string Handshake { get; set; } = "None";

    [Parameter]
    [ArgumentCompleter(typeof(LineMapCompleter))]
    public IDictionary? LineMap { get; set; }

    [Parameter]
    [SecretText]
    public SecureString? Token { get; set; }

    [Parameter]
    [Credential]
    public PSCredential? Credential { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CertificateThumbprint { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CaCertificatePath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? ClientCertificate { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ClientKeyPath { get; set; }

    [Parameter]
    [SecretText]
    public SecureString? ClientCertificatePassword { get; set; }

    [Parameter]
    [ValidateRange(0, 86_400_000)]
    public int ReconnectMs { get; set; } = PortSettings.DefaultReconnectMs;

    private int Traced { get; set; }

    private HashSet<RadioPort> PortsOfRows { get; } = [];

    object? IDynamicParameters.GetDynamicParameters() => Record;

    private protected override void Process()
    {
        if (PipedRow is not null && OpenPortOfRow(PipedRow))
        {
            return;
        }

        if (TracePath is not null && (Traced += Name.Length) > 1)
        {
            throw RadioException.Argument("A trace holds one port. Open each port with a -TracePath of its own.");
        }

        if (IsChosen(FlowControl) && IsChosen(Handshake))
        {
            const string Conflict =
                "-FlowControl RtsCts and -Handshake both drive RTS and read CTS. "
                + "Leave -FlowControl out: the handshake paces the radio itself.";
            throw RadioException.Argument(Conflict);
        }

        foreach (var name in Name)
        {
            Guard(() => Open(name));
        }
    }

    private static bool IsChosen(string option) => !option.Equals("None", StringComparison.OrdinalIgnoreCase);

    /// <summary>A row's Name is that of its device. Many rows share a port, which is opened and given once.</summary>
    private bool OpenPortOfRow(object row)
    {
        var options = MyInvocation.BoundParameters.Keys.Except([
            nameof(Name),
            nameof(Protocol),
            nameof(Variant),
            nameof(BaudRate),
            nameof(CertificateThumbprint),
        ]);
        if (options.FirstOrDefault(option => GetType().GetProperty(option) is not null) is { } unused)
        {
            var cause = $"A piped row opens its port as its manifest says, so -{unused} would have no effect.";
            throw RadioException.Argument($"{cause} Open the port by its name.");
        }

        if (RowPorts.Of(Job, row, RowDevice!) is not { } port)
        {
            return false;
        }

        RowPorts.Keep(port);
        WriteAll(PortsOfRows.Add(port) ? [port] : Array.Empty<RadioPort>());
        return true;
    }

    private Login GivenLogin()
    {
        object? FindInStore(string path) => InvokeProvider.Item.Exists(path) ? InvokeProvider.Item.Get(path)[0] : null;

        var login = Logins
            .Of(Token, Credential, CertificateThumbprint)
            .WithClient(ClientCertificate, ClientCertificatePassword, FindInStore);
        return login with { CaCertificatePath = CaCertificatePath, ClientKeyPath = ClientKeyPath };
    }

    private void Open(string name)
    {
        var opener = Opener;
        var endpoint = opener.Parse(name).With(GivenLogin());
        endpoint = endpoint.With(endpoint.Login.WithFullPaths(FullPath));
        var port = opener.Open(
            new PortSettings(endpoint)
            {
                Protocol = Protocol is "" ? null : Protocol,
                Variant = Variant is "" ? null : Variant,
                BaudRate = BaudRate is null ? null : Values.ToInteger(BaudRate, nameof(BaudRate), 50, 4_000_000),
                TimeoutMs = TimeoutMs,
                RetryCount = RetryCount,
                ReconnectMs = ReconnectMs,
                TracePath = TracePath is null ? null : FullPath(TracePath),
                ShowsSecrets = ShowSecrets,
                DataBits = DataBits,
                Parity = Names.Pick(Parity, "a parity", "None", "Odd", "Even", "Mark", "Space"),
                StopBits = StopBits == 2 ? "Two" : "One",
                FlowControl = Names.Pick(FlowControl, "a flow control", "None", "RtsCts"),
                Dtr = Dtr,
                Rts = Rts,
                Handshake = Names.Pick(Handshake, "a handshake", "None", "FiveWire", "SixWire"),
                LineMap = Input.Named(LineMap),
            },
            Job.Token
        );
        Session.Current.Add(port);
        if (port.Link.Transport is SimulatorTransport { Simulator: var simulator })
        {
            Session.Current.Add(simulator);
        }

        port.Link.Warnings.Flush(Job);
        WriteObject(port);
    }
}

/// <summary>A piped simulator stands for its endpoint, and any other object for its name.</summary>
internal sealed class EndpointAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        Values
            .ToList(Input.Unwrap(inputData))
            .Select(item => Values.Format(Input.Property(item, "Endpoint") ?? Input.Property(item, "Name") ?? item))
            .ToArray();
}
