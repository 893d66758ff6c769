using RadioTools.Avisaro;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsCommon.Open, "AvisaroSocket", SupportsShouldProcess = true, DefaultParameterSetName = "Connect")]
[OutputType(typeof(AvisaroSocket))]
public sealed class OpenAvisaroSocket : AvisaroCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Connect")]
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Udp")]
    public string Address { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = "Connect")]
    [Parameter(Mandatory = true, Position = 1, ParameterSetName = "Udp")]
    public int RemotePort { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Listen")]
    [Parameter(Mandatory = true, ParameterSetName = "Udp")]
    public int LocalPort { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Listen")]
    public SwitchParameter Listen { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Udp")]
    public SwitchParameter Udp { get; set; }

    [Parameter]
    [WholeNumber]
    public int? Handle { get; set; }

    private protected override void Process(AvisaroClient client)
    {
        var action = Listen ? $"Listen on port {LocalPort}" : $"Open a socket to {Address}:{RemotePort}";
        if (ShouldProcess(client.Link.Settings.Name, action))
        {
            WriteObject(Open(new AvisaroSockets(client)));
        }
    }

    private AvisaroSocket Open(AvisaroSockets sockets)
    {
        if (Listen)
        {
            return sockets.Listen(Job, Handle, LocalPort);
        }

        return Udp
            ? sockets.OpenUdp(Job, Handle, Address, RemotePort, LocalPort)
            : sockets.Connect(Job, Handle, Address, RemotePort);
    }
}

[Cmdlet(VerbsCommon.Get, "AvisaroSocket")]
[OutputType(typeof(AvisaroSocket))]
public sealed class GetAvisaroSocket : AvisaroCmdlet
{
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [WholeNumber]
    public int[]? Handle { get; set; }

    private protected override void Process(AvisaroClient client) =>
        WriteAll(new AvisaroSockets(client).List(Job).Where(socket => Handle?.Contains(socket.Handle) != false));
}

[Cmdlet(VerbsCommon.Close, "AvisaroSocket", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class CloseAvisaroSocket : AvisaroCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [WholeNumber]
    public int[] Handle { get; set; } = [];

    private protected override void Process(AvisaroClient client) =>
        ForEach(Handle, handle => $"Handle {handle}", handle => Close(client, handle));

    private void Close(AvisaroClient client, int handle)
    {
        if (ShouldProcess($"handle {handle} of {client.Link.Settings.Name}", "Close"))
        {
            new AvisaroSockets(client).Close(Job, handle);
        }
    }
}
