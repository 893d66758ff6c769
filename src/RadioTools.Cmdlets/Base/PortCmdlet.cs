namespace RadioTools.Cmdlets;

/// <summary>A cmdlet that works on an open port: the one given, the one piped in, or the only one there is.</summary>
public abstract class PortCmdlet : RadioCmdlet, IDynamicParameters
{
    private readonly Dictionary<RadioPort, DeviceGate> _gates = [];
    private readonly HashSet<(RadioPort Port, string Place)> _actedOn = [];
    private readonly Dictionary<RadioPort, List<DeviceRef>> _waiting = [];
    private readonly HashSet<(RadioPort Port, int? Node)> _unadmitted = [];
    private bool _isPortGiven;
    private bool _isNodeGiven;

    private protected PortCmdlet() { }

    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(OpenPortCompleter))]
    public object? Port { get; set; }

    /// <summary>Null takes a port of any family.</summary>
    private protected virtual string? Family => null;

    /// <summary>Piped text and numbers are another parameter's input, and name no port.</summary>
    private protected virtual bool TakesPipedValues => false;

    /// <summary>True where the cmdlet changes a device, which it does once however often the device is named.</summary>
    private protected virtual bool ActsOnce => CanChange;

    /// <summary>Asking a node costs air time, which is spent where it would be changed or judged.</summary>
    private protected virtual IdentityProof Proof => CanChange ? IdentityProof.Answered : IdentityProof.Listed;

    /// <summary>Piped nodes wait at the gate until the cmdlet calls <see cref="Admitted"/>, before it does anything.</summary>
    private protected virtual bool GathersNodes => false;

    private bool CanChange =>
        Attribute.GetCustomAttribute(GetType(), typeof(CmdletAttribute))
            is CmdletAttribute { SupportsShouldProcess: true, VerbName: not VerbsCommon.Get };

    object? IDynamicParameters.GetDynamicParameters() => Port is null ? null : Record;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _isPortGiven = Port is not null;
        _isNodeGiven = Has("Node");
    }

    private protected override void Process()
    {
        foreach (var port in Ports())
        {
            Guard(() =>
            {
                if (Piped is null || Admits(port))
                {
                    Process(port);
                }
            });
        }
    }

    /// <summary>Throws for a piped device that is not the one which its row names.</summary>
    private protected virtual void PassGate(RadioPort port, DeviceRef device)
    {
        GateOf(port).Admit(Job, device, Proof);
        if (device.Notes is not null)
        {
            Labels.Add(device);
        }
    }

    /// <summary>Has the waiting nodes say together who they are, and reports each that is not its row's.</summary>
    /// <returns>The devices without the nodes that no row was admitted for.</returns>
    private protected List<DeviceRef> Admitted(RadioPort port, IEnumerable<DeviceRef> devices)
    {
        var waiting = _waiting.TryGetValue(port, out var rows) ? rows : [];
        _waiting.Remove(port);
        GateOf(port).ReadAhead(Job, DeviceGate.QueryFor(waiting) with { IsBeforeWrite = CanChange });
        _unadmitted.UnionWith(waiting.Select(row => (port, row.Node)));
        foreach (var row in waiting)
        {
            Guard(() =>
            {
                PassGate(port, row);
                _unadmitted.Remove((port, row.Node));
            });
        }

        return [.. devices.Where(device => !_unadmitted.Contains((port, device.Node)))];
    }

    /// <summary>Of the devices that parameters name, those that a change has not had yet.</summary>
    private protected IEnumerable<DeviceRef> Once(RadioPort port, IReadOnlyList<DeviceRef> devices)
    {
        var mayRepeat = devices.Count > 1 || Record is not null;
        if (!mayRepeat || !ActsOnce)
        {
            return devices;
        }

        // A piped object was counted as it came in.
        return Piped is null ? devices.Where(device => IsFirst(port, device)) : devices.Distinct();
    }

    private protected abstract void Process(RadioPort port);

    private protected List<RadioPort> Ports()
    {
        var ofRow = _isPortGiven || PipedRow is null ? null : RowPorts.Of(Job, PipedRow, RowDevice!, Family);
        var ports = (ofRow ?? NamedPort()) is { } named
            ? Session.Current.Find(named)
            : [Session.Current.OnlyPort(Family)];
        if (ports.Find(port => Family is not null && port.Protocol != Family) is { } other)
        {
            var cmdlet = MyInvocation.MyCommand.Name;
            var message = $"{other.Name} is open as {other.Protocol}, and {cmdlet} needs a {Family} port.";
            throw RadioException.Argument(message);
        }

        return ports;
    }

    /// <returns>False for a device that has been acted on, as when each of a meter's readings names it.</returns>
    private bool Admits(RadioPort port)
    {
        var isDue = !ActsOnce || IsOwnOccasion();
        foreach (var piped in PipedDevices)
        {
            var device = (port.Family is IAddressedFamily ? port.Family.Spell(piped) : piped) with { Port = port.Name };
            if (WaitsForOthers(device))
            {
                _waiting.GetOrAdd(port, () => []).Add(device);
            }
            else
            {
                PassGate(port, device);
            }

            // Rows whose codes are still in variables cannot be told apart.
            isDue |= IsFirst(port, device) || device is { AwaitsAddress: true, Identity: null };
        }

        return isDue;
    }

    private bool WaitsForOthers(DeviceRef device) =>
        GathersNodes
        && device.IsNode
        && Proof == IdentityProof.Answered
        && !_isNodeGiven
        && Job.Method != AskMethod.Unicast;

    private DeviceGate GateOf(RadioPort port) => _gates.GetOrAdd(port, () => new(port));

    /// <summary>A request, a value or a message that has just come in is more than the name of a device.</summary>
    private bool IsOwnOccasion() =>
        Input.Base(Piped) is RadioMessage { Kind: not (Kinds.Request or Kinds.Response or Kinds.Confirmation) }
        || (Record!.HasLoad && !ManifestReader.IsRow(Piped!));

    /// <summary>Units that take turns on the cable have one place, and are told apart by their identities.</summary>
    private bool IsFirst(RadioPort port, DeviceRef device) =>
        _actedOn.Add((port, device.IsLocal ? device.Identity ?? device.Place : device.Place));

    /// <returns>Null when neither -Port nor the piped object names one.</returns>
    private object? NamedPort()
    {
        if (_isPortGiven)
        {
            return Port;
        }

        return Input.Unwrap(Port) switch
        {
            RadioPort port => port,
            IEnumerable and not IDictionary or IConvertible => TakesPipedValues ? null : Port,
            _ => PipedInput.PortOf(Port),
        };
    }
}

/// <summary>A cmdlet that waits for a radio.</summary>
public abstract class ExchangeCmdlet : PortCmdlet
{
    private protected ExchangeCmdlet() { }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int TimeoutMs { get; set; }
}
