using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>
/// The jobs on a whole network, as their cmdlets run them. Each gives its results and errors as lines.
/// </summary>
internal sealed class MeshJobs(string options, AskMethod method) : IDisposable
{
    public static readonly string[] Names = ["Test", "Set", "Journal", "Sensors", "Interview", "Restart"];

    private readonly Scratch _folder = new();

    public Rig Rig { get; } = new($"dpa?unbonded=0&{options}");

    public double AirTimeMs => (double)Rig.State("AirTimeMs")!;

    public string JournalPath => _folder["journal.jsonl"];

    public bool SkipsVerify { get; init; }

    public Job Job => Rig.Job with { Method = method, SkipsVerify = SkipsVerify, Frames = null };

    public List<int> Nodes
    {
        get => field ??= [.. Enumerable.Range(1, Rig.Simulator.Devices.Count - 1)];
        set;
    }

    /// <summary>One of <see cref="Names"/>, with one setting that differs on every node.</summary>
    public List<string> Run(string name)
    {
        var setting = new Arguments { ["TxPower"] = 5 };
        return name switch
        {
            "Test" => Test(setting),
            "Set" => Set(setting),
            "Journal" => Set(setting, isJournalled: true),
            "Sensors" => Sensors(),
            "Interview" => Interview(),
            _ => Restart(),
        };
    }

    public List<string> Test(Arguments settings)
    {
        var configurator = new Configurator(Rig.Port, Job);
        var tasks = Tasks(settings);
        configurator.ReadAhead(tasks);
        var drifts = Job.Sweep(tasks, task => task.Name, task => configurator.Test(task.Device, task.Wanted));
        return Lines(drifts, drift => $"{drift.Node} {drift.Name} {drift.Actual} {drift.Status}");
    }

    public List<string> Set(Arguments settings, bool isJournalled = false)
    {
        using var journal = isJournalled ? new Journal(JournalPath, isUndoing: false, isReadOnly: false) : null;
        var finished = new List<DeviceTask>();
        new Configurator(Rig.Port, Job) { Journal = journal }.Set(Tasks(settings), finished.Add);
        return Lines(finished, Describe);
    }

    public List<string> Sensors() =>
        Lines(new DpaSensors(Rig.Dpa).Read(Job, Nodes, null, 0, onBoard: false, $"{method}"), reading =>
            $"{reading.Node} {reading.Index} {reading} {reading.Source} {Convert.ToHexString(reading.Data)}"
        );

    public List<string> Export(AskMethod way)
    {
        var rows = new Inventory(Rig.Port, Job with { Method = way }).Read(
            Nodes.ConvertAll(node => new DeviceRef(node))
        );
        return Lines(rows, row =>
            string.Join(" ", row.Cells.Select(cell => $"{cell.Key}={Values.Format(cell.Value)}"))
        );
    }

    public List<string> Interview() =>
        Lines(new DpaNetwork(Rig.Dpa).List(Job, Nodes, interview: true), node =>
            $"{node} {node.Responded} {node.ModuleId} {node.Model} {node.OsVersion} {node.DpaVersion} "
            + $"{node.Hwpid} {node.Rssi} {node.SupplyVoltage} {node.Zone} {node.Parent}"
        );

    public List<string> Restart()
    {
        var restarts = new DpaRestarts(Rig.Dpa, Job);
        restarts.StartTogether(Nodes);
        var done = Nodes.Where(node => Job.Succeeds(() => restarts.Complete(node)));
        return Lines(done, node => $"{node} restarted");
    }

    /// <summary>What the simulated nodes themselves hold.</summary>
    public List<object?> States(string name) => [.. Rig.Simulator.Devices.Skip(1).Select(device => device.State[name])];

    public List<DeviceTask> Tasks(Arguments settings) =>
        Nodes.ConvertAll(node => new DeviceTask($"n{node}", node, DesiredState.Parse(Rig.Port.Family, settings)));

    public void Dispose()
    {
        Rig.Dispose();
        _folder.Dispose();
    }

    private static string Describe(DeviceTask task)
    {
        var changes = task.Changes.Select(change => $"{change} {change.Status} {change.RestartRequired}");
        return $"{task.Node} {task.Identity} {task.Status} {string.Join(", ", changes)} {task.Error?.ErrorId}";
    }

    private List<string> Lines<T>(IEnumerable<T> results, Func<T, string> describe)
    {
        Rig.Failures.Clear();
        return [.. results.Select(describe).ToList(), .. Rig.Failures.Select(error => $"{error.ErrorId}")];
    }
}
