namespace RadioTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "RadioAcceptance", SupportsShouldProcess = true, DefaultParameterSetName = "Port")]
[OutputType(typeof(RadioAcceptanceResult))]
public sealed partial class InvokeRadioAcceptance : PortCmdlet, IAcceptanceLimits
{
    private const string UnknownRadio = "(no radio)";

    private readonly List<Candidate> _candidates = [];
    private readonly List<AcceptanceRecord> _records = [];
    private readonly HashSet<(RadioPort Port, string Place, string? Name, string? Identity)> _piped = [];

    /// <summary>These wait until the results are out, since -ErrorAction Stop would end the run without them.</summary>
    private readonly List<RadioException> _errors = [];
    private IReadOnlyList<ErrorRecord> _upstream = [];
    private DeviceChoice? _choice;
    private RecordFile? _recordFile;
    private bool _isManifestRead;
    private bool _isFinishing;

    /// <summary>A second row for a device must reach the gate, which fails it by its name.</summary>
    private protected override bool ActsOnce => WholeRow is null;

    /// <summary>The piped row, unless a parameter overrules what it asks for.</summary>
    private object? WholeRow =>
        PipedRow is { } piped && ManifestReader.IsRow(piped) && Identity is null && ProfilePath is null ? piped : null;

    private ManifestOptions ForChecking =>
        new()
        {
            Use = ManifestUse.Check,
            Worksheet = Worksheet,
            Warn = WriteWarning,
        };

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        CheckEmptyNodes(Node);
        _choice = new(MyInvocation);
        _upstream = WatchUpstream();
    }

    private protected override bool IsFatal(RadioException error) => Assert || base.IsFatal(error);

    private protected override bool Keeps(RadioException error)
    {
        if (!_isFinishing)
        {
            _errors.Add(error);
            _records.Add(Untested(ErrorRecords.Create(error)));
        }

        return !_isFinishing;
    }

    /// <summary>Whole rows pass the gate together, when their port is tested.</summary>
    private protected override void PassGate(RadioPort port, DeviceRef device)
    {
        if (WholeRow is null)
        {
            base.PassGate(port, device);
        }
    }

    private protected override void Process()
    {
        if (Path is null)
        {
            base.Process();
        }
        else if (!_isManifestRead)
        {
            _isManifestRead = true;
            ManifestReader.Read(Opener, FullPath(Path), "", [], ForChecking).ForEach(row => AddRow(row, row.Device));
        }
    }

    private protected override void Process(RadioPort port)
    {
        if (WholeRow is { } piped)
        {
            var row = ManifestReader.RowOf(1, PSObject.AsPSObject(piped));
            var read = ManifestReader.Read(Opener, null, CurrentFolder, [row], ForChecking)[0];
            AddRow(read, read.Device with { Node = RowDevice!.Node, Notes = RowDevice.Notes }, port);
            return;
        }

        foreach (var device in Once(port, _choice!.On(port, PipedDevices, Node, Address, Via)))
        {
            var name = device is { Node: null, Address: null } ? port.Name : $"{port.Name} {device}";
            try
            {
                Configurator.CheckNode(port.Family, device.Node);
                var wanted = LoadProfile(ProfilePath, port.Family, device.Address is not null);
                var identity = Identity is null ? null : port.Family.ParseIdentity(Identity);
                var task = new DeviceTask(device with { Name = name, Identity = identity }, wanted);
                Add(new(port.Link.Settings, task, Limits(name), device with { Port = port.Name }) { Port = port });
            }
            catch (RadioException error)
            {
                _errors.Add(error);
                _records.Add(new AcceptanceRecord(name, port.Name, device.Node).Untested(error.Message));
            }
        }
    }

    private protected override void Finish()
    {
        _isFinishing = true;
        AddWhatNeverCame();
        var output = Test();
        if (_recordFile is not null)
        {
            Save(RecordPath!, () => _recordFile.Append(_records));
        }

        if (output is not null)
        {
            Save(OutputPath!, () => new OldFile(output, TestXml.Kind).Replace(Job, Xml(), []));
        }

        var results = _records.SelectMany(Results).ToList();
        WriteAll(results);
        var counted = results.FindAll(result => !result.IsDerived);
        var failed = counted.FindAll(result => result.Passed == false);
        if (Assert && Verdict.Objection(_records) is { } objection)
        {
            throw new RadioException(RadioErrorId.VerifyFailed, objection, failed.ToArray(), _errors.FirstOrDefault());
        }

        if (failed.Count > 0)
        {
            WriteWarning($"{failed.Count} of {counted.Count} check(s) failed.");
        }

        foreach (var same in _errors.GroupBy(error => error.Message))
        {
            Report(same.First());
        }
    }

    private static IEnumerable<RadioAcceptanceResult> Results(AcceptanceRecord record) =>
        record.ChecksOfAllReleases().Select(check => new RadioAcceptanceResult(record, check));

    private AcceptanceRecord Untested(ErrorRecord error)
    {
        var target = PipedInput.OfError(error);
        var isOfManifest = Path is not null && error.TargetObject is RadioManifestFault[] or string or null;
        var name = isOfManifest ? Path : new RadioTarget(target).ToString();
        var record = new AcceptanceRecord(
            string.IsNullOrEmpty(name) ? UnknownRadio : name!,
            isOfManifest ? "" : target.Port ?? "",
            target.IsNode ? target.Node : null
        )
        {
            Device = target,
        };
        return record.Untested(error.Exception.Message);
    }

    /// <summary>A port that did not open further up the pipeline never arrives here, and must still fail.</summary>
    private void AddWhatNeverCame()
    {
        foreach (var missing in _upstream.Select(Untested))
        {
            var endpoint = missing.Port.Length == 0 ? null : Opener.TryParse(missing.Port);
            bool IsOnItsPort(Candidate other) =>
                other.Record.Port == missing.Port || other.Settings.Endpoint.Equals(endpoint);
            if (!_candidates.Exists(other => IsOnItsPort(other) && other.Record.Node == missing.Node))
            {
                _records.Add(missing);
            }
        }

        if (_records.Count == 0)
        {
            const string Cause = "No port or node was given or piped in. Check the commands before this one.";
            _records.Add(new AcceptanceRecord(UnknownRadio, "", null).Untested(Cause));
        }
    }

    /// <returns>The file for the results; null when none is wanted, or it cannot be written.</returns>
    private string? Test()
    {
        string? output = null;
        try
        {
            if (OutputPath is not null)
            {
                UserFiles.CheckWritable(FullPath(OutputPath));
                output = FullPath(OutputPath);
            }

            _recordFile = RecordPath is null ? null : new(FullPath(RecordPath));
            if (_candidates.Count > 0)
            {
                var lender = new PortLender(Opener, Session.Current.Ports);
                using var air = new AirChecks(this.ReferenceOn(lender), MinSignal);
                new AcceptanceRun(lender, SuiteRunner.Of(this), air, Job).Test(_candidates);
            }
        }
        catch (RadioException error)
        {
            _errors.Add(error);
            _records.FindAll(record => record.Checks.Count == 0).ForEach(record => record.Untested(error.Message));
        }

        return output;
    }

    private string Xml() =>
        Names.Same(OutputFormat, "NUnitXml") ? NUnitXml.Format(_records) : JUnitXml.Format(_records);

    private void Save(string name, Action write)
    {
        try
        {
            write();
        }
        catch (RadioException error)
        {
            _errors.Add(error);
            _records.Add(new(name, "", null));
            _records[^1].Checks.Add(new(CheckNames.Saved, CheckOutcome.Failed, error.Message));
        }
    }

    private void AddRow(ManifestRow row, DeviceRef device, RadioPort? port = null)
    {
        // The same row may be piped in twice.
        if (port is not null && !_piped.Add((port, device.Place, device.Name, device.Identity)))
        {
            return;
        }

        Add(new(row.Port, row.Task, Limits(row.Task.Name), device) { Port = port });
        _records[^1].Row = row.Number;
    }

    private void Add(Candidate candidate)
    {
        _candidates.Add(candidate);
        _records.Add(candidate.Record);
    }

    private Hashtable Limits(string radio) =>
        this.ForSuites(AllowWrite && ShouldProcess(radio, "Write a test value, and put the old one back"));
}
