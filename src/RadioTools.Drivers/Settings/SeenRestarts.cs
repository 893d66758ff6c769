using System.Collections.Concurrent;

namespace RadioTools;

/// <summary>
/// The restarts that this process made. No radio tells how long it has been running, so a journal could not
/// otherwise learn that a setting has come into force.
/// </summary>
internal static class SeenRestarts
{
    private static readonly ConcurrentDictionary<(Endpoint Port, string Identity), TimeSpan> Uptimes = new();

    public static void Note(RadioPort port, string identity) => Uptimes[(port.Endpoint, identity)] = SteadyTime.Uptime;

    /// <returns>This computer's uptime at the device's last restart.</returns>
    public static TimeSpan? Last(RadioPort port, string? identity) =>
        identity is not null && Uptimes.TryGetValue((port.Endpoint, identity), out var seen) ? seen : null;
}
