namespace RadioTools;

/// <summary>
/// A JSON object with its members in order. A value is text, a long, a double, a bool, a list, an object or null.
/// </summary>
internal sealed class JsonObject : List<KeyValuePair<string, object?>>
{
    private const int IndentWidth = 4;

    public object? this[string name]
    {
        get => Find(member => member.Key == name).Value;
        set
        {
            RemoveAll(member => member.Key == name);
            Add(new(name, value));
        }
    }

    public string? Text(string name) => this[name] as string;

    public long? Number(string name) => this[name] as long?;

    /// <summary>An empty object where there is none, so that a path can be followed without checks.</summary>
    public JsonObject Child(string name) => this[name] as JsonObject ?? [];

    public string Format(bool isIndented = false) => Write(this, isIndented);

    /// <summary>Any value of a member, as JSON.</summary>
    public static string Write(object? value, bool isIndented = false)
    {
        var text = new StringBuilder();
        Append(text, value, isIndented ? "\n" : "");
        return text.ToString();
    }

    /// <param name="lineStart">A line break and the present indentation, or nothing for one line.</param>
    private static void Append(StringBuilder text, object? value, string lineStart)
    {
        var inner = lineStart.Length == 0 ? "" : lineStart + new string(' ', IndentWidth);
        void AppendAll<T>(char open, List<T> items, Action<T> append, char close)
        {
            text.Append(open);
            for (var i = 0; i < items.Count; i++)
            {
                text.Append(i == 0 ? "" : ",").Append(inner);
                append(items[i]);
            }

            text.Append(items.Count == 0 ? "" : lineStart).Append(close);
        }

        void AppendMember(KeyValuePair<string, object?> member)
        {
            AppendQuoted(text, member.Key);
            text.Append(lineStart.Length == 0 ? ":" : ": ");
            Append(text, member.Value, inner);
        }

        switch (value)
        {
            case JsonObject members:
                AppendAll('{', members, AppendMember, '}');
                break;
            case byte[] bytes:
                AppendAll('[', [.. bytes], item => text.Append(item), ']');
                break;
            case List<object?> items:
                AppendAll('[', items, item => Append(text, item, inner), ']');
                break;
            case string words:
                AppendQuoted(text, words);
                break;
            case bool flag:
                text.Append(flag ? "true" : "false");
                break;
            default:
                text.Append(value is null ? "null" : Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    private static void AppendQuoted(StringBuilder text, string words)
    {
        text.Append('"');
        foreach (var letter in words)
        {
            _ = letter switch
            {
                '"' or '\\' => text.Append('\\').Append(letter),
                < ' ' => text.Append("\\u").Append(((int)letter).ToHex(4)),
                _ => text.Append(letter),
            };
        }

        text.Append('"');
    }
}
