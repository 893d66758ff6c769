using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;

namespace RadioTools.Simulators;

/// <summary>A simulator behind a TCP port. As with ser2net, a new client displaces the old one.</summary>
internal sealed class TcpServer(RadioSimulator simulator, Socket listener) : IDisposable
{
    private const int WriteLimitMs = 1000;
    private const int StopLimitMs = 2000;

    private Thread? _acceptor;

    public static void Start(RadioSimulator simulator, IPAddress address, int port)
    {
        var listener = Listen(new(address, port), "-Tcp");
        var server = new TcpServer(simulator, listener);
        var reachable = address.Equals(IPAddress.Any) ? IPAddress.Loopback : address;
        simulator.Serve(server, $"tcp://{new IPEndPoint(reachable, ((IPEndPoint)listener.LocalEndPoint!).Port)}");
        server._acceptor = Threads.Start("simulator", server.Accept);
    }

    /// <summary>Binds a socket, or says in a user's terms why it could not be bound.</summary>
    /// <param name="parameter">The one that gave the port, for the message.</param>
    public static Socket Listen(IPEndPoint local, string parameter, ProtocolType protocol = ProtocolType.Tcp)
    {
        try
        {
            return Sockets.Bind(local, protocol);
        }
        catch (SocketException error)
        {
            var id = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => RadioErrorId.PortBusy,
                SocketError.AccessDenied => RadioErrorId.PortAccessDenied,
                _ => RadioErrorId.InvalidArgument,
            };
            var message = $"Cannot listen on {local} ({error.SocketErrorCode}). Give {parameter} 0 for any free port.";
            throw new RadioException(id, message, local.Port, error);
        }
    }

    /// <summary>Works on a client's connection. A client that has gone must not stop the server.</summary>
    public static void Try(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (Transport.IsLinkFault(error) || error is AuthenticationException)
        {
            // The client's reader sees that too, and ends.
        }
    }

    public void Dispose()
    {
        listener.Dispose();
        _acceptor?.Join(StopLimitMs);
    }

    private void Accept()
    {
        Client? client = null;
        try
        {
            while (true)
            {
                var socket = listener.Accept();
                client?.Stop();
                client = new Client(simulator, socket);
            }
        }
        catch (Exception error) when (Transport.IsLinkFault(error))
        {
            client?.Stop();
        }
    }

    private sealed class Client : IHostEnd
    {
        private readonly RadioSimulator _simulator;
        private readonly Socket _socket;
        private readonly Thread _reader;

        public Client(RadioSimulator simulator, Socket socket)
        {
            _simulator = simulator;
            _socket = socket;
            _reader = Threads.Start("simulator", Read);
        }

        public int? BaudRate => null;

        public void Deliver(byte[] bytes) => Try(() => _socket.Send(bytes));

        public void Unplug() => Try(() => _socket.Shutdown(SocketShutdown.Both));

        public void Stop()
        {
            Unplug();
            _reader.Join(StopLimitMs);
        }

        private void Read()
        {
            Try(() =>
            {
                _socket.NoDelay = true;
                _socket.SendTimeout = WriteLimitMs;
                if (_simulator.IsUnplugged || !_simulator.TryPlugIn(this))
                {
                    return;
                }

                for (var buffer = new byte[4096]; _socket.Receive(buffer) is > 0 and var count; )
                {
                    _simulator.Device.Wire.ToDevice(buffer.Slice(0, count));
                }
            });
            _simulator.PlugOut(this);
            _socket.Dispose();
        }
    }
}
