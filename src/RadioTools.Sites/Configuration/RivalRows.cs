namespace RadioTools;

/// <summary>Finds the rows that give one setting of one device. Rows with two identities are about two.</summary>
/// <typeparam name="T">What is kept of a row.</typeparam>
internal sealed class RivalRows<T>
{
    /// <summary>In a key, this stands for a row with any identity, or with none.</summary>
    private const string Anyone = "*";

    private readonly Dictionary<(object Place, string Setting, string? Identity), Rival> _first = [];

    /// <summary>Notes a row's value.</summary>
    /// <param name="place">Equal for the rows that may be about one device.</param>
    /// <returns>The rival that was noted first; null where there is none.</returns>
    public Rival? Meet(object place, string? identity, SettingValue wanted, T row)
    {
        var setting = wanted.Setting.Name;
        Rival? First(string? of) => _first.TryGetValue((place, setting, of), out var first) ? first : null;

        var rival = identity is null ? First(Anyone) : First(identity) ?? First(null);
        var own = new Rival(row, wanted.Value);
        _first[(place, setting, Anyone)] = First(Anyone) ?? own;

        // A row with no identity is every later row's rival, and so stays the first for each new identity.
        _first[(place, setting, identity)] = First(identity) ?? First(null) ?? own;
        return rival;
    }

    internal sealed record Rival(T Row, object? Value);
}
