using System.Net;
using System.Net.Sockets;
using RadioTools.Hart;

namespace RadioTools.Simulators;

/// <summary>
/// A simulated gateway on UDP, as Nivis's: its own port only opens sessions, each of which lives on another port.
/// The clock's lock guards the sessions.
/// </summary>
internal sealed class HartUdpServer : IDisposable
{
    private const int MostSessions = 8;
    private const int LongestDatagram = 4096;
    private const int StopLimitMs = 2000;

    private readonly RadioSimulator _simulator;
    private readonly SimulatedGateway _gateway;
    private readonly Socket _entrance;
    private readonly Socket _sessionPort;
    private readonly List<Thread> _readers;
    private readonly Dictionary<EndPoint, GatewaySession> _sessions = [];
    private volatile bool _isStopped;

    private HartUdpServer(RadioSimulator simulator, int port)
    {
        _simulator = simulator;
        _gateway = (SimulatedGateway)simulator.Device;
        _entrance = TcpServer.Listen(new(IPAddress.Loopback, port), "-Udp", ProtocolType.Udp);
        _sessionPort = Sockets.Bind(new(IPAddress.Loopback, 0), ProtocolType.Udp);
        _gateway.Restarted += () => _sessions.Values.ToList().ForEach(session => session.EndAndTell());
        _readers =
        [
            Threads.Start("simulator", () => ReadAll(_entrance, Open)),
            Threads.Start("simulator", () => ReadAll(_sessionPort, Continue)),
        ];
    }

    public static void Start(RadioSimulator simulator, int port)
    {
        var server = new HartUdpServer(simulator, port);
        simulator.Serve(server, $"{HartIpScheme.HartIp}{server._entrance.LocalEndPoint}");
    }

    public void Dispose()
    {
        _isStopped = true;
        _entrance.Dispose();
        _sessionPort.Dispose();
        Threads.JoinAll(_readers, StopLimitMs);
    }

    private void Open(EndPoint host, HartFrame request)
    {
        if (request is not { Kind: Kinds.Request, MessageId: HartCodec.Open, Fault: null })
        {
            return;
        }

        _sessions.Where(pair => !pair.Value.IsOpen).ToList().ForEach(pair => _sessions.Remove(pair.Key));
        if (_sessions.TryGetValue(host, out var earlier))
        {
            // A second opening from one socket closes its session, and opens none.
            earlier.EndAndTell();
        }
        else if (_sessions.Count == MostSessions)
        {
            var sequence = request.Sequence!.Value;
            Send(
                _entrance,
                host,
                HartCodec.Message(HartCodec.Response, HartCodec.Open, sequence, request.Data, HartCodes.NoSessionFree)
            );
        }
        else
        {
            _sessions[host] = _gateway.CreateSession(frame => Send(_sessionPort, host, frame));
            _sessions[host].Handle(request);
        }
    }

    private void Continue(EndPoint host, HartFrame request)
    {
        if (request.MessageId != HartCodec.Open && _sessions.TryGetValue(host, out var session))
        {
            session.Handle(request);
        }
    }

    private void Send(Socket socket, EndPoint host, byte[] frame) =>
        Carry(frame, toHost: true, datagram => TcpServer.Try(() => socket.SendTo(datagram, host)));

    private void Carry(byte[] frame, bool toHost, Action<byte[]> deliver)
    {
        var (datagrams, delayMs) = _gateway.Wire.Faults.Apply(frame, toHost);
        if (!_simulator.IsUnplugged)
        {
            _simulator.Run(delayMs, () => datagrams.ForEach(deliver));
        }
    }

    private void ReadAll(Socket socket, Action<EndPoint, HartFrame> handle)
    {
        var buffer = new byte[LongestDatagram];
        while (!_isStopped)
        {
            TcpServer.Try(() =>
            {
                EndPoint host = new IPEndPoint(IPAddress.Any, 0);
                var count = socket.ReceiveFrom(buffer, ref host);
                Carry(buffer.Slice(0, count), toHost: false, datagram =>
                {
                    _gateway.CountRequest();
                    handle(host, new(datagram));
                });
            });
        }
    }
}
