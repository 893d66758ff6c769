using System.Net;
using RadioTools.Hart;

namespace RadioTools.Cmdlets;

/// <summary>The ways to serve a simulator as a gateway.</summary>
internal static class Gateways
{
    public static RadioSimulator StartOnWebSocket(string name, int port, bool usesTls, string? token) =>
        Catalog.Simulators.StartServing(name, simulator => WebSocketGateway.Start(simulator, port, usesTls, token));

    public static RadioSimulator StartOnBroker(string name, Endpoint broker)
    {
        if (Catalog.Simulators.FindServed(broker) is not null)
        {
            var message = $"A simulator serves {broker} already. Stop it, or give another ?gateway=.";
            throw new RadioException(RadioErrorId.PortBusy, message, broker.Name);
        }

        return Catalog.Simulators.StartServing(name, simulator => MqttGateway.Start(simulator, broker));
    }

    public static RadioSimulator StartOnUdp(string name, int port, int? replyPort) =>
        Catalog.Simulators.StartServing(name, simulator =>
        {
            if (simulator.Device is not SimulatedGateway)
            {
                UdpGateway.Start(simulator, port, replyPort);
            }
            else if (replyPort is null)
            {
                HartUdpServer.Start(simulator, port);
            }
            else
            {
                throw RadioException.Argument(
                    "A HART-IP gateway answers to the port that asked. Leave -ReplyPort out."
                );
            }
        });

    /// <summary>A HART-IP gateway is a server itself, and any other radio stands behind a serial server.</summary>
    public static RadioSimulator StartOnTcp(string name, IPAddress address, int port) =>
        Catalog.Simulators.StartServing(name, simulator =>
        {
            TcpServer.Start(simulator, address, port);
            if (simulator.Device is SimulatedGateway)
            {
                simulator.Endpoint =
                    HartIpScheme.HartIp + Endpoint.Split(simulator.Endpoint).Address + HartIpScheme.OverTcp;
            }
        });
}
