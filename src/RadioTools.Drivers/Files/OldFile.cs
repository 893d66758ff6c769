namespace RadioTools;

/// <summary>
/// What stands at a path that is about to be written. If the new file would lack any of it, it is kept as a copy such
/// as site.old1.csv. Nothing is refused or asked, since scripts rewrite their files unattended.
/// </summary>
internal sealed class OldFile
{
    /// <summary>With this many, a further copy is made only for what none of them holds.</summary>
    private const int FewCopies = 3;

    private readonly string _path;
    private readonly FileKind _kind;
    private readonly List<FileItem> _items;
    private readonly bool _isOtherKind;

    public OldFile(string path, FileKind kind)
    {
        (_path, _kind) = (path, kind);
        (_items, _isOtherKind) = Read(path);
    }

    /// <summary>False where no new file could lose anything, so that a dry run need not ask a radio.</summary>
    public bool HoldsAnything => _items.Count > 0;

    /// <summary>For a dry run.</summary>
    public void WarnOfLoss(Job job, IEnumerable<FileItem> coming)
    {
        if (Lacking(_items, coming) is { Count: > 0 } lost)
        {
            job.Warn($"{Describe(lost)}, so the old one would be kept as a copy beside it.");
        }
    }

    /// <summary>Writes the new file, whole or not at all.</summary>
    public void Replace(Job job, string text, IEnumerable<FileItem> coming, bool isSecret = false)
    {
        var warning = Keep(coming, isSecret);
        UserFiles.WriteAtomically(_path, text, isSecret);
        if (warning is not null)
        {
            job.Warn(warning);
        }
    }

    /// <summary>Comes before the first byte of a file that is written part by part.</summary>
    /// <returns>A warning, or null where nothing is lost.</returns>
    public string? Keep(IEnumerable<FileItem> coming, bool isSecret = false)
    {
        if (Lacking(_items, coming) is not { Count: > 0 } lost)
        {
            return null;
        }

        var names = Enumerable.Range(1, int.MaxValue - 1).Select(NameOfCopy);
        var copies = names.TakeWhile(File.Exists).Select(name => (Name: name, Read(name).Items)).ToList();
        var content = FileKind.Whole(_path);
        if (copies.Find(copy => FileKind.Whole(copy.Name) == content).Name is { } same)
        {
            return Kept(same, lost);
        }

        // The first copy stays for good, since an edit by hand can look like a reading.
        var outdated = copies.Skip(1).FirstOrDefault(copy => Outdates(_items, copy.Items)).Name;
        if (outdated is null && copies.Count >= FewCopies && Outdates([.. copies.SelectMany(copy => copy.Items)], lost))
        {
            return $"{Describe(lost)}. The copies from {copies[0].Name} on hold that from earlier runs.";
        }

        var target = outdated ?? NameOfCopy(copies.Count + 1);
        UserFiles.Copy(_path, target, isSecret);
        return outdated is null ? Kept(target, lost) : $"{Kept(target, lost)} It replaces the older copy of that name.";
    }

    private static List<FileItem> Lacking(IEnumerable<FileItem> old, IEnumerable<FileItem> coming)
    {
        var kept = coming.Select(item => (item.Key, item.Value)).ToHashSet();
        return [.. old.Where(item => !item.IsProofOnly && !kept.Contains((item.Key, item.Value)))];
    }

    /// <summary>Whether one holds all of the other, but for readings of which it has its own.</summary>
    private static bool Outdates(List<FileItem> one, List<FileItem> other)
    {
        var keys = one.Select(item => item.Key).ToHashSet();
        return other.Count > 0 && Lacking(other, one).TrueForAll(item => item.IsReading && keys.Contains(item.Key));
    }

    /// <summary>"Code of" and "TxPower of" make "Code, TxPower of".</summary>
    private static string ListOf(IEnumerable<string> whats)
    {
        const string Of = " of";
        var all = whats.ToList();
        return all.TrueForAll(what => what.EndsWith(Of, StringComparison.Ordinal))
            ? ShortList.Of(all.Select(what => what[..^Of.Length])) + Of
            : string.Join(", ", all);
    }

    private string Kept(string copy, List<FileItem> lost) => $"{Describe(lost)}, so the old one is kept as {copy}.";

    private string NameOfCopy(int number) => Path.ChangeExtension(_path, $"old{number}{Path.GetExtension(_path)}");

    private (List<FileItem> Items, bool IsOtherKind) Read(string path) =>
        UserFiles.Guard<(List<FileItem>, bool)>(path, "read", () =>
        {
            if (!File.Exists(path) || FileTargets.IsDevice(path))
            {
                return ([], false);
            }

            if (new FileInfo(FileTargets.FollowLinks(path)).Length == 0)
            {
                return ([], false);
            }

            return ItemsIn(path) is { } items ? (items, false) : ([FileKind.Whole(path)], true);
        });

    private List<FileItem>? ItemsIn(string path)
    {
        try
        {
            return _kind.ItemsIn(path);
        }
        catch (Exception error) when (error is RadioException or FormatException)
        {
            // A damaged file may still be of use to a person.
            return null;
        }
    }

    private string Describe(List<FileItem> lost)
    {
        if (_isOtherKind)
        {
            return $"{_path} holds {lost[0].What} that are no {_kind.Name} of RadioTools";
        }

        // A silent device loses all its columns, so what the same devices lose is said once.
        var groups = lost.GroupBy(item => item.What, item => item.Whose)
            .GroupBy(same => ShortList.Of(same.Distinct()), same => same.Key)
            .Select(group => $"{ListOf(group)} {group.Key}".TrimEnd());
        return $"The new {_kind.Name} lacks what the old one held: {UserFiles.Abridge(string.Join("; ", groups))}";
    }
}
