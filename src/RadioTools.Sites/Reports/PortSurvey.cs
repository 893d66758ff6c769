namespace RadioTools;

/// <summary>What a report takes from a port. Nothing here writes, or goes on the air.</summary>
internal static class PortSurvey
{
    private const int Pings = 20;

    /// <param name="missed">Gets each part that the radio did not give. A radio that tells nothing throws.</param>
    public static List<RadioResult> Run(RadioPort port, Job job, Action<RadioException> missed)
    {
        List<RadioResult> results = [port.Client.GetInfo(job), LinkTester.Run(port, job, null, Pings, 0).Last()];

        void Try(Func<IEnumerable<RadioResult>> read, string otherwise)
        {
            if (Job.DeviceFailureOf(() => results.AddRange(read())) is { } error)
            {
                job.Warn($"{port.Name}: {otherwise}");
                missed(port.Link.Error(error.ErrorId, otherwise));
            }
        }

        var configurator = new Configurator(port, job);
        Try(() => configurator.Get(DeviceRef.Local, null), "The radio gave no settings, so the report has none.");
        Try(() => port.Client.ListNetwork(job), "The radio did not list its network, so the report has no map.");
        return results;
    }
}
