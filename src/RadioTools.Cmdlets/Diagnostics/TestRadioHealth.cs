using System.Text.RegularExpressions;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "RadioHealth")]
[OutputType("RadioTools.RadioHealthResult")]
public sealed class TestRadioHealth : RadioCmdlet
{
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

    private HealthInput Devices => field ??= new(Opener, MyInvocation);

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
                // A result that is kept from a row's port opens that again.
                var isKept =
                    port is null && PipedRow is not null && Input.Base(Input.Property(item, "Port")) is RadioPort;
                Devices.AddPiped(item, isKept ? RowPorts.Of(Job, item, null) : port, Route);
                break;
        }
    }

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

        var nodes = (Node ?? []).Select(node => new HealthTarget(node));
        var modules = Input.Addresses(Address, MyInvocation).Select(address => new HealthTarget(Address: address));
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

        var options = new ManifestOptions { Use = ManifestUse.Check, Warn = WriteWarning };
        foreach (var row in ManifestReader.Read(Opener, path, CurrentFolder, [], options))
        {
            Devices.Add(row);
            Labels.Add(row);
        }
    }

    private void Check(HealthOrder order)
    {
        if (order.Place is RadioPort open)
        {
            Check(open, open, order.Targets);
            return;
        }

        var settings = (PortSettings)order.Place;
        using var port = TryOpen(settings, order.Targets!);
        if (port is not null)
        {
            Check(port, settings.Name, order.Targets);
        }
    }

    private void Check(RadioPort port, object shown, List<HealthTarget>? targets)
    {
        var check = new HealthCheck(port, HealthProbes.For(port), _limits!) { ShownPort = shown };
        WriteAll(targets is null ? check.RunOnNetwork(Job) : check.Run(Job, targets));
    }

    private RadioPort? TryOpen(PortSettings settings, List<HealthTarget> targets)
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
