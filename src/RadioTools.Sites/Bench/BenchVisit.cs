namespace RadioTools;

/// <summary>What a bench does with one unit: take its row, provision it, test it, and keep the record.</summary>
/// <param name="accept">Tests a provisioned unit against its row, and adds the checks to its record.</param>
internal sealed class BenchVisit(
    PortOpener opener,
    BenchRows rows,
    Journal journal,
    Action<Job, RadioPort, ManifestRow, AcceptanceRecord> accept
)
{
    public RecordFile? Records { get; init; }

    /// <param name="duplicate">Another port on which the same identity answers.</param>
    /// <param name="fatal">Gets a failure of the bench's own files, after which no unit may be started.</param>
    public BenchEvent Run(Job job, BenchSocket socket, string? duplicate, Action<RadioException> fatal)
    {
        var row = duplicate is null ? Take(socket, fatal) : null;
        var record = new AcceptanceRecord(row?.Task.Name ?? socket.Identity ?? socket.Name, socket.Name, null)
        {
            Protocol = socket.Port.Protocol,
            Identity = socket.Identity,
            Row = row?.Number,
        };
        try
        {
            record.Firmware = FirmwareOf(socket.Port, job);
            if (row is null)
            {
                record.Checks.Add(new(CheckNames.HasRow, CheckOutcome.Failed, WhyNoRow(duplicate)));
            }
            else if (Provision(job, socket.Port, row, record))
            {
                Test(job, socket, row, record);
            }
        }
        catch (OperationCanceledException)
        {
            record.Checks.Add(new(CheckNames.Tested, CheckOutcome.Failed, "The bench was stopped before the end."));
            throw;
        }
        finally
        {
            var hasFailed = record.Outcome == CheckOutcome.Failed;
            Save(record, fatal);
            if (hasFailed && row is not null && Job.ErrorOf(() => rows.NoteFailure(socket.Port, row)) is { } error)
            {
                fatal(error);
            }
        }

        return new(socket.Name, BenchState.Finished)
        {
            Record = record,
            Row = row,
            RowsLeft = rows.Unused,
        };
    }

    private static string WhyNoRow(string? duplicate) =>
        duplicate is null
            ? "No row could be given to it, so nothing was written. Add a row for it to the manifest."
            : $"The unit on {duplicate} has the same identity, so nothing was written. Put one of the two aside.";

    /// <summary>Null after a fault, which the provisioning or the tests then meet again and report.</summary>
    private static string? FirmwareOf(RadioPort port, Job job)
    {
        try
        {
            return port.Client.GetInfo(job.Quiet).Firmware;
        }
        catch (RadioException)
        {
            return null;
        }
    }

    private ManifestRow? Take(BenchSocket socket, Action<RadioException> fatal)
    {
        try
        {
            // What an unfinished run wrote on this port must not be taken for this unit's.
            journal.End();
            return rows.Take(socket.Port, socket.Identity);
        }
        catch (RadioException error)
        {
            fatal(error);
            return null;
        }
    }

    private bool Provision(Job job, RadioPort port, ManifestRow row, AcceptanceRecord record)
    {
        if (row.Task.Wanted.Values.Count == 0)
        {
            record.Checks.Add(new(CheckNames.Provisioned, CheckOutcome.NotChecked, "Its row has no settings."));
            return true;
        }

        var provisioner = new Provisioner(opener, [port]) { KeepsJournalOpen = true };
        var result = provisioner.Run(job, [row], journal).Single();
        record.Changes.AddRange(
            row.Task.Changes.Where(change => change.Status != Statuses.Unchanged || change.RestartRequired)
        );
        var check = Verdict.OfProvisioning(result, record.Changes);
        record.Checks.Add(check with { Duration = record.Elapsed });
        return check.Outcome != CheckOutcome.Failed;
    }

    private void Test(Job job, BenchSocket socket, ManifestRow row, AcceptanceRecord record)
    {
        var check = CheckNames.Tested;
        try
        {
            accept(job, socket.Port, row, record);

            // A unit that was changed in mid-test must not earn its predecessor a pass.
            check = CheckNames.Stayed;
            socket.Confirm(job);
            record.Checks.Add(
                socket.Identity is null
                    ? new(check, CheckOutcome.NotChecked, "A unit still answers, but has no identity to know it by.")
                    : new(check, CheckOutcome.Passed, "")
            );
        }
        catch (RadioException error)
        {
            record.Checks.Add(new(check, CheckOutcome.Failed, error.Message));
        }

        record.Identity = socket.Identity;
    }

    private void Save(AcceptanceRecord record, Action<RadioException> fatal)
    {
        record.End();
        try
        {
            Records?.Append([record]);
        }
        catch (RadioException error)
        {
            record.Checks.Add(new(CheckNames.Saved, CheckOutcome.Failed, error.Message));
            fatal(error);
        }
    }
}
