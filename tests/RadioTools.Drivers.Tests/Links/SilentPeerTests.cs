using System.Net;
using System.Net.Sockets;
using RadioTools.Dpa;
using RadioTools.Simulators;

namespace RadioTools.Tests;

public class SilentPeerTests
{
    [Theory]
    [InlineData("ws")]
    [InlineData("tcp")]
    public void A_connection_that_its_relay_no_longer_forwards_is_made_anew(string scheme)
    {
        using var simulator =
            scheme == "ws"
                ? Catalog.Simulators.StartServing("dpa", network => WebSocketGateway.Start(network, 0, false, null))
                : Catalog.Simulators.StartOnTcp("dpa", IPAddress.Loopback, 0);
        using var relay = new Relay(new Uri(simulator.Endpoint).Port);
        var endpoint = Rig.Opener.Parse($"{scheme}://127.0.0.1:{relay.Port}");
        using var port = Rig.Opener.Open(new(endpoint) { Protocol = "Dpa", TimeoutMs = 30000 }, default);
        var client = (DpaClient)port.Client;
        client.ReadOs(Job.None, 0);

        relay.StopForwarding();
        var brief = new Job { TimeoutMs = 500, RetryCount = 0 };
        for (var tries = 0; port.Statistics.Reconnects == 0 && tries < 20; tries++)
        {
            Job.Succeeds(() => client.ReadOs(brief, 0));
        }

        Assert.Equal("8100A000", client.ReadOs(Job.None, 0).ModuleId);
    }

    private sealed class Relay : IDisposable
    {
        private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
        private volatile int _generation;

        public Relay(int serverPort)
        {
            _listener.Start();
            Threads.Start("relay", () => TcpServer.Try(() => AcceptAll(serverPort)));
        }

        public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

        /// <summary>The connections that are open stay so, and carry nothing more.</summary>
        public void StopForwarding() => _generation++;

        public void Dispose() => _listener.Dispose();

        private void AcceptAll(int serverPort)
        {
            Socket? server = null;
            while (true)
            {
                var client = _listener.AcceptSocket();
                server?.Dispose();
                server = new(SocketType.Stream, ProtocolType.Tcp);
                server.Connect(IPAddress.Loopback, serverPort);
                Forward(client, server);
                Forward(server, client);
            }
        }

        private void Forward(Socket from, Socket to)
        {
            var generation = _generation;
            var buffer = new byte[4096];
            void Pump()
            {
                while (from.Receive(buffer) is > 0 and var count)
                {
                    if (generation == _generation)
                    {
                        to.Send(buffer, count, SocketFlags.None);
                    }
                }
            }

            Threads.Start("relay", () => TcpServer.Try(Pump));
        }
    }
}
