namespace RadioTools;

/// <summary>Decides whether a rollback may write to a radio, and warns of whatever it cannot be sure of.</summary>
internal sealed class UndoGuard(DeviceSettings devices, Job job, bool isForced)
{
    private readonly RadioPort _port = devices.Port;
    private readonly Journal _journal = devices.Journal!;

    public bool Allows(DeviceTask task, List<RadioSettingChange> changes)
    {
        var writes = changes.FindAll(change => change.NeedsWriting);
        var foreignValues = writes.Select(change => DescribeForeignValue(task, change)).OfType<string>().ToList();
        if (task.Identity is not null)
        {
            foreignValues.ForEach(foreign =>
                job.Warn($"{task.Name}: {foreign}, so it was changed since. The rollback overwrites that.")
            );
            return true;
        }

        if (writes.Count == 0)
        {
            return true;
        }

        var unknown = $"{task.Name}: {_port.Protocol} radios report no identity";
        var doubt = foreignValues
            .Concat(writes.Select(change => DescribeSeveralOriginals(task, change)).OfType<string>())
            .FirstOrDefault();
        if (doubt is null || isForced)
        {
            job.Warn(
                $"{unknown}, so the rollback takes the unit on {_port.Name} for the last one that was provisioned there."
            );
            return true;
        }

        job.Warn(
            $"{unknown}, and {doubt}. Nothing was written, since this may be another unit. "
                + "With -Force it gets the old values of the last one that was provisioned there."
        );
        return false;
    }

    /// <summary>Describes a value that no run wrote. Null for one that the journal explains.</summary>
    private string? DescribeForeignValue(DeviceTask task, RadioSettingChange change)
    {
        var actual = change.OldValue is null ? null : Values.Format(change.OldValue);
        var history = _journal.Find(_port, task, change.Wanted.Setting);
        var isAsLeft = history is not null && IsAsLeft(change, history);
        return history is null || history.Explains(actual) || isAsLeft
            ? null
            : $"{change.Name}{task.OfNode} is {actual}, where the journal left {history.Latest.New}";
    }

    /// <summary>A clock is as the journal left it while it is within its tolerance.</summary>
    private bool IsAsLeft(RadioSettingChange change, SettingHistory history) =>
        devices.Store.Holds(change.Wanted with { Value = history.Latest.New }, change.OldValue);

    /// <summary>Describes a port whose units had different old values. Null where they all had the same.</summary>
    private string? DescribeSeveralOriginals(DeviceTask task, RadioSettingChange change)
    {
        var originals = _journal.OriginalsOn(_port, task, change.Wanted.Setting);
        return originals.Count < 2
            ? null
            : $"the units on {_port.Name} had different values of {change.Name} ({Values.Format(originals)})";
    }
}
