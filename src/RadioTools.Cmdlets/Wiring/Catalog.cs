using RadioTools.Avisaro;
using RadioTools.Dpa;
using RadioTools.Hart;
using RadioTools.Nivis;
using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

/// <summary>The one place that lists the families, their simulators and the endpoint schemes.</summary>
internal static class Catalog
{
    private static readonly RadioFamily Dpa = new DpaFamily();
    private static readonly RadioFamily Wavecard = new WavecardFamily();
    private static readonly RadioFamily Nivis = new NivisFamily();
    private static readonly RadioFamily Avisaro = new AvisaroFamily();
    private static readonly RadioFamily Hart = new HartFamily();

    public static IReadOnlyList<RadioFamily> Families { get; } = [Dpa, Wavecard, Nivis, Avisaro, Hart];

    public static SimulatorRegistry Simulators { get; } =
        new([
            new("dpa", Dpa, (family, clock, options) => new DpaInterface(family, clock, options)),
            new("wavecard", Wavecard, (family, clock, options) => new SimulatedCard(family, clock, options)),
            new("nivis-modem", Nivis, (family, clock, options) => new SimulatedModem(family, clock, options)),
            new("nivis-board", Nivis, (family, clock, options) => new SimulatedBoard(family, clock, options)),
            new("avisaro", Avisaro, (family, clock, options) => new SimulatedModule(family, clock, options)),
            new("hart", Hart, (family, clock, options) => new SimulatedGateway(family, clock, options)),
        ]);

    public static TraceSource Trace(string path, string? protocol = null, string? variant = null) =>
        new(path, Families, CaptureFormats.Read, protocol, variant);

    /// <param name="folder">Where a relative path in an endpoint starts.</param>
    /// <param name="pace">How time passes for a sim:// port.</param>
    public static PortOpener Opener(string folder, Pace pace = Pace.Fast)
    {
        EndpointScheme[] schemes =
        [
            new SerialScheme(),
            new ServerScheme("tcp://", settings => new TcpTransport(settings)),
            new ServerScheme("rfc2217://", settings => new Rfc2217Transport(settings)),
            new WebSocketScheme("ws://", Dpa),
            new WebSocketScheme("wss://", Dpa),
            new MqttScheme("mqtt://", Dpa),
            new MqttScheme("mqtts://", Dpa),
            new UdpScheme(Dpa),
            new DpaSpiScheme(Dpa),
            new HartIpScheme(Hart),
            new SimulatorScheme(Simulators, pace),
            new ReplayScheme(folder, Trace),
        ];
        return new(Families, schemes, Simulators.FindServed);
    }
}
