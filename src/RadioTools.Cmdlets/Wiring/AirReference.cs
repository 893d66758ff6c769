using System.Text.RegularExpressions;
using RadioTools.Avisaro;
using RadioTools.Dpa;
using RadioTools.Hart;
using RadioTools.Nivis;
using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

/// <summary>The known-good peer that -Reference names, and which family's check goes with it.</summary>
/// <param name="attribute">Of a Nivis modem. Null unless the user gave one.</param>
internal sealed class AirReference(object given, PortLender lender, string? attribute, int? hartCode) : IDisposable
{
    /// <summary>The ports of a bench take turns at the reference, and it is not closed under a check.</summary>
    private readonly object _gate = new();
    private readonly string _text = given.ToString()!.Trim();
    private PortLender.Loan? _loan;

    private int? Node =>
        Values.AsInteger(_text) is null ? null : Values.ToInteger(_text, "Reference", 1, DpaAddress.LastNode);

    private string? Address => Regex.IsMatch(_text, @"^[0-9A-Fa-f -]+\z") ? WavecardAddress.Parse(_text) : null;

    private string Host => AvisaroTextCommands.IpAddress(_text, "Reference");

    /// <summary>A node that is named by the local address is on the cable.</summary>
    public static bool IsDistant(DeviceTask task) =>
        task.Device.Address is not null || DpaAddress.IsNode(task.Node ?? 0);

    /// <summary>Measures the signal of a node or meter, whose peer is the port's own radio.</summary>
    public static AirFinding OfDistant(Job job, RadioPort port, DeviceRef device) =>
        port.Client switch
        {
            DpaClient client => DpaAirCheck.WithNode(job, client, device.Node!.Value).Reversed,
            WavecardClient client when device.Route is not { Count: > 0 } => new WavecardAirCheck(client)
                .Run(job, device.Address!)
                .Reversed,
            _ => new(SignalIn: port.Client.PingVia(job, device.Address, device.Route!).Signal, Unit: "%"),
        };

    /// <summary>A unit must not keep the bond of a killed test, even where this test has no reference.</summary>
    public static void TidyUnit(Job job, RadioPort port)
    {
        if (port.Client is DpaClient { Cable.HasNode: true } client)
        {
            new DpaTestBondEnd(job, client).Tidy(job);
        }
    }

    /// <summary>Throws for a reference that would fail every unit, and clears what a kill left on it.</summary>
    public void Prepare(Job job, string protocol)
    {
        switch (lender.Opener.Families.First(family => family.Protocol == protocol))
        {
            case DpaFamily when Node is null:
                new DpaTestBondEnd(job, (DpaClient)Port(job, protocol).Client).Tidy(job);
                break;
            case WavecardFamily when Address is null:
                Port(job, protocol).Client.Probe(job);
                break;
            case NivisFamily:
                ((HartClient)Gateway(job).Client).Devices.Read(job);
                break;
            case AvisaroFamily:
                _ = Host;
                break;
        }
    }

    public AirFinding Check(Job job, RadioPort unit, DesiredState wanted, bool allowsWrite)
    {
        lock (_gate)
        {
            job.Token.ThrowIfCancellationRequested();
            var isSimulated = unit.Link.Transport is SimulatorTransport;
            return unit.Client switch
            {
                DpaClient client when Node is { } node => DpaAirCheck.WithNode(job, client, node),
                WavecardClient client when Address is { } address => new WavecardAirCheck(client).Run(job, address),
                AvisaroClient client => AvisaroAirCheck.Run(job, client, Host, wanted.Values, isSimulated),
                NivisClient => AtGateway(job, unit),
                HartClient => AirFinding.Untried("A gateway's radio is proved by a modem's test."),
                _ => WithSecondPort(job, unit, allowsWrite),
            };
        }
    }

    /// <summary>Closes a port that was opened for the reference. A later check opens it again.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _loan?.Dispose();
            _loan = null;
        }
    }

    private AirFinding WithSecondPort(Job job, RadioPort unit, bool allowsWrite)
    {
        var peer = Port(job, unit.Protocol, unit);
        if (peer == unit)
        {
            return AirFinding.Untried("It is the reference itself.");
        }

        return unit.Client is WavecardClient card
            ? new WavecardAirCheck(card).Run(job, peer.Client.ReadIdentity(job, null)!)
            : DpaAirCheck.Between(job, (DpaClient)unit.Client, (DpaClient)peer.Client, allowsWrite);
    }

    private AirFinding AtGateway(Job job, RadioPort modem)
    {
        ModemAirCheck.Run(
            job,
            modem,
            Gateway(job),
            attribute is null ? null : NivisAttributes.Parse(attribute),
            hartCode
        );
        return new();
    }

    private RadioPort Gateway(Job job) => Port(job, new HartFamily().Protocol);

    private RadioPort Port(Job job, string protocol, RadioPort? unit = null)
    {
        var port = Input.Base(given) as RadioPort ?? Borrow(job, protocol, unit);
        return port.Protocol == protocol
            ? port
            : throw RadioException.Argument(
                $"The reference {port.Name} is {port.Protocol}, and this needs {protocol}."
            );
    }

    private RadioPort Borrow(Job job, string protocol, RadioPort? unit)
    {
        var endpoint = lender.Opener.ParseAndCheck(_text);
        if (unit is not null && _loan is null && endpoint.Equals(unit.Endpoint))
        {
            return unit;
        }

        _loan ??= lender.Lend(new PortSettings(endpoint) { Protocol = protocol }, job);
        return _loan.Port;
    }
}
