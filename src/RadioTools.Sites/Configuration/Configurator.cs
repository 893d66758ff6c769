namespace RadioTools;

/// <summary>Compares a port's devices with a desired state, and brings them to it.</summary>
internal sealed class Configurator(RadioPort port, Job job)
{
    public Journal? Journal { get; init; }

    /// <summary>Allows a change that leaves devices behind or stops the network.</summary>
    public bool MayStrand { get; init; }

    public bool IsDryRun { get; init; }

    /// <summary>Asked before each device. Once it says no, the rest are skipped.</summary>
    public Func<bool> MayStart { get; init; } = () => true;

    /// <summary>A failure may end the run, so the writes before it do not wait for the devices after it.</summary>
    public bool MayStopAtFailure { get; init; }

    /// <summary>Restarts the devices whose settings need that.</summary>
    public bool Restarts { get; init; }

    /// <summary>For progress: told of a task whose own work is done, and whose outcome waits for the others.</summary>
    public Action<DeviceTask>? Waits { get; init; }

    /// <summary>After a dry run on nodes, how long the real one would hold their network.</summary>
    public double? EstimatedMs { get; private set; }

    /// <summary>The nodes that the last ReadAhead served. The others are read alone.</summary>
    public HashSet<int> NodesReadTogether { get; private set; } = [];

    public SettingSweep? Sweep => field ??= Devices.Store.Sweep(job);

    public DeviceSettings Devices => field ??= new(port, Journal);

    public static void CheckNode(RadioFamily family, int? node)
    {
        if (node is not null && !family.HasNodes)
        {
            throw RadioException.Argument($"{family.Protocol} has no nodes. Leave Node out.");
        }
    }

    /// <summary>Reads nodes together where that is quicker, for the Get of each that follows.</summary>
    public void ReadAhead(IEnumerable<int?> nodes, IReadOnlyList<string>? names)
    {
        var settings = names?.Select(name => SettingDefinition.Find(port.Family.Settings, name))
            ?? port.Family.Settings;
        var values = settings.OfType<SettingDefinition>().Select(setting => new SettingValue(setting, null));
        var any = new DesiredState([.. values], []);
        ReadAhead(nodes.Select(node => new DeviceTask(port.Name, node, any)));
    }

    /// <summary>Reads nodes together where that is quicker, for the Test or the Set of each that follows.</summary>
    public void ReadAhead(IEnumerable<DeviceTask> tasks, bool isForWriting = false)
    {
        NodeQuery QueryOf(DeviceTask task) =>
            new(task.Node!.Value, task.Wanted.Values.FindAll(value => value.Setting.IsReadable))
            {
                NeedsIdentity = isForWriting && (task.Identity is not null || Journal is not null),
                IsBeforeWrite = isForWriting,
                Identity = task.Identity,
            };

        // A node that comes twice may be changed in between.
        var single = tasks.Where(task => task.IsNode).GroupBy(task => task.Node).Where(same => same.Count() == 1);
        var queries = single.Select(same => QueryOf(same.First())).Where(query => query.Values.Count > 0).ToList();
        if (queries.Count > 0 && Sweep is not null)
        {
            var readings = Sweep.Read(queries, mayWrite: isForWriting && !IsDryRun);
            NodesReadTogether = [.. readings.Keys];
            Devices.Hold(readings);
        }
    }

    /// <param name="names">Null gives all that the device has.</param>
    public List<RadioSetting> Get(DeviceRef device, IReadOnlyList<string>? names)
    {
        var devices = DevicesOf(device);
        var all = port.Family.SettingsOf(device.Address is not null);
        var owner = port.Family.Describe(device.Address is not null);
        SettingDefinition Named(string name) =>
            SettingDefinition.Find(all, name) ?? throw SettingTerms.Unknown(name, owner, all);

        var settings = names?.Select(Named).ToList() ?? all;
        var actual = devices.Read(job, device.Node, settings);
        var results = new List<RadioSetting>();
        foreach (var setting in settings)
        {
            if (actual.TryGetValue(setting.Name, out var value))
            {
                results.Add(new(device.Node, setting, value) { Port = port, Device = device });
            }
            else if (names is not null)
            {
                job.Fail(devices.Lacks(device.Node, setting).About(device));
            }
        }

        return results;
    }

    public List<RadioSettingDrift> Test(DeviceRef device, DesiredState wanted)
    {
        var devices = DevicesOf(device);
        var actual = devices.Read(job, device.Node, wanted.Values.ConvertAll(value => value.Setting));
        var drifts = new List<RadioSettingDrift>();
        foreach (var value in wanted.Values)
        {
            if (actual.TryGetValue(value.Setting.Name, out var found))
            {
                var status = devices.Store.Holds(value, found) ? Statuses.Equal : Statuses.Drift;
                drifts.Add(new(device.Node, value, found, status) { Port = port, Device = device });
            }
            else if (!wanted.Optional.Contains(value.Setting))
            {
                drifts.Add(new(device.Node, value, null, Statuses.Unverified) { Port = port, Device = device });
            }
        }

        return drifts;
    }

    /// <param name="finished">Called for each task as soon as its outcome is final.</param>
    /// <param name="backlog">For a port whose tasks come in several batches. Some then finish in a later call.</param>
    public void Set(IReadOnlyList<DeviceTask> tasks, Action<DeviceTask> finished, Backlog? backlog = null)
    {
        if (job.SkipsVerify)
        {
            CheckMaySkipVerify(tasks);
        }

        var startedAt = port.Link.Now;
        var writes = new WriteBatch(Devices, Sweep, job) { MayStopAtFailure = MayStopAtFailure };
        new ChangeRun(this, job, backlog ?? new(tasks), finished).Run(tasks, writes);
        if (IsDryRun && Sweep is not null && tasks.Any(task => task.IsNode))
        {
            // The real run reads all that this one has, and then writes.
            EstimatedMs = port.Link.Now - startedAt + writes.EstimateMs(tasks);
        }
    }

    /// <summary>Refuses the whole run, as far as that can be told before any node is read.</summary>
    private void CheckMaySkipVerify(IReadOnlyList<DeviceTask> tasks)
    {
        if (Journal is not null)
        {
            throw RadioException.Argument("-SkipVerify cannot go with a journal, which holds only what was read.");
        }

        foreach (var task in tasks)
        {
            var planner = new ChangePlanner(Devices.For(task), job, IsDryRun, MayStrand);
            task.Wanted.Values.ForEach(value => planner.CheckMaySkipVerify(task, value));
        }
    }

    private DeviceSettings DevicesOf(DeviceRef device) => device.Address is null ? Devices : new(port, Journal, device);
}
