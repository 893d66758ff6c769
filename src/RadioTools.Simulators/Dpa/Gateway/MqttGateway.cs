using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A daemon as the client of a broker. Like the real one, it connects again when the broker is back.</summary>
internal sealed class MqttGateway : GatewayHost, IChannelListener
{
    private const int ReconnectMs = 100;

    private readonly MqttSettings _settings;
    private readonly CancellationTokenSource _stop = new();
    private volatile IMessageChannel? _channel;
    private int _reconnecting;

    private MqttGateway(RadioSimulator simulator, MqttSettings settings)
        : base(simulator)
    {
        _settings = settings;
        Daemon.Unasked = Send;
    }

    public static void Start(RadioSimulator simulator, Endpoint broker)
    {
        if (broker.Scheme is not MqttScheme scheme)
        {
            throw RadioException.Argument("-Mqtt takes a broker's URL, as in mqtt://127.0.0.1:1883?gateway=demo.");
        }

        // Beside a real gateway on a real broker, it would answer that gateway's clients with made-up readings.
        var route = scheme.RouteOf(broker);
        if (!route.Broker.IsLoopback)
        {
            throw RadioException.Argument("A simulator joins only a broker on this machine's loopback address.");
        }

        var gateway = new MqttGateway(
            simulator,
            new(broker.Name, route, broker.Login.WithSecrets()) { IsGateway = true }
        );
        simulator.Serve(gateway, broker.Name);
        gateway.Connect();
    }

    public void Received(string message)
    {
        if (!Simulator.IsUnplugged)
        {
            Clock.RunAsEvent(() => Daemon.Receive(message, Send));
        }
    }

    public void Oversized(string start) { }

    public void Lost(string cause)
    {
        if (!_stop.IsCancellationRequested && Interlocked.Exchange(ref _reconnecting, 1) == 0)
        {
            Threads.Start("simulator", Reconnect);
        }
    }

    /// <summary>The broker holds the clients' connections, so an unplugged gateway only falls silent.</summary>
    public override void Unplug() { }

    public override void Dispose()
    {
        _stop.Cancel();
        _channel?.Dispose();
    }

    private void Connect()
    {
        _channel?.Dispose();
        var channel = _channel = MqttChannels.Create(_settings);
        channel.Open(this, _stop.Token);
    }

    private void Reconnect()
    {
        while (!_stop.Token.WaitHandle.WaitOne(ReconnectMs))
        {
            try
            {
                Connect();
                _reconnecting = 0;
                return;
            }
            catch (Exception error)
            {
                // An exception that left this thread would end the user's whole session.
                System.Diagnostics.Debug.WriteLine(error);
            }
        }

        _channel?.Dispose();
    }

    private void Send(string message)
    {
        if (!Simulator.IsUnplugged)
        {
            TcpServer.Try(() => _channel?.Send(message));
        }
    }
}
