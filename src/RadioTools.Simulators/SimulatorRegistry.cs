using System.Net;

namespace RadioTools.Simulators;

/// <summary>A device that can be simulated, under the name that follows sim://.</summary>
internal sealed record SimulatorKind(
    string Name,
    RadioFamily Family,
    Func<RadioFamily, RadioClock, SimulatorOptions, SimulatedDevice> Create
);

/// <summary>Makes simulators, and keeps those that outlive a port.</summary>
internal sealed class SimulatorRegistry(IReadOnlyList<SimulatorKind> kinds)
{
    private readonly Dictionary<string, RadioSimulator> _lasting = [];
    private int _started;

    public IEnumerable<string> DeviceNames => kinds.Select(kind => kind.Name);

    public List<RadioSimulator> Running
    {
        get
        {
            lock (_lasting)
            {
                return [.. _lasting.Values];
            }
        }
    }

    /// <summary>What a lasting simulator is known by, whatever its other options. Null for a name with no id.</summary>
    public static string? LastingKey(SimulatorOptions options) =>
        options.Word("id") is { } id ? $"{Names.Key(options.Device)}?id={id}".ToLowerInvariant() : null;

    public SimulatorKind KindOf(SimulatorOptions options)
    {
        if (kinds.FirstOrDefault(kind => Names.Same(kind.Name, options.Device)) is { } found)
        {
            return found;
        }

        var message = Names.Unknown(ServerUrl.WithoutSecrets(options.Device), "a simulator", DeviceNames).Message;
        throw new RadioException(RadioErrorId.PortNotFound, message, ServerUrl.WithoutSecrets(options.Text));
    }

    public RadioSimulator Create(SimulatorOptions options, Pace pace)
    {
        var kind = KindOf(options);
        options.Word("id");
        var isReal = options.Choice("pace", "fast", "real") == "real" && pace == Pace.Fast;
        var device = kind.Create(kind.Family, new RadioClock(isReal ? Pace.Real : pace), options);
        options.RefuseUnknown();
        return new RadioSimulator(options.Text, device, Forget);
    }

    /// <summary>
    /// A simulator with an id keeps its state from one port to the next. Null for a name without one.
    /// </summary>
    public RadioSimulator? FindOrCreateLasting(SimulatorOptions options, Pace pace)
    {
        if (LastingKey(options) is not { } key)
        {
            return null;
        }

        lock (_lasting)
        {
            return _lasting.TryGetValue(key, out var found) ? found : _lasting[key] = Create(options, pace);
        }
    }

    /// <summary>The radio that runs behind a TCP port or a pseudo-terminal of this process.</summary>
    public KnownRadio? FindServed(Endpoint endpoint) =>
        endpoint.Scheme is SimulatorScheme
            ? null
            : Running.Find(simulator => endpoint.IsSpelt(simulator.Endpoint))?.Radio;

    public RadioSimulator StartInProcess(string name)
    {
        var options = new SimulatorOptions(name);
        if (LastingKey(options) is null)
        {
            var separator = name.Contains('?') ? '&' : '?';
            options = new($"{options.Text}{separator}id=s{Interlocked.Increment(ref _started)}");
        }

        return FindOrCreateLasting(options, Pace.Fast)!;
    }

    public RadioSimulator StartOnTcp(string name, IPAddress address, int port) =>
        StartServing(name, simulator => TcpServer.Start(simulator, address, port));

    public RadioSimulator StartOnPty(string name) => StartServing(name, PtyServer.Start);

    /// <param name="serve">Puts the simulator on an endpoint.</param>
    public RadioSimulator StartServing(string name, Action<RadioSimulator> serve)
    {
        var simulator = Create(new SimulatorOptions(name), Pace.Real);
        try
        {
            if (!simulator.Device.CanBeServed)
            {
                throw RadioException.Unsupported(
                    $"{name} is on a bus, which cannot be served. Open it as sim://{name}."
                );
            }

            serve(simulator);
        }
        catch
        {
            simulator.Dispose();
            throw;
        }

        lock (_lasting)
        {
            return _lasting[simulator.Endpoint] = simulator;
        }
    }

    private void Forget(RadioSimulator simulator)
    {
        lock (_lasting)
        {
            if (_lasting.FirstOrDefault(pair => pair.Value == simulator).Key is { } key)
            {
                _lasting.Remove(key);
            }
        }
    }
}
