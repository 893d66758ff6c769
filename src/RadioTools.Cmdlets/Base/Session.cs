using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;

namespace RadioTools.Cmdlets;

/// <summary>The ports and simulators of one runspace. They end with it, or when the module is removed.</summary>
internal sealed class Session
{
    private static readonly ConditionalWeakTable<Runspace, Session> All = new();

    private readonly List<RadioPort> _ports = [];
    private readonly List<RadioSimulator> _started = [];

    private Session(Runspace runspace) => runspace.StateChanged += (_, change) =>
    {
        if (change.RunspaceStateInfo.State is RunspaceState.Closing or RunspaceState.Broken)
        {
            End();
        }
    };

    public static Session Current => All.GetValue(Runspace.DefaultRunspace, runspace => new Session(runspace));

    public List<RadioPort> Ports
    {
        get
        {
            lock (_ports)
            {
                _ports.RemoveAll(port => port.Link.State == LinkState.Closed);
                return [.. _ports];
            }
        }
    }

    /// <summary>Those behind this runspace's ports, and all that have an endpoint of their own.</summary>
    public List<RadioSimulator> Simulators => [.. SimulatorRegistry.Running.Union(Ports.Select(SimulatorOf).OfType<RadioSimulator>().Where(simulator => simulator.IsRunning))];

    public void Add(RadioPort port)
    {
        lock (_ports)
        {
            _ports.Add(port);
        }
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
        var kind = protocol is null ? "" : protocol + " ";
        return ports.Count == 1 ? ports[0]
            : ports.Count == 0 ? throw new RadioException(RadioErrorId.PortNotFound, $"No {kind}port is open in this runspace. Open one with Open-RadioPort, or pass one with -Port.")
            : throw new RadioException(RadioErrorId.PortAmbiguous, $"{ports.Count} {kind}ports are open ({Values.Shorten(Values.Format(ports))}). Say which with -Port.");
    }

    /// <summary>Ports, the names of open ones, or results that came from them.</summary>
    public List<RadioPort> Find(object given) => Values.ToList(Input.Unwrap(given)).ConvertAll(item => item switch
    {
        RadioPort port => port,
        RadioResult { Port: RadioPort port } => port,
        _ => Ports.FindAll(port => port.Name.Equals(Values.Format(item), StringComparison.OrdinalIgnoreCase)) switch
        {
            [var port] => port,
            [] => throw new RadioException(RadioErrorId.PortNotFound, $"No port '{Values.Shorten(Values.Format(item))}' is open in this runspace. Open it with Open-RadioPort, and pass what that returns.", item),
            _ => throw new RadioException(RadioErrorId.PortAmbiguous, $"Several open ports are named {item}. Pass what Open-RadioPort returned.", item),
        },
    });

    /// <summary>Simulators, the ports that lead to them, or their names.</summary>
    public List<RadioSimulator> FindSimulators(object given) => [.. Values.ToList(Input.Unwrap(given)).SelectMany(item =>
        (item as RadioSimulator ?? (item is RadioPort port ? SimulatorOf(port) : null)) is { } own ? [own]
        : Simulators.FindAll(simulator => simulator.Endpoint == Values.Format(item) || simulator.Name == Values.Format(item) || simulator.Name.Split('?')[0] == Values.Format(item)) is { Count: > 0 } named ? named
        : throw new RadioException(RadioErrorId.PortNotFound, $"No simulator runs at '{Values.Shorten(Values.Format(item))}'. List them with Get-RadioSimulator.", item))];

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

    private static RadioSimulator? SimulatorOf(RadioPort port) => (port.Link.Transport as SimulatorTransport)?.Simulator;
}

/// <summary>Remove-Module frees nothing by itself.</summary>
public sealed class ModuleCleanup : IModuleAssemblyCleanup
{
    public void OnRemove(PSModuleInfo psModuleInfo) => Session.Current.End();
}
