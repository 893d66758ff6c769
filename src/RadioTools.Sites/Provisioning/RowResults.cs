namespace RadioTools;

/// <summary>Joins a row and its result. The result's type is in Drivers, which knows no rows.</summary>
internal static class RowResults
{
    public static RadioProvisioningResult ToResult(this ManifestRow row)
    {
        var task = row.Task;
        var changes = task.Changes.Where(change => change.State is not (ChangeState.Unchanged or ChangeState.Skipped));
        return new(row, changes)
        {
            Row = row.Number,
            Device = row.Device,
            Protocol = row.Port.Protocol!,
            Status = task.Status,
            RestartRequired = task.NeedsRestart,
            Restarted = task.HasRestarted,
            Manifest = row.Source?.File,
            Failure = task.Error,
        };
    }

    public static ManifestRow ToRow(this RadioProvisioningResult result) => (ManifestRow)result.Origin;
}
