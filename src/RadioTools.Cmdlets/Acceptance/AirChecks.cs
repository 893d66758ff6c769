namespace RadioTools.Cmdlets;

/// <summary>
/// Ends every suite with the check over the air. It follows the scripts, since it builds on what they found of all
/// the radios on a port, and since a bond that it makes must be removed whatever stops a script.
/// </summary>
internal sealed class AirChecks(AirReference? reference, double? minSignal) : IDisposable
{
    private const string NoReference = "No -Reference was given, so its radio went untested.";

    /// <summary>A bench keeps its reference open. In a manifest, the reference's port may be the next row's.</summary>
    public bool KeepsReferenceOpen { get; init; }

    private bool IsAskedFor => reference is not null || minSignal is not null;

    public void Prepare(Job job, IEnumerable<string> protocols)
    {
        foreach (var protocol in protocols.Distinct())
        {
            reference?.Prepare(job, protocol);
        }
    }

    /// <param name="candidates">All on one port, with the suites' checks in their records.</param>
    public void Add(Job job, RadioPort port, List<Candidate> candidates)
    {
        try
        {
            var reached = candidates
                .Where(IsDistant)
                .Select(candidate => Add(job, port, candidate, () => OfDistant(job, port, candidate)))
                .OfType<AirFinding>()
                .OrderByDescending(found => found.Weaker)
                .ToList();
            foreach (var candidate in candidates.Where(candidate => !IsDistant(candidate)))
            {
                Add(job, port, candidate, () => OfLocal(job, port, candidate, reached.FirstOrDefault()));
            }
        }
        finally
        {
            if (!KeepsReferenceOpen)
            {
                Dispose();
            }
        }
    }

    /// <summary>For a radio whose port did not open.</summary>
    public void AddUnreached(Candidate candidate, string cause)
    {
        if (IsAskedFor || IsDistant(candidate))
        {
            candidate.Record.Unreached.Add(AirVerdict.Failed(cause) with { IsDerived = true });
        }
    }

    public void Dispose() => reference?.Dispose();

    private static bool IsDistant(Candidate candidate) => AirReference.IsDistant(candidate.Task);

    private static bool HasAnswered(AcceptanceRecord record) =>
        record.Checks.Exists(check => check is { Name: CheckNames.Answers, Outcome: CheckOutcome.Passed });

    /// <returns>Null unless a frame crossed the air.</returns>
    private AirFinding? Add(Job job, RadioPort port, Candidate candidate, Func<AirFinding> look)
    {
        var record = candidate.Record;
        if (!candidate.HasRadio)
        {
            record.Checks.Add(new(CheckNames.OverTheAir, CheckOutcome.NotChecked, "The device has no radio."));
            return null;
        }

        var started = record.Elapsed;
        var found = AirFinding.Untried("The trace does not hold this check.");
        var error = Job.ErrorOf(() => port.Link.TryPrecaution(() => found = look()));
        var check = error is null ? AirVerdict.Of(found, minSignal) : AirVerdict.Failed(error.Message);
        var method = check.IsGap ? null : candidate.MethodOf(IsAskedFor ? check.Name : CheckNames.Loss);
        record.Checks.Add(check with { Duration = record.Elapsed - started, Method = method });
        record.Measurements.AddRange(
            AirVerdict.Measurements(found, minSignal).Select(one => one with { Method = method })
        );
        record.End();
        if (check.IsGap && IsAskedFor)
        {
            job.Warn($"{record.Name}: {check.Message}");
        }

        return found.WhyUntried is null ? found : null;
    }

    /// <summary>Measuring costs a request for each device, so otherwise the suite's own exchanges decide.</summary>
    private AirFinding OfDistant(Job job, RadioPort port, Candidate candidate)
    {
        var record = candidate.Record;
        var isAllLost = record.Measurements.Exists(one => one is { Name: "Loss", Value: 100.0 });
        if (!HasAnswered(record) || isAllLost)
        {
            throw port.Link.Error(RadioErrorId.Timeout, "It did not answer over the air.");
        }

        return IsAskedFor ? AirReference.OfDistant(job, port, candidate.Task.Device) : new();
    }

    /// <param name="reached">The finding of the best device that was reached through this radio.</param>
    private AirFinding OfLocal(Job job, RadioPort port, Candidate candidate, AirFinding? reached)
    {
        if (reference is null)
        {
            AirReference.TidyUnit(job, port);
            return reached?.Reversed ?? AirFinding.Untried(NoReference);
        }

        return HasAnswered(candidate.Record)
            ? reference.Check(job, port, candidate.Task.Wanted, candidate.Limits["AllowWrite"] is true)
            : throw port.Link.Error(RadioErrorId.Timeout, "It did not answer on its cable.");
    }
}
