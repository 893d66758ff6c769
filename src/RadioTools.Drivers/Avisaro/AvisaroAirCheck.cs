namespace RadioTools.Avisaro;

/// <summary>Proves a module's radio by a ping. No documented command tells its signal.</summary>
internal static class AvisaroAirCheck
{
    /// <summary>A first ping is often lost while the host's hardware address is looked up.</summary>
    private const int Pings = 3;

    public static AirFinding Run(Job job, AvisaroClient client, string host)
    {
        Retry.While((error, attempt) => error.IsDeviceFailure && attempt < Pings, _ => client.Ping(job, host));
        return new();
    }
}
