namespace RadioTools;

/// <summary>Gets a radio to answer that an earlier run may have left at another rate, or in mid-exchange.</summary>
internal static class PortApproach
{
    /// <summary>A radio that stays silent here fails later, in its rows, with their own messages.</summary>
    public static void Prepare(RadioPort port, Job job, IReadOnlyList<DeviceTask> tasks, Journal? journal)
    {
        var brief = job with { RetryCount = 1 };
        try
        {
            FindBaudRate(port, job, tasks, journal);
            Job.Succeeds(() => port.Client.Synchronize(brief));
        }
        catch (RadioException error)
        {
            job.Warn(error.Message);
        }
    }

    /// <summary>An earlier run may have changed the radio's rate, while the manifest gives the old one.</summary>
    /// <remarks>Sends nothing unless the rows or the journal know of another rate than the port's.</remarks>
    public static void FindBaudRate(RadioPort port, Job job, IReadOnlyList<DeviceTask> tasks, Journal? journal)
    {
        var brief = job with { RetryCount = 1 };
        List<int> others = [.. WantedRates(tasks), .. journal?.BaudRatesOf(port.Protocol) ?? []];
        if (port.BaudRate is not { } given || others.TrueForAll(rate => rate == given))
        {
            return;
        }

        foreach (var rate in others.Prepend(given).Distinct())
        {
            port.Link.Transport.ChangeBaudRate(rate);
            port.Link.LateReplies.Clear();
            if (Job.Succeeds(() => port.Client.Synchronize(brief)) && Job.Succeeds(() => port.Client.Probe(brief)))
            {
                return;
            }
        }

        port.Link.Transport.ChangeBaudRate(given);
    }

    private static IEnumerable<int> WantedRates(IReadOnlyList<DeviceTask> tasks) =>
        tasks
            .Where(task => task.IsLocal)
            .SelectMany(task => task.Wanted.Values)
            .Where(value => value.Setting.Name == SettingDefinition.BaudRate)
            .Select(value => (int?)Values.AsInteger(value.Value))
            .OfType<int>();
}
