namespace RadioTools;

/// <summary>Gives each unit its row, and journals that before any write, so that no kill frees a row.</summary>
internal sealed class BenchRows
{
    private readonly object _gate = new();
    private readonly List<ManifestRow> _rows;
    private readonly Journal _journal;

    /// <summary>By a row's name, the unit that took it last. The identity is null for a unit that has none.</summary>
    private readonly Dictionary<string, string?> _owners = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The names of the rows whose unit failed, and has not been put on again.</summary>
    private readonly HashSet<string> _failed = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="rows">As <see cref="Pick"/> gave them.</param>
    public BenchRows(List<ManifestRow> rows, Journal journal)
    {
        _rows = rows;
        _journal = journal;
        foreach (var claim in journal.Claims)
        {
            var name = SecretShapes.MaskApart(claim.Row);
            _owners[name] = claim.Identity;
            _failed.Remove(name);
            if (claim.New == Statuses.Failed)
            {
                _failed.Add(name);
            }
        }
    }

    public bool ReusesFailed { get; init; }

    public int Unused
    {
        get
        {
            lock (_gate)
            {
                return _rows.Count(IsFree);
            }
        }
    }

    /// <summary>The journal knows a row by its name, which survives sorting, or else by its number.</summary>
    public static string NameOf(ManifestRow row) =>
        IsNameless(row) ? $"Row {row.Number}" : SecretShapes.MaskApart(row.Task.Name);

    /// <summary>The rows that a unit on the cable can take.</summary>
    /// <exception cref="RadioException">There are none, or two cannot be told apart.</exception>
    public static List<ManifestRow> Pick(Job job, List<ManifestRow> manifest)
    {
        var rows = manifest.FindAll(row => row.Task.IsLocal);
        if (rows.Count == 0)
        {
            throw ManifestFaults.Refuse(
                "Every row is for a device behind another radio, and a bench works on the cable."
            );
        }

        if (rows.Count < manifest.Count)
        {
            job.Warn($"{manifest.Count - rows.Count} row(s) are for devices behind another radio, and are left out.");
        }

        RefuseDuplicates(rows, "Name", NameOf);
        RefuseDuplicates(rows.FindAll(row => row.Task.Identity is not null), "Identity", row => row.Task.Identity!);
        WarnOfNamelessRows(job, rows);
        return rows;
    }

    /// <summary>A renamed row looks unused, and its values would go to a second unit.</summary>
    public void WarnOfLostRows(Job job, IEnumerable<ManifestRow> manifest)
    {
        var lost = _owners.Keys.Except(manifest.Select(NameOf), StringComparer.OrdinalIgnoreCase).ToList();
        if (lost.Count > 0)
        {
            var names = Values.Shorten(Values.Format(lost));
            const string Remedy = "If they were only renamed, stop and put the names back, or they will be used again.";
            job.Warn(
                $"The journal has given out {lost.Count} row(s) that the manifest no longer has: {names}. {Remedy}"
            );
        }
    }

    /// <summary>The row that names the unit; else the one that it has had; else the first that is free.</summary>
    /// <returns>With a task of its own for this visit. Null when no row is left.</returns>
    public ManifestRow? Take(RadioPort port, string? identity)
    {
        lock (_gate)
        {
            var rows = _rows.FindAll(row => row.Port.Protocol == port.Protocol);
            var open = rows.FindAll(row => row.Task.Identity is null);
            var found = rows.Find(row => identity is not null && row.Task.Identity == identity)
                ?? open.Find(row => IsOwnedBy(row, identity))
                ?? open.Find(IsFree);
            if (found is null)
            {
                return null;
            }

            var task = new DeviceTask(NameOf(found), null, found.Task.Wanted) { Identity = identity };
            var hadFailed = _failed.Remove(task.Name);
            if (hadFailed || !IsOwnedBy(found, identity))
            {
                _owners[task.Name] = identity;
                _journal.Claim(port, task, found.Number);
            }

            return found with
            {
                Port = port.Link.Settings,
                Task = task,
            };
        }
    }

    /// <param name="row">As <see cref="Take"/> gave it.</param>
    public void NoteFailure(RadioPort port, ManifestRow row)
    {
        lock (_gate)
        {
            _journal.Failed(port, row.Task);
            _failed.Add(row.Task.Name);
        }
    }

    private static bool IsNameless(ManifestRow row) => row.Task.Name == row.Port.Name;

    private static void WarnOfNamelessRows(Job job, List<ManifestRow> rows)
    {
        var count = rows.Count(row => IsNameless(row) && row.Task.Identity is null);
        if (count > 0)
        {
            const string Remedy = "Do not sort the sheet, or add or delete rows above them, or one will be used twice.";
            job.Warn($"{count} row(s) have neither Name nor Identity, and are known by their number only. {Remedy}");
        }
    }

    private static void RefuseDuplicates(List<ManifestRow> rows, string column, Func<ManifestRow, string> valueOf)
    {
        var same = rows.GroupBy(valueOf, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1);
        if (same?.ToList() is [var first, var second, ..])
        {
            var cause =
                $"Rows {first.Number} and {second.Number} have the same {column}, '{Values.Shorten(same.Key)}'.";
            throw ManifestFaults.Refuse($"{cause} On a bench, each row is one unit.");
        }
    }

    private bool IsFree(ManifestRow row) =>
        !_owners.ContainsKey(NameOf(row))
        || (ReusesFailed && row.Task.Identity is null && _failed.Contains(NameOf(row)));

    private bool IsOwnedBy(ManifestRow row, string? identity) =>
        identity is not null && _owners.TryGetValue(NameOf(row), out var owner) && owner == identity;
}
