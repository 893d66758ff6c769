namespace RadioTools;

/// <summary>Turns what a journal has not put back into rows, one for each radio.</summary>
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

    public static List<ManifestRow> Of(Job job, PortOpener opener, Journal journal)
    {
        var rows = new List<ManifestRow>();
        foreach (
            var device in journal.Outstanding.GroupBy(history =>
                (history.Latest.Protocol, history.PortKey, history.Latest.Identity)
            )
        )
        {
            var newest = device.OrderBy(history => history.LatestOrder).Last();
            var latest = newest.Latest;
            var task = new DeviceTask(latest.Row, latest.Node, new([], []))
            {
                Addressee = latest.Address is null ? null : new(latest.Address, RouteOf(latest)),
                Identity = latest.Identity,
                Network = newest.Network,
            };
            var originals = OriginalsOf(job, device);
            task.IsSkipped = originals.Count == 0;
            task.Attempt(() =>
                task.Wanted.Values.AddRange(
                    DesiredState
                        .Parse(
                            RadioFamily.Named(opener.Families, latest.Protocol),
                            originals,
                            latest.Address is not null
                        )
                        .Values
                )
            );
            task.Attempt(() => opener.Parse(latest.Port));
            var port = PortOf(opener, latest)
                ?? new(new(latest.Port, new SerialScheme())) { Protocol = latest.Protocol };
            rows.Add(new(rows.Count + 1, port, task));
        }

        WarnOfBonds(job, journal);
        return rows;
    }

    /// <summary>A rollback undoes the whole journal, whichever manifest stands beside it.</summary>
    public static void WarnOfOthers(Job job, Journal journal, IReadOnlyList<ManifestRow> manifest)
    {
        var named = manifest.ToLookup(row => (row.Task.Name, row.Task.Node ?? 0), row => row.Port.Endpoint.Key);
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

        var others = journal.Outstanding.Where(history => !IsInManifest(history)).Select(history => history.Latest.Row);
        if (ShortList.Of(others.Distinct()) is { } names)
        {
            const string Cause =
                "The rollback undoes the whole journal, which also holds rows that are not in the manifest";
            job.Warn($"{Cause}: {names}.");
        }
    }

    private static List<string> RouteOf(JournalEntry entry) => Values.ToWords(entry.Via).ConvertAll(Values.Format);

    private static void WarnOfBonds(Job job, Journal journal)
    {
        if (ShortList.Of(journal.Bonds.Select(entry => entry.Row).Distinct()) is { } names)
        {
            job.Warn($"A rollback removes no bond, so these stay bonded: {names}.");
        }
    }

    private static Arguments OriginalsOf(Job job, IEnumerable<SettingHistory> device)
    {
        var originals = new Arguments();
        foreach (var setting in device.GroupBy(history => history.Latest.Setting))
        {
            // Units with no identity each leave a history on their port, and only the last can still be there.
            var history = setting.Last();
            if (history.Original is null)
            {
                job.Warn(
                    $"{history.Latest.Row}: {setting.Key} could not be read before it was written, so it cannot be put back."
                );
            }
            else
            {
                originals[setting.Key] = history.Original;
            }
        }

        return originals;
    }
}
