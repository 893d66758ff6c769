namespace RadioTools.Dpa;

/// <summary>Warns of a coordinator that can malfunction in a discovery.</summary>
internal static class DpaDiscoveryGuard
{
    public static void Warn(DpaClient client, Job job)
    {
        var isAtRisk = false;
        Job.Succeeds(() => client.Link.TryPrecaution(() => isAtRisk = IsAtRisk(client, job)));
        if (isAtRisk)
        {
            job.Warn(
                $"{client.Link.Settings.Name}: A UART coordinator with DPA {DpaFeature.DiscoveryNeedsNodeInterface} "
                    + "can malfunction in a discovery unless NodeInterface is on. "
                    + "Turn it on with Set-RadioConfiguration, and restart the coordinator."
            );
        }
    }

    private static bool IsAtRisk(DpaClient client, Job job) =>
        DpaFeature.DiscoveryNeedsNodeInterface.IsIn(client.Version(job))
        && client.ReadOs(job, DpaAddress.Coordinator).Interface == "UART"
        && client.ReadConfiguration(job, DpaAddress.Coordinator).Settings["NodeInterface"] is false;
}
