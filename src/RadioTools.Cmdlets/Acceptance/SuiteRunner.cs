using System.Collections.Concurrent;
using System.ComponentModel;
using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;

namespace RadioTools.Cmdlets;

/// <summary>Runs the shipped suites in a runspace of their own, so that they also run inside a user's tests.</summary>
internal sealed class SuiteRunner
{
    private const int StopWaitMs = 150;
    private const int OldestPester = 5;

    private static readonly string Assembly = typeof(SuiteRunner).Assembly.Location;
    private static readonly string Root = Path.GetDirectoryName(Path.GetDirectoryName(Assembly))!;
    private static readonly ConditionalWeakTable<Runspace, SuiteRunner> All = new();

    /// <summary>The ports of a bench each need a runspace, and Pester loads its assembly in the first.</summary>
    private static readonly object Opening = new();

    private readonly string _pester;

    /// <summary>Kept from one run to the next, since importing Pester costs more than testing a radio.</summary>
    private readonly ConcurrentStack<Runspace> _idle = new();

    private SuiteRunner(Runspace owner, string pester)
    {
        _pester = pester;
        owner.StateChanged += (_, change) =>
        {
            if (change.RunspaceStateInfo.State is RunspaceState.Closing or RunspaceState.Broken)
            {
                Release();
            }
        };
    }

    /// <exception cref="RadioException">There is no Pester.</exception>
    public static SuiteRunner Of(PSCmdlet caller) =>
        All.GetValue(Runspace.DefaultRunspace, owner => new(owner, FindPester(caller)));

    public static void ReleaseCurrent()
    {
        if (Runspace.DefaultRunspace is { } owner && All.TryGetValue(owner, out var runner))
        {
            All.Remove(owner);
            runner.Release();
        }
    }

    /// <param name="loan">The port, which is given back once the suites have ended, also after Ctrl+C.</param>
    /// <param name="finish">Gets the results while the port is still there.</param>
    /// <returns>One object for each radio, in their order.</returns>
    public List<PSObject> Run(
        Job job,
        string protocol,
        List<Hashtable> radios,
        PortLender.Loan? loan,
        Action<List<PSObject>>? finish = null
    )
    {
        var shell = PowerShell.Create();
        var isStopping = false;
        try
        {
            var runspace = shell.Runspace = _idle.TryPop(out var idle) ? idle : Open();
            var script = Path.Combine(Root, "Acceptance", "Invoke-Suite.ps1");
            var running = shell.AddCommand(script).AddArgument(protocol).AddArgument(radios.ToArray()).BeginInvoke();
            isStopping = !AwaitEnd(job, running, loan?.Port);
            if (isStopping)
            {
                // A check that wrote something puts it back as it stops, which may outlast this wait.
                Task.Run(() => Abandon(shell, loan)).Wait(StopWaitMs, CancellationToken.None);
                job.Token.ThrowIfCancellationRequested();
            }

            _idle.Push(runspace);
            List<PSObject> found = [.. shell.EndInvoke(running)];
            finish?.Invoke(found);
            return found;
        }
        catch (RuntimeException error) when (error is not PipelineStoppedException)
        {
            Release();
            var message = $"Pester could not run the suites: {error.Message}";
            throw new RadioException(RadioErrorId.Unsupported, message, inner: error);
        }
        finally
        {
            if (!isStopping)
            {
                shell.Dispose();
                loan?.Dispose();
            }
        }
    }

    /// <summary>The suites' runspace shows no progress, so a wait for the link is shown from here.</summary>
    /// <returns>False at Ctrl+C.</returns>
    private static bool AwaitEnd(Job job, IAsyncResult running, RadioPort? port)
    {
        WaitHandle[] ends = [running.AsyncWaitHandle, job.Token.WaitHandle];
        string? shown = null;
        while (true)
        {
            var end = WaitHandle.WaitAny(ends, Outages.PauseMs);
            if (end != WaitHandle.WaitTimeout)
            {
                return end == 0;
            }

            var wait = port?.Link.Outages.CurrentWait;
            if (wait != shown)
            {
                job.Waiting?.Invoke(wait ?? $"Testing {port?.Name}");
                shown = wait;
            }
        }
    }

    private static void Abandon(PowerShell shell, IDisposable? loan)
    {
        using (loan)
        using (shell.Runspace)
        using (shell)
        {
            shell.Stop();
        }
    }

    // A process holds one Pester assembly, so a loaded module comes first.
    private static string FindPester(PSCmdlet caller)
    {
        PSModuleInfo? Find(string script) =>
            caller
                .InvokeCommand.InvokeScript(script)
                .Select(item => item.BaseObject)
                .OfType<PSModuleInfo>()
                .FirstOrDefault(module => module.Version.Major >= OldestPester);

        var found = Find("Get-Module Pester -All")
            ?? Find("Get-Module Pester -ListAvailable | Sort-Object Version -Descending");
        var path = Path.Combine(found?.ModuleBase ?? Path.Combine(Root, "Pester"), "Pester.psd1");
        const string Remedy = "Install it with: Install-Module Pester -Scope CurrentUser -Force -SkipPublisherCheck";
        return File.Exists(path)
            ? path
            : throw RadioException.Unsupported($"Acceptance tests need Pester 5 or 6. {Remedy}");
    }

    private Runspace Open()
    {
        var state = InitialSessionState.CreateDefault2();
        state.ImportPSModule([Assembly, _pester]);
        var runspace = RunspaceFactory.CreateRunspace(state);
        runspace.Name = "RadioTools acceptance";
        lock (Opening)
        {
            runspace.Open();
        }

        return runspace;
    }

    private void Release()
    {
        while (_idle.TryPop(out var runspace))
        {
            runspace.Dispose();
        }
    }
}

/// <summary>Remove-Module also ends the runspace of the suites.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SuiteCleanup : IModuleAssemblyCleanup
{
    public void OnRemove(PSModuleInfo psModuleInfo) => SuiteRunner.ReleaseCurrent();
}
