using System.ComponentModel;
using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;

namespace RadioTools.Cmdlets;

/// <summary>The ports and simulators of one runspace. They end with it, or when the module is removed.</summary>
internal sealed class Session
{
    private static readonly ConditionalWeakTable<Runspace, Session> All = new();

    private readonly List<RadioPort> _ports = [];
    private readonly List<RadioSimulator> _started = [];

    private Session(Runspace runspace) =>
        runspace.StateChanged += (_, change) =>
        {
            if (change.RunspaceStateInfo.State is RunspaceState.Closing or RunspaceState.Broken)
            {
                End();
            }
        };

    /// <summary>One of our cmdlets has written an error. A runspace runs one pipeline at a time.</summary>
    public event Action<Cmdlet, ErrorRecord>? Failed;

    public static Session Current => All.GetValue(Runspace.DefaultRunspace, runspace => new Session(runspace));

    public List<RadioPort> Ports
    {
        get
        {
            lock (_ports)
            {
                return _ports.FindAll(port => port.Link.State != LinkState.Closed);
            }
        }
    }

    /// <summary>Those behind this runspace's ports, and all that have an endpoint of their own.</summary>
    public List<RadioSimulator> Simulators =>
        [
            .. Catalog.Simulators.Running.Union(
                Ports.Select(SimulatorOf).OfType<RadioSimulator>().Where(simulator => simulator.IsRunning)
            ),
        ];

    public void Publish(Cmdlet source, ErrorRecord record) => Failed?.Invoke(source, record);

    public void Add(RadioPort port)
    {
        lock (_ports)
        {
            _ports.Add(port);
        }

        // A closed port still holds its buffers and its login.
        port.Closed += () =>
        {
            lock (_ports)
            {
                _ports.Remove(port);
                _started.RemoveAll(simulator => !simulator.IsRunning);
            }
        };
    }

    public void Add(RadioSimulator simulator)
    {
        lock (_ports)
        {
            _started.RemoveAll(other => !other.IsRunning);
            _started.Add(simulator);
        }
    }

    public RadioPort OnlyPort(string? protocol)
    {
        var ports = Ports.FindAll(port => protocol is null || port.Protocol == protocol);
        if (ports is [var only])
        {
            return only;
        }

        var kind = protocol is null ? "port" : $"{protocol} port";
        if (ports.Count == 0)
        {
            var none = $"No {kind} is open in this runspace. Open one with Open-RadioPort, or pass one with -Port.";
            throw new RadioException(RadioErrorId.PortNotFound, none);
        }

        var names = Values.Shorten(Values.Format(ports));
        var several = $"{ports.Count} {kind}s are open ({names}). Say which with -Port.";
        throw new RadioException(RadioErrorId.PortAmbiguous, several);
    }

    /// <summary>Ports, the names of open ones, or results that came from them.</summary>
    public List<RadioPort> Find(object given) =>
        Values
            .ToList(Input.Unwrap(given))
            .ConvertAll(item =>
                item switch
                {
                    RadioPort port => port,
                    RadioResult { Port: RadioPort port } => port,
                    _ => PortNamed(item),
                }
            );

    /// <returns>Null when no port of that name is open.</returns>
    public RadioPort? TryFind(string name)
    {
        try
        {
            return PortNamed(name);
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.PortNotFound)
        {
            return null;
        }
    }

    /// <summary>Simulators, the ports that lead to them, or their names.</summary>
    public List<RadioSimulator> FindSimulators(object given) =>
        [
            .. Values
                .ToList(Input.Unwrap(given))
                .SelectMany(item =>
                    item switch
                    {
                        RadioSimulator simulator => [simulator],
                        RadioPort port when SimulatorOf(port) is { } simulator => [simulator],
                        _ => SimulatorsNamed(item),
                    }
                ),
        ];

    public void End()
    {
        Ports.ForEach(port => port.Dispose());
        List<RadioSimulator> started;
        lock (_ports)
        {
            started = [.. _started];
        }

        started.ForEach(simulator => simulator.Dispose());
    }

    private static RadioSimulator? SimulatorOf(RadioPort port) =>
        (port.Link.Transport as SimulatorTransport)?.Simulator;

    private RadioPort PortNamed(object? item)
    {
        var name = Values.Format(item);
        var ports = Ports.FindAll(port => port.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (ports.Count == 0)
        {
            ports = Ports.FindAll(port => port.Endpoint.IsSpelt(name));
        }

        if (ports is [var only])
        {
            return only;
        }

        name = ServerUrl.WithoutSecrets(name);
        item = item is string ? name : item;
        if (ports.Count == 0)
        {
            var none =
                $"No port '{Values.Shorten(name)}' is open in this runspace. "
                + "Open it with Open-RadioPort, and pass what that returns.";
            throw new RadioException(RadioErrorId.PortNotFound, none, item);
        }

        var several = $"Several open ports are named {item}. Pass what Open-RadioPort returned.";
        throw new RadioException(RadioErrorId.PortAmbiguous, several, item);
    }

    private List<RadioSimulator> SimulatorsNamed(object? item)
    {
        var name = Values.Format(item);
        var named = Simulators.FindAll(simulator =>
            simulator.Endpoint == name || simulator.Name == name || simulator.Name.Split('?')[0] == name
        );
        if (named.Count > 0)
        {
            return named;
        }

        name = ServerUrl.WithoutSecrets(name);
        var missing = $"No simulator runs at '{Values.Shorten(name)}'. List them with Get-RadioSimulator.";
        throw new RadioException(RadioErrorId.PortNotFound, missing, item is string ? name : item);
    }
}

/// <summary>Remove-Module frees nothing by itself.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModuleCleanup : IModuleAssemblyCleanup
{
    public void OnRemove(PSModuleInfo psModuleInfo) => Session.Current.End();
}
