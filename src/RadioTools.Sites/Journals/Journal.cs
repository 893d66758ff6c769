namespace RadioTools;

/// <summary>Holds each old value on disk before it is overwritten, and tells a run what earlier ones did.</summary>
internal sealed class Journal : IDisposable
{
    private readonly object _gate = new();
    private readonly string _run = Guid.NewGuid().ToString("N")[..12];
    private readonly string _station = Environment.MachineName;
    private readonly JournalIndex _index;
    private JournalFile? _file;

    /// <param name="isReadOnly">For a dry run, which leaves the file as it is.</param>
    /// <param name="opener">Tells which names are one port. Without it, each spelling is a port of its own.</param>
    public Journal(string path, bool isUndoing, bool isReadOnly, PortOpener? opener = null)
    {
        IsUndoing = isUndoing;
        _index = new(name => opener?.TryParse(name)?.Key ?? name);
        if (isUndoing)
        {
            // A journal to roll back must exist, and is not made.
            UserFiles.OpenRead(path).Dispose();
        }

        if (!isReadOnly)
        {
            _file = new(path, _index.Note);
        }
        else if (File.Exists(path))
        {
            JournalFile.Read(path, _index.Note);
        }
        else
        {
            UserFiles.CheckWritable(path);
        }

        _index.EndFormat1();
    }

    public bool IsUndoing { get; }

    /// <summary>Limits a rollback to the rows of some names.</summary>
    public Func<string, bool>? OnlyRows { get; init; }

    /// <summary>The rows that a bench has given out, oldest first.</summary>
    public List<JournalEntry> Claims => Locked(() => _index.Claims.ToList());

    public List<JournalEntry> Bonds => Locked(() => _index.Bonds.FindAll(IsChosen));

    /// <summary>Oldest first.</summary>
    public List<SettingHistory> Histories => Locked(() => _index.All.OrderBy(history => history.FirstOrder).ToList());

    /// <summary>The settings whose first old value has not been put back, oldest first.</summary>
    public List<SettingHistory> Outstanding =>
        Histories.FindAll(history => history.IsOutstanding && IsChosen(history.Latest));

    public List<SettingHistory> UndoneWithoutRestart =>
        Histories.FindAll(history => !history.IsOutstanding && !history.HasRestarted && IsChosen(history.Latest));

    /// <inheritdoc cref="JournalIndex.IsShared"/>
    public bool IsShared(string identity) => Locked(() => _index.IsShared(identity));

    public bool IsOfUnfinishedRun(SettingHistory history) => Locked(() => _index.IsOfUnfinishedRun(history));

    /// <summary>Call this once the task's identity has been read, where its family has one.</summary>
    public SettingHistory? Find(RadioPort port, DeviceTask task, SettingDefinition setting) =>
        Locked(() => _index.Find(Entry(JournalEvent.Change, port, task) with { Setting = setting.Name }));

    /// <inheritdoc cref="JournalIndex.FindSilent"/>
    public SettingHistory? FindSilent(RadioPort port, DeviceTask task, SettingDefinition setting) =>
        Locked(() => _index.FindSilent(Entry(JournalEvent.Change, port, task) with { Setting = setting.Name }));

    /// <summary>
    /// The old values that are still to be put back. Several units with no identity can each have left one.
    /// </summary>
    public List<string?> OriginalsOn(RadioPort port, DeviceTask task, SettingDefinition setting) =>
        Locked(() => _index.OriginalsOf(Entry(JournalEvent.Change, port, task) with { Setting = setting.Name }));

    /// <summary>The rates at which the runs found or left any local radio of a family, newest first.</summary>
    public List<int> BaudRatesOf(string protocol) => Locked(() => _index.BaudRatesOf(protocol));

    /// <summary>Returns once the old values are safe on disk.</summary>
    public void Intend(RadioPort port, IEnumerable<(DeviceTask Task, RadioSettingChange Change)> changes)
    {
        foreach (var (task, change) in changes)
        {
            Append(Entry(IsUndoing ? JournalEvent.Undo : JournalEvent.Change, port, task, change));
        }

        _file?.Sync();
    }

    public void Written(RadioPort port, DeviceTask task, RadioSettingChange change) =>
        Append(Entry(IsUndoing ? JournalEvent.Undone : JournalEvent.Changed, port, task, change));

    public void Stored(RadioPort port, DeviceTask task, RadioSettingChange change) =>
        Append(Entry(JournalEvent.Stored, port, task, change));

    public void Restarted(RadioPort port, DeviceTask task, RadioSettingChange change) =>
        Append(Entry(JournalEvent.Restarted, port, task, change));

    public void Bonded(RadioPort port, DeviceTask task) =>
        Append(Entry(JournalEvent.Bonded, port, task) with { Setting = "Node", New = Values.Format(task.Node) });

    /// <summary>Returns once it is safe on disk that the task's row belongs to its unit.</summary>
    public void Claim(RadioPort port, DeviceTask task, int row)
    {
        Append(Entry(JournalEvent.Claimed, port, task) with { Setting = "Row", New = Values.Format(row) });
        _file?.Sync();
    }

    /// <summary>The unit that has the task's row failed. It is a claim too, since the row stays that unit's.</summary>
    public void Failed(RadioPort port, DeviceTask task)
    {
        Append(Entry(JournalEvent.Claimed, port, task) with { Setting = "Verdict", New = Statuses.Failed });
        _file?.Sync();
    }

    /// <summary>The radio on the cable of a history, and its nodes, are now on another port.</summary>
    public void Moved(SettingHistory history, Endpoint found) =>
        Append(
            new(JournalEvent.Moved)
            {
                Row = history.Latest.Row,
                Port = found.StoredName,
                Protocol = history.Latest.Protocol,
                Identity = history.Network,
                Setting = "Port",
                Old = history.Latest.Port,
                New = found.Name,
            }
        );

    /// <summary>The run reached its last row, so the next one does not resume it.</summary>
    public void End()
    {
        if (Locked(() => _index.HasUnfinishedRun))
        {
            Append(new(JournalEvent.End));
        }
    }

    /// <summary>A channel move may go on in the background after this. Its writes then stay open on disk.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _file?.Dispose();
            _file = null;
        }
    }

    private bool IsChosen(JournalEntry entry) => OnlyRows?.Invoke(entry.Row) != false;

    private JournalEntry Entry(JournalEvent kind, RadioPort port, DeviceTask task) =>
        new(kind)
        {
            Run = _run,
            Row = SecretShapes.MaskApart(task.Name),
            Port = port.Endpoint.StoredName,
            Protocol = port.Protocol,
            Variant = port.Variant,
            BaudRate = port.BaudRate,
            Node = task.Node,
            Address = task.Device.Address,
            Via = task.Device.Route is { } route ? Values.Format(route) : null,
            Identity = task.Identity,
            Network = task.IsLocal ? task.Identity : task.Network,
        };

    private JournalEntry Entry(JournalEvent kind, RadioPort port, DeviceTask task, RadioSettingChange change) =>
        Entry(kind, port, task) with
        {
            Setting = change.Name,
            Old = change.OldValue is null ? null : Values.Format(change.OldValue),
            New = Values.Format(change.NewValue),
        };

    private void Append(JournalEntry entry)
    {
        entry = entry with { Run = _run, Time = DateTime.UtcNow, Station = _station, Uptime = SteadyTime.Uptime };
        lock (_gate)
        {
            _file?.Append(entry);
            _index.Note(entry);
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }
}
