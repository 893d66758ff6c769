namespace RadioTools.Dpa;

/// <summary>What the schemes of an IQRF gateway have in common: a host, options, a login, and no serial line.</summary>
internal abstract class GatewayScheme(string prefix, RadioFamily dpa) : EndpointScheme(prefix)
{
    public override RadioFamily OnlyFamily => dpa;

    public override bool HasHost => true;

    protected bool UsesTls => Prefix is "wss://" or "mqtts://";

    public override string KeyOf(string address)
    {
        try
        {
            return KeyOf(new ServerUrl(Prefix + address));
        }
        catch (RadioException)
        {
            return address;
        }
    }

    public override void CheckLogin(Login login)
    {
        if (login.Thumbprint is not null)
        {
            CertificateCheck.ParsePin(login.Thumbprint);
        }

        var judgesServer = (login.Thumbprint ?? login.CaCertificatePath) is not null;
        if (!UsesTls && (judgesServer || login.HasClientCertificate || login.HasKeyOptions))
        {
            throw RadioException.Argument(
                $"{Prefix} has no certificate to pin, trust or show. For TLS, use wss:// or mqtts://."
            );
        }

        if (login is { Thumbprint: not null, CaCertificatePath: not null })
        {
            throw RadioException.Argument("A thumbprint replaces the check by an authority. Give one of the two.");
        }
    }

    public override Transport CreateTransport(PortSettings settings)
    {
        CheckLogin(settings.Endpoint.Login);
        return CreateTransport(settings, new(Prefix + settings.Endpoint.Address));
    }

    /// <summary>The variant and the rate of the coordinator's line are the gateway's business.</summary>
    public override (PortSettings Settings, Transport Transport) Prepare(PortSettings settings, RadioFamily family)
    {
        settings = settings with { Variant = "", BaudRate = null };
        return (settings, CreateTransport(settings));
    }

    protected abstract string KeyOf(ServerUrl url);

    protected abstract Transport CreateTransport(PortSettings settings, ServerUrl url);

    /// <param name="defaultPort">For a URL with neither a port nor a path.</param>
    protected Uri ServerOf(ServerUrl url, int defaultPort, bool mayHavePath = false)
    {
        // Under a scheme that Uri does not know, a port that was left out can be told from port 80.
        var isValid = Uri.TryCreate("gateway://" + url.Place, UriKind.Absolute, out var given);
        if (!isValid || given!.Host.Length == 0 || given.Port == 0 || given.Fragment.Length > 0)
        {
            throw RadioException.Argument(
                $"{Prefix} needs a host and may have a port, as in {Prefix}192.0.2.10:{defaultPort}."
            );
        }

        var hasPath = given.AbsolutePath != "/";
        if (hasPath && !mayHavePath)
        {
            var hint = this is MqttScheme ? $" {MqttRoute.NoWebSocket}" : "";
            throw RadioException.Argument($"{Prefix} takes no path. Options follow a question mark.{hint}");
        }

        var port = given.Port < 0 && !hasPath ? defaultPort : given.Port;
        return new UriBuilder(given) { Scheme = Prefix[..^3], Port = port }.Uri;
    }
}

/// <summary>The daemon's JSON API on a WebSocket.</summary>
internal sealed class WebSocketScheme(string prefix, RadioFamily dpa) : GatewayScheme(prefix, dpa)
{
    private const int DaemonPort = 1338;

    public override void CheckLogin(Login login)
    {
        base.CheckLogin(login);
#if !NET
        if ((login.Thumbprint ?? login.CaCertificatePath) is not null)
        {
            throw RadioException.Unsupported(
                "Windows PowerShell 5.1 cannot pin a certificate, or take an authority from a file. "
                    + "Use PowerShell 7, or have Windows trust it."
            );
        }
#endif
    }

    protected override string KeyOf(ServerUrl url)
    {
        var server = ServerOf(url);
        return ServerScheme.KeyOf(server) + server.AbsolutePath.TrimEnd('/');
    }

    protected override Transport CreateTransport(PortSettings settings, ServerUrl url)
    {
        var server = ServerOf(url);
        return new DaemonTransport(settings, new(Pace.Real), login => new WebSocketChannel(
            settings.Name,
            server,
            login
        ));
    }

    private Uri ServerOf(ServerUrl url)
    {
        if (MqttRoute.Options.Any(option => url.Option(option) is not null))
        {
            throw RadioException.Argument($"{Prefix} leads to a daemon, not to a broker. {MqttRoute.NoWebSocket}");
        }

        url.RefuseOptionsBut();
        return ServerOf(url, DaemonPort, mayHavePath: true);
    }
}

/// <summary>The daemon's JSON API through a broker.</summary>
internal sealed class MqttScheme(string prefix, RadioFamily dpa) : GatewayScheme(prefix, dpa)
{
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    public MqttRoute RouteOf(Endpoint endpoint) => RouteOf(new ServerUrl(Prefix + endpoint.Address));

    public override void CheckLogin(Login login)
    {
        base.CheckLogin(login);
        if (login.HasToken)
        {
            throw RadioException.Argument("A broker takes no token. Give its user and password with -Credential.");
        }
    }

    protected override string KeyOf(ServerUrl url)
    {
        var route = RouteOf(url);
        var request = Uri.EscapeDataString(route.RequestTopic);
        return $"{ServerScheme.KeyOf(route.Broker)}?request={request}&response={Uri.EscapeDataString(route.ResponseTopic)}";
    }

    protected override Transport CreateTransport(PortSettings settings, ServerUrl url)
    {
        MqttChannels.CheckSupport();
        var route = RouteOf(url);
        return new DaemonTransport(settings, new(Pace.Real), login =>
            MqttChannels.Create(new(settings.Name, route, login))
        );
    }

    private MqttRoute RouteOf(ServerUrl url) => MqttRoute.Parse(ServerOf(url, UsesTls ? TlsPort : PlainPort), url);
}

/// <summary>A GW-ETH, or a daemon in service mode.</summary>
internal sealed class UdpScheme(RadioFamily dpa) : GatewayScheme("udp://", dpa)
{
    public const int GatewayPort = 55300;
    public const int HostPort = 55000;

    public override void CheckLogin(Login login)
    {
        if (login != Login.None)
        {
            throw RadioException.Argument("udp:// has no login and no certificate. Leave them out.");
        }
    }

    protected override string KeyOf(ServerUrl url) => ServerScheme.KeyOf(ServerOf(url, GatewayPort));

    protected override Transport CreateTransport(PortSettings settings, ServerUrl url)
    {
        url.RefuseOptionsBut("local");
        var localPort = url.Option("local") is { } text
            ? Values.ToInteger(text, "local", 0, ushort.MaxValue)
            : HostPort;
        return new UdpTransport(settings.Name, ServerOf(url, GatewayPort), localPort);
    }
}
