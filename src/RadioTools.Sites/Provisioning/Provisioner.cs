using System.Collections.Concurrent;

namespace RadioTools;

/// <summary>Works through a manifest: batch by batch, with ports side by side and each port's rows in order.</summary>
/// <param name="openPorts">Ports that the user has open are borrowed, and left open.</param>
internal sealed class Provisioner(PortOpener opener, IReadOnlyList<RadioPort> openPorts)
{
    private readonly PortLender _lender = new(opener, openPorts);

    /// <summary>The tasks whose own work is done, though their verdicts may wait for their network.</summary>
    private readonly ConcurrentDictionary<DeviceTask, bool> _done = new();
    private int _failures;

    public int ThrottleLimit { get; init; } = 64;

    public bool IsDryRun { get; init; }

    public bool MayStrand { get; init; }

    /// <summary>Once this many rows have failed, those under way are finished and the rest are skipped.</summary>
    public int MaxFailures { get; init; } = int.MaxValue;

    /// <summary>Runs fewer ports at once, so that the stop falls on the same row however fast each is.</summary>
    public bool StopsInOrder { get; init; }

    /// <summary>How many rows, in the manifest's order, must end before the next ones begin.</summary>
    public int? BatchSize { get; init; }

    public bool Restarts { get; init; }

    /// <summary>A bench runs many times on one journal, and closes it itself.</summary>
    public bool KeepsJournalOpen { get; init; }

    /// <summary>After a dry run, how long the real one would hold each network, by its port's name.</summary>
    public ConcurrentDictionary<string, double> EstimatedMs { get; } = new();

    private bool MayStart => Volatile.Read(ref _failures) < MaxFailures;

    /// <summary>The rows that put a journal's old values back, on the ports that the journal names.</summary>
    public List<ManifestRow> RowsToUndo(Job job, Journal journal) => RollbackRows.Of(job, opener, journal, Restarts);

