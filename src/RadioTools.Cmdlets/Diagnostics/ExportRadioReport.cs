namespace RadioTools.Cmdlets;

[Cmdlet(VerbsData.Export, "RadioReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportRadioReport : RadioCmdlet
{
    private readonly HashSet<string> _skipped = [];
    private readonly HashSet<Exception> _shown = [];

    /// <summary>The ports that results came from, and whether that work gives no result for a failed device.</summary>
    private readonly Dictionary<RadioPort, bool> _sources = [];

    /// <summary>The errors from further up the pipeline, and of the calls that gave the results.</summary>
    private readonly HashSet<IReadOnlyList<object>> _unpipedErrors = [];
    private string? _path;

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipeline = true)]
    public PSObject[]? InputObject { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(OpenPortCompleter))]
    public object? Port { get; set; }

    [Parameter]
    public string Title { get; set; } = "Site report";

    private SiteReport Content => field ??= new(ReportLayout.Sections, KeyOf);

    // A wrong path shows before the readings are taken, not after.
    protected override void BeginProcessing() =>
        Guard(() =>
        {
            UserFiles.CheckWritable(FullPath(Path));
            _path = FullPath(Path);
            _unpipedErrors.Add(WatchUpstream());
        });

    private protected override bool IsFatal(RadioException error) => _path is null;

    private protected override void Process() => Add(InputObject);

    private protected override void Finish()
    {
        Add(NamedPorts());
        Add(_unpipedErrors);
        if (Content.IsEmpty)
        {
            const string Remedy = "Give a port, or pipe in results of RadioTools cmdlets.";
            throw RadioException.Argument($"There is nothing to report, so no file was written. {Remedy}");
        }

        var old = new OldFile(_path!, SiteReport.Kind);
        if (!ShouldProcess(_path, "Write the report"))
        {
            old.WarnOfLoss(Job, []);
            return;
        }

        _sources.Keys.Where(port => port.IsOpen).ToList().ForEach(AskForNodes);
        old.Replace(Job, Content.Render(Title, DateTimeOffset.Now, WriteWarning), []);
        WriteAll(InvokeProvider.Item.Get([_path!], force: true, literalPath: true));
    }

    private string KeyOf(string port)
    {
        try
        {
            return Opener.TryParse(port)?.Key ?? port;
        }
        catch (RadioException)
        {
            // An error may be about this very name.
            return port;
        }
    }

    private List<RadioPort> NamedPorts()
    {
        if (Port is not null)
        {
            return Session.Current.Find(Port);
        }

        return MyInvocation.ExpectingInput || Has(nameof(InputObject)) ? [] : [Session.Current.OnlyPort(null)];
    }

    private void Add(object? item)
    {
        if (Input.Base(item) is RadioResult { CallErrors: { } errors })
        {
            _unpipedErrors.Add(errors);
        }

        switch (Input.Base(item))
        {
            case null:
                break;
            case RadioPort port:
                Guard(() => Survey(port));
                break;
            case IEnumerable items and not (string or IDictionary):
                items.Cast<object?>().ToList().ForEach(Add);
                break;
            case IHoldsResults { Results: { } results }:
                Add(results);
                break;
            case ErrorRecord record when !_shown.Add(record.Exception):
                break;
            default:
                AddObject(PSObject.AsPSObject(item));
                break;
        }
    }

    private void AddObject(PSObject item)
    {
        if (ReportInput.Read(item) is { } fact)
        {
            Content.Add(fact, ReportInput.TimeOf(item, fact));
            NoteSource(item, fact);
        }
        else if (_skipped.Add(item.TypeNames[0]))
        {
            WriteWarning($"The report has no place for {item.TypeNames[0]}, so those were left out.");
        }
    }

    /// <summary>Only a live result tells of its port. A copy may be from another site with the same port name.</summary>
    private void NoteSource(PSObject item, Fact fact)
    {
        if (PipedInput.PortOf(item) is RadioPort port)
        {
            _sources[port] = true;
        }
        else if (FlatResults.IsOurs(item.BaseObject.GetType()) && fact is not UnitFact)
        {
            // Acceptance and provisioning name their port, and give a result for each device that they were given.
            var open = Session.Current.Ports.Where(known => known.Name == fact.Device.Port).Except(_sources.Keys);
            open.ToList().ForEach(known => _sources[known] = false);
        }
    }

    /// <summary>The radio on the cable lists its nodes from its own tables, so nothing goes on the air.</summary>
    private void AskForNodes(RadioPort port)
    {
        void Expect(DeviceRef node)
        {
            var device = new DeviceRef(node.Node) { Port = port.Name };
            Content.Add(new ListedFact { Device = device, IsLeftOutOnPurpose = !_sources[port] });
        }

        void Ask() => HealthProbes.For(port).ListNetwork(Job).ForEach(Expect);
        if (Job.ErrorOf(() => port.Link.TryPrecaution(Ask)) is { } error)
        {
            Add(ErrorRecords.Create(error));
        }
    }

    private void Survey(RadioPort port)
    {
        try
        {
            Add(PortSurvey.Run(port, Job, missed => Add(ErrorRecords.Create(missed))));
        }
        catch (RadioException error)
        {
            Add(ErrorRecords.Create(error));
            throw;
        }
    }
}
