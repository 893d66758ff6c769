namespace RadioTools;

internal static class DictionaryExtensions
{
    /// <summary>The key's value, which is made and kept when it is first asked for.</summary>
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> table, TKey key, Func<TValue> make)
        where TKey : notnull => table.TryGetValue(key, out var value) ? value : table[key] = make();
}
