namespace RadioTools.Wavecard;

/// <summary>
/// Searches breadth first, so the first route that works is a shortest one. The card names the station at which a
/// frame stopped, so a try that fails also shows whether its last repeater was reached. Each repeater is therefore
/// built on by one route only, and a hop that failed is not tried again for the next module.
/// </summary>
internal sealed class WavecardRouteFinder(WavecardClient client, IReadOnlyList<string> repeaters)
{
    private const int WeakestGoodRssi = 7;
    private const int EndDevice = 0;

    private readonly WavecardModules _modules = new(client);

    /// <summary>From is null for the card.</summary>
    private readonly HashSet<(string? From, string To)> _deadHops = [];

    public WavecardRoute Find(Job job, string address)
    {
        using var turn = client.Link.Begin(job);
        using var reporting = client.Radio.ReportErrors(job);
        var search = new Search(job, address);
        var device = Direct(search) ?? Relayed(search) ?? Again(search) ?? throw NoRoute(search);
        if (device.Rssi < WeakestGoodRssi)
        {
            job.Warn($"{address} hears this route weakly ({device.Signal}%). A repeater nearer to it is advised.");
        }

        return new(device, search.Tries) { Port = client.Link.Port };
    }

    private WavecardDevice? Direct(Search search)
    {
        var outcome = Ask(search, search.Address, []);

        // A module that acknowledged the frame is in reach, and only its answer was lost.
        var wasHeard =
            outcome.Report?.Get<string?>("Cause") is not (null or "NoRadioAcknowledge")
            && client.Card.Known<bool>(search.Job, WavecardParameters.RadioAcknowledge);
        return wasHeard ? Ask(search, search.Address, []).Device : outcome.Device;
    }

    private WavecardDevice? Relayed(Search search)
    {
        var unreached = repeaters.Distinct().Where(repeater => repeater != search.Address).ToList();
        for (var length = 1; length <= WavecardAddress.MaxRepeaters; length++)
        {
            foreach (var start in search.Reached.FindAll(route => route.Length == length - 1))
            {
                foreach (var repeater in unreached.ToList())
                {
                    string[] route = [.. start, repeater];
                    if (Extend(search, route) is { } device)
                    {
                        return device;
                    }

                    if (search.Reached.Contains(route))
                    {
                        unreached.Remove(repeater);
                    }
                }
            }
        }

        return null;
    }

    /// <summary>Tries a route whose last hop is new, and notes what that shows of the hop.</summary>
    private WavecardDevice? Extend(Search search, string[] route)
    {
        var hop = (From: route.Length > 1 ? route[^2] : null, To: route[^1]);
        if (_deadHops.Contains(hop))
        {
            return null;
        }

        var outcome = Ask(search, search.Address, route);
        if (outcome.SilentRepeater > EndDevice && outcome.SilentRepeater < route.Length)
        {
            // A repeater that has worked before missed this frame, which says nothing of the new hop.
            outcome = Ask(search, search.Address, route);
        }

        if (outcome.Device is not null)
        {
            return outcome.Device;
        }

        if (outcome.SilentRepeater == route.Length)
        {
            _deadHops.Add(hop);
        }
        else if (outcome.SilentRepeater == EndDevice || (outcome.SilentRepeater is null && Answers(search, route)))
        {
            search.Reached.Add(route);
        }

        return null;
    }

    /// <summary>Where the card gave no report, the last repeater is asked itself.</summary>
    private bool Answers(Search search, string[] route) =>
        Ask(search, route[^1], [.. route.Take(route.Length - 1)]).Device is not null;

    /// <summary>One lost answer must not hide a module, so the routes that got through get a second try.</summary>
    private WavecardDevice? Again(Search search) =>
        search
            .Reached.Where(_ => _modules.Attempts(search.Job) > 1)
            .Select(route => Ask(search, search.Address, route).Device)
            .FirstOrDefault(device => device is not null);

    private Outcome Ask(Search search, string address, string[] route)
    {
        search.Tries++;
        search.Job.Report(route.Length == 0 ? $"{address} directly" : $"{address} via {Values.Format(route)}");
        try
        {
            var (reply, _) = _modules.AskType(search.Job, address, route, attempts: 1);
            return new(new(address, route, reply.Payload!), null);
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
        {
            if (error.Subject is WavecardFrame report)
            {
                return new(null, report);
            }

            // A card that has itself gone silent ends the search here, in its own words.
            client.Synchronize(search.Job with { TimeoutMs = null });
            return new(null, null);
        }
    }

    private RadioException NoRoute(Search search)
    {
        var reached = search.Reached.Where(route => route.Length > 0).Select(route => route[^1]).ToList();
        var unreached = repeaters.Except([search.Address, .. reached]).ToList();
        var ways = reached.Count == 0 ? "directly" : $"directly or through {Values.Format(reached)}";
        var silent = unreached.Count == 0 ? "" : $" No route reached the repeater(s) {Values.Format(unreached)}.";
        var message =
            $"{search.Address} did not answer {ways}, in {search.Tries} tries.{silent} "
            + "Check the address, its battery and the card's WakeupLength, or name a nearer repeater with -Repeater.";
        return client.Link.Error(RadioErrorId.Timeout, message);
    }

    private sealed record Search(Job Job, string Address)
    {
        public int Tries { get; set; }

        /// <summary>The routes that a frame is known to get through, shortest first.</summary>
        public List<string[]> Reached { get; } =
        [
            [],
        ];
    }

    /// <param name="Report">The card's RECEPTION_ERROR, if it gave one.</param>
    private sealed record Outcome(WavecardDevice? Device, WavecardFrame? Report)
    {
        public int? SilentRepeater => Report?.Get<int?>("Repeater");
    }
}
