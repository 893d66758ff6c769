namespace RadioTools;

/// <summary>Gives each device of a move its verdict, in every row that is about it and in the journal.</summary>
/// <param name="movers">The rows that asked for the move.</param>
/// <param name="bystanders">The port's other rows. They need no move, but their devices may go along.</param>
internal sealed class MoveVerdicts(
    DeviceSettings devices,
    Job job,
    List<DeviceTask> movers,
    IEnumerable<DeviceTask> bystanders
)
{
    private readonly RadioPort _port = devices.Port;
    private readonly SettingDefinition _setting = movers[0].Move!.Wanted.Setting;
    private readonly ILookup<int, DeviceTask> _bystanders = bystanders.ToLookup(row => row.Node ?? 0);
    private List<Traveller> _travellers = [];

    /// <summary>A device goes under its row's name, so that the journal has it under that too.</summary>
    public string NameOf(int node) => _bystanders[node].FirstOrDefault()?.Name ?? $"{_port.Name} node {node}";

    /// <summary>From here on, these devices are no longer as their rows found them.</summary>
    public void Departed(List<Traveller> travellers) => _travellers = travellers;

    public void Arrived(SettingValue target)
    {
        _travellers.ForEach(Judge);

        // Only -Force leaves a device behind. One that had the channel stored has still not been heard on it.
        var stayed = _bystanders.Where(rows => !_travellers.Exists(traveller => traveller.Node == rows.Key));
        foreach (var row in stayed.SelectMany(rows => rows))
        {
            if (SettingDefinition.AreEqual(ChangeOf(row)?.NewValue, target.Value))
            {
                Fail(row, LeftBehind(row, target));
            }
        }
    }

    /// <summary>The move was refused, or has broken off.</summary>
    public void Failed(RadioException error)
    {
        foreach (var row in movers.Concat(_travellers.SelectMany(traveller => _bystanders[traveller.Node])))
        {
            Fail(row, error);
        }
    }

    private RadioSettingChange? ChangeOf(DeviceTask row) =>
        row.Changes.Find(change => change.Wanted.Setting == _setting);

    private void Fail(DeviceTask row, RadioException error)
    {
        row.Error ??= error;
        ChangeOf(row)?.Status = Statuses.Failed;
    }

    private void Judge(Traveller traveller)
    {
        var task = traveller.Task;
        var move = task.Move!;
        var rows = _bystanders[traveller.Node].ToList();
        if (traveller.IsHere)
        {
            move.Status = move.Status == Statuses.Unchanged ? Statuses.Unchanged : Statuses.Changed;
            task.Attempt(() => Record(traveller, rows));
        }
        else
        {
            move.Status = Statuses.Failed;
            task.Error ??= NotFound(traveller);
        }

        if (task.Error is not { } error)
        {
            return;
        }

        rows.ForEach(row => Fail(row, error));
        if (rows.Count == 0 && !movers.Contains(task))
        {
            job.Warn(error.Message);
        }
    }

    private void Record(Traveller traveller, List<DeviceTask> rows)
    {
        var task = traveller.Task;
        devices.Journal?.Written(_port, task, task.Move!);
        devices.Journal?.Restarted(_port, task, task.Move!);
        if (traveller.HasRestarted)
        {
            devices.Restarted(task);
            rows.ForEach(devices.Restarted);
        }
    }

    private RadioException NotFound(Traveller traveller)
    {
        var again = devices.Journal is null
            ? $"set {_setting.Name} to that channel with -Node 0 -Force, and back with -Node 0, {traveller.Node} -Force"
            : "run this again with the same journal, which fetches it";
        var message =
            $"Node {traveller.Node} was heard on neither channel. "
            + $"It is probably on channel {Values.Format(traveller.ProbablyOn)}, "
            + $"and its network is on channel {Values.Format(traveller.Task.Move!.NewValue)}. "
            + $"Once it is in reach again, {again}.";
        return _port.Link.Error(RadioErrorId.Timeout, message);
    }

    private RadioException LeftBehind(DeviceTask row, SettingValue target)
    {
        var message =
            $"Node {row.Node} did not answer when its network moved to channel {Values.Format(target.Value)}, "
            + "and has not been heard there. It has that channel stored, so cut its power to make it follow.";
        return _port.Link.Error(RadioErrorId.Timeout, message);
    }
}
