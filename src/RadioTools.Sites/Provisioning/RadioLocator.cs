namespace RadioTools;

/// <summary>Finds the radios of a journal whose ports have other names now, and notes that in the journal.</summary>
/// <remarks>
/// It asks only ports that the user has named: in the journal, in a manifest, or by having them open.
/// </remarks>
internal sealed class RadioLocator(PortLender lender, Journal journal, int throttleLimit)
{
    private readonly List<Sighting> _found = [];

    public void Run(Job job, List<SettingHistory> unfinished, IEnumerable<Endpoint> furtherPorts)
    {
        var radios = unfinished
            .Where(history => history.Network is not null && PortOf(history) is not null)
            .GroupBy(
                history => (history.Latest.Protocol, history.PortKey, history.Network),
                (_, histories) => histories.Last()
            )
            .ToList();
        Look(job, radios.Select(radio => PortOf(radio)!));

        var missing = radios.FindAll(radio => !SightingsOf(radio).Any(sighting => sighting.Port.Key == radio.PortKey));
        missing.RemoveAll(radio => journal.IsShared(radio.Network!));
        var wanted = missing.Where(radio => !SightingsOf(radio).Any()).Select(radio => PortOf(radio)!).ToList();
        if (wanted.Count > 0)
        {
            Search(job, wanted, furtherPorts);
        }

        foreach (var radio in missing)
        {
            if (SightingsOf(radio).ToList() is [var only])
            {
                journal.Moved(radio, only.Port);
            }
        }
    }

    /// <summary>Each port is first tried with its last settings, to spare its radio another family's bytes.</summary>
    private void Search(Job job, List<PortSettings> wanted, IEnumerable<Endpoint> furtherPorts)
    {
        var asKnown = lender
            .OpenPorts.Select(port => port.Link.Settings)
            .Concat(journal.Histories.Select(PortOf).OfType<PortSettings>())
            .ToList();
        var endpoints = asKnown.Select(settings => settings.Endpoint).Concat(furtherPorts).Distinct();
        var asMissing = endpoints.SelectMany(endpoint =>
            wanted.Select(settings => settings with { Endpoint = endpoint })
        );
        var explored = _found.ToLookup(sighting => sighting.Port);
        Look(job, asKnown.Concat(asMissing).Where(settings => !explored.Contains(settings.Endpoint)));
    }

    private PortSettings? PortOf(SettingHistory history) => RollbackRows.PortOf(lender.Opener, history.Latest);

    private IEnumerable<Sighting> SightingsOf(SettingHistory radio) =>
        _found.Where(sighting => sighting.Protocol == radio.Latest.Protocol && sighting.Identity == radio.Network);

    /// <summary>Tries each port with each of its settings, until a radio answers.</summary>
    private void Look(Job job, IEnumerable<PortSettings> attempts)
    {
        var ports = attempts.Distinct().GroupBy(settings => settings.Endpoint).ToList();
        job.Report($"Looking for the journal's radios on {ports.Count} port(s)");
        void LookOn(IEnumerable<PortSettings> port, Job inner, Action<Sighting?> report) =>
            report(port.Select(settings => Ask(inner, settings)).FirstOrDefault(seen => seen is not null));

        var sightings = Workers.Run<IEnumerable<PortSettings>, Sighting?>(job, ports, throttleLimit, LookOn);
        _found.AddRange(sightings.OfType<Sighting>());
    }

    private Sighting? Ask(Job job, PortSettings settings)
    {
        var silently = job with { Warnings = null };
        try
        {
            using var loan = lender.Lend(settings, job.Token);
            Sighting? sighting = null;
            loan.Port.Link.TryPrecaution(() =>
            {
                PortApproach.Prepare(loan.Port, silently, [], journal);
                sighting = new(settings.Endpoint, loan.Port.Protocol, loan.Port.Client.Probe(silently).Identity);
            });
            return sighting;
        }
        catch (RadioException)
        {
            // A radio that is found nowhere fails in its rows, with this same cause.
            return null;
        }
    }

    private sealed record Sighting(Endpoint Port, string Protocol, string? Identity);
}
