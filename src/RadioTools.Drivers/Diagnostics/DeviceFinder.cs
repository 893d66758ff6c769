namespace RadioTools;

/// <summary>A radio that answered a probe. It pipes into Open-RadioPort.</summary>
public sealed class RadioDevice
{
    internal RadioDevice(string name, string protocol, string? variant, int? baudRate, string? identity)
    {
        Name = name;
        Protocol = protocol;
        Variant = variant;
        BaudRate = baudRate;
        Identity = identity;
    }

    public string Name { get; }

    public string Protocol { get; }

    public string? Variant { get; }

    public int? BaudRate { get; }

    public string? Identity { get; }
}

/// <summary>Finds out which family is on a port, and at which rate.</summary>
internal sealed class DeviceFinder(
    PortOpener opener,
    IReadOnlyList<RadioFamily> families,
    IReadOnlyList<int>? baudRates
)
{
    private const int ProbeMs = 300;
    private const int LongestProbeBytes = 64;
    private const int MostPortsAtOnce = 64;

    public IEnumerable<RadioDevice> Find(Job job, IReadOnlyList<string> names)
    {
        job.Report($"Probing {names.Count} port(s)");
        var distinct = names.GroupBy(name => opener.TryParse(name)?.Key ?? name).Select(same => same.First());
        return Workers.Run<string, RadioDevice>(job, [.. distinct], MostPortsAtOnce, SearchOrFail);
    }

    private static RadioDevice? Probe(Job job, RadioPort port, int? baudRate)
    {
        var once = job with
        {
            RetryCount = 0,
            TimeoutMs = job.TimeoutMs ?? (ProbeMs + (int)port.Link.WireMs(LongestProbeBytes)),
            Warnings = null,
        };
        (string Variant, string? Identity) answer = default;
        if (!Job.Succeeds(() => answer = port.Client.Probe(once)))
        {
            return null;
        }

        return new(port.Name, port.Protocol, answer.Variant is "" ? null : answer.Variant, baudRate, answer.Identity);
    }

    private void SearchOrFail(string name, Job job, Action<RadioDevice> found)
    {
        try
        {
            if (Search(job, opener.Parse(name)) is { } device)
            {
                found(device);
            }
        }
        catch (RadioException error)
        {
            job.Fail(error);
        }
    }

    /// <summary>Behind a gateway or on a bus there is no rate to find, and no other family.</summary>
    private RadioDevice? AskOnly(Job job, Endpoint endpoint, RadioFamily family)
    {
        var (settings, transport) = endpoint.Scheme.Prepare(new(endpoint) { Protocol = family.Protocol }, family);
        using var port = new RadioPort(settings, family, transport);
        port.Link.Open(job.Token);
        var device = families.Contains(family) ? Probe(job, port, null) : null;
        if (device is null)
        {
            job.Warn($"No radio answered on {endpoint.Name}.");
        }

        return device;
    }

    /// <summary>Null, after a warning, when no radio answers.</summary>
    private RadioDevice? Search(Job job, Endpoint endpoint)
    {
        if ((endpoint.Scheme.OnlyFamily ?? UnprobedFamily(endpoint)) is { } only)
        {
            return AskOnly(job, endpoint, only);
        }

        var attempts = Attempts().OrderBy(attempt => attempt.Rank).ToList();
        var hasEchoed = false;
        string? intruder = null;

        // The port is opened once: opening can reset a radio through DTR.
        var first = new PortSettings(endpoint) { BaudRate = attempts[0].Rate };
        using var transport = new SharedTransport(endpoint.Scheme.CreateTransport(first));
        if (transport.Variant is { } own)
        {
            // A bus carries one variant, and no other's bytes.
            var carried = families.Where(family => family.Variants.Contains(own));
            attempts = [.. carried.Select(family => new Attempt(family, own, family.BaudRates[0], Rank: 0))];
        }

        foreach (var attempt in attempts.Where(attempt => attempt.Rank == 0 || transport.CanChangeBaudRate))
        {
            var settings = first with
            {
                Protocol = attempt.Family.Protocol,
                Variant = attempt.Variant,
                BaudRate = attempt.Rate,
            };
            using var port = new RadioPort(settings, attempt.Family, transport.Lend());
            port.Link.Open(job.Token);
            if (transport.CanChangeBaudRate)
            {
                transport.ChangeBaudRate(attempt.Rate);
            }

            if (Probe(job, port, transport.BaudRate) is { } device)
            {
                return device;
            }

            hasEchoed |= port.Statistics.Echoes > 0;
            intruder ??= port.Link.Diagnosis.Describe();
        }

        var remedy = hasEchoed
            ? "The line only echoes what is sent, as a loopback plug or a two-wire adapter does. "
                + "Check the radio behind it."
            : "Check its power and wiring, and that no script or bootloader has its interface.";
        job.Warn($"No radio answered on {endpoint.Name}. {intruder ?? remedy}");
        return null;
    }

    /// <summary>A family that is never searched for is asked only where the user or the endpoint names it.</summary>
    private RadioFamily? UnprobedFamily(Endpoint endpoint)
    {
        if (families.All(family => family.ProbedVariants is []))
        {
            return families[0];
        }

        return endpoint.Scheme.ImpliedFamily(new(endpoint)) is { ProbedVariants: [] } implied ? implied : null;
    }

    private IEnumerable<Attempt> Attempts() =>
        from family in families
        let rates = baudRates ?? family.BaudRates
        from rank in Enumerable.Range(0, rates.Count)
        from variant in family.ProbedVariants
        select new Attempt(family, variant, rates[rank], rank);

    /// <param name="Rank">Zero for a family's likeliest rate.</param>
    private sealed record Attempt(RadioFamily Family, string Variant, int Rate, int Rank);
}
