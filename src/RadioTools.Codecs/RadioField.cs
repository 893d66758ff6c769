namespace RadioTools;

/// <summary>A named run of bytes in a frame.</summary>
public sealed class RadioField
{
    private const string Mask = "(masked)";

    internal RadioField(int offset, byte[] raw, string name, object? value = null, bool isSecret = false)
    {
        Offset = offset;
        Raw = raw;
        Name = name;
        Decoded = value;
        IsSecret = isSecret;
    }

    public int Offset { get; }

    public string Hex => IsSecret ? string.Join(" ", Raw.Select(_ => "**")) : HexText.Format(Raw);

    public string Name { get; }

    public object? Value => IsSecret ? Mask : Decoded;

    internal byte[] Raw { get; }

    internal object? Decoded { get; }

    internal bool IsSecret { get; }

    public override string ToString() =>
        $"{Offset, 3}  {Hex, -17}  {Name}{(Value is null or byte[] ? "" : " = " + Values.Format(Value))}";

    internal static string Summarize(IEnumerable<RadioField> fields) =>
        string.Join("; ", fields.Where(field => field.Name != Field.ReservedName).Select(Summarize));

    private static string Summarize(RadioField field) =>
        field.Name == "Data" ? field.Hex : $"{field.Name}={Values.Format(field.Value)}";

    /// <summary>Names the leading bytes of a frame: a size, a name and a meaning for each field.</summary>
    internal static List<RadioField> Run(
        byte[] frame,
        int offset,
        params (int Size, string Name, object? Value)[] parts
    )
    {
        var fields = new List<RadioField>();
        foreach (var (size, name, value) in parts.Where(part => part.Size > 0))
        {
            fields.Add(new RadioField(offset, frame.Slice(offset, size), name, value));
            offset += size;
        }

        return fields;
    }
}
