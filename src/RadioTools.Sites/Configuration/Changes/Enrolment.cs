namespace RadioTools;

/// <summary>Bonds the devices that have a code, and keeps the local radio's keys back until all are bonded.</summary>
internal sealed class Enrolment(DeviceSettings devices, Job job, Backlog backlog, bool isDryRun)
{
    private static readonly SettingDefinition Bonded = new("Bonded", value => value) { IsReadable = false };

    private readonly RadioPort _port = devices.Port;

    private IBondKeeper Keeper => devices.Store.Bonds!;

    private Dictionary<int, string?> Bonds => backlog.Bonds ??= Keeper.List(job);

    public bool IsNewcomer(DeviceTask task) =>
        task.Code is not null && (task.Node is not { } node || !Bonds.ContainsKey(node));

    /// <returns>False in a dry run, for a device that cannot be read before it is bonded.</returns>
    public bool Admit(DeviceTask task)
    {
        if (task.Code is not { } code)
        {
            return true;
        }

        var known = Bonds.Where(bond => bond.Value == code.Identity).Select(bond => (int?)bond.Key).FirstOrDefault();
        task.Node ??= known ?? FreeNode(task);
        if (!IsNewcomer(task))
        {
            // Whether the right device has that address is seen when it is read.
            return true;
        }

        Check(task, known);
        var state = isDryRun ? ChangeState.WouldChange : ChangeState.Changed;
        if (!isDryRun)
        {
            Bond(task, code);
        }

        Bonds[task.Node.Value] = code.Identity;
        void Add(SettingValue value, object? old) =>
            task.Changes.Add(new(task.Node, value, old, state) { Port = _port });
        Add(new(Bonded, true), old: false);
        if (isDryRun)
        {
            task.Wanted.Values.ForEach(value => Add(value, old: null));
            return false;
        }

        devices.Journal?.Bonded(_port, task);
        return true;
    }

    /// <summary>Every row of the manifest counts, also one that failed or is not in this run.</summary>
    public void WriteHeldKeys(DeviceTask local)
    {
        var unbonded = new List<DeviceTask>();
        _port.Link.TryPrecaution(() => unbonded = [.. local.Facts!.CodeRows.Values.Where(row => !IsBonded(row))]);
        if (ShortList.Of(unbonded.Select(row => row.Name)) is { } names)
        {
            local.HeldKeys.ForEach(key => key.Enter(ChangeState.Skipped));
            var keys = Values.Format(local.HeldKeys.Select(key => key.Name));
            job.Warn($"{local.Name}: {keys} was not written, since these must bond first: {names}. Then run it again.");
        }
        else if (!isDryRun)
        {
            devices.Write(job, local, local.HeldKeys);
        }
    }

    /// <summary>Where the local radio keeps no identities, the row's address has to do.</summary>
    private bool IsBonded(DeviceTask row) =>
        Bonds.Any(bond => bond.Value is null ? bond.Key == row.Node && row.Error is null : bond.Value == row.Identity);

    private void Bond(DeviceTask task, JoinCode code)
    {
        try
        {
            Keeper.Bond(job, task.Node!.Value, code);
        }
        catch (RadioException)
        {
            // Where only the answer was lost, the address is taken now.
            backlog.Bonds = null;
            throw;
        }
    }

    private void Check(DeviceTask task, int? known)
    {
        if (!task.IsNode)
        {
            throw RadioException.Argument("A Code bonds a node, and node 0 is the radio on the cable.");
        }

        if (known is not null)
        {
            var cause = $"{task.Identity} is bonded as node {known} already, so it was not made node {task.Node}.";
            throw _port.Link.Error(RadioErrorId.VerifyFailed, $"{cause} Correct the row, or remove that bond.");
        }

        Keeper.CheckSupport(job);
    }

    private int FreeNode(DeviceTask task)
    {
        var free = Enumerable
            .Range(1, Keeper.LastNode)
            .FirstOrDefault(node => !Bonds.ContainsKey(node) && task.Facts?.Nodes.Contains(node) != true);
        return free > 0
            ? free
            : throw _port.Link.Error(RadioErrorId.InvalidArgument, $"No address is free for {task.Identity}.");
    }
}
