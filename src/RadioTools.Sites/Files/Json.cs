namespace RadioTools;

/// <summary>The JSON of profiles and journals. Numbers stay text, for each setting to parse.</summary>
internal static class Json
{
    /// <summary>The first member of what .NET's data contracts write. It names a class, and no setting.</summary>
    private const string TypeHint = "__type";

    /// <exception cref="FormatException">The text is not one whole JSON object.</exception>
    public static Arguments ReadObject(string text)
    {
        // The parser forgives a missing last brace, but a file that was cut short must not pass.
        if (text.Trim() is not ['{', .., '}'] whole)
        {
            throw new FormatException("it is not a JSON object in braces");
        }

        var parser = new JsonParser(whole, isUsersFile: true);
        return parser.Parse() is { } members
            ? ToArguments(members)
            : throw new FormatException($"it is not valid JSON (near character {parser.Offset} of the object)");
    }

    /// <summary>A setting's value, with a list on one line.</summary>
    public static string Write(object? value) =>
        value is null or bool or int or long or double or string
            ? JsonObject.Write(value)
            : $"[{string.Join(", ", Values.ToList(value).Select(Write))}]";

    private static Arguments ToArguments(JsonObject members)
    {
        var values = new Arguments();
        foreach (var member in members.Skip(members is [{ Key: TypeHint }, ..] ? 1 : 0))
        {
            if (values.ContainsKey(member.Key))
            {
                throw new FormatException($"it has '{Values.Shorten(member.Key)}' twice");
            }

            values[member.Key] = ToValue(member.Value);
        }

        return values;
    }

    private static object? ToValue(object? value) =>
        value switch
        {
            JsonObject members => ToArguments(members),
            List<object?> items => items.ConvertAll(ToValue),
            _ => value,
        };
}
