namespace RadioTools.Hart;

/// <summary>A HART-IP server, as in hartip://host:5094?transport=tcp.</summary>
internal sealed class HartIpScheme(RadioFamily hart) : EndpointScheme(HartIp)
{
    public const string HartIp = "hartip://";
    public const string OverTcp = "?transport=tcp";

    private const int UsualPort = 5094;

    public override RadioFamily OnlyFamily => hart;

    public override bool HasHost => true;

    public override string KeyOf(string address)
    {
        try
        {
            var (server, usesTcp) = Parse(address);
            return ServerScheme.KeyOf(server) + (usesTcp ? OverTcp : "");
        }
        catch (RadioException)
        {
            return address;
        }
    }

    public override void CheckLogin(Login login)
    {
        if (login != Login.None)
        {
            throw RadioException.Argument("Version 1 of HART-IP has no login and no certificate. Leave them out.");
        }
    }

    public override Transport CreateTransport(PortSettings settings)
    {
        CheckLogin(settings.Endpoint.Login);
        var (server, usesTcp) = Parse(settings.Endpoint.Address);
        return usesTcp ? new HartTcpTransport(settings, server) : new HartUdpTransport(settings.Name, server);
    }

    private static (Uri Server, bool UsesTcp) Parse(string address)
    {
        var url = new ServerUrl(HartIp + address);
        url.RefuseOptionsBut("transport");
        var usesTcp = Names.Pick(url.Option("transport") ?? "udp", "a transport", "udp", "tcp") == "tcp";
        var isValid = Uri.TryCreate(HartIp + url.Place, UriKind.Absolute, out var given);
        if (!isValid || given is not { Host.Length: > 0, Port: not 0, AbsolutePath: "/", Fragment: "" })
        {
            throw RadioException.Argument(
                $"{HartIp} needs a host and may have a port, as in {HartIp}192.0.2.10:{UsualPort}."
            );
        }

        return (new UriBuilder(given) { Port = given.Port < 0 ? UsualPort : given.Port }.Uri, usesTcp);
    }
}
