namespace RadioTools.Cmdlets;

/// <summary>Tests radios port by port, and leaves no record without a check.</summary>
internal sealed class AcceptanceRun(PortLender lender, SuiteRunner suites, AirChecks air, Job job)
{
    /// <exception cref="RadioException">Pester could not run.</exception>
    public void Test(IReadOnlyList<Candidate> candidates)
    {
        var done = 0;
        foreach (var group in candidates.GroupBy(candidate => candidate.Port ?? (object)candidate.Settings.Endpoint))
        {
            job.Report($"Testing {group.First().Settings.Name}", done, candidates.Count);
            TestPort([.. group]);
            done += group.Count();
        }
    }

    private static void Fill(Candidate candidate, PSObject found)
    {
        AcceptanceCheck WithMethod(AcceptanceCheck check) =>
            check.Outcome == CheckOutcome.NotChecked ? check : check with { Method = candidate.MethodOf(check.Name) };

        var record = candidate.Record;
        record.Identity = Input.Property(found, "Identity")?.ToString() ?? record.Identity;
        record.Firmware = Input.Property(found, "Firmware")?.ToString() ?? record.Firmware;
        candidate.HasRadio = Input.Property(found, "HasRadio") is not false;
        record.Checks.AddRange(ChecksIn(found).Select(WithMethod));
        var measured = Values.ToList(Input.Unwrap(Input.Property(found, "Measurements")));
        record.Measurements.InsertRange(0, measured.Select(one => ToMeasurement(one, candidate)));
        record.End();
    }

    /// <summary>A measurement with a limit has the outcome of the check that holds it against that.</summary>
    private static Measurement ToMeasurement(object? measured, Candidate candidate)
    {
        string Text(string name) => Values.Format(Input.Property(measured, name));

        var limit = Input.Property(measured, "Limit");
        var check = limit is null ? null : candidate.Record.Checks.Find(check => check.Name == Text("Check"));
        var outcome = check?.Outcome ?? CheckOutcome.NotChecked;
        var value = Input.Property(measured, "Value");
        var unit = Input.Property(measured, "Unit") as string;
        return new(Text("Name"), value, unit, limit is null ? null : (Text("Rule"), limit), outcome)
        {
            Method = value is null ? null : candidate.MethodOf(Text("Check")),
        };
    }

    private static IEnumerable<AcceptanceCheck> ChecksIn(PSObject found) =>
        Values.ToList(Input.Unwrap(Input.Property(found, "Checks"))).Select(ToCheck);

    private static AcceptanceCheck ToCheck(object? test)
    {
        string Text(string name) => Values.Format(Input.Property(test, name));

        // Whatever else Pester calls a test, such as one that did not run, it did not pass.
        var outcome = Text("Result") switch
        {
            "Passed" => CheckOutcome.Passed,
            "Skipped" => CheckOutcome.NotChecked,
            _ => CheckOutcome.Failed,
        };
        var duration = Input.Property(test, "Duration") as TimeSpan? ?? default;
        return new(Text("Name"), outcome, Text("Message"), duration) { IsGap = Input.Property(test, "IsGap") is true };
    }

    private static bool Passes(Candidate candidate, Action check)
    {
        var error = Job.ErrorOf(check);
        if (error is not null)
        {
            candidate.Record.Untested(error.Message);
        }

        return error is null;
    }

    private void TestPort(List<Candidate> candidates)
    {
        // A bench's record began with the provisioning.
        var untouched = candidates.FindAll(candidate => candidate.Record.Checks.Count == 0);
        untouched.ForEach(candidate => candidate.Record.Start());
        PortLender.Loan loan;
        try
        {
            loan = Reach(candidates);
        }
        catch (RadioException error)
        {
            candidates.ForEach(candidate => candidate.Record.Untested(error.Message));
            FailEachCheck(candidates, error.Message);
            return;
        }

        using var anyUnit = loan.Port.Client.Cable.TakeAnyUnit();
        try
        {
            candidates = Prepare(loan.Port, candidates);
        }
        catch
        {
            loan.Dispose();
            throw;
        }

        if (candidates.Count == 0)
        {
            loan.Dispose();
            return;
        }

        // The suite's first check of a profile reads them all, so that a lost port fails a check like any other fault.
        var configurator = new Lazy<Configurator>(() =>
        {
            var shared = new Configurator(loan.Port, job.Quiet);
            shared.ReadAhead(candidates.Select(candidate => candidate.Task));
            return shared;
        });
        var radios = candidates.ConvertAll(candidate => candidate.ToSuiteData(loan.Port, configurator, candidates));
        RunSuites(radios, loan, found =>
        {
            for (var i = 0; i < candidates.Count; i++)
            {
                Fill(candidates[i], found[i]);
            }

            air.Add(job, loan.Port, candidates);
            WarnOfGaps(candidates, found);
        });
    }

