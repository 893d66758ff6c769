using System.Runtime.CompilerServices;

namespace RadioTools.Cmdlets;

/// <summary>Opens the ports of piped rows that are not open yet, and closes them when the pipeline ends.</summary>
internal sealed class RowPorts(PortOpener opener) : IDisposable
{
    /// <summary>The ports that were opened so. A result that is kept from one may open it again.</summary>
    private static readonly ConditionalWeakTable<RadioPort, PortSettings> Lent = new();

    private readonly Dictionary<string, RadioPort> _byName = [];
    private readonly List<RadioPort> _own = [];
    private readonly PatientOpener _patient = new(opener);

    /// <summary>The port of a row, or of a result that came from one. Null where it names none.</summary>
    /// <param name="family">The only protocol that the cmdlet can use.</param>
    public RadioPort? Of(Job job, object row, DeviceRef device, string? family = null)
    {
        var given = PipedInput.PortOf(row);
        var earlier = given as RadioPort;
        if (earlier is not null && (IsOpen(earlier) || !Lent.TryGetValue(earlier, out _)))
        {
            return earlier;
        }

        if ((earlier?.Name ?? given as string) is not { Length: > 0 } name)
        {
            return null;
        }

        if (_byName.TryGetValue(name, out var known) && IsOpen(known))
        {
            return known;
        }

        try
        {
            return _byName[name] = Session.Current.TryFind(name) ?? Open(job, row, device, earlier, family);
        }
        catch (RadioException error) when (error.ErrorId != RadioErrorId.InvalidArgument)
        {
            throw error.About(device);
        }
    }

    /// <summary>Leaves a port open beyond the pipeline.</summary>
    public void Keep(RadioPort port) => _own.Remove(port);

    public void Dispose()
    {
        _own.ForEach(port => port.Dispose());
        _own.Clear();
    }

    private static bool IsOpen(RadioPort port) => port.Link.State != LinkState.Closed;

    private RadioPort Open(Job job, object item, DeviceRef device, RadioPort? earlier, string? family)
    {
        var row = earlier is null
            ? ManifestReader.PortOf(opener, item, device, family)
            : new(0, earlier.Link.Settings with { BaudRate = earlier.BaudRate }, new("", null, new([], [])));
        if (family is not null && row.Port.Protocol != family)
        {
            var name = device.Name ?? row.Port.Name;
            var cause = $"'{name}' is a {row.Port.Protocol} device, and this cmdlet needs a {family} one.";
            throw RadioException.Argument($"{cause} Choose rows with Where-Object Protocol -EQ {family}.");
        }

        var port = _patient.Open(row.Port, job);
        _own.Add(port);
        Lent.Add(port, row.Port);
        Session.Current.Add(port);
        PortApproach.FindBaudRate(port, job, [row.Task], journal: null);
        return port;
    }
}
