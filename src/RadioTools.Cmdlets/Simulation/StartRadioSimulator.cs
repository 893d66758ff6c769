using System.Net;
using System.Security;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Start, "RadioSimulator", DefaultParameterSetName = "InProcess")]
[OutputType(typeof(RadioSimulator))]
public sealed class StartRadioSimulator : RadioCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [ArgumentCompleter(typeof(SimulatorCompleter))]
    public string Name { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = "Tcp")]
    [ValidateRange(0, 65535)]
    public int? Tcp { get; set; }

    [Parameter(ParameterSetName = "Tcp")]
    [ValidateNotNull]
    public IPAddress ListenAddress { get; set; } = IPAddress.Loopback;

    [Parameter(Mandatory = true, ParameterSetName = "Pty")]
    public SwitchParameter Pty { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "WebSocket")]
    [ValidateRange(0, 65535)]
    public int? WebSocket { get; set; }

    [Parameter(ParameterSetName = "WebSocket")]
    public SwitchParameter Tls { get; set; }

    [Parameter(ParameterSetName = "WebSocket")]
    [SecretText]
    public SecureString? Token { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Mqtt")]
    public string? Mqtt { get; set; }

    [Parameter(ParameterSetName = "Mqtt")]
    [Credential]
    public PSCredential? Credential { get; set; }

    [Parameter(ParameterSetName = "Mqtt")]
    [ValidateNotNullOrEmpty]
    public string? CertificateThumbprint { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Udp")]
    [ValidateRange(0, 65535)]
    public int? Udp { get; set; }

    [Parameter(ParameterSetName = "Udp")]
    [ValidateRange(1, 65535)]
    public int? ReplyPort { get; set; }

    private protected override void Process()
    {
        var simulator = Start();
        Session.Current.Add(simulator);
        WriteObject(simulator);
    }

    private Endpoint Located(Endpoint broker) => broker.With(broker.Login.WithFullPaths(FullPath));

    private RadioSimulator Start()
    {
        var login = Logins.Of(Token, Credential, CertificateThumbprint);
        return this switch
        {
            { Tcp: { } port } => Gateways.StartOnTcp(Name, ListenAddress, port),
            { WebSocket: { } port } => Gateways.StartOnWebSocket(Name, port, Tls, login.Token),
            { Mqtt: { } broker } => Gateways.StartOnBroker(Name, Located(Opener.Parse(broker).With(login))),
            { Udp: { } port } => Gateways.StartOnUdp(Name, port, ReplyPort),
            { Pty.IsPresent: true } => Catalog.Simulators.StartOnPty(Name),
            _ => Catalog.Simulators.StartInProcess(Name),
        };
    }
}
