namespace RadioTools;

/// <summary>
/// Reads a device, and works out what to write. Whatever can be refused is refused here, before any write.
/// </summary>
internal sealed class ChangePlanner(DeviceSettings devices, Job job, bool isDryRun, bool isForced)
{
    private readonly RadioPort _port = devices.Port;
    private readonly SettingStore _store = devices.Store;
    private readonly Journal? _journal = devices.Journal;

    private ChangeState Planned => isDryRun ? ChangeState.WouldChange : ChangeState.Pending;

    /// <summary>Adds a change for each wanted value to the task, and sets its move if it has to make one.</summary>
    public void Plan(DeviceTask task, List<SettingValue> wanted)
    {
        Arguments actual;
        try
        {
            actual = Read(task, wanted);
        }
        catch (RadioException error)
            when (error.ErrorId == RadioErrorId.Timeout && MoveOfSilentNode(task, wanted) is { } move)
        {
            task.IsOffChannel = true;
            task.Move = move;
            task.Changes.Add(move);
            return;
        }

        _store.CheckTogether(wanted, actual);
        var trustsJournal = IsSameUnit(task, wanted, actual);
        var changes = wanted
            .Where(value => actual.ContainsKey(value.Setting.Name) || !task.Wanted.Optional.Contains(value.Setting))
            .OrderBy(value => value.Setting.LinkOrder)
            .Select(value =>
                actual.TryGetValue(value.Setting.Name, out var old)
                    ? PlanKnown(task, value, old)
                    : PlanUnreadable(task, value, trustsJournal)
            )
            .ToList();
        if (_journal is { IsUndoing: true } && !new UndoGuard(devices, job, isForced).Allows(task, changes))
        {
            task.IsSkipped = true;
            return;
        }

        WarnOfSkippedWrites(task, changes);
        task.Changes.AddRange(changes);
        foreach (var change in changes)
        {
            change.Device = task.Device;
            var history = _journal?.Find(_port, task, change.Wanted.Setting);
            var wasOnlyStored =
                history is { IsFromBeforeRestarts: true } && _store.NeedsRestart(task.Node, change.Wanted);
            var isOpen = wasOnlyStored || history is { IsUnsettled: true };
            if (_store.MovesNetwork(change.Wanted.Setting) && (change.NeedsWriting || isOpen))
            {
                task.Move = change;
            }
            else if (change.State == ChangeState.Unchanged && history is not null)
            {
                Resume(task, change, history);
            }
        }
    }

    /// <summary>Refuses to leave a value unverified that could put its device out of reach.</summary>
    public void CheckMaySkipVerify(DeviceTask task, SettingValue value)
    {
        if (job.SkipsVerify && value.Setting.IsWritable && _store.CanBreakLink(job, task.Node, value.Setting))
        {
            var message =
                $"{value.Setting.Name}{task.OfNode} can break a link, so it is never written with -SkipVerify. "
                + "Nothing was written to that device. Set it without that switch.";
            throw _port.Link.Error(RadioErrorId.InvalidArgument, message);
        }
    }

    private Arguments Read(DeviceTask task, List<SettingValue> wanted)
    {
        devices.Identify(job, task);

        // With nothing to read, a radio that is not there would pass as unchanged.
        if (task.Identity is null && !wanted.Exists(value => value.Setting.IsReadable))
        {
            _port.Link.TryPrecaution(() => task.Identity = _port.Client.ReadIdentity(job, task.Node));
        }

        try
        {
            return devices.Read(job, task.Node, wanted.ConvertAll(value => value.Setting));
        }
        catch (RadioException error)
            when (error.ErrorId == RadioErrorId.DeviceRejected && task.IsLocal && wanted.Count == 0)
        {
            // A radio with no settings may refuse the read. That is an answer, and nothing more is asked of it.
            return [];
        }
    }

    /// <summary>The move of a silent node that the journal may find on another channel. Null for any other.</summary>
    private RadioSettingChange? MoveOfSilentNode(DeviceTask task, List<SettingValue> wanted)
    {
        var target = wanted.Find(value => _store.MovesNetwork(value.Setting));
        if (
            task.IsLocal
            || target.Setting is null
            || _journal?.FindSilent(_port, task, target.Setting) is not { IsOutstanding: true } history
        )
        {
            return null;
        }

        if (task.Identity is not null && task.Identity != history.Latest.Identity)
        {
            return null;
        }

        // A node that finished this move is simply silent, unless the coordinator is in the middle of a later one.
        var isThere =
            history is { IsUnsettled: false, IsFromBeforeRestarts: false }
            && history.Latest.New == Values.Format(target.Value);
        if (isThere && !IsLocalRadioUnsettled(task, target.Setting))
        {
            return null;
        }

        task.Identity = history.Latest.Identity;
        var other = history.Values.LastOrDefault(value => value != Values.Format(target.Value));
        return new(task.Node, target, other is null ? null : target.Setting.Parse(other), Planned) { Port = _port };
    }

    private bool IsLocalRadioUnsettled(DeviceTask node, SettingDefinition setting)
    {
        var local = new DeviceTask(node.Name, 0, node.Wanted) { Identity = node.Network };
        return _journal?.Find(_port, local, setting) is { IsUnsettled: true };
    }

