namespace RadioTools.Cmdlets;

/// <summary>What every cmdlet shares: Ctrl+C as a token, reports on the right stream, and errors by id.</summary>
public abstract class RadioCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(Shutdown.Token);
    private readonly Forecast _forecast = new();
    private readonly List<ErrorRecord> _errors = [];
    private RadioException? _refusal;
    private string? _lastError;
    private ProgressBar? _progress;
    private Confirmation? _confirmation;
    private UpstreamErrors? _upstream;
    private RowPorts? _rowPorts;

    private protected RadioCmdlet() { }

    private protected Job Job =>
        field ??= new()
        {
            Token = _stop.Token,
            TimeoutMs = Bound("TimeoutMs") as int?,
            Method = Enum.TryParse(Bound("Method") as string, ignoreCase: true, out AskMethod method)
                ? method
                : default,
            Forecast = _forecast,
            Frames = IsVerbose ? WriteVerbose : null,
            Warnings = WriteWarning,
            Progress = ShowProgress,
            Failures = Report,
            Patience = JobRoles.NeverWaits(this) ? null : new(_stop.Token) { HasSteps = JobRoles.HasSteps(this) },
            Waiting = status => ShowProgress(status, -1),
        };

    private protected PortOpener Opener => Catalog.Opener(CurrentFolder);

    private protected string CurrentFolder => SessionState.Path.CurrentFileSystemLocation.ProviderPath;

    /// <summary>The piped object that is being processed, unless it is a port or a plain value.</summary>
    private protected object? Piped { get; private set; }

    /// <summary>The device of <see cref="Piped"/>, or each device where that is a list or a group.</summary>
    private protected IReadOnlyList<DeviceRef> PipedDevices { get; private set; } = [];

    /// <summary>The piped object, where it is a manifest's row or a result that came from one.</summary>
    private protected object? PipedRow => RowDevice is null ? null : Piped;

    /// <summary>The device of <see cref="PipedRow"/>.</summary>
    private protected DeviceRef? RowDevice => PipedDevices is [{ Notes: not null } row] ? row : null;

    /// <summary>Null where the cmdlet is first in its pipeline.</summary>
    private protected PipelineRecord? Record => MyInvocation.ExpectingInput ? field ??= new(MyInvocation) : null;

    private protected RowLabels Labels => field ??= new();

    private protected RowPorts RowPorts => _rowPorts ??= new(Opener);

    /// <summary>True once this cmdlet has had an error, a refused piped device included.</summary>
    private protected bool HasFailed { get; private set; }

    private protected bool StopsAtFirstError =>
        Names.Same(Values.Format(Bound("ErrorAction") ?? GetVariableValue("ErrorActionPreference")), "Stop");

    private protected bool IsWhatIf =>
        LanguagePrimitives.IsTrue(Bound("WhatIf") ?? GetVariableValue("WhatIfPreference"));

    private bool IsVerbose =>
        Bound("Verbose") is { } verbose
            ? LanguagePrimitives.IsTrue(verbose)
            : Values.Format(GetVariableValue("VerbosePreference")) is not ("SilentlyContinue" or "Ignore" or "");

    public void Dispose()
    {
        _upstream?.Dispose();
        _rowPorts?.Dispose();
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void BeginProcessing() => Record?.Begin();

    protected sealed override void ProcessRecord() => Guard(ProcessTarget);

    protected sealed override void EndProcessing()
    {
        _upstream?.Dispose();
        (Piped, PipedDevices) = (null, []);
        Guard(Finish);
        _progress?.Complete();
    }

    protected sealed override void StopProcessing()
    {
        try
        {
            _stop.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The cmdlet had just ended.
        }
    }

    private protected abstract void Process();

    private protected virtual void Finish() { }

    /// <summary>An error after which the rest of the pipeline must not run.</summary>
    private protected virtual bool IsFatal(RadioException error) => error.ErrorId == RadioErrorId.InvalidManifest;

    /// <summary>True when the cmdlet takes the error over, to turn it into a result.</summary>
    private protected virtual bool Keeps(RadioException error) => false;

    /// <summary>For a cmdlet that sums up a pipeline: what fails ahead of it must not just be missing.</summary>
    /// <returns>A list that fills until the input ends.</returns>
    private protected IReadOnlyList<ErrorRecord> WatchUpstream()
    {
        _upstream = MyInvocation.ExpectingInput ? new(this) : null;
        return _upstream?.Records ?? [];
    }

    private protected void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (RadioException error)
        {
            Report(error);
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
    }

    /// <summary>One item's failure is reported, and the others go on.</summary>
    private protected void ForEach<T>(IReadOnlyList<T> items, Func<T, string> describe, Action<T> work)
    {
        for (var i = 0; i < items.Count; i++)
        {
            if (items.Count > 1)
            {
                Job.Report(describe(items[i]), i, items.Count);
            }

            try
            {
                work(items[i]);
            }
            catch (RadioException error) when (error.ErrorId is not (RadioErrorId.PortClosed or RadioErrorId.PortLost))
            {
                Report(items[i] is DeviceRef device ? error.About(device) : error, isOfItem: true);
            }
        }
    }

    private protected void ForEach(IEnumerable<DeviceRef> devices, Action<DeviceRef> work) =>
        ForEach([.. devices], device => device.ToString(), work);

    /// <summary>Every result passes through here, and gets the name and notes of its device's row.</summary>
    private protected new void WriteObject(object? result)
    {
        if (Input.Base(result) is RadioResult own)
        {
            own.CallErrors ??= _errors;
            own.ClockStart ??= SteadyTime.Start;
        }

        base.WriteObject(Labels.PutOn(FlatResults.Prepare(result), RowDevice));
    }

    private protected new void WriteWarning(string text) => base.WriteWarning(Printable.Escape(text));

    private protected void WriteAll(IEnumerable results)
    {
        foreach (var result in results)
        {
            WriteObject(result);
        }
    }

    /// <summary>Writes a result under an extra type name, which selects its table.</summary>
    private protected void WriteAs(string view, object result)
    {
        var output = PSObject.AsPSObject(result);
        if (output.TypeNames[0] != view)
        {
            output.TypeNames.Insert(0, view);
        }

        WriteObject(output);
    }

    private protected bool Has(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>
    /// An empty list must not mean the coordinator. A null does, as in a result of that radio, but it may also be an
    /// unset variable. Called before the pipeline binds anything.
    /// </summary>
    private protected void CheckEmptyNodes(int[]? nodes)
    {
        if (nodes is [])
        {
            _refusal = RadioException.Argument(
                "-Node is empty. Name the nodes, or leave it out for the radio on the cable."
            );
        }
        else if (Has("Node") && nodes is null && Session.Current.Ports.Exists(port => port.Family.HasNodes))
        {
            WriteWarning("-Node is empty, so the radio on the cable is meant.");
        }
    }

    private protected string FullPath(string path)
    {
        try
        {
            var full = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);

            // A name in Env: or HKCU: would be taken from the process's folder, which the user does not see.
            var isFile = provider.Name == "FileSystem" || Path.IsPathRooted(full);
            var cause = $"'{path}' is not a file's path: it is on a drive of the {provider.Name} provider.";
            return isFile ? full : throw RadioException.Argument($"{cause} Give the file's full path.");
        }
        catch (Exception error) when (error is SessionStateException or ArgumentException or NotSupportedException)
        {
            throw RadioException.Argument($"'{path}' is not a file's path: {error.Message}");
        }
    }

    private protected DesiredState LoadProfile(string? path, RadioFamily family, bool isAddressed = false) =>
        path is null ? new([], []) : new Profiles(Input.PowerShellData).Load(FullPath(path), family, isAddressed);

    /// <summary>For cmdlets whose -WhatIf reads the radios and gives a plan. False when the user says no.</summary>
    private protected bool ShouldRunOrPlan(string description, string question, out bool isDryRun)
    {
        isDryRun = !ShouldProcess(description, question, "Confirm", out var reason);
        return !isDryRun || reason == ShouldProcessReason.WhatIf;
    }

    /// <summary>Only under -WhatIf. Scripts find the same words on the information stream.</summary>
    private protected void TellEstimate(string port, double ms)
    {
        var text = $"The plan will hold the network of {port} for about {Forecast.Describe(ms)}.";
        ShouldProcess(text, text, "Confirm");
        WriteInformation(text, ["Estimate"]);
    }

    /// <inheritdoc cref="Confirmation.Allows"/>
    private protected bool Allows(Effect effect, string target, string action, bool force = false) =>
        (_confirmation ??= new(this)).Allows(effect, target, action, force);

    private protected void Report(RadioException error) => Report(error, isOfItem: false);

    private void Report(RadioException error, bool isOfItem)
    {
        HasFailed = true;
        error = (error.Device is { } device ? error.AboutRow(Labels.Find(device)) : error).AsReported;
        if (Keeps(error))
        {
            return;
        }

        var record = ErrorRecords.Create(error);
        if (IsFatal(error))
        {
            ThrowTerminatingError(record);
        }

        if (!RepeatsRefusal(error, isOfItem))
        {
            WriteError(record);
        }

        if (Values.Format(Bound("ErrorAction")) != "Ignore")
        {
            _errors.Add(record);
            Session.Current.Publish(this, record);
        }
    }

    /// <summary>A mistyped argument is refused for each piped device alike, and saying so once is enough.</summary>
    private bool RepeatsRefusal(RadioException error, bool isOfItem)
    {
        var isOfArgument = error is { ErrorId: RadioErrorId.InvalidArgument, Subject: null };
        var isForAll = isOfItem ? error.IsUnknownName : isOfArgument && Piped is not null;
        var isRepeat = isForAll && error.Message == _lastError;
        _lastError = error.Message;
        return isRepeat;
    }

    private void ProcessTarget()
    {
        if (_refusal is not null)
        {
            throw _refusal;
        }

        (Piped, PipedDevices) = (Record?.Item, []);
        if (Piped is not null)
        {
            PipedDevices = PipedTarget.Take(this, Piped);
            Job.Patience?.HasSteps = true;
        }

        if (Record is { IsUnused: true } && PipedRow is null)
        {
            throw PipedTarget.Refuse(this, "a piped object that fits none of its parameters.", Record.UpstreamObject);
        }

        Process();
    }

    private object? Bound(string parameter) =>
        MyInvocation.BoundParameters.TryGetValue(parameter, out var value) ? value : null;

    private void ShowProgress(string status, int percent) =>
        (_progress ??= new(this)).Show(status, percent, _forecast.MsLeft);
}
