namespace RadioTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "RadioBench", SupportsShouldProcess = true, DefaultParameterSetName = "Ports")]
[OutputType(typeof(RadioBenchResult))]
public sealed class InvokeRadioBench : ManifestCmdlet, IAcceptanceLimits
{
    private const string JournalEnding = ".bench.jsonl";

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter(Position = 1, ParameterSetName = "Ports")]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(EndpointCompleter))]
    public string[]? Name { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Simulate")]
    [ArgumentCompleter(typeof(SimulatorCompleter))]
    public string[]? Simulate { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? RecordPath { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Count { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? JournalPath { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string? Firmware { get; set; }

    [Parameter]
    [ValidateRange(1, AcceptanceLimits.MostPings)]
    public int PingCount { get; set; } = AcceptanceLimits.DefaultPings;

    [Parameter]
    [ValidateRange(0.0, 100.0)]
    public double MaxLossPercent { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? MaxLatencyMs { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string[] Attribute { get; set; } = [AcceptanceLimits.DefaultAttribute];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(EndpointCompleter))]
    public object? Reference { get; set; }

    [Parameter]
    [ValidateRange(-130.0, 100.0)]
    public double? MinSignal { get; set; }

    [Parameter]
    [ValidateRange(0, 255)]
    public int? HartCode { get; set; }

    [Parameter]
    public SwitchParameter AllowWrite { get; set; }

    [Parameter]
    public SwitchParameter ReuseFailedRows { get; set; }

    /// <summary>A unit that fails is a result. Any error is the bench's own, and ends it.</summary>
    private protected override bool IsFatal(RadioException error) => true;

    private protected override void Process()
    {
        var opener = Opener;
        var (ports, manifest) = ReadManifest(opener);
        var rows = BenchRows.Pick(Job, manifest).FindAll(ports.CanServe);
        var records = RecordPath is null ? null : new RecordFile(FullPath(RecordPath));
        var suites = SuiteRunner.Of(this);
        var action = $"Provision and test each unit, from the {rows.Count} row(s) of {Path}";
        if (!ShouldProcess(Values.Format(ports.Endpoints), action))
        {
            return;
        }

        // A rehearsal reads which rows are taken, and takes none for good.
        var journalPath = JournalPath is null ? JournalBesideManifest() : FullPath(JournalPath);
        using var journal = new Journal(journalPath, isUndoing: false, isReadOnly: Simulate is not null, opener);
        var pool = new BenchRows(rows, journal) { ReusesFailed = ReuseFailedRows };
        pool.WarnOfLostRows(Job, manifest);
        var reference = this.ReferenceOn(new(opener, Session.Current.Ports));
        using var air = new AirChecks(reference, MinSignal) { KeepsReferenceOpen = true };
        air.Prepare(Job, rows.Select(row => row.Port.Protocol!));
        var visit = new BenchVisit(opener, pool, journal, Acceptance(opener, suites, air)) { Records = records };
        var bench = new BenchRun(visit, new(pool, Count ?? Simulate?.Length));
        var sockets = ports.Sockets(rows, journal);
        Show(Simulate is null ? bench.Run(Job, sockets) : bench.Rehearse(Job, sockets));
        if (bench.Failure is { } failure)
        {
            throw failure.Adding("The bench has stopped.");
        }
    }

    /// <summary>A link to the manifest leads to the same journal, or its rows would be given out again.</summary>
    private string JournalBesideManifest()
    {
        var path = FullPath(Path);
        return UserFiles.Guard(path, "read", () => FileTargets.FollowLinks(path)) + JournalEnding;
    }

    private (BenchPorts Ports, List<ManifestRow> Rows) ReadManifest(PortOpener opener)
    {
        var options = OptionsFor(ManifestUse.Provision);
        if (Simulate is null && Name is null)
        {
            var rows = ManifestReader.Read(opener, FullPath(Path), "", [], options);
            return (RealPorts(opener, rows.Select(row => row.Port.Endpoint)), rows);
        }

        var ports = Simulate is null
            ? RealPorts(opener, Name!.Select(opener.ParseAndCheck))
            : new(opener, [.. Simulate.Select(name => Simulated(opener, name))]);
        return (ports, ManifestReader.Read(opener, FullPath(Path), "", [], options with { PortFor = ports.NameFor }));
    }

    private static BenchPorts RealPorts(PortOpener opener, IEnumerable<Endpoint> named)
    {
        var endpoints = named.Distinct().ToList();
        if (Session.Current.Ports.Find(port => endpoints.Contains(port.Endpoint)) is { } open)
        {
            const string Remedy = "A bench opens its ports anew for each unit, so close it with Close-RadioPort.";
            throw new RadioException(RadioErrorId.PortBusy, $"{open.Name}: It is open in this session. {Remedy}", open);
        }

        return new(opener, endpoints);
    }

    private static Endpoint Simulated(PortOpener opener, string name)
    {
        var endpoint = opener.ParseAndCheck(name.Contains("://") ? name : SimulatorScheme.Sim + name);
        return endpoint.Scheme is SimulatorScheme
            ? endpoint
            : throw RadioException.Argument($"{endpoint} is no simulator. Give a real port with -Name.");
    }

    private Action<Job, RadioPort, ManifestRow, AcceptanceRecord> Acceptance(
        PortOpener opener,
        SuiteRunner suites,
        AirChecks air
    )
    {
        return (job, port, row, record) =>
        {
            // The verdict's line says what could not be checked.
            var run = new AcceptanceRun(new(opener, []), suites, air, job with { Warnings = null });
            run.Test([new(row.Port, row.Task, this.ForSuites(AllowWrite)) { Port = port, Record = record }]);
        };
    }

    private void Show(IEnumerable<BenchEvent> events)
    {
        var display = new BenchDisplay(this);
        var faceless = new HashSet<string>();
        foreach (var happened in events)
        {
            switch (happened.State)
            {
                case BenchState.Waiting:
                    display.Waiting(happened.Port, happened.Detail);
                    break;
                case BenchState.Working:
                    display.Working(happened.Port, happened.Detail);
                    break;
                default:
                    var result = new RadioBenchResult(happened.Record!);
                    display.Verdict(result, happened.RowsLeft);
                    if (result.Identity is null && faceless.Add(result.Protocol))
                    {
                        WarnOfNoIdentity(result.Protocol);
                    }

                    WriteObject(happened.Row is { } row ? RowLabels.Put(row.Device, result) : result);
                    break;
            }
        }
    }

    private void WarnOfNoIdentity(string protocol) =>
        WriteWarning(
            $"This {protocol} unit reports no identity, so each one that is put on takes a new row, even if it was "
                + "here before. Take it off, and wait for \"Ready\" before you put the next one on."
        );
}
