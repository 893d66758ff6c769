namespace RadioTools;

/// <summary>Finds the rows that give one setting of one device. Rows with two identities are about two.</summary>
/// <typeparam name="T">What is kept of a row.</typeparam>
internal sealed class DuplicateSettings<T>
{
    /// <summary>In a key, this stands for a row with any identity, or with none.</summary>
    private const string Anyone = "*";

    private readonly Dictionary<(object Place, string Setting, string? Identity), Entry> _first = [];

    /// <summary>Notes a row's value.</summary>
    /// <param name="place">Equal for the rows that may be about one device.</param>
    /// <returns>The first row that gave the device this setting; null where there is none.</returns>
    public Entry? Add(object place, string? identity, SettingValue wanted, T row)
    {
        var setting = wanted.Setting.Name;
        Entry? First(string? of) => _first.TryGetValue((place, setting, of), out var first) ? first : null;

        var earlier = identity is null ? First(Anyone) : First(identity) ?? First(null);
        var own = new Entry(row, wanted.Value);
        _first[(place, setting, Anyone)] = First(Anyone) ?? own;

        // A row with no identity may be about any later row's device, and so stays the first for each.
        _first[(place, setting, identity)] = First(identity) ?? First(null) ?? own;
        return earlier;
    }

    internal sealed record Entry(T Row, object? Value);
}
