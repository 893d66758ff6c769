namespace RadioTools;

/// <summary>A serial server at a host and a port.</summary>
internal sealed class ServerScheme(string prefix, Func<PortSettings, Transport> create) : EndpointScheme(prefix)
{
    public override bool HasHost => true;

    public static string KeyOf(Uri server) =>
        $"{(server.Host == "localhost" ? "127.0.0.1" : server.Host)}:{server.Port}";

    public override string KeyOf(string address) =>
        TcpTransport.ParseServer(address) is { } server ? KeyOf(server) : address;

    public override Transport CreateTransport(PortSettings settings) => create(settings);
}
