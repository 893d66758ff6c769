namespace RadioTools;

/// <summary>Ping for every family. Nothing is repeated, so that each loss is counted.</summary>
internal static class LinkTester
{
    /// <returns>Each sample as it is taken, and then the summary.</returns>
    public static IEnumerable<RadioResult> Run(
        RadioPort port,
        Job job,
        object? target,
        int count,
        int intervalMs,
        IReadOnlyList<string>? via = null
    )
    {
        var name = target is null ? null : Values.Format(target);
        var tested =
            port.Family is IAddressedFamily
                ? new DeviceRef(Address: name) { Via = via ?? [] }
                : new((int?)Values.AsInteger(name));
        var samples = new List<RadioLinkSample>();
        var lost = 0;
        var once = job with { RetryCount = 0, Progress = null };
        RadioException? lastFailure = null;
        while (samples.Count < count)
        {
            if (samples.Count > 0)
            {
                port.Link.PauseUntil(job, port.Link.Now + intervalMs, mayJump: false);
            }

            Echo? echo = null;
            try
            {
                echo = via is { Count: > 0 } ? port.Client.PingVia(once, target, via) : port.Client.Ping(once, target);
            }
            catch (RadioException error) when (IsLoss(error))
            {
                // Otherwise the exchange that settles the debt would take the next sample's loss, or hide it.
                port.Link.LateReplies.AwaitAndForgive(port.Link, job);
                lost++;
                lastFailure = error;
            }

            samples.Add(new(name, tested, samples.Count + 1, echo) { Port = port });
            var last = echo is null ? "lost" : $"{echo.Value.LatencyMs:0.0} ms";
            job.Report($"{name ?? port.Name}: {samples.Count} sent, {lost} lost, last {last}", samples.Count, count);
            yield return samples[^1];
        }

        if (lost == count)
        {
            job.Warn(lastFailure!.Message);
        }

        yield return new RadioLinkResult(name, tested, samples) { Port = port };
    }

    /// <summary>A refusal with a bare code is the local radio's word that the target did not answer.</summary>
    private static bool IsLoss(RadioException error) =>
        error
            is { ErrorId: RadioErrorId.Timeout or RadioErrorId.InvalidReply }
                or { ErrorId: RadioErrorId.DeviceRejected, Subject: int };
}
