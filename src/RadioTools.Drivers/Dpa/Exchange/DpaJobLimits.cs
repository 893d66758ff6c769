namespace RadioTools.Dpa;

/// <summary>How long a coordinator's jobs are given. Each ends with a response, so they are ample.</summary>
internal static class DpaJobLimits
{
    public const int LongestFrcResponseTimeMs = 20520;

    private const int ButtonWindowMs = 12_000;
    private const int ConnectingMs = 120_000;

    /// <summary>The published estimate is a floor, hence the margin.</summary>
    public static int FrcMs(int nodes, bool isLowPower, int responseTimeMs = LongestFrcResponseTimeMs) =>
        3 * DpaTiming.FrcFloorMs(nodes, nodes, isLowPower, responseTimeMs) / 2;

    public static int DiscoveryMs(int nodes) => 60_000 + (20_000 * nodes);

    /// <summary>For a request in a network of unknown size.</summary>
    public static int Of(DpaRequest request)
    {
        var frcMs = FrcMs(DpaAddress.LastNode, isLowPower: true);

        // A bonding ends with up to this many FRCs, which test the new node.
        var testsMs = (request.Get<int?>("TestRetries") ?? 0) * frcMs;
        return request.Spec?.Job switch
        {
            DpaJob.Bonding when request.Spec.Name == "BondNode" => ButtonWindowMs + testsMs,
            DpaJob.Bonding => ConnectingMs + testsMs,
            DpaJob.Discovery => 3_600_000,
            DpaJob.Frc => frcMs,
            DpaJob.Bridge when DpaEffects.Embedded(request) is [var inner] => DpaEffects.DelayBefore(inner) + Of(inner),
            _ => 0,
        };
    }
}