    /// <summary>Finds the journal's radios wherever they are now, and puts their first old values back.</summary>
    /// <param name="furtherPorts">Where else to look for them.</param>
    public IEnumerable<RadioProvisioningResult> RollBack(Job job, Journal journal, IEnumerable<Endpoint> furtherPorts)
    {
        try
        {
            var histories = RollbackRows.Unfinished(opener, journal, Restarts);
            new RadioLocator(_lender, journal, ThrottleLimit).Run(job, histories, furtherPorts);
            return Run(job, RowsToUndo(job, journal), journal);
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    /// <summary>Results come in the manifest's order. The journal is closed when the last port has finished.</summary>
    public IEnumerable<RadioProvisioningResult> Run(Job job, IReadOnlyList<ManifestRow> rows, Journal? journal)
    {
        var finished = new HashSet<DeviceTask>();
        var next = 0;
        _done.Clear();
        foreach (var task in RunBatches(job, rows, journal))
        {
            if (task is not null)
            {
                finished.Add(task);
                _done[task] = true;
            }

            var done = _done.Count;
            job.Report($"{done} of {rows.Count} row(s) done, {_failures} failed", done, rows.Count);
            while (next < rows.Count && finished.Contains(rows[next].Task))
            {
                yield return rows[next++].ToResult();
            }
        }
    }

    // In a rollback, a bench's port may have had radios of several families.
    private static (Endpoint, string?) RadioOf(ManifestRow row) => (row.Port.Endpoint, row.Port.Protocol);

    private static void MarkEnd(Job job, Journal? journal)
    {
        if (Job.ErrorOf(() => journal?.End()) is { } error)
        {
            job.Warn(error.Message);
        }
    }

    /// <returns>Each task as it finishes, and a null whenever a port has only progress to report.</returns>
    private IEnumerable<DeviceTask?> RunBatches(Job job, IReadOnlyList<ManifestRow> rows, Journal? journal)
    {
        var runs = rows.Where(row => row.Task.Error is null)
            .GroupBy(RadioOf)
            .ToDictionary(radio => radio.Key, radio => new PortRun([.. radio], _lender, journal));
        var unfinished = rows.Count;
        var failedBefore = 0;
        void Work(List<ManifestRow> port, Job inner, Action<DeviceTask?> report) =>
            RunPort(port, runs, failedBefore, inner with { Progress = (_, _) => report(null) }, journal, task =>
            {
                if (Interlocked.Decrement(ref unfinished) == 0 && MayStart)
                {
                    MarkEnd(inner, journal);
                }

                report(task);
            });

        // After Ctrl+C a worker can outlast this method, so whichever ends last closes what is open.
        var users = 1;
        void Release()
        {
            if (Interlocked.Decrement(ref users) == 0)
            {
                runs.Values.ToList().ForEach(run => run.Dispose());
                (KeepsJournalOpen ? null : journal)?.Dispose();
            }
        }

        try
        {
            for (var start = 0; start < rows.Count; )
            {
                var batch = Enumerable.Range(start, SizeOfBatch(rows, start)).Select(i => rows[i]).ToList();
                start += batch.Count;
                failedBefore = _failures;

                // Two names of one port must not run side by side.
                var ports = batch.GroupBy(row => row.Port.Endpoint).Select(port => port.ToList()).ToList();
                Interlocked.Increment(ref users);
                var reports = Workers.Run<List<ManifestRow>, DeviceTask?>(job, ports, ThrottleLimit, Work, Release);
                foreach (var task in reports)
                {
                    yield return task;
                }
            }
        }
        finally
        {
            Release();
        }
    }

    private int SizeOfBatch(IReadOnlyList<ManifestRow> rows, int start)
    {
        var left = rows.Count - start;
        if (!MayStart || (BatchSize is null && !StopsInOrder))
        {
            return left;
        }

        if (BatchSize is { } size)
        {
            return Math.Min(size, left);
        }

        // The batch cannot overrun the stop if it is on one port, or has no more rows than may still fail.
        var port = rows[start].Port.Endpoint;
        var onOnePort = Enumerable.Range(start, left).TakeWhile(i => rows[i].Port.Endpoint.Equals(port)).Count();
        return Math.Min(left, Math.Max(onOnePort, MaxFailures - _failures));
    }

    private void RunPort(
        List<ManifestRow> rows,
        Dictionary<(Endpoint, string?), PortRun> runs,
        int failedBefore,
        Job job,
        Journal? journal,
        Action<DeviceTask> report
    )
    {
        var failedHere = 0;
        bool MayStartHere() => StopsInOrder ? failedBefore + failedHere < MaxFailures : MayStart;

        // The last results wait for the port to close, so that a script can open it as soon as it has them all.
        var count = 0;
        var last = new List<DeviceTask>();
        void Finished(DeviceTask task)
        {
            if (task.Error is not null)
            {
                failedHere++;
                Interlocked.Increment(ref _failures);
            }

            if (++count < rows.Count)
            {
                report(task);
            }
            else
            {
                last.Add(task);
            }
        }

        Configurator Configure(RadioPort port) =>
            new(port, job)
            {
                Journal = journal,
                IsDryRun = IsDryRun,
                MayStrand = MayStrand,
                Restarts = Restarts,
                MayStart = MayStartHere,
                MayStopAtFailure = MaxFailures < int.MaxValue,
                Waits = task =>
                {
                    _done[task] = true;
                    job.Report($"{task.Name} is done");
                },
            };

        rows.Select(row => row.Task).Where(task => task.Error is not null).ToList().ForEach(Finished);
        foreach (var radio in rows.FindAll(row => row.Task.Error is null).GroupBy(RadioOf))
        {
            var tasks = radio.Select(row => row.Task).ToList();
            if (runs[radio.Key].Run(job, tasks, MayStartHere(), Configure, Finished) is { EstimatedMs: { } ms } done)
            {
                EstimatedMs.AddOrUpdate(done.Devices.Port.Name, ms, (_, earlier) => earlier + ms);
            }
        }

        last.ForEach(report);
    }
}
