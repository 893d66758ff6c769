namespace RadioTools.Dpa;

/// <summary>Names the nodes that a coordinator has now, and no longer has once a backup is restored to it.</summary>
internal sealed class DpaDroppedNodes(DpaClient client)
{
    private List<int> _doubtful = [];

    /// <param name="file">All devices of the backup.</param>
    /// <param name="chosen">Those that are to be restored.</param>
    public void WarnBefore(Job job, List<DpaDeviceBackup> file, List<DpaDeviceBackup> chosen)
    {
        if (chosen.Find(device => device.IsCoordinator) is not { } coordinator)
        {
            return;
        }

        var saved = coordinator.Bonds ?? file.ConvertAll(device => new DpaBond(device.Node, device.ModuleId));

        // A node that is restored too stays, whichever module it is.
        bool Stays(DpaBond bond) =>
            saved.Find(other => other.Node == bond.Node) is { } old
            && (
                old.ModuleId is null
                || bond.ModuleId is null
                || old == bond
                || chosen.Exists(one => one.Node == bond.Node)
            );

        var dropped = new DpaBackup(client).ReadBonds(job)?.FindAll(bond => !Stays(bond)) ?? [];
        if (dropped.Count == 0)
        {
            return;
        }

        var nodes = dropped.ConvertAll(bond => bond.Node);
        _doubtful = coordinator.Bonds is null ? nodes : [];
        var verdict = coordinator.Bonds is null
            ? $"The backup does not list its bonds, so the restore may drop node(s) {Values.Format(nodes)}."
            : $"The restore drops node(s) {Values.Format(nodes)}, which the backup does not have.";
        job.Warn($"{client.Link.Settings.Name}: {verdict} To keep a way back, first back up to another file.");
    }

    /// <summary>Settles what a backup with no list of bonds left open.</summary>
    public void WarnAfter(Job job)
    {
        if (_doubtful.Count > 0 && _doubtful.Except(client.Bonded(job)).ToList() is { Count: > 0 } dropped)
        {
            job.Warn($"{client.Link.Settings.Name}: The restore dropped node(s) {Values.Format(dropped)}.");
        }
    }
}
