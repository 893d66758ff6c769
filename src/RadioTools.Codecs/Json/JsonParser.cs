namespace RadioTools;

/// <summary>What was expected and not found. The numbers are RapidJSON's, which a gateway daemon reports.</summary>
internal enum JsonFault
{
    None = 0,
    TextAfterEnd = 2,
    Value = 3,
    Name = 4,
    Colon = 5,
    CommaOrBrace = 6,
    CommaOrBracket = 7,
    Escape = 10,
    Quote = 11,
}

/// <summary>
/// The module's JSON reader. The one that both runtimes ship goes through XML, which is slow to load, and it lets a
/// message pass that was cut short.
/// </summary>
/// <param name="isUsersFile">
/// People edit these by hand, so a last comma or a miscounted last brace is forgiven. A bare word such as 0x05 or 15m
/// stays text, as do numbers, for each setting to parse.
/// </param>
internal sealed class JsonParser(string text, bool isUsersFile = false)
{
    private const int DeepestMessage = 32;
    private const int DeepestFile = 15;
    private const string Escapes = "\"\\/bfnrt";
    private const string Escaped = "\"\\/\b\f\n\r\t";

    public JsonFault Fault { get; private set; }

    /// <summary>How far the text has been read.</summary>
    public int Offset { get; private set; }

    private bool HasMore => Fault == JsonFault.None && Offset < text.Length;

    /// <summary>Null unless the text is one whole object.</summary>
    public JsonObject? Parse()
    {
        var value = ReadValue(0);
        while (isUsersFile && value is JsonObject first && (Take('}') || IsNext('{')))
        {
            // A second object adds its members to the first.
            first.AddRange(IsNext('{') ? ReadValue(0) as JsonObject ?? [] : []);
        }

        SkipSpace();
        Require(!HasMore, JsonFault.TextAfterEnd);
        return Fault == JsonFault.None ? value as JsonObject : null;
    }

    private object? ReadValue(int depth)
    {
        Require(depth <= (isUsersFile ? DeepestFile : DeepestMessage), JsonFault.Value);
        if (Take('{'))
        {
            var members = new JsonObject();
            ReadItems(() => members.Add(ReadMember(depth)), '}', JsonFault.CommaOrBrace);
            return members;
        }

        if (Take('['))
        {
            var items = new List<object?>();
            ReadItems(() => items.Add(ReadValue(depth + 1)), ']', JsonFault.CommaOrBracket);
            return items;
        }

        if (Take('"'))
        {
            return ReadRestOfText();
        }

        return isUsersFile ? ReadUsersWord() : ReadWord();
    }

    private void ReadItems(Action readItem, char close, JsonFault fault)
    {
        if (Take(close))
        {
            return;
        }

        do
        {
            readItem();
        } while (Take(',') && !(isUsersFile && IsNext(close)));
        Require(Take(close) || (isUsersFile && close == '}' && !HasMore), fault);
    }

    private KeyValuePair<string, object?> ReadMember(int depth)
    {
        Require(Take('"'), JsonFault.Name);
        var name = ReadRestOfText();
        Require(Take(':'), JsonFault.Colon);
        return new(name, ReadValue(depth + 1));
    }

    private string ReadRestOfText()
    {
        var words = new StringBuilder();
        while (HasMore && text[Offset] != '"')
        {
            var letter = text[Offset++];
            Require(!isUsersFile || letter >= ' ', JsonFault.Quote);
            words.Append(letter == '\\' && HasMore ? ReadEscape() : letter);
        }

        Require(Take('"'), JsonFault.Quote);
        return words.ToString();
    }

    private char ReadEscape()
    {
        var kind = text[Offset++];
        if (Escapes.IndexOf(kind) is >= 0 and var index)
        {
            return Escaped[index];
        }

        var digits = text.Substring(Offset, Math.Min(4, text.Length - Offset));
        var isHex = ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code);
        Require(kind == 'u' && isHex, JsonFault.Escape);
        Offset += digits.Length;
        return (char)code;
    }

    private object? ReadWord()
    {
        var word = TakeWhile(letter => char.IsLetterOrDigit(letter) || letter is '-' or '+' or '.');
        if (word is "true" or "false" or "null")
        {
            return word == "null" ? null : word == "true";
        }

        if (long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            return whole;
        }

        Require(double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var real), JsonFault.Value);
        return real;
    }

    /// <summary>A bare word starts like a number, or like NaN or Infinity.</summary>
    private string? ReadUsersWord()
    {
        var word = TakeWhile(letter => letter is not (',' or '}' or ']') && !IsSpace(letter));
        Require(word is "true" or "false" or "null" or [(>= '0' and <= '9') or '-' or 'N' or 'I', ..], JsonFault.Value);
        return word == "null" ? null : NumberText.WithoutExponent(word);
    }

    private static bool IsSpace(char letter) => letter is ' ' or '\t' or '\r' or '\n';

    private string TakeWhile(Func<char, bool> belongs)
    {
        var start = Offset;
        while (HasMore && belongs(text[Offset]))
        {
            Offset++;
        }

        return text[start..Offset];
    }

    private bool IsNext(char letter)
    {
        SkipSpace();
        return HasMore && text[Offset] == letter;
    }

    private bool Take(char letter)
    {
        var isThere = IsNext(letter);
        Offset += isThere ? 1 : 0;
        return isThere;
    }

    private void SkipSpace() => TakeWhile(IsSpace);

    /// <summary>The first fault stays, and ends every loop.</summary>
    private void Require(bool isMet, JsonFault fault)
    {
        if (!isMet && Fault == JsonFault.None)
        {
            Fault = fault;
        }
    }
}
