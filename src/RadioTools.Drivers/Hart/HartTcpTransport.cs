namespace RadioTools.Hart;

internal sealed class HartTcpTransport(PortSettings settings, Uri server) : TcpTransport(settings, server)
{
    public override bool CanEcho => false;

    public override string SilenceRemedy => "The server took the connection. Check that this port is that of HART-IP.";

    public override string LossRemedy => "The gateway may have ended the session; the next request opens a new one.";

    protected override string ConnectRemedy =>
        "Check the host and the port. Nivis's gateway has no TCP: leave ?transport=tcp out, and give port 10200.";

    protected override void Connect()
    {
        base.Connect();

        // A session starts with its connection, so the server holds nothing for it.
        OldBytesUntil = null;
    }
}
