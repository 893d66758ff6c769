namespace RadioTools.Dpa;

/// <summary>A DPA message: the six-byte header and what follows it.</summary>
public abstract class DpaMessage : RadioMessage
{
    internal const int HeaderSize = 6;
    internal const int MaxData = 56;
    internal const int AnyHwpid = 0xFFFF;

    private protected DpaMessage() { }

    public override string Protocol => DpaCodec.Protocol;

    public int Node => Content[0];

    public DpaPeripheral Peripheral => (DpaPeripheral)Content[2];

    /// <summary>PCMD without the response bit.</summary>
    public int Command => Content[3] & 0x7F;

    public int Hwpid => (int)Content.LittleEndian(4, 2);

    public override string Hex => string.Join(" ", PayloadFields(0).Select(part => part.Hex));

    // Release 0.2.0 declares these three again here, which gives their columns their places in a CSV.
    public new IRadioPort? Port
    {
        get => base.Port;
        internal set => base.Port = value;
    }

    public new byte[] Data
    {
        get => base.Data;
        internal set => base.Data = value;
    }

    public new byte[] Bytes
    {
        get => base.Bytes;
        internal set => base.Bytes = value;
    }

    /// <summary>The message without framing.</summary>
    internal byte[] Content { get; set; } = [];

    internal DpaCommand? Spec { get; set; }

    internal DpaFraming Framing { get; set; } = DpaFraming.Bare;

    internal virtual Layout Layout => Layout.Raw;

    internal override byte[] MaskedBytes
    {
        get
        {
            var content = Content.Slice(0);
            foreach (var secret in PayloadFields(Content.Length - Data.Length).Where(part => part.IsSecret))
            {
                Array.Clear(content, secret.Offset, secret.Raw.Length);
            }

            return content.SameAs(Content) ? Bytes : Framing.Wrap(content, this is DpaRequest);
        }
    }

    public override IReadOnlyList<RadioField> GetFields()
    {
        var (head, tail) = Framing.Edges(Content, this is DpaRequest);
        var plain = (byte[])[.. head, .. Content, .. tail];
        var start = Content.Length - Data.Length;
        var payload = PayloadFields(head.Length + start);
        var fields = RadioField.Run(
            plain,
            0,
            (head.Length, "Start", null),
            (2, "NADR", DpaAddress.Describe(Node)),
            (1, "PNUM", Peripheral),
            (1, "PCMD", Name),
            (2, "HWPID", Hwpid == AnyHwpid ? "any" : Hwpid)
        );
        if (this is DpaResponse response)
        {
            var at = head.Length + HeaderSize;
            var outcome = RadioField.Run(plain, at, (1, "ErrN", response.Status), (1, "DpaValue", response.DpaValue));
            fields.AddRange(outcome);
        }

        fields.AddRange(payload);
        if (tail.Length > 1)
        {
            var coversSecret = payload.Any(part => part.IsSecret);
            fields.Add(new RadioField(head.Length + Content.Length, [tail[0]], "CRC", null, coversSecret));
        }

        fields.AddRange(RadioField.Run(plain, plain.Length - 1, (Math.Min(1, tail.Length), "End", null)));
        return fields;
    }

    public override string ToString() => $"{Kind} {Name} (node {Node}) {Summary}".TrimEnd();

    internal override List<RadioField> PayloadFields(int offset) => Layout.Split(Data, offset);

    internal bool HasHeaderOf(DpaMessage other) =>
        Peripheral == other.Peripheral
        && Command == other.Command
        && (Node == other.Node || (DpaAddress.IsLocal(Node) && DpaAddress.IsLocal(other.Node)));

    internal T Get<T>(string name) => (T)Layout.Get(Data, name)!;
}

/// <summary>A request, sent or still to be sent.</summary>
public sealed class DpaRequest : DpaMessage
{
    internal DpaRequest() { }

    /// <summary>What was asked for, so that it can be laid out again for the device that it goes to.</summary>
    internal DpaDraft? Draft { get; set; }

    internal override Layout Layout => Spec?.Request ?? Layout.Raw;

    /// <summary>The requests inside a batch or a bridge; one that holds a key hides the whole payload.</summary>
    internal override List<RadioField> PayloadFields(int offset)
    {
        var fields = base.PayloadFields(offset);
        return Spec is { CanEmbed: true } && DpaBatch.MayHoldKey(Data) ? fields.ConvertAll(Hidden) : fields;
    }

    private static RadioField Hidden(RadioField part) =>
        part.Raw.Length > 2 ? new RadioField(part.Offset, part.Raw, part.Name, null, isSecret: true) : part;
}

/// <summary>The coordinator's word that a request went on the air, and how long its routing takes.</summary>
public sealed class DpaConfirmation : DpaMessage
{
    private static readonly Layout Tail = new(
        Field.Reserved(1),
        Field.Byte("DpaValue"),
        Field.Byte("Hops"),
        Field.Milliseconds("TimeslotMs", 1, 10, 0, 2550),
        Field.Byte("ResponseHops")
    );

    internal DpaConfirmation() { }

    public int DpaValue => Data[1];

    public int Hops => Data[2];

    public int TimeslotMs => Data[3] * 10;

    public int ResponseHops => Data[4];

    internal override Layout Layout => Tail;
}

/// <summary>A node's word to its own interface that a network request changed it. Node is the sender.</summary>
public sealed class DpaNotification : DpaMessage
{
    internal DpaNotification() { }
}
