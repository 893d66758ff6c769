namespace RadioTools.Hart;

/// <summary>A HART-IP message: a step of a session, or a HART command that is passed through.</summary>
public sealed class HartFrame : RadioMessage
{
    private const string Publication = "Publication";

    private readonly int _dataAt;

    /// <summary>Takes any bytes, since a datagram comes with no framing that could have checked it.</summary>
    internal HartFrame(byte[] bytes)
    {
        Bytes = Data = bytes;
        Fault = HartCodec.FaultOfHeader(bytes);
        if (Fault is not null)
        {
            (Kind, Name) = (Kinds.Noise, "Malformed");
            return;
        }

        // Nivis uses the type's upper half for flags of its own.
        MessageType = bytes[1] & 0x0F;
        MessageId = bytes[2];
        Status = bytes[3];
        Sequence = (int)bytes.BigEndian(HartCodec.SequenceAt, 2);
        Kind = KindOf(MessageType);
        (Pdu, Fault) = ReadBody(bytes.Slice(HartCodec.HeaderSize));
        Name = Pdu?.Name ?? NameOf(MessageId);
        _dataAt = HartCodec.HeaderSize + (Pdu?.DataAt ?? 0);
        Data = Pdu?.Data ?? bytes.Slice(_dataAt);
    }

    public override string Protocol => HartCodec.Protocol;

    public int? MessageType { get; }

    public int? MessageId { get; }

    /// <summary>The status in the header, which is about the session.</summary>
    public int? Status { get; }

    public int? Sequence { get; }

    /// <summary>The address as the frame has it, with the bits for the master and for burst mode.</summary>
    public string? FrameAddress => Pdu is null ? null : HexText.Format(Pdu.Address, "");

    /// <summary>Null in a step of the session. A command that travels inside command 31 has its own number.</summary>
    public int? Command => Pdu?.Command;

    public int? ResponseCode => Pdu?.Code;

    public int? DeviceStatus => Pdu?.DeviceStatus;

    /// <summary>The values in an answer to command 1, 3 or 9, also inside command 77.</summary>
    public ValueCollection<HartVariable>? Variables => Pdu?.Variables?.ToValues();

    public override string Summary =>
        Sequence is null ? base.Summary : $"seq {Sequence}: {DescribeContent()}".TrimEnd(' ', ':');

    internal HartPdu? Pdu { get; }

    internal Layout Layout => Pdu?.Layout ?? (MessageId == HartCodec.Open ? HartCodec.OpenLayout : Layout.Raw);

    public override IReadOnlyList<RadioField> GetFields()
    {
        if (Sequence is null)
        {
            return PayloadFields(0);
        }

        var fields = RadioField.Run(
            Bytes,
            0,
            (1, "Version", (int)Bytes[0]),
            (1, "MessageType", Kind),
            (1, "MessageId", NameOf(MessageId)),
            (1, "Status", Status),
            (2, "Sequence", Sequence),
            (2, "Length", Bytes.Length)
        );
        if (Pdu is not { } pdu)
        {
            return [.. fields, .. PayloadFields(_dataAt)];
        }

        var statusSize = pdu.Code is null ? 0 : 1;
        var head = RadioField.Run(
            Bytes,
            HartCodec.HeaderSize,
            (1, "Delimiter", null),
            (pdu.Address.Length, "Address", null),
            (1, "Command", Name),
            (1, "ByteCount", (int)Bytes[HartCodec.HeaderSize + pdu.Address.Length + 2]),
            (statusSize, "ResponseCode", HartCodes.Describe(pdu.Code ?? 0)),
            (statusSize, "DeviceStatus", pdu.DeviceStatus),
            (pdu.Command > byte.MaxValue ? 2 : 0, "ExtendedCommand", pdu.Command)
        );
        var check = RadioField.Run(Bytes, Bytes.Length - 1, (1, "CheckByte", null));
        return [.. fields, .. head, .. PayloadFields(_dataAt), .. check];
    }

    internal override List<RadioField> PayloadFields(int offset) => Layout.Split(Data, offset);

    private static string KindOf(int? type) =>
        type switch
        {
            HartCodec.Request => Kinds.Request,
            HartCodec.Response => Kinds.Response,
            HartCodec.Publication => Publication,
            _ => Kinds.Error,
        };

    private static string NameOf(int? id) =>
        id switch
        {
            HartCodec.Open => "OpenSession",
            HartCodec.Close => "CloseSession",
            HartCodec.KeepAlive => "KeepAlive",
            HartCodec.PassThrough => "PassThrough",
            _ => $"Message{id}",
        };

    private static string Describe(HartPdu pdu)
    {
        if (pdu.Inner is { } inner)
        {
            return $"{HexText.Format(inner.Address, "")} {inner.Name} {Describe(inner)}";
        }

        var code = pdu.Code is > 0 and var given ? $"code {given} ({HartCodes.Describe(given)}) " : "";
        var variables = pdu.Variables?.ToValues().ToString();
        return code + (variables ?? RadioField.Summarize(pdu.Layout.Split(pdu.Data, 0)));
    }

    private string DescribeContent() =>
        (Status > 0 ? $"status {Status} " : "") + (Pdu is null ? base.Summary : Describe(Pdu));

    private (HartPdu? Pdu, string? Fault) ReadBody(byte[] body)
    {
        var isRefusal = Kind == Kinds.Error || Status > 0;
        if (MessageId == HartCodec.Open && !isRefusal && !HartCodec.OpenLayout.Fits(body.Length))
        {
            return (null, $"{body.Length} data byte(s) do not open a session");
        }

        if (MessageId != HartCodec.PassThrough || (isRefusal && body.Length == 0))
        {
            return (null, null);
        }

        return HartCodec.PassesCheck(body)
            ? HartPdu.Read(body.Slice(0, Math.Max(0, body.Length - 1)))
            : (null, "its check byte is wrong");
    }
}
