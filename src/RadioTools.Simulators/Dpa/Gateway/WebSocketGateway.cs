using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>
/// A daemon on a WebSocket. With a token it is the development line, which asks each client for that.
/// </summary>
internal sealed class WebSocketGateway : GatewayHost
{
    private const int WriteLimitMs = 1000;
    private const int MonitorMs = 10_000;
    private const int PolicyViolation = 1008;

    private readonly ConcurrentDictionary<Socket, WebSocketPeer?> _clients = new();
    private readonly Socket _listener;
    private readonly Thread _acceptor;
    private readonly X509Certificate2? _certificate;
    private readonly string? _token;

    private WebSocketGateway(RadioSimulator simulator, int port, bool usesTls, string? token)
        : base(simulator, hasTokens: token is not null)
    {
        _token = token;
        _listener = TcpServer.Listen(new(IPAddress.Loopback, port), "-WebSocket");
        _certificate = usesTls ? MakeCertificate() : null;

        // The packaged settings of the development line send nothing unasked on this channel.
        Daemon.Unasked = token is null ? SendToAll : null;
        _acceptor = Threads.Start("simulator", () => TcpServer.Try(AcceptAll));
    }

    public static void Start(RadioSimulator simulator, int port, bool usesTls, string? token)
    {
        var gateway = new WebSocketGateway(simulator, port, usesTls, token);
        simulator.CertificateThumbprint = gateway._certificate?.Thumbprint;
        simulator.Serve(gateway, $"{(usesTls ? "wss" : "ws")}://{gateway._listener.LocalEndPoint}");
    }

    /// <returns>Null when the first message gets the client in.</returns>
    public static JsonObject? Denial(string firstMessage, string token)
    {
        var message = new JsonParser(firstMessage).Parse();
        var (code, error) = message switch
        {
            null => (3, "Authentication failed"),
            _ when message.Text("type") != "auth" || message.Count != 2 => (1, "Unauthenticated"),
            _ when message.Text("token") != token => (4, "Invalid token"),
            _ => (0, ""),
        };
        return code == 0
            ? null
            : new()
            {
                ["code"] = code,
                ["error"] = error,
                ["type"] = "auth_error",
            };
    }

    public override void Unplug()
    {
        foreach (var client in _clients.Keys)
        {
            TcpServer.Try(() => client.Shutdown(SocketShutdown.Both));
        }
    }

    public override void Dispose()
    {
        _listener.Dispose();
        _acceptor.Join(StopLimitMs);
        Unplug();
        _certificate?.Dispose();
    }

    /// <summary>Signed by itself, as a gateway's own is.</summary>
    private static X509Certificate2 MakeCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=RadioTools simulator", key, HashAlgorithmName.SHA256);
        using var made = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddYears(1));

        // Windows serves TLS only with a key that has been through its store.
#if NET9_0_OR_GREATER
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pfx), null);
#else
        return new(made.Export(X509ContentType.Pfx));
#endif
    }

    private void AcceptAll()
    {
        while (true)
        {
            var socket = _listener.Accept();
            _clients[socket] = null;
            Threads.Start("simulator", () =>
            {
                TcpServer.Try(() => Serve(socket));
                _clients.TryRemove(socket, out _);
                socket.Dispose();
            });
        }
    }

    private void Serve(Socket socket)
    {
        if (Simulator.IsUnplugged)
        {
            return;
        }

        socket.NoDelay = true;
        socket.SendTimeout = WriteLimitMs;
        using Stream stream = _certificate is null
            ? new NetworkStream(socket)
            : new SslStream(new NetworkStream(socket));
        (stream as SslStream)?.AuthenticateAsServer(_certificate!);
        var peer = new WebSocketPeer(stream);
        var path = peer.Accept();
        if (path == "/wsMonitor")
        {
            Clock.RunAsEvent(() => SendMonitor(socket, peer, 0));
            while (peer.Receive() is not null) { }
        }
        else if (path is not null && Admits(peer))
        {
            _clients[socket] = peer;
            while (peer.Receive() is { } message)
            {
                Clock.RunAsEvent(() => Daemon.Receive(message, reply => TcpServer.Try(() => peer.Send(reply))));
            }
        }
    }

    private bool Admits(WebSocketPeer peer)
    {
        if (_token is null)
        {
            return true;
        }

        if (Denial(peer.Receive() ?? "", _token) is { } denial)
        {
            peer.Send(denial.Format());
            peer.Close(PolicyViolation);
            return false;
        }

        var expiration = DateTime.UtcNow.AddYears(1).ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);
        peer.Send(
            new JsonObject
            {
                ["expiration"] = expiration,
                ["service"] = false,
                ["type"] = "auth_success",
            }.Format()
        );
        return true;
    }

    private void SendMonitor(Socket socket, WebSocketPeer peer, int number)
    {
        if (_clients.ContainsKey(socket))
        {
            TcpServer.Try(() => peer.Send(Daemon.Monitor(number)));
            Clock.Schedule(MonitorMs, () => SendMonitor(socket, peer, number + 1));
        }
    }

    private void SendToAll(string message)
    {
        foreach (var peer in _clients.Values)
        {
            TcpServer.Try(() => peer?.Send(message));
        }
    }
}
