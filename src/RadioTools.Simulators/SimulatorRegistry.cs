using System.Net;
using RadioTools.Avisaro;
using RadioTools.Dpa;
using RadioTools.Nivis;
using RadioTools.Wavecard;

namespace RadioTools.Simulators;

/// <summary>The families and their simulators, and the simulators that outlive a port.</summary>
internal static class SimulatorRegistry
{
    public static readonly IReadOnlyList<RadioFamily> Families = [new DpaFamily(), new WavecardFamily(), new NivisFamily(), new AvisaroFamily()];

    private static readonly (string Name, RadioFamily Family, Func<RadioFamily, RadioClock, SimulatorOptions, SimulatedDevice> Create)[] Kinds =
    [
        ("dpa", Families[0], (family, clock, options) => new DpaInterface(family, clock, options)),
        ("wavecard", Families[1], (family, clock, options) => new SimulatedCard(family, clock, options)),
        ("nivis-modem", Families[2], (family, clock, options) => new SimulatedModem(family, clock, options)),
        ("nivis-board", Families[2], (family, clock, options) => new SimulatedBoard(family, clock, options)),
        ("avisaro", Families[3], (family, clock, options) => new SimulatedModule(family, clock, options)),
    ];

    private static readonly Dictionary<string, RadioSimulator> Lasting = new(StringComparer.OrdinalIgnoreCase);
    private static int _started;

    public static string[] DeviceNames => Array.ConvertAll(Kinds, kind => kind.Name);

    public static List<RadioSimulator> Running
    {
        get
        {
            lock (Lasting)
            {
                return [.. Lasting.Values];
            }
        }
    }

    public static RadioFamily FamilyOf(SimulatorOptions options) => Kinds[IndexOf(options)].Family;

    public static RadioSimulator Create(SimulatorOptions options, Pace pace)
    {
        var (_, family, create) = Kinds[IndexOf(options)];
        options.Word("id");
        var clock = new RadioClock(options.Choice("pace", "fast", "real") == "real" && pace == Pace.Fast ? Pace.Real : pace);
        var simulator = new RadioSimulator(options.Text, create(family, clock, options));
        options.RefuseUnknown();
        return simulator;
    }

    /// <summary>A simulator with an id keeps its state from one port to the next. Null for a name without one.</summary>
    public static RadioSimulator? FindOrCreateLasting(SimulatorOptions options, Pace pace)
    {
        if (options.Word("id") is not { } id)
        {
            return null;
        }

        var key = $"{Kinds[IndexOf(options)].Name}?id={id}";
        lock (Lasting)
        {
            return Lasting.TryGetValue(key, out var found) ? found : Lasting[key] = Create(options, pace);
        }
    }

    public static RadioSimulator StartInProcess(string name)
    {
        var options = new SimulatorOptions(name);
        var id = options.Word("id") is null ? $"{(name.Contains('?') ? '&' : '?')}id=s{Interlocked.Increment(ref _started)}" : "";
        return FindOrCreateLasting(new SimulatorOptions(options.Text + id), Pace.Fast)!;
    }

    public static RadioSimulator StartOnTcp(string name, IPAddress address, int port) => StartServing(name, simulator => TcpServer.Start(simulator, address, port));

    public static RadioSimulator StartOnPty(string name) => StartServing(name, PtyServer.Start);

    public static void Forget(RadioSimulator simulator)
    {
        lock (Lasting)
        {
            if (Lasting.FirstOrDefault(pair => pair.Value == simulator).Key is { } key)
            {
                Lasting.Remove(key);
            }
        }
    }

    private static RadioSimulator StartServing(string name, Action<RadioSimulator> serve)
    {
        var simulator = Create(new SimulatorOptions(name), Pace.Real);
        serve(simulator);
        lock (Lasting)
        {
            return Lasting[simulator.Endpoint] = simulator;
        }
    }

    private static int IndexOf(SimulatorOptions options) =>
        Array.FindIndex(Kinds, kind => Names.Same(kind.Name, options.Device)) is >= 0 and var index ? index
            : throw new RadioException(RadioErrorId.PortNotFound, Names.Unknown(options.Device, "a simulator", DeviceNames).Message, options.Text);
}
