using System.Net;

namespace RadioTools.Avisaro;

/// <summary>Proves a module's radio by a ping. No documented command tells its signal.</summary>
internal static class AvisaroAirCheck
{
    /// <summary>A first ping is often lost while the host's hardware address is looked up.</summary>
    private const int Pings = 3;

    private const int FirstMulticastOctet = 224;

    /// <param name="wanted">The module's row or profile. No documented command reads its own address.</param>
    /// <param name="isSimulated">A simulator's radio leads to this computer's loopback.</param>
    public static AirFinding Run(
        Job job,
        AvisaroClient client,
        string host,
        List<SettingValue> wanted,
        bool isSimulated
    )
    {
        var isOwn = wanted.Exists(value => value.Setting.Name == "IpAddress" && host.Equals(value.Value));
        var address = IPAddress.Parse(host);
        var isNoSingleHost = address.GetAddressBytes()[0] is 0 or >= FirstMulticastOctet;
        if (isOwn || isNoSingleHost || (IPAddress.IsLoopback(address) && !isSimulated))
        {
            return AirFinding.Untried(
                $"The module could answer a ping to {host} itself, without its radio. Give another host as -Reference."
            );
        }

        Retry.While((error, attempt) => error.IsDeviceFailure && attempt < Pings, _ => client.Ping(job, host));
        return new();
    }
}
