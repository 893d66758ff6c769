namespace RadioTools;

/// <summary>One radio's share of a run. Its port stays open from its first batch to its last.</summary>
internal sealed class PortRun(List<ManifestRow> rows, PortLender lender, Journal? journal) : IDisposable
{
    private readonly Backlog _backlog = new(rows.ConvertAll(row => row.Task));
    private PortLender.Loan? _loan;
    private RadioException? _refusal;

    /// <param name="configure">Makes the configurator for this batch, once the port is open.</param>
    /// <returns>That configurator; null when the port was not opened.</returns>
    public Configurator? Run(
        Job job,
        List<DeviceTask> tasks,
        bool mayStart,
        Func<RadioPort, Configurator> configure,
        Action<DeviceTask> finished
    )
    {
        var staysOpen = false;
        try
        {
            if (mayStart && _loan is null && _refusal is null)
            {
                Open(job);
            }

            if (_loan is null)
            {
                tasks.ForEach(task => (task.IsSkipped, task.Error) = (!mayStart, mayStart ? _refusal : null));
                tasks.ForEach(task => task.Enter(Stage.Done));
                tasks.ForEach(finished);
                return null;
            }

            var configurator = configure(_loan.Port);
            configurator.Set(tasks, finished, _backlog);
            staysOpen = !_backlog.IsAtLastBatch;
            return configurator;
        }
        finally
        {
            if (!staysOpen)
            {
                Dispose();
            }
        }
    }

    public void Dispose()
    {
        _loan?.Dispose();
        _loan = null;
    }

    private void Open(Job job)
    {
        _refusal = Job.ErrorOf(() => _loan = lender.Lend(rows[0].Port, job));
        if (_loan is not null)
        {
            PortApproach.Prepare(_loan.Port, job, _backlog.All, journal);
        }
    }
}