    /// <summary>
    /// A radio with no identity counts as the journal's unit only while every readable value agrees with the journal.
    /// </summary>
    private bool IsSameUnit(DeviceTask task, List<SettingValue> wanted, Arguments actual) =>
        task.Identity is not null
        || wanted
            .Where(value => actual.ContainsKey(value.Setting.Name))
            .All(value =>
                _journal?.Find(_port, task, value.Setting) is { } history
                    ? history.Explains(Values.Format(actual[value.Setting.Name]))
                    : SettingDefinition.AreEqual(actual[value.Setting.Name], value.Value)
            );

    private RadioSettingChange PlanKnown(DeviceTask task, SettingValue value, object? old)
    {
        if (_store.Holds(value, old) || task.AlreadyUndone.Contains(value.Setting.Name))
        {
            return new(task.Node, value, old, ChangeState.Unchanged) { Port = _port };
        }

        if (!value.Setting.IsWritable)
        {
            var cause =
                $"{value.Setting.Name}{task.OfNode} is {Values.Format(old)}, not {Values.Format(value.Value)}, and cannot be changed.";
            const string Remedy = "Nothing was written; check that this is the right radio.";
            throw _port.Link.Error(RadioErrorId.VerifyFailed, $"{cause} {Remedy}");
        }

        return PlanWrite(task, value, old);
    }

    private RadioSettingChange PlanUnreadable(DeviceTask task, SettingValue value, bool trustsJournal)
    {
        if (value.Setting.IsReadable)
        {
            throw devices.Lacks(task.Node, value.Setting);
        }

        var history = trustsJournal ? _journal?.Find(_port, task, value.Setting) : null;
        var wasWritten =
            history?.Latest is { Event: JournalEvent.Changed } entry && entry.New == Values.Format(value.Value);

        // The journal holds nothing of a key, so it cannot tell whether this is the one that was written.
        if (value.Setting.IsSecret)
        {
            var write = PlanWrite(task, value, null);
            write.MayBeRepeat = _journal is null || wasWritten;
            return write;
        }

        // A port's name alone says nothing about the unit on it, unless the run that wrote to it was cut short.
        if (wasWritten && (task.Identity is not null || _journal!.IsOfUnfinishedRun(history!)))
        {
            return new(task.Node, value, null, ChangeState.WrittenEarlier) { Port = _port };
        }

        return PlanWrite(task, value, null);
    }

    private RadioSettingChange PlanWrite(DeviceTask task, SettingValue value, object? old)
    {
        _store.Check(task.Node, value);
        CheckMaySkipVerify(task, value);
        if (!task.Wanted.Optional.Contains(value.Setting) && _journal is not { IsUndoing: true })
        {
            _store.CheckHasEffect(task.Node, value);
        }

        if (!isForced && _store.DangerOf(job, task.Node, value) is { } danger)
        {
            var message = $"{danger} Nothing was written. Leave {value.Setting.Name} out, or accept that with -Force.";
            throw _port.Link.Error(RadioErrorId.InvalidArgument, message);
        }

        if (_store.DoubtOf(value) is { } doubt)
        {
            job.Warn(doubt);
        }

        // A channel move makes its own restarts.
        var willNeedRestart = isDryRun && _store.NeedsRestart(task.Node, value) && !_store.MovesNetwork(value.Setting);
        return new(task.Node, value, old, Planned) { Port = _port, RestartRequired = willNeedRestart };
    }

    private void WarnOfSkippedWrites(DeviceTask task, List<RadioSettingChange> changes)
    {
        var skipped = changes.FindAll(change => change.State == ChangeState.WrittenEarlier);
        if (task.Identity is null && skipped.Count > 0)
        {
            var names = Values.Format(skipped.Select(change => change.Name));
            job.Warn(
                $"{task.Name}: The unfinished run wrote {names}, which is not written again. "
                    + $"{_port.Protocol} radios report no identity, so run once more if this is another unit."
            );
        }
    }

    /// <summary>
    /// For a value that is right already: recalls the restart that it owes, and ends a write that a kill left open.
    /// </summary>
    private void Resume(DeviceTask task, RadioSettingChange change, SettingHistory history)
    {
        var isLastWritten = history.Latest.New == Values.Format(change.NewValue);

        // Another unit with no identity may merely happen to hold the old value.
        var isPutBack =
            _journal!.IsUndoing && history.IsOutstanding && (task.Identity is not null || history.IsUnsettled);

        // After a kill or a change by hand, the device may run on any value that it has had.
        var hasRestarted = history.HasRestarted || history.Latest.IsBefore(SeenRestarts.Last(_port, task.Identity));
        var mayRunOnOther = isLastWritten || history.IsUnsettled ? !hasRestarted : isPutBack;
        change.RestartRequired = mayRunOnOther && _store.NeedsRestart(task.Node, change.Wanted);
        if (!isDryRun && (isPutBack || (history.IsUnsettled && isLastWritten)))
        {
            _journal.Written(_port, task, change);
        }

        if (!isDryRun)
        {
            devices.NoteIfInForce(task, change);
        }
    }
}
