namespace RadioTools;

/// <summary>Compares names the way people type them: case, spaces and punctuation do not count.</summary>
internal static class Names
{
    private const int MostTypos = 2;
    private const int ShortestPart = 4;

    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var letter in name)
        {
            if (char.IsLetterOrDigit(letter))
            {
                key.Append(char.ToUpperInvariant(letter));
            }
        }

        return key.ToString();
    }

    public static bool Same(string left, string right) => left == right || Key(left) == Key(right);

    /// <summary>The known spelling of a name, or an error that offers the nearest one.</summary>
    public static string Pick(string name, string what, params string[] known) =>
        Array.Find(known, candidate => Same(candidate, name)) ?? throw Unknown(name, what, known);

    public static RadioException Unknown(string name, string what, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        var choices = names.Count == 0 ? "There are none." : $"Choose from: {string.Join(", ", names)}.";
        var message = $"'{Values.Shorten(name)}' is not {what}. {Suggestion(name, names)}{choices}";
        return new(RadioErrorId.InvalidArgument, message) { IsUnknownName = true };
    }

    public static string Suggestion(string name, IEnumerable<string> known) =>
        Nearest(name, [.. known]) is { } nearest ? $"Did you mean '{nearest}'? " : "";

    /// <summary>
    /// A slip of the finger first, then a name that holds the given one, then one that is half right.
    /// </summary>
    public static string? Nearest(string name, List<string> known)
    {
        var key = Key(Values.Shorten(name));
        var best = known
            .Select(candidate => (Name: candidate, Distance: Distance(key, Key(candidate))))
            .OrderBy(candidate => candidate.Distance)
            .FirstOrDefault();
        if (best.Distance <= MostTypos)
        {
            return best.Name;
        }

        if (key.Length >= ShortestPart && known.Find(candidate => Key(candidate).Contains(key)) is { } containing)
        {
            return containing;
        }

        return best.Distance <= key.Length / 2 ? best.Name : null;
    }

    private static int Distance(string left, string right)
    {
        var row = Enumerable.Range(0, right.Length + 1).ToArray();
        foreach (var letter in left)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= right.Length; j++)
            {
                var replaced = diagonal + (letter == right[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[right.Length];
    }
}
