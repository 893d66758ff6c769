namespace RadioTools;

/// <summary>Gives each device of a move its verdict, in every row that is about it and in the journal.</summary>
/// <param name="movers">The rows that asked for the move.</param>
/// <param name="otherRows">The port's other rows. They need no move, but their devices may go along.</param>
internal sealed class MoveVerdicts(
    DeviceSettings devices,
    Job job,
    List<DeviceTask> movers,
    IEnumerable<DeviceTask> otherRows
)
{
    private readonly RadioPort _port = devices.Port;
    private readonly SettingDefinition _setting = movers[0].Move!.Wanted.Setting;
    private readonly ILookup<int, DeviceTask> _otherRows = otherRows.ToLookup(row => row.Node ?? 0);
    private List<MovingNode> _members = [];

    /// <summary>The name under which the journal records a device that goes along: its row's, if it has one.</summary>
    public string NameOf(int node) => _otherRows[node].FirstOrDefault()?.Name ?? $"{_port.Name} node {node}";

    /// <summary>From here on, a failure of the move also fails the other rows of these devices.</summary>
    public void Began(List<MovingNode> members) => _members = members;

    public void Ended(SettingValue target)
    {
        _members.ForEach(Judge);

        // Only -Force leaves a device behind. One that had the channel stored has still not been heard on it.
        var stayed = _otherRows.Where(rows => !_members.Exists(member => member.Node == rows.Key));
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
        foreach (var row in movers.Concat(_members.SelectMany(member => _otherRows[member.Node])))
        {
            Fail(row, error);
        }
    }

    private RadioSettingChange? ChangeOf(DeviceTask row) =>
        row.Changes.Find(change => change.Wanted.Setting == _setting);

    private void Fail(DeviceTask row, RadioException error)
    {
        row.Error ??= error;
        ChangeOf(row)?.Enter(ChangeState.Failed);
    }

    private void Judge(MovingNode member)
    {
        var task = member.Task;
        var move = task.Move!;
        var rows = _otherRows[member.Node].ToList();
        if (member.IsInReach)
        {
            move.Enter(move.State == ChangeState.Unchanged ? ChangeState.Unchanged : ChangeState.Changed);
            task.Attempt(() => Record(member, rows));
        }
        else
        {
            move.Enter(ChangeState.Failed);
            task.Error ??= NotFound(member);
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

    private void Record(MovingNode member, List<DeviceTask> rows)
    {
        var task = member.Task;
        devices.Journal?.Written(_port, task, task.Move!);
        devices.Journal?.Restarted(_port, task, task.Move!);
        if (member.HasRestarted)
        {
            devices.Restarted(task);
            rows.ForEach(devices.Restarted);
        }
    }

    private RadioException NotFound(MovingNode member)
    {
        var again = devices.Journal is null
            ? $"set {_setting.Name} to that channel with -Node 0 -Force, and back with -Node 0, {member.Node} -Force"
            : "run this again with the same journal, which fetches it";
        var message =
            $"Node {member.Node} was heard on neither channel. "
            + $"It is probably on channel {Values.Format(member.LikelyChannel)}, "
            + $"and its network is on channel {Values.Format(member.Task.Move!.NewValue)}. "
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
