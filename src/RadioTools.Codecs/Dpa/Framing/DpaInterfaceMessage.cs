namespace RadioTools.Dpa;

/// <summary>A frame with no DPA message: the USB device's own traffic, or bytes too short for a header.</summary>
public sealed class DpaInterfaceMessage : RadioMessage
{
    private const int KeyOffset = 16;

    private DpaInterfaceMessage() { }

    public override string Protocol => DpaCodec.Protocol;

    /// <summary>OK, BUSY or ERR, in the answers that have a status.</summary>
    public string? Status { get; private set; }

    /// <summary>The USB device's type, version and id, in the answer to its identity request.</summary>
    public ValueCollection<string>? Identity =>
        Name == "Info" && Data.Length > 0 ? Data.AsText().Split('#').ToValues() : null;

    /// <summary>The transceiver's id, in the module information.</summary>
    public string? ModuleId => Name == "ModuleInfo" && Data.Length >= 8 ? Data.BigEndian(0, 4).ToHex(8) : null;

    public override string Hex => string.Join(" ", PayloadFields(0).Select(part => part.Hex));

    public override string Summary => Status ?? Identity?.ToString() ?? ModuleId ?? base.Summary;

    internal override byte[] MaskedBytes =>
        HasKey ? [.. Bytes.Slice(0, 4 + KeyOffset), .. new byte[16], Bytes[^1]] : Bytes;

    private bool HasKey => ModuleId is not null && Data.Length == 32;

    public override IReadOnlyList<RadioField> GetFields() =>
        Kind == Kinds.Control && Bytes.Length > Data.Length && Bytes[^1] == '\r'
            ?
            [
                .. RadioField.Run(Bytes, 0, (Bytes.Length - 1 - Data.Length, "Start", Name)),
                .. PayloadFields(Bytes.Length - 1 - Data.Length),
                .. RadioField.Run(Bytes, Bytes.Length - 1, (1, "End", null)),
            ]
            : Layout.Raw.Split(Bytes, 0);

    internal override List<RadioField> PayloadFields(int offset) =>
        HasKey
            ? new Layout(Field.Bytes("Module", KeyOffset), Field.Bytes("Ibk", 16).Secret()).Split(Data, offset)
            : base.PayloadFields(offset);

    internal static DpaInterfaceMessage Raw(byte[] content, string fault) =>
        new()
        {
            Kind = Kinds.Control,
            Name = "Data",
            Data = content,
            Fault = fault,
        };

    internal static DpaInterfaceMessage Control(byte[] frame)
    {
        var text = frame.Slice(1, frame.Length - 2).AsText();
        var colon = text.IndexOf(':');
        var (word, rest) = colon < 0 ? (text, "") : (text[..colon], text[(colon + 1)..]);
        return new()
        {
            Kind = Kinds.Control,
            Name = word switch
            {
                "" or "OK" => "Test",
                "ERR" => "Error",
                "DS" => "DataSend",
                "R" => "Reset",
                "RT" => "ResetModule",
                "I" => "Info",
                "IT" => "ModuleInfo",
                "S" => "SpiStatus",
                "B" => "Blink",
                "U" => "LeaveCdc",
                _ => "Programming",
            },
            Data = frame.Slice(frame.Length - 1 - rest.Length, rest.Length),
            Status = word switch
            {
                "OK" or "ERR" => word,
                "I" or "IT" or "S" => null,
                _ => rest.Length == 0 ? null : rest,
            },
        };
    }
}
