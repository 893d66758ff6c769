using System.Net;
using System.Net.Sockets;

namespace RadioTools.Dpa;

/// <summary>
/// A local UDP port. Gateways answer to a fixed port, usually the same one, so all that are open share its socket.
/// </summary>
internal sealed class UdpPort
{
    private static readonly Dictionary<IPEndPoint, UdpPort> Open = [];

    private readonly Dictionary<IPEndPoint, Action<byte[]>> _gateways = [];
    private readonly Socket _socket;
    private readonly IPEndPoint _local;
    private readonly Thread _reader;
    private volatile bool _isClosed;

    private UdpPort(IPEndPoint local)
    {
        _socket = Sockets.Bind(local, ProtocolType.Udp);
        _local = (IPEndPoint)_socket.LocalEndPoint!;
        _reader = Threads.Start("reader", ReadAll, Threads.SmallStack);
    }

    /// <summary>Listens only on the address that leads to the gateway.</summary>
    /// <exception cref="SocketException">The port or the gateway is taken, or there is no route.</exception>
    public static UdpPort Join(int port, IPEndPoint gateway, Action<byte[]> receive)
    {
        var local = new IPEndPoint(AddressFacing(gateway), port);
        lock (Open)
        {
            var shared = Open.TryGetValue(local, out var found) ? found : new(local);
            Open[shared._local] = shared;
            lock (shared._gateways)
            {
                if (shared._gateways.ContainsKey(gateway))
                {
                    throw new SocketException((int)SocketError.AddressAlreadyInUse);
                }

                shared._gateways[gateway] = receive;
            }

            return shared;
        }
    }

    public void Send(byte[] datagram, IPEndPoint gateway) => _socket.SendTo(datagram, gateway);

    public void Leave(IPEndPoint gateway)
    {
        const int CloseLimitMs = 2000;
        lock (Open)
        {
            lock (_gateways)
            {
                _gateways.Remove(gateway);
                _isClosed = _gateways.Count == 0;
            }

            if (_isClosed)
            {
                Open.Remove(_local);
                _socket.Dispose();
                _reader.Join(CloseLimitMs);
            }
        }
    }

    /// <summary>Connecting a UDP socket only looks up the route.</summary>
    private static IPAddress AddressFacing(IPEndPoint gateway)
    {
        using var probe = new Socket(gateway.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        probe.Connect(gateway);
        return ((IPEndPoint)probe.LocalEndPoint!).Address;
    }

    private void ReadAll()
    {
        // One byte more than any datagram has, so that a longer one shows.
        var buffer = new byte[GatewayDatagram.Longest + 1];
        while (!_isClosed)
        {
            try
            {
                EndPoint sender = new IPEndPoint(_local.Address, 0);
                var count = _socket.ReceiveFrom(buffer, ref sender);
                ReceiverOf((IPEndPoint)sender)?.Invoke(buffer.Slice(0, count));
            }
            catch (Exception error)
            {
                // Windows reports an unreachable port and an oversized datagram here. Neither ends the other gateways.
                System.Diagnostics.Debug.WriteLine(error);
            }
        }
    }

    /// <summary>Null for a stranger, whose datagram must not pass for an answer.</summary>
    private Action<byte[]>? ReceiverOf(IPEndPoint sender)
    {
        lock (_gateways)
        {
            return _gateways.TryGetValue(sender, out var receive) ? receive : null;
        }
    }
}
