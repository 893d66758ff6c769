using System.Net;
using System.Net.Sockets;

namespace RadioTools.Hart;

/// <summary>
/// HART-IP in datagrams. A server may answer the opening from another port, where the session then lives. Each opening
/// leaves from a new socket, since Nivis's gateway takes a second one from the same socket for a close.
/// </summary>
internal sealed class HartUdpTransport(string name, Uri server) : Transport(new RadioClock(Pace.Real))
{
    private const int ResolveLimitMs = 5000;
    private const int StopLimitMs = 2000;
    private const int LongestDatagram = 4096;

    private volatile ITransportListener? _listener;
    private IPEndPoint? _entrance;
    private Channel? _channel;

    public override bool CanEcho => false;

    public override string Variant => HartCodec.Datagram;

    public override string SilenceRemedy =>
        "Nothing came back over UDP. Check the host and the port, which is 10200 on Nivis's gateway, and that the "
        + "firewall lets an answer from another port through. Some servers need ?transport=tcp.";

    public override string LossRemedy => "Check the network and the gateway; the next request opens a new session.";

    public override void Open(ITransportListener listener)
    {
        _entrance = new(Resolve(), server.Port);
        _listener = listener;
    }

    public override void Write(byte[] bytes)
    {
        if (new HartFrame(bytes) is { Kind: Kinds.Request, MessageId: HartCodec.Open })
        {
            Interlocked.Exchange(ref _channel, new(_entrance!, this))?.Dispose();
        }

        (_channel ?? throw new IOException("there is no session")).Send(bytes);
    }

    public override void Close()
    {
        _listener = null;
        Interlocked.Exchange(ref _channel, null)?.Dispose();
    }

    private IPAddress Resolve()
    {
        if (IPAddress.TryParse(server.DnsSafeHost, out var address))
        {
            return address;
        }

        try
        {
            var lookup = Dns.GetHostAddressesAsync(server.DnsSafeHost);
            Sockets.AwaitConnect(lookup, ResolveLimitMs, Opening);
            return lookup.Result.OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork).FirstOrDefault()
                ?? throw new SocketException((int)SocketError.HostNotFound);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            var message = $"The host of {name} was not found. Check its name, or give its IP address.";
            throw new RadioException(RadioErrorId.PortNotFound, message, name, error);
        }
    }

    /// <summary>The socket of one session, with its reader.</summary>
    private sealed class Channel : IDisposable
    {
        private readonly IPEndPoint _entrance;
        private readonly IPEndPoint _anywhere;
        private readonly Socket _socket;
        private readonly Thread _reader;
        private volatile IPEndPoint? _session;
        private volatile bool _isClosed;

        public Channel(IPEndPoint entrance, HartUdpTransport owner)
        {
            _entrance = entrance;
            var isIpv6 = entrance.AddressFamily == AddressFamily.InterNetworkV6;
            _anywhere = new(isIpv6 ? IPAddress.IPv6Any : IPAddress.Any, 0);
            _socket = Sockets.Bind(_anywhere, ProtocolType.Udp);
            _reader = Threads.Start("reader", () => ReadAll(owner));
        }

        public void Send(byte[] bytes) => _socket.SendTo(bytes, _session ?? _entrance);

        public void Dispose()
        {
            _isClosed = true;
            _socket.Dispose();
            if (_reader != Thread.CurrentThread)
            {
                _reader.Join(StopLimitMs);
            }
        }

        private void ReadAll(HartUdpTransport owner)
        {
            var buffer = new byte[LongestDatagram];
            try
            {
                while (!_isClosed)
                {
                    if (Receive(buffer) is > 0 and var count)
                    {
                        owner._listener?.Received(buffer, count);
                    }
                }
            }
            catch (Exception error)
            {
                // An exception that left this thread would end the user's whole session.
                if (!_isClosed)
                {
                    owner._listener?.Lost(error.Message);
                }
            }
        }

        /// <returns>Zero where nothing came from the server.</returns>
        private int Receive(byte[] buffer)
        {
            EndPoint from = _anywhere;
            int count;
            try
            {
                count = _socket.ReceiveFrom(buffer, ref from);
            }
            catch (SocketException error)
                when (error.SocketErrorCode is SocketError.ConnectionReset or SocketError.MessageSize)
            {
                // Windows reports a closed port and an oversized datagram so, and the socket stays good.
                return 0;
            }

            if (from is not IPEndPoint sender || !sender.Address.Equals(_entrance.Address))
            {
                return 0;
            }

            if (
                _session is null
                && new HartFrame(buffer.Slice(0, count)) is { Kind: Kinds.Response, MessageId: HartCodec.Open }
            )
            {
                _session = sender;
            }

            return count;
        }
    }
}
