using System.Text.RegularExpressions;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "RadioHealth")]
[OutputType("RadioTools.RadioHealthResult")]
public sealed class TestRadioHealth : RadioCmdlet
{
    private const int LastNode = 239;

    private HealthLimits? _limits;

    [Parameter(Position = 0)]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(OpenPortCompleter))]
    public object? Port { get; set; }

    [Parameter(ValueFromPipeline = true)]
    public PSObject[]? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [WholeNumber]
    [ArgumentCompleter(typeof(NodeCompleter))]
    public int[]? Node { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Address { get; set; }

    [Parameter]
    [Alias("Route")]
    [Verbatim]
    [ArgumentCompleter(typeof(AddressCompleter))]
    public string[]? Via { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[]? MinSignal { get; set; }

    [Parameter]
    public double? MinVoltage { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int TimeoutMs { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    [Parameter]
    [ValidateRange(0, LastNode)]
    public int? MaxAddress { get; set; }

    private HealthInput Devices => field ??= new();

    private bool NamesDevices => Node is not null || Address is not null;

    private List<string>? Route => Via is null ? null : Input.Route(Via, MyInvocation);

    protected override void BeginProcessing() => Guard(() => _limits = new(MinSignal ?? [], MinVoltage));

    private protected override bool IsFatal(RadioException error) => _limits is null || base.IsFatal(error);

    private protected override void Process()
    {
        foreach (var item in InputObject ?? [])
        {
            Guard(() => Add(item, Port));
        }
    }

    private protected override void Finish()
    {
        if (Path is not null)
        {
            AddManifest(FullPath(Path));
        }
        else if (!MyInvocation.ExpectingInput && InputObject is null)
        {
            foreach (var item in Values.ToList(Input.Base(Port) is IDictionary ? new[] { Port } : PortsGiven()))
            {
                Guard(() => Add(PSObject.AsPSObject(item), null));
            }
        }

        Devices.Orders.ForEach(order => Guard(() => Check(order)));
    }

    private object PortsGiven() => Input.Base(Port) ?? Session.Current.OnlyPort(null);

    private void Add(PSObject item, object? port)
    {
        switch (item.BaseObject)
        {
            case string or int or long when OtherParameterFor(item.ToString()) is { } other:
                var notPort = $"No port '{item}' is open in this runspace. If you mean {other}.";
                throw new RadioException(RadioErrorId.PortNotFound, notPort, item.BaseObject);
            case RadioPort or string:
                Session.Current.Find(item).ForEach(AddPort);
                break;
            case FileInfo file:
                AddManifest(file.FullName);
                break;
            case not null when NamesDevices:
                throw RadioException.Argument("-Node and -Address go with a port, not with a piped device or row.");
            default:
                AddPiped(item, port);
                break;
        }
    }

    /// <summary>A result of another cmdlet, a copy of one, or a row.</summary>
    /// <param name="port">The port that was given beside it.</param>
    private void AddPiped(PSObject item, object? port)
    {
        var device = PipedInput.Read(item);
        if ((PipedTarget.WhyNoDevice(item, device) ?? WhyUnplaced(item, device)) is { } objection)
        {
            throw PipedTarget.Refuse(this, objection);
        }

        device = device with { Via = Route ?? Input.Route([.. device.Via], MyInvocation) };
        foreach (var place in port is null ? [PlaceOf(item, device)] : Session.Current.Find(port).ToList<object>())
        {
            Devices.Add(place, device);
        }
    }

    /// <summary>The radio on the cable must not pass for an object that may have meant another.</summary>
    private static string? WhyUnplaced(PSObject item, DeviceRef device) =>
        device switch
        {
            { Node: not null } or { Address: not null } => null,
            { Port: null } => "a piped object that has no Port, Node or Address.",
            _ when PipedInput.HasLostItsDevice(item) =>
                "a piped result that has lost its Node or Address. Select that and Port too.",
            _ => null,
        };

    private object PlaceOf(PSObject item, DeviceRef device) =>
        PipedInput.PortOf(item) switch
        {
            null => Session.Current.OnlyPort(null),

            // A result that is kept from a row's port opens that again.
            RadioPort kept => device.Notes is null ? kept : RowPorts.Of(Job, item, device)!,
            _ => Session.Current.TryFind(device.Port!)
                ?? (object)ManifestReader.PortOf(Opener, item, device, null).Port,
        };

    /// <summary>Other cmdlets take a node, an address or a manifest in the place where this one takes a port.</summary>
    private static string? OtherParameterFor(string word) =>
        word switch
        {
            _ when Session.Current.TryFind(word) is not null => null,
            _ when Regex.IsMatch(word, @"^\d{1,3}(\.\.\d+)?$") => $"nodes, use -Node {word}",
            _ when Regex.IsMatch(word, "^[0-9A-Fa-f]{11,12}$") => "a module, use -Address",
            _ when Regex.IsMatch(word, @"(?i)^[^@?]+\.(csv|tsv|xlsx|json|psd1)$") => "a manifest, use -Path",
            _ => null,
        };

    private void AddPort(RadioPort port)
    {
        if (!NamesDevices && Route is not { Count: > 0 })
        {
            Devices.AddNetwork(port);
            return;
        }

        var nodes = (Node ?? []).Select(node => new DeviceRef(node));
        var modules = Input.Addresses(Address, MyInvocation).Select(address => new DeviceRef(Address: address));
        foreach (var target in nodes.Concat(modules).DefaultIfEmpty(new()))
        {
            Devices.Add(port, target with { Via = Route ?? [] });
        }
    }

    private void AddManifest(string path)
    {
        if (Port is not null || NamesDevices)
        {
            throw RadioException.Argument("A manifest names its own devices. Leave -Port, -Node and -Address out.");
        }

        var options = new ManifestOptions
        {
            Use = ManifestUse.Check,
            Worksheet = Worksheet,
            Warn = WriteWarning,
        };
        foreach (var row in ManifestReader.Read(Opener, path, CurrentFolder, [], options))
        {
            Devices.Add(Session.Current.TryFind(row.Port.Name) ?? (object)row.Port, row.Device);
        }
    }

    private void Check(HealthOrder order)
    {
        if (order.Place is RadioPort open)
        {
            Check(open, open, order.Devices);
            return;
        }

        var settings = (PortSettings)order.Place;
        using var port = TryOpen(settings, order.Devices!);
        if (port is not null)
        {
            Check(port, settings.Name, order.Devices);
        }
    }

    private void Check(RadioPort port, object shown, List<DeviceRef>? targets)
    {
        var probe = HealthProbes.For(port);
        probe.MaxAddress = MaxAddress;
        var check = new HealthCheck(port, probe, _limits!) { ShownPort = shown };
        WriteAll(targets is null ? check.RunOnNetwork(Job) : check.Run(Job, targets));
    }

    private RadioPort? TryOpen(PortSettings settings, List<DeviceRef> targets)
    {
        try
        {
            return Opener.Open(settings, Job.Token);
        }
        catch (RadioException error)
        {
            WriteAll(targets.Select(target => HealthCheck.Unasked(settings.Name, target, error.Message)));
            Report(error);
            return null;
        }
    }
}