    /// <returns>The candidates that the gate has admitted.</returns>
    private List<Candidate> Prepare(RadioPort port, List<Candidate> candidates)
    {
        var gate = new DeviceGate(port);
        gate.Expect(candidates.ConvertAll(candidate => candidate.Record.Device));
        var placed = candidates.FindAll(candidate =>
            Passes(candidate, () => gate.Admit(job, candidate.Record.Device, IdentityProof.None))
        );
        SharedReads.Identify(gate, job, placed);
        var admitted = placed.FindAll(candidate => Admits(port, gate, candidate));
        SharedReads.Check(port, job, admitted);
        return admitted;
    }

    /// <summary>A gap that many radios share is told once.</summary>
    private void WarnOfGaps(List<Candidate> candidates, List<PSObject> found)
    {
        const int MostNamed = 3;
        var gaps = candidates.SelectMany(
            (candidate, i) =>
                Values
                    .ToList(Input.Unwrap(Input.Property(found[i], "Gaps")))
                    .Select(gap => (candidate.Record.Name, Text: $"{gap}"))
        );
        foreach (var same in gaps.GroupBy(gap => gap.Text, gap => gap.Name))
        {
            List<string> names = same.Count() > MostNamed ? [$"{same.First()} and {same.Count() - 1} more"] : [.. same];
            names.ForEach(name => job.Warn($"{name}: {same.Key}"));
        }
    }

    /// <summary>A suite's checks are single calls, which together are a job and so wait for a lost link.</summary>
    private void RunSuites(List<Hashtable> radios, PortLender.Loan loan, Action<List<PSObject>> finish)
    {
        var port = loan.Port;
        var reconnects = port.Statistics.Reconnects;
        port.Link.Outages.IsScripted = job.Patience is not null;
        try
        {
            suites.Run(job, port.Protocol, radios, loan, finish);
        }
        finally
        {
            port.Link.Outages.IsScripted = false;
        }

        if (port.Statistics.Reconnects > reconnects)
        {
            job.Warn($"{port.Name}: The link was lost during the checks, and the port was opened again.");
        }
    }

    /// <summary>Only the suite knows which checks a radio would have had. Given no port, it fails them all.</summary>
    private void FailEachCheck(List<Candidate> candidates, string cause)
    {
        var radios = candidates.ConvertAll(candidate => candidate.ToSuiteData(cause));
        var found = suites.Run(job, candidates[0].Settings.Protocol!, radios, loan: null);
        for (var i = 0; i < candidates.Count; i++)
        {
            var failed = ChecksIn(found[i]).Where(check => check.Outcome == CheckOutcome.Failed);
            candidates[i].Record.Unreached.AddRange(failed.Select(check => check with { IsDerived = true }));
            air.AddUnreached(candidates[i], cause);
        }
    }

    /// <summary>The suite checks a device's own identity, but no test value is written to a stranger.</summary>
    private bool Admits(RadioPort port, DeviceGate gate, Candidate candidate)
    {
        const string AllowWrite = "AllowWrite";
        if (!Passes(candidate, () => gate.CheckProduct(job, candidate.Record.Device, IdentityProof.AnsweredOrSilent)))
        {
            return false;
        }

        var asked = candidate.Task;
        if (asked.Device.Sleeps && Job.TimeoutOf(() => port.Client.ReadIdentity(job, asked.Node)) is not null)
        {
            candidate.Record.Untested(DeviceRef.SleepRemedy);
            return false;
        }

        void CheckIdentity() => gate.CheckIdentity(job, asked.Device, IdentityProof.Answered);
        if (candidate.Limits[AllowWrite] is true && Job.ErrorOf(CheckIdentity) is not null)
        {
            candidate.Limits[AllowWrite] = false;
            job.Warn($"{asked.Name}: It did not answer as {asked.Identity}, so no test value is written to it.");
        }

        return true;
    }

    /// <summary>A manifest's port is approached as provisioning does, which may have changed its baud rate.</summary>
    private PortLender.Loan Reach(List<Candidate> candidates)
    {
        if (candidates[0].Port is { } given)
        {
            return new(given, isOwn: false);
        }

        var loan = lender.Lend(candidates[0].Settings, job);
        try
        {
            PortApproach.Prepare(loan.Port, job, candidates.ConvertAll(candidate => candidate.Task), journal: null);
            return loan;
        }
        catch
        {
            loan.Dispose();
            throw;
        }
    }
}
