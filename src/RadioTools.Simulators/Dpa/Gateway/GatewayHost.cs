using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A simulated daemon on the cable of a simulated coordinator. Each subclass serves it to clients.</summary>
internal abstract class GatewayHost : IHostEnd, ISimulatorServer
{
    protected const int StopLimitMs = 2000;

    private readonly DpaFraming _framing;
    private readonly FrameDecoder _decoder;

    protected GatewayHost(RadioSimulator simulator, bool hasTokens = false)
    {
        if (simulator.Device is not DpaInterface { Variant: "Uart" or "Cdc" })
        {
            throw RadioException.Unsupported(
                $"Only a DPA network has a gateway. Serve {simulator.Name} with -Tcp or -Pty."
            );
        }

        Simulator = simulator;
        _framing = DpaFraming.Named(simulator.Device.Variant);
        Daemon = new(
            Clock,
            message => simulator.Device.Wire.ToDevice(_framing.Wrap(message, toDevice: true)),
            hasTokens
        );
        _decoder = _framing.CreateDecoder()!;
        _decoder.FrameFound = frame => Daemon.FromCoordinator(_framing.Unwrap(frame) ?? []);
        simulator.TryPlugIn(this);
        Clock.RunAsEvent(Daemon.ReadModule);
    }

    public int? BaudRate => null;

    public SimulatedDaemon Daemon { get; }

    public string Target => "gateway";

    public Controls Controls =>
        new()
        {
            ["Mode"] = value =>
                Daemon.Mode = Names.Pick(
                    Values.Format(value),
                    "a mode",
                    DaemonApi.Operational,
                    DaemonApi.Forwarding,
                    DaemonApi.Service
                ),
            ["Exclusive"] = value =>
                Daemon.ExclusiveUntil = Clock.Now + Values.ToInteger(value, "Exclusive", 0, int.MaxValue),
        };

    protected RadioSimulator Simulator { get; }

    protected RadioClock Clock => Simulator.Device.Clock;

    public void Deliver(byte[] bytes) => Clock.RunAsEvent(() => _decoder.Feed(bytes));

    /// <summary>Drops the clients. The daemon keeps its coordinator and its queue.</summary>
    public abstract void Unplug();

    public abstract void Dispose();
}
