namespace RadioTools;

/// <summary>One field of a payload: its size, and how its bytes and its value become each other.</summary>
internal sealed partial record Field(
    string Name,
    int MinSize,
    int MaxSize,
    Func<byte[], object?> Read,
    Func<object?, byte[]> Write
)
{
    public const string ReservedName = "Reserved";

    private readonly Func<object?, byte[]> _write = Write;

    /// <summary>Checks a value and gives its bytes. A refusal also says what the field means.</summary>
    public Func<object?, byte[]> Write
    {
        get => WriteOrExplain;
        init => _write = value;
    }

    /// <summary>A field of varying size grows by this many bytes at a time.</summary>
    public int Step { get; init; } = 1;

    public object? Default { get; init; }

    public bool IsSecret { get; init; }

    /// <summary>The payload may end before this field.</summary>
    public bool IsOptional { get; init; }

    public Field Or(object value) => this with { Default = value };

    public Field Secret() => this with { IsSecret = true };

    public Field Optional() => this with { IsOptional = true };

    public Field ReadBy(Func<byte[], object?> read) => this with { Read = read };

    public Field WrittenBy(Func<object?, byte[]> write) => this with { Write = write };

    public bool Allows(int size) => size >= MinSize && size <= MaxSize && (size - MinSize) % Step == 0;

    public static Field Byte(string name, int min = 0, int max = 255) =>
        new(name, 1, 1, bytes => (int)bytes[0], value => [(byte)Values.ToInteger(value, name, min, max)])
        {
            Minimum = min,
            Maximum = max,
        };

    public static Field Word(string name, int min = 0, int max = 0xFFFF)
    {
        byte[] Write(object? value) => Values.ToInteger(value, name, min, max).ToLittleEndian(2);
        return new(name, 2, 2, bytes => (int)bytes.LittleEndian(0, 2), Write) { Minimum = min, Maximum = max };
    }

    public static Field BigWord(string name, int min = 0, int max = 0xFFFF)
    {
        byte[] Write(object? value) => Values.ToInteger(value, name, min, max).ToBigEndian(2);
        return new(name, 2, 2, bytes => (int)bytes.BigEndian(0, 2), Write) { Minimum = min, Maximum = max };
    }

    public static Field Flag(string name, bool inverted = false)
    {
        object? Read(byte[] bytes) => bytes[0] > 1 ? null : (bytes[0] == 1) != inverted;
        byte[] Write(object? value) => [(byte)(Values.ToBoolean(value, name) != inverted ? 1 : 0)];
        return new(name, 1, 1, Read, Write) { Choices = [true, false] };
    }

    /// <summary>A time that users give in milliseconds and the wire counts in larger steps.</summary>
    public static Field Milliseconds(string name, int size, int step, int min, int max)
    {
        byte[] Write(object? value)
        {
            var time = Values.ToReal(value, name);
            if (time >= min && time <= max && time % step == 0)
            {
                return ((int)time / step).ToLittleEndian(size);
            }

            var steps = step > 1 ? $", in steps of {step}" : "";
            throw Values.Refuse(value, name, $"{min} to {max} ms{steps}");
        }

        return new Field(name, size, size, bytes => (int)bytes.LittleEndian(0, size) * step, Write)
        {
            Unit = "ms",
            Minimum = min,
            Maximum = max,
            Increment = step,
        };
    }

    public static Field Bytes(string name, int size) => Bytes(name, size, size);

    public static Field Bytes(string name, int min, int max, int step = 1) =>
        new(name, min, max, bytes => bytes, value => Values.ToBytes(value, name))
        {
            Step = step,
            Default = min == 0 ? Array.Empty<byte>() : null,
        };

    /// <summary>A value that travels as ASCII text.</summary>
    /// <param name="parse">Checks a value and gives its usual spelling.</param>
    public static Field Text(string name, string form, Func<object?, string> parse) =>
        new(name, 0, int.MaxValue, Encoding.ASCII.GetString, value => parse(value).AsAscii()) { Form = form };

    public static Field Reserved(int size) => Bytes(ReservedName, size).Or(new byte[size]);

    /// <summary>A byte that stands for one of several values, counted from <paramref name="first"/>.</summary>
    public static Field Choice(string name, int first, params object[] choices) =>
        Choice(name, 1, [.. choices.Select((choice, index) => (first + index, choice))]);

    /// <summary>A big-endian code that stands for a value. A named value may also be given as its code.</summary>
    public static Field Choice(string name, int size, (int Code, object Value)[] choices)
    {
        var values = Array.ConvertAll(choices, choice => choice.Value);
        object? Read(byte[] bytes)
        {
            var known = Array.Find(choices, choice => choice.Code == bytes.BigEndian(0, size)).Value;
            return known ?? (values[0] is string ? "0x" + HexText.Format(bytes, "") : null);
        }

        byte[] Write(object? value)
        {
            var index = Array.FindIndex(choices, choice => Selects(value, name, choice.Code, choice.Value));
            return index >= 0
                ? choices[index].Code.ToBigEndian(size)
                : throw Values.Refuse(value, name, $"one of {Values.Format(values)}");
        }

        return new(name, size, size, Read, Write) { Choices = values };
    }

    /// <summary>A bitmap, given and read as the numbers of its set bits.</summary>
    public static Field Bitmap(string name, int size, int min, int max)
    {
        object Read(byte[] bytes) => bytes.SetBits().Where(bit => bit >= min && bit <= max).ToValues();
        byte[] Write(object? value) =>
            Values.ToWords(value).Select(bit => Values.ToInteger(bit, name, min, max)).ToBitmap(size);
        return new(name, size, size, Read, Write)
        {
            IsList = true,
            Minimum = min,
            Maximum = max,
        };
    }

    /// <summary>A list of records, given as hashtables or as the raw bytes of them all.</summary>
    public static Field Records(string name, int min, int max, Layout record)
    {
        var size = record.Fields.Sum(field => field.MinSize);
        object Read(byte[] bytes) =>
            bytes.InGroupsOf(size).Select(item => $"({RadioField.Summarize(record.Split(item, 0))})").ToValues();

        byte[] Write(object? value)
        {
            var items = Values.ToList(value);
            return items.All(item => item is Arguments)
                ? [.. items.SelectMany(item => record.Encode((Arguments)item!, name))]
                : Values.ToBytes(value, name);
        }

        return new(name, min * size, max * size, Read, Write) { Step = size, Members = record.Fields };
    }

    private static bool Selects(object? given, string name, int code, object choice) =>
        choice is string text
            ? Names.Same(text, Values.Format(given)) || Values.AsInteger(given) == code
            : Values.ToReal(given, name) == Values.ToReal(choice, name);
}
