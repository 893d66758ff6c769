namespace RadioTools;

/// <summary>Turns what a journal has left to undo into ordinary rows, one for each radio.</summary>
internal static class RollbackRows
{
    /// <summary>Null for a port of an unknown kind.</summary>
    public static PortSettings? PortOf(PortOpener opener, JournalEntry entry) =>
        opener.TryParse(entry.Port) is { } endpoint
            ? new(endpoint)
            {
                Protocol = entry.Protocol,
                Variant = entry.Variant,
                BaudRate = entry.BaudRate,
            }
            : null;

    /// <summary>The settings that are not put back yet, and those that are but may still owe a restart.</summary>
    /// <param name="restarts">Without it, a radio that owes nothing but a restart is left out.</param>
    public static List<SettingHistory> Unfinished(PortOpener opener, Journal journal, bool restarts)
    {
        var outstanding = journal.Outstanding;
        var toWrite = outstanding.ToLookup(RadioOf);
        var owing = OwingRestart(opener, journal).Where(history => restarts || toWrite.Contains(RadioOf(history)));
        return [.. outstanding.Concat(owing).OrderBy(history => history.FirstOrder)];
    }

    public static List<ManifestRow> Of(Job job, PortOpener opener, Journal journal, bool restarts)
    {
        if (journal.Histories.Count == 0 && journal.Bonds.Count == 0)
        {
            job.Warn("The journal holds no change, so nothing was put back. Check that it is the journal of that run.");
        }

        var rows = new List<ManifestRow>();
        var unfinished = Unfinished(opener, journal, restarts);
        foreach (var device in unfinished.GroupBy(RadioOf))
        {
            var settings = device.GroupBy(history => history.Latest.Setting, (_, same) => ToUndo(same)).ToList();
            var newest = device.OrderBy(history => history.LatestOrder).Last();
            var latest = newest.Latest;
            var place = new DeviceRef(latest.Node, latest.Address) { Name = latest.Row, Via = RouteOf(latest) };
            var task = new DeviceTask(place, new([], []))
            {
                Identity = latest.Identity ?? latest.Address,
                Network = newest.Network,
                AlreadyUndone = [.. settings.Where(one => !one.IsOutstanding).Select(one => one.Latest.Setting)],
            };
            var originals = OriginalsOf(job, settings);
            task.IsSkipped = originals.Count == 0;
            task.Attempt(() =>
            {
                var family = RadioFamily.Named(opener.Families, latest.Protocol);
                task.Wanted = DesiredState.Parse(family, originals, latest.Address is not null);
            });
            task.Attempt(() => opener.Parse(latest.Port));
            var port = PortOf(opener, latest)
                ?? new(new(latest.Port, new SerialScheme())) { Protocol = latest.Protocol };
            rows.Add(new(rows.Count + 1, port, task));
        }

        Warn(job, "A rollback removes no bond, so these stay bonded", journal.Bonds);
        const string Owed = "These may still run on the undone values, so roll back again with -Restart";
        Warn(job, Owed, OwingRestart(opener, journal).Except(unfinished).Select(history => history.Latest));
        return rows;
    }

    /// <summary>A rollback undoes the whole journal, whichever manifest stands beside it.</summary>
    public static void WarnOfOthers(Job job, Journal journal, IReadOnlyList<ManifestRow> manifest)
    {
        var named = manifest.ToLookup(
            row => (SecretShapes.MaskApart(row.Task.Name), row.Task.Node ?? 0),
            row => row.Port.Endpoint.Key
        );
        var knownPorts = journal.Histories.ToLookup(history => history.PortKey);
        var identities = manifest
            .Select(row => row.Task.Identity)
            .OfType<string>()
            .Where(identity => !journal.IsShared(identity))
            .ToLookup(identity => identity);

        // A port that the journal does not know may be a row's old port under a new name.
        bool IsInManifest(SettingHistory history) =>
            identities.Contains(history.Latest.Identity ?? "")
            || named[(history.Latest.Row, history.Latest.Node ?? 0)]
                .Any(port => port == history.PortKey || !knownPorts.Contains(port));

        var others = journal.Outstanding.Where(history => !IsInManifest(history)).Select(history => history.Latest);
        Warn(job, "The rollback undoes the whole journal, which also holds rows that are not in the manifest", others);
    }

    private static (string, string, string?) RadioOf(SettingHistory history) =>
        (history.Latest.Protocol, history.PortKey, history.Latest.Identity);

    private static IEnumerable<SettingHistory> OwingRestart(PortOpener opener, Journal journal) =>
        from history in journal.UndoneWithoutRestart
        from family in opener.Families
        where family.Protocol == history.Latest.Protocol
        where SettingDefinition.Find(family.Settings, history.Latest.Setting) is { MayNeedRestart: true }
        select history;

    /// <summary>Of several units with no identity on one port, only the last can still be there.</summary>
    private static SettingHistory ToUndo(IEnumerable<SettingHistory> ofOneSetting) =>
        ofOneSetting.OrderBy(history => history.IsOutstanding).Last();

    private static List<string> RouteOf(JournalEntry entry) => Values.ToWords(entry.Via).ConvertAll(Values.Format);

    private static void Warn(Job job, string text, IEnumerable<JournalEntry> entries)
    {
        if (ShortList.Of(entries.Select(entry => entry.Row).Distinct()) is { } names)
        {
            job.Warn($"{text}: {names}.");
        }
    }

    private static Arguments OriginalsOf(Job job, List<SettingHistory> settings)
    {
        var originals = new Arguments();
        foreach (var history in settings)
        {
            var (row, setting) = (history.Latest.Row, history.Latest.Setting);
            if (history.Original is null)
            {
                job.Warn($"{row}: {setting} could not be read before it was written, so it cannot be put back.");
            }
            else
            {
                originals[setting] = history.Original;
            }
        }

        return originals;
    }
}
