namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.Export, "RadioManifest", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportRadioManifest : RadioCmdlet, IDynamicParameters
{
    private readonly List<(RadioPort Port, DeviceRef Device)> _entries = [];
    private bool _isPortGiven;

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(OpenPortCompleter))]
    public object? Port { get; set; }

    [Parameter]
    public SwitchParameter UseCulture { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    object? IDynamicParameters.GetDynamicParameters() => Port is null ? null : Record;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _isPortGiven = Port is not null;
    }

    private protected override void Process()
    {
        if (Piped is { } item && Input.Base(item) is not IList)
        {
            PipedDevices.ToList().ForEach(device => AddDevice(item, device));
            return;
        }

        var ports = Port is null ? Session.Current.Ports : Session.Current.Find(Port);
        ports.ForEach(port => Guard(() => AddNetwork(port)));
    }

    private protected override void Finish()
    {
        var path = CheckedPath();
        if (_entries.Count == 0)
        {
            const string Message =
                "There is no radio to export, so no file was written. Open a port with Open-RadioPort.";
            throw new RadioException(RadioErrorId.PortNotFound, Message);
        }

        var old = new OldFile(path, ManifestItems.Kind);
        if (ShouldProcess(path, "Write the manifest"))
        {
            var text = Describe(Job);
            old.Replace(Job, text, ItemsIn(text));
            WriteObject(new FileInfo(path));
        }
        else if (IsWhatIf && old.HoldsAnything)
        {
            old.WarnOfLoss(Job, ItemsIn(Describe(Job with { Failures = _ => { } })));
        }
    }

    private static List<FileItem> ItemsIn(string text) => ManifestItems.In(text) ?? [];

    private string Describe(Job job)
    {
        var ports = _entries.GroupBy(entry => entry.Port, entry => entry.Device);
        var rows = ports.SelectMany(port => new Inventory(port.Key, job).Read([.. port])).ToList();
        return new ManifestWriter(UseCulture ? CultureInfo.CurrentCulture : null).Format(rows);
    }

    private string CheckedPath()
    {
        var path = FullPath(Path);
        if (path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            throw RadioException.Argument("A manifest is written as CSV. Give a .csv path; a spreadsheet opens it.");
        }

        if (NoClobber && File.Exists(path))
        {
            throw RadioException.Argument($"{path} exists, and was left alone. Give another path.");
        }

        UserFiles.CheckWritable(path);
        return path;
    }

    private void AddNetwork(RadioPort port)
    {
        _entries.Add((port, DeviceRef.Local));
        var probe = HealthProbes.For(port);
        _entries.AddRange(probe.MarkSleepers(Job, probe.ListNetwork(Job)).Select(node => (port, node)));
    }

    private void AddDevice(object item, DeviceRef device)
    {
        if (device.AwaitsAddress)
        {
            throw RadioException.Argument("A piped row has a Code and no Node, so it was left out. Pipe in its port.");
        }

        var port = PortOf(item, device);
        var node = device.IsLocal || device.Node is null ? (int?)null : Values.ToInteger(device.Node, "Node", 1, 255);

        // Only a row's name is kept. That of another object may be anything's.
        var name = device.Notes is null ? null : device.Name;
        _entries.Add((port, port.Family.Spell(device) with { Node = node, Name = name }));
    }

    private RadioPort PortOf(object item, DeviceRef device)
    {
        var named = _isPortGiven ? Port : PipedInput.PortOf(item);
        if (!_isPortGiven && PipedRow is not null && RowPorts.Of(Job, item, device) is { } ofRow)
        {
            return ofRow;
        }

        return named is null ? Session.Current.OnlyPort(null) : Session.Current.Find(named)[0];
    }
}
