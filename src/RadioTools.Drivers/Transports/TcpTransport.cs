using System.Net.Sockets;

namespace RadioTools;

/// <summary>A serial server that passes bytes through unchanged.</summary>
internal class TcpTransport : ThreadedTransport
{
    private const int ConnectLimitMs = 5000;
    private const int KeepAliveSeconds = 10;
    private const int ProbeSeconds = 2;
    private const int LongestRoundTripMs = 1000;
    private readonly Uri _server;
    private Socket? _socket;
    private double _roundTripMs;

    public TcpTransport(PortSettings settings)
        : this(settings, ParseServer(settings.Endpoint.Address) ?? throw NeedsServer(settings)) { }

    protected TcpTransport(PortSettings settings, Uri server)
        : base(settings) => _server = server;

    internal Socket Socket => _socket ?? throw new IOException("the connection is closed");

    protected virtual string ConnectRemedy => "Check the host, the port and that the serial server runs.";

    /// <summary>Null unless the address is a host and a port, and nothing more.</summary>
    public static Uri? ParseServer(string address) =>
        Uri.TryCreate("tcp://" + address, UriKind.Absolute, out var uri) && uri.Port > 0 && uri.PathAndQuery == "/"
            ? uri
            : null;

    protected override void Connect()
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = WriteLimitMs };
        try
        {
            var startedAt = Clock.Now;
            Sockets.AwaitConnect(socket.ConnectAsync(_server.DnsSafeHost, _server.Port), ConnectLimitMs, Opening);
            KeepAlive(socket);
            _socket = socket;
            _roundTripMs = Math.Min(Clock.Now - startedAt, LongestRoundTripMs);
            ExpectOldBytes();
        }
        catch (SocketException error)
        {
            var message = $"Nothing accepts connections at {Settings.Name} ({error.SocketErrorCode}). {ConnectRemedy}";
            throw new RadioException(RadioErrorId.PortNotFound, message, Settings.Name, error);
        }
        finally
        {
            if (_socket != socket)
            {
                socket.Dispose();
            }
        }
    }

    /// <summary>The server learns of a client later than the client does, and its bytes have to travel too.</summary>
    protected void ExpectOldBytes() => OldBytesUntil = MayHoldOldBytes() ? Clock.Now + _roundTripMs + HandOverMs : null;

    protected override int Read(byte[] buffer) =>
        Socket.Receive(buffer) is > 0 and var count ? count : throw new IOException("the server closed the connection");

    protected override void Send(byte[] bytes)
    {
        for (var at = 0; at < bytes.Length; )
        {
            at += Socket.Send(bytes, at, bytes.Length - at, SocketFlags.None);
        }
    }

    protected override void Interrupt()
    {
        try
        {
            Socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (IsLinkFault(error))
        {
            Disconnect();
        }
    }

    protected override void Disconnect() => Interlocked.Exchange(ref _socket, null)?.Dispose();

    private static RadioException NeedsServer(PortSettings settings) =>
        RadioException.Argument(
            $"'{settings.Name}' needs a host and a port and takes no options, as in tcp://192.0.2.10:4001."
        );

    /// <summary>Without probes a dead link looks like a quiet radio for hours.</summary>
    private static void KeepAlive(Socket socket)
    {
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
#if NET
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, KeepAliveSeconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, ProbeSeconds);
#else
        int[] settings = [1, KeepAliveSeconds * 1000, ProbeSeconds * 1000];
        socket.IOControl(IOControlCode.KeepAliveValues, [.. settings.SelectMany(BitConverter.GetBytes)], null);
#endif
    }
}
