using System.Collections.Concurrent;

namespace RadioTools.Simulators;

/// <summary>Opens every kind of endpoint, simulators and replays among them.</summary>
/// <param name="folder">Where a replay's relative path starts.</param>
internal sealed class PortOpener(string folder, Pace pace = Pace.Fast) : IPortOpener
{
    private readonly ConcurrentDictionary<string, bool> _checked = new();

    public IReadOnlyList<RadioFamily> Families => SimulatorRegistry.Families;

    public string CheckName(string name)
    {
        if (!_checked.ContainsKey(name))
        {
            var settings = new PortSettings(name);
            if (settings.After("sim") is not null)
            {
                SimulatorRegistry.Create(new SimulatorOptions(name), Pace.Virtual).Device.Dispose();
            }
            else if (settings.After("replay") is null)
            {
                Transport.Create(settings).Dispose();
            }

            _checked[name] = true;
        }

        return name;
    }

    public RadioFamily FamilyOf(string name, string? protocol)
    {
        var settings = new PortSettings(name) { Protocol = protocol };
        var named = protocol is null ? null : RadioFamily.Named(Families, protocol);
        var implied = settings.After("sim") is not null ? SimulatorRegistry.FamilyOf(new SimulatorOptions(name))
            : settings.After("replay") is not null ? ReplayTransport.Identify(Trace(settings)).Family
            : named is null ? Served(name)?.Device.Family
            : null;
        return named is not null && implied is not null && named != implied
            ? throw RadioException.Argument($"{name} speaks {implied.Protocol}, not {named.Protocol}. Leave the protocol out.")
            : named ?? implied ?? throw RadioException.Argument($"{name} needs a protocol: {string.Join(", ", Families.Select(family => family.Protocol))}. Find-RadioDevice can tell which it is.");
    }

    public Transport CreateTransport(PortSettings settings) =>
        settings.After("sim") is not null ? new SimulatorTransport(settings, pace)
        : settings.After("replay") is not null ? new ReplayTransport(Trace(settings), settings.BaudRate)
        : Transport.Create(settings);

    public RadioPort Open(PortSettings settings, CancellationToken token)
    {
        var family = FamilyOf(settings.Name, settings.Protocol);
        if (settings.Handshake != "None" && !family.HasHandshake)
        {
            throw RadioException.Argument($"{family.Protocol} has no wake-up handshake. Leave -Handshake out.");
        }

        var variant = settings.Variant is null ? null : family.PickVariant(settings.Variant);
        var served = settings.Protocol is null ? Served(settings.Name) : null;
        settings = settings with { Protocol = family.Protocol, Variant = variant };

        // A simulator or a trace knows its own variant and rate.
        var own = settings.After("sim") is null ? null : new SimulatorTransport(settings, pace);
        var device = (own?.Simulator ?? served)?.Device;
        variant ??= settings.After("replay") is not null ? ReplayTransport.Identify(Trace(settings)).Variant : family.ProbedVariants.FirstOrDefault(probed => probed == device?.Variant);
        settings = settings with { Variant = variant ?? family.Variants[0], BaudRate = settings.BaudRate ?? device?.BaudRate ?? family.BaudRates[0] };
        var port = new RadioPort(settings, family, own ?? CreateTransport(settings), bytes => FrameSniffer.Recognize(Families, bytes));
        port.Link.Open(token);
        return port;
    }

    private static RadioSimulator? Served(string endpoint) => SimulatorRegistry.Running.Find(simulator => simulator.Endpoint == endpoint);

    private TraceSource Trace(PortSettings settings) =>
        new(UserFiles.Guard(settings.Name, "read", () => Path.Combine(folder, settings.After("replay")!)), Families, settings.Protocol, settings.Variant);
}
