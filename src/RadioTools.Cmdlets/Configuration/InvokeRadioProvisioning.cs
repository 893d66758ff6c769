namespace RadioTools.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "RadioProvisioning", SupportsShouldProcess = true, DefaultParameterSetName = "Path")]
[OutputType(typeof(RadioProvisioningResult))]
public sealed class InvokeRadioProvisioning : ManifestCmdlet
{
    private readonly List<TableRow> _piped = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Path")]
    [Parameter(Position = 0, ParameterSetName = "Rollback")]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = "InputObject")]
    public PSObject[]? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Rollback")]
    [Parameter(ParameterSetName = "Path")]
    [Parameter(ParameterSetName = "InputObject")]
    [ValidateNotNullOrEmpty]
    public string? JournalPath { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "Rollback")]
    public SwitchParameter Rollback { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = 64;

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    [ValidateSet("Auto", "Frc", "Unicast")]
    public string Method { get; set; } = "Auto";

    [Parameter(ParameterSetName = "Path")]
    [Parameter(ParameterSetName = "InputObject")]
    [ValidateRange(1, int.MaxValue)]
    public int? BatchSize { get; set; }

    [Parameter(ParameterSetName = "Path")]
    [Parameter(ParameterSetName = "InputObject")]
    [ValidateRange(1, int.MaxValue)]
    public int? MaxFailures { get; set; }

    [Parameter]
    public SwitchParameter Restart { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[]? Name { get; set; }

    private NameFilter? Chosen => Name is null ? null : field ??= new(Name);

    private RetryInput Retries => field ??= new(path => Read(Opener, path, ManifestUse.Provision));

    private protected override void Process()
    {
        foreach (var item in (InputObject ?? []).TakeWhile(_ => _piped.Count <= Manifest.MostRows))
        {
            if (item.BaseObject is not FileInfo file)
            {
                _piped.Add(
                    RetryInput.IsResult(item) ? Retries.RowOf(item) : ManifestReader.RowOf(_piped.Count + 1, item)
                );
                continue;
            }

            Path = Path is null
                ? file.FullName
                : throw Invalid("Several files were piped in", "Give one manifest for each run.");
        }
    }

    private protected override void Finish()
    {
        if (ParameterSetName == "Rollback" && !Rollback && Path is null)
        {
            throw RadioException.Argument("Give a manifest, or -Rollback.");
        }

        if (Path is not null && _piped.Count > 0)
        {
            throw Invalid("Both a file and rows were piped in", "Give one or the other.");
        }

        var opener = Opener;
        var rows = Rollback ? ManifestBesideRollback(opener) : ReadManifest(opener);
        var work = Rollback ? $"Put back the old values in {JournalPath}" : $"Provision {rows.Count} row(s)";
        if (!ShouldRunOrPlan(work + ".", work + "?", out var isDryRun))
        {
            return;
        }

        var provisioner = new Provisioner(opener, Session.Current.Ports)
        {
            ThrottleLimit = ThrottleLimit,
            IsDryRun = isDryRun,
            MayStrand = Force,
            MaxFailures = MaxFailures ?? (StopsAtFirstError && !Rollback ? 1 : int.MaxValue),
            StopsInOrder = MaxFailures is not null,
            BatchSize = BatchSize,
            Restarts = Restart,
        };
        var journal = JournalPath is null ? null : OpenJournal(opener, isDryRun);
        IEnumerable<RadioProvisioningResult> Run() =>
            Rollback
                ? provisioner.RollBack(Job, journal!, rows.Select(row => row.Port.Endpoint))
                : provisioner.Run(Job, rows, journal);

        Interruption.Watch(this, null, AdviceAfterStop(isDryRun), () => WriteResults(Run()));
        foreach (var estimate in provisioner.EstimatedMs.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            TellEstimate(estimate.Key, estimate.Value);
        }
    }

    private static RadioException Invalid(string cause, string remedy) =>
        new(RadioErrorId.InvalidManifest, $"{cause}, and no radio was touched. {remedy}");

    private string AdviceAfterStop(bool isDryRun)
    {
        if (isDryRun)
        {
            return "Nothing was written.";
        }

        var orBack = JournalPath is null || Rollback ? "" : ", or roll back, with the same journal";
        return $"Rows that were not shown may be done, wholly or in part. Run it again to finish{orBack}.";
    }

    private List<ManifestRow> ReadManifest(PortOpener opener)
    {
        var rows = Read(opener, Path is null ? null : FullPath(Path), ManifestUse.Provision);
        ManifestConflicts.Warn(Job, rows);
        Chosen?.CheckAgainst(rows.Select(row => row.Task.Name), "the manifest");
        return Chosen is null ? rows : rows.FindAll(row => Chosen.Matches(row.Task.Name));
    }

    private List<ManifestRow> Read(PortOpener opener, string? path, ManifestUse use) =>
        ManifestReader.Read(opener, path, CurrentFolder, _piped, OptionsFor(use));

    private Journal OpenJournal(PortOpener opener, bool isReadOnly) =>
        new(FullPath(JournalPath!), Rollback, isReadOnly, opener)
        {
            OnlyRows = Rollback && Chosen is not null ? Chosen.Matches : null,
        };

    /// <summary>
    /// It only names further ports to look on, so a manifest that has gone bad does not block a rollback.
    /// </summary>
    private List<ManifestRow> ManifestBesideRollback(PortOpener opener)
    {
        if (Chosen is not null)
        {
            using var whole = new Journal(FullPath(JournalPath!), isUndoing: true, isReadOnly: true, opener);
            var entries = whole.Histories.Select(history => history.Latest).Concat(whole.Bonds);
            Chosen.CheckAgainst(entries.Select(entry => entry.Row), "the journal");
        }

        if (Path is null)
        {
            return [];
        }

        List<ManifestRow> rows = [];
        if (Job.ErrorOf(() => rows = Read(opener, FullPath(Path), ManifestUse.Provision)) is { } error)
        {
            WriteWarning($"The rollback goes by the journal alone. {error.Message}");
        }

        using var journal = OpenJournal(opener, isReadOnly: true);
        RollbackRows.WarnOfOthers(Job, journal, rows);
        return rows;
    }

    /// <summary>An error that stops the pipeline waits until each radio that was written has its result.</summary>
    private void WriteResults(IEnumerable<RadioProvisioningResult> results)
    {
        var holdsErrors = StopsAtFirstError;
        var errors = new Queue<RadioException>();
        var unchanged = 0;
        foreach (var result in results)
        {
            unchanged += result is { Status: Statuses.Unchanged, Restarted: false } ? 1 : 0;
            WriteObject(result);
            if (result.Failure is { } error)
            {
                var message = $"Row {result.Row} ({result.Name}): {error.Message}";
                errors.Enqueue(new(error.ErrorId, message, result, error) { Device = result.Device });
            }

            if (errors.Count > 0 && !holdsErrors)
            {
                Report(errors.Dequeue());
            }
        }

        WarnOfUnknownRestarts(unchanged);
        errors.ToList().ForEach(Report);
    }

    /// <summary>A radio tells what it has stored, and not whether that is in force.</summary>
    private void WarnOfUnknownRestarts(int unchanged)
    {
        if (Restart && JournalPath is null && unchanged > 0)
        {
            const string Cause = "Without a journal, a restart that an earlier run left pending cannot be known.";
            const string Remedy = "Restart such devices yourself, or give every run the same -JournalPath.";
            WriteWarning($"{unchanged} unchanged row(s) were not restarted. {Cause} {Remedy}");
        }
    }
}
