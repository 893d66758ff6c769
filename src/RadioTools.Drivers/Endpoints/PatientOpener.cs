using System.Collections.Concurrent;

namespace RadioTools;

/// <summary>
/// Opens the ports of one job. Many gateways share a broker, so a port's turn can come while that restarts. A server
/// that the job has reached is waited for, and one that it never reached is a mistake and fails at once.
/// </summary>
internal sealed class PatientOpener(PortOpener opener)
{
    /// <summary>It sets no timers, so it has no thread to end and all jobs can share it.</summary>
    private static readonly RadioClock Clock = new(Pace.Real);

    /// <summary>The servers that were reached, each with the start of its outage, if it is in one.</summary>
    private readonly ConcurrentDictionary<string, double?> _servers = new();

    public RadioPort Open(PortSettings settings, Job job)
    {
        var server = settings.Endpoint.Key.Split('?')[0];
        while (true)
        {
            try
            {
                var port = opener.Open(settings, job.Token);
                _servers[server] = null;
                return port;
            }
            catch (RadioException error) when (MayPass(error, settings, job) && _servers.ContainsKey(server))
            {
                var startedAt = _servers.AddOrUpdate(server, Clock.Now, (_, earlier) => earlier ?? Clock.Now);
                var leftMs = startedAt!.Value + settings.ReconnectMs - Clock.Now;
                if (leftMs <= 0)
                {
                    throw;
                }

                job.Waiting?.Invoke(Outages.DescribeWait(settings.Name, leftMs));
                Clock.Wait(new object(), () => false, Clock.Now + Outages.PauseMs, mayJump: true, job.Token);
            }
        }
    }

    private static bool MayPass(RadioException error, PortSettings settings, Job job) =>
        error.ErrorId is RadioErrorId.PortNotFound or RadioErrorId.PortLost
        && settings.Endpoint.Scheme.HasHost
        && job.Patience is not null;
}
