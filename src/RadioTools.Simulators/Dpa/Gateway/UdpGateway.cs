using System.Net;
using System.Net.Sockets;
using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A daemon in service mode on a UDP port. It answers to a fixed port, not to the one that asked.</summary>
internal sealed class UdpGateway : GatewayHost
{
    private readonly Socket _socket;
    private readonly Thread _reader;
    private readonly DaemonUdp _udp;
    private IPEndPoint? _host;
    private volatile bool _isStopped;

    private UdpGateway(RadioSimulator simulator, int port, int replyPort)
        : base(simulator)
    {
        _socket = TcpServer.Listen(new(IPAddress.Loopback, port), "-Udp", ProtocolType.Udp);
        _udp = new(Daemon, Send);
        Daemon.Mode = DaemonApi.Service;
        _reader = Threads.Start("simulator", () => ReadAll(replyPort));
    }

    /// <param name="replyPort">Null is the usual one, or any free one beside a port that was left open too.</param>
    public static void Start(RadioSimulator simulator, int port, int? replyPort)
    {
        var local = replyPort ?? (port == 0 ? FreePort() : UdpScheme.HostPort);
        var gateway = new UdpGateway(simulator, port, local);
        simulator.Serve(gateway, $"udp://{gateway._socket.LocalEndPoint}?local={local}");
    }

    /// <summary>There is no connection to drop; datagrams are ignored while it lasts.</summary>
    public override void Unplug() { }

    public override void Dispose()
    {
        _isStopped = true;
        _socket.Dispose();
        _reader.Join(StopLimitMs);
    }

    /// <summary>The system is free to give this port away before a client binds it, but seldom does.</summary>
    private static int FreePort()
    {
        using var socket = Sockets.Bind(new(IPAddress.Loopback, 0), ProtocolType.Udp);
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    private void Send(byte[] datagram)
    {
        if (_host is { } host && !Simulator.IsUnplugged)
        {
            TcpServer.Try(() => _socket.SendTo(datagram, host));
        }
    }

    private void ReadAll(int replyPort)
    {
        var buffer = new byte[GatewayDatagram.Longest + 1];
        while (!_isStopped)
        {
            TcpServer.Try(() =>
            {
                EndPoint sender = new IPEndPoint(IPAddress.Any, 0);
                var datagram = buffer.Slice(0, _socket.ReceiveFrom(buffer, ref sender));
                if (!Simulator.IsUnplugged)
                {
                    _host = new(((IPEndPoint)sender).Address, replyPort);
                    Clock.RunAsEvent(() => _udp.Receive(datagram));
                }
            });
        }
    }
}
