namespace RadioTools;

/// <summary>For a message about many rows: the first few, and a count of the rest.</summary>
internal static class ShortList
{
    private const int MostListed = 10;

    /// <returns>Null when there are none.</returns>
    public static string? Of(IEnumerable<string> items)
    {
        var all = items.ToList();
        var rest = all.Count > MostListed ? $", and {all.Count - MostListed} more" : "";
        return all.Count == 0 ? null : string.Join(", ", all.Take(MostListed)) + rest;
    }
}
