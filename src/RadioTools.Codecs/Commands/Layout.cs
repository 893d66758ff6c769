namespace RadioTools;

/// <summary>The fields of a payload, in order. Encoding, decoding, validation and masking all read it.</summary>
internal sealed class Layout(params Field[] fields)
{
    public static readonly Layout Empty = new();
    public static readonly Layout Raw = new(
        Field.Bytes("Data", 0, int.MaxValue).Means("Bytes whose layout is not published.")
    );

    public IReadOnlyList<Field> Fields => fields;

    /// <summary>The fields that users give or read.</summary>
    public IEnumerable<Field> NamedFields => fields.Where(item => item.Name != Field.ReservedName);

    public IEnumerable<string> ArgumentNames => NamedFields.Select(item => item.Name);

    public List<Term> Terms => [.. NamedFields.Select(item => item.ToTerm())];

    public bool Fits(int length) => Sizes(length) is not null;

    /// <summary>
    /// The payload field by field. One that does not fit stays raw, and is masked if it might hold a key.
    /// </summary>
    public List<RadioField> Split(byte[] data, int offset)
    {
        if (Sizes(data.Length) is not { } sizes)
        {
            return data.Length == 0
                ? []
                : [new RadioField(offset, data, "Data", data, fields.Any(field => field.IsSecret))];
        }

        var parts = new List<RadioField>();
        for (int i = 0, at = 0; i < fields.Length; at += sizes[i++])
        {
            if (sizes[i] != 0)
            {
                var raw = data.Slice(at, sizes[i]);
                parts.Add(new RadioField(offset + at, raw, fields[i].Name, fields[i].Read(raw), fields[i].IsSecret));
            }
        }

        return parts;
    }

    /// <summary>One field's value; null when the payload does not hold it.</summary>
    public object? Get(byte[] data, string name)
    {
        var sizes = Sizes(data.Length);
        var index = Array.FindIndex(fields, field => field.Name == name);
        return sizes is null || index < 0 || (sizes[index] == 0 && fields[index].MinSize > 0)
            ? null
            : fields[index].Read(data.Slice(sizes.Take(index).Sum(), sizes[index]));
    }

    public byte[] Encode(Arguments arguments, string command)
    {
        foreach (var name in arguments.Keys)
        {
            if (!ArgumentNames.Any(known => Names.Same(known, name)))
            {
                throw WithTerms(Names.Unknown(name, $"an argument of {command}", ArgumentNames));
            }
        }

        var data = new List<byte>();
        foreach (var field in fields)
        {
            var value = arguments.FirstOrDefault(pair => Names.Same(pair.Key, field.Name)).Value ?? field.Default;
            if (value is null && MayLeaveOut(field, arguments))
            {
                continue;
            }

            var bytes = field.Write(
                value ?? throw WithTerms(RadioException.Argument($"{command} needs {field.Name}."))
            );
            if (!field.Allows(bytes.Length))
            {
                var message = $"{field.Name} of {command} must be {field.Size}, and {bytes.Length} were given.";
                throw field.Explain(RadioException.Argument(message));
            }

            data.AddRange(bytes);
        }

        return [.. data];
    }

    /// <summary>Refuses raw data that the named arguments could not have made.</summary>
    public void Validate(byte[] data, string command)
    {
        if (!Fits(data.Length))
        {
            var message =
                $"{command} takes {this}, and {data.Length} byte(s) were given. "
                + "Send the command by number to skip this check.";
            throw RadioException.Argument(message);
        }

        foreach (var part in Split(data, 0).Where(part => part.Decoded is null or int))
        {
            Array.Find(fields, field => field.Name == part.Name)!.Write(part.Decoded ?? $"code {part.Hex}");
        }
    }

    public override string ToString() =>
        fields.Length == 0 ? "no data" : string.Join(", ", fields.Select(field => $"{field.Name} ({field.Size})"));

    private RadioException WithTerms(RadioException error) =>
        NamedFields.Any() ? error.Adding($"It takes {string.Join(" ", Terms)}") : error;

    /// <summary>Only the end of a payload can be left out: a later field would take this one's place.</summary>
    private bool MayLeaveOut(Field field, Arguments arguments)
    {
        bool IsGiven(Field later) => arguments.Any(pair => pair.Value is not null && Names.Same(pair.Key, later.Name));
        return field.IsOptional && !fields.SkipWhile(other => other != field).Any(IsGiven);
    }

    private int[]? Sizes(int length)
    {
        var sizes = new int[fields.Length];
        var needed = 0;
        foreach (var field in fields)
        {
            needed += field.IsOptional ? 0 : field.MinSize;
        }

        for (var i = 0; i < fields.Length; i++)
        {
            var field = fields[i];
            needed -= field.IsOptional ? 0 : field.MinSize;
            if (field.IsOptional && length == 0)
            {
                continue;
            }

            sizes[i] = Math.Min(field.MaxSize, length - needed);
            if (!field.Allows(sizes[i]))
            {
                return null;
            }

            length -= sizes[i];
        }

        return length == 0 ? sizes : null;
    }
}
