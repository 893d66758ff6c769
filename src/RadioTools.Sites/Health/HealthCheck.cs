namespace RadioTools;

/// <summary>Checks the devices of one port. Each that was asked for gets a result, whatever goes wrong.</summary>
internal sealed class HealthCheck(RadioPort port, HealthProbe probe, HealthLimits limits)
{
    private readonly DeviceGate _gate = new(port);

    /// <summary>The rows whose identities have not been asked for together.</summary>
    private List<DeviceRef> _unidentified = [];

    /// <summary>What the results give as their port.</summary>
    public object ShownPort { get; init; } = port;

    /// <summary>The result for a device that could not even be asked.</summary>
    public static RadioHealthResult Unasked(object port, DeviceRef target, string cause)
    {
        var facts = new HealthFacts(target) { Gaps = { cause } };
        return new(port, facts, new(facts, HealthLimits.Default));
    }

    /// <summary>The port's own radio, and every device that it knows of.</summary>
    public IEnumerable<RadioHealthResult> RunOnNetwork(Job job)
    {
        var local = new DeviceRef();
        try
        {
            return Run(job, [local, .. probe.ListNetwork(job)]);
        }
        catch (RadioException error)
        {
            return Run(job, [local], $"The devices behind it could not be listed. {error.Message}");
        }
    }

    public IEnumerable<RadioHealthResult> Run(Job job, IReadOnlyList<DeviceRef> targets) => Run(job, targets, null);

    private IEnumerable<RadioHealthResult> Run(Job job, IReadOnlyList<DeviceRef> given, string? gap)
    {
        var targets = given.Select(target => Accept(job, target)).ToList();

        // The probe spells a blank Node as 0, and the gate has to know which of the two a row had.
        var claims = targets.Select((item, i) => item.Target with { Node = given[i].Node }).ToList();
        _gate.Expect(claims);
        targets = [.. targets.Select((item, i) => (item.Target, item.Refusal ?? RefusalAtGate(job, claims[i])))];
        var accepted = targets.Where(item => item.Refusal is null).Select(item => item.Target).ToList();
        _unidentified = [.. accepted];
        using var examined = probe.Examine(job, accepted, limits.IsTooLow).GetEnumerator();
        RadioException? breakdown = null;
        foreach (var (target, refusal) in targets)
        {
            if (refusal is null && breakdown is null)
            {
                breakdown = Advance(job, examined);
            }

            if ((refusal ?? breakdown) is { } error)
            {
                yield return Unasked(ShownPort, target, error.Message);
                continue;
            }

            var facts = examined.Current;
            if (gap is not null && facts.Answered is true)
            {
                facts.Gaps.Add(gap);
            }

            yield return new(ShownPort, facts, new(facts, limits));
        }
    }

    private (DeviceRef Target, RadioException? Refusal) Accept(Job job, DeviceRef target)
    {
        try
        {
            var identity = target.Identity is null ? null : port.Family.ParseIdentity(target.Identity);
            return (probe.Accept(target) with { Identity = identity }, null);
        }
        catch (RadioException error)
        {
            job.Fail(error.About(target));
            return (target, error);
        }
    }

    /// <summary>The result tells of a refusal. A device's own identity is compared once it has answered.</summary>
    private RadioException? RefusalAtGate(Job job, DeviceRef target) =>
        Job.ErrorOf(() => _gate.Admit(job, target, IdentityProof.None));

    /// <returns>The failure after which the port is of no more use, if any.</returns>
    private RadioException? Advance(Job job, IEnumerator<HealthFacts> examined)
    {
        try
        {
            examined.MoveNext();
            IdentifyTogether(job, examined.Current);
            ConfirmIdentity(job, examined.Current);
            ConfirmProduct(job, examined.Current);
            return null;
        }
        catch (RadioException error)
        {
            job.Fail(error);
            return error;
        }
    }

    /// <summary>Once a node has answered without saying who it is, the probe is asking many at a time.</summary>
    private void IdentifyTogether(Job job, HealthFacts facts)
    {
        if (facts is { Answered: true, Identity: null, Target.IsNode: true } && _unidentified.Count > 0)
        {
            _gate.ReadAhead(job, DeviceGate.QueryFor(_unidentified));
            _unidentified.Clear();
        }

        _unidentified.Remove(facts.Target);
    }

    private void ConfirmProduct(Job job, HealthFacts facts)
    {
        if (facts.Answered is not true)
        {
            return;
        }

        facts.Gather(() =>
        {
            if (_gate.ProductObjection(job, facts.Target, IdentityProof.Answered) is { } objection)
            {
                facts.Faults.Add($"Wrong product: {objection}");
            }
        });
    }

    /// <summary>A sleeping node cannot be asked, so the list that its network keeps has to do.</summary>
    private void ConfirmListedIdentity(HealthFacts facts)
    {
        if (facts.Identity is null)
        {
            facts.Gaps.Add("It sleeps, and its network lists no identity for it. Put it online to check that.");
        }
        else if (_gate.Objection(facts.Target, facts.Identity) is { } objection)
        {
            facts.Faults.Add($"Wrong device: {objection}");
        }
    }

    /// <summary>Another radio's health says nothing of the one that a row names.</summary>
    private void ConfirmIdentity(Job job, HealthFacts facts)
    {
        if (facts is { IsAsleep: true, Target.Identity: not null })
        {
            ConfirmListedIdentity(facts);
        }

        if (facts is not { Answered: true, Target.Identity: not null })
        {
            return;
        }

        facts.Gather(() =>
        {
            var found = facts.Identity
                ?? _gate.Ahead(facts.Target)?.Identity
                ?? port.Client.ReadIdentity(job, facts.Target.Node);
            if (_gate.Objection(facts.Target, found) is { } objection)
            {
                facts.Faults.Add($"Wrong device: {objection}");
            }
        });
    }
}
