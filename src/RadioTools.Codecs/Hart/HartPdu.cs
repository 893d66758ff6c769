namespace RadioTools.Hart;

/// <summary>A HART command or its response, as a pass-through message carries it.</summary>
/// <param name="Address">One byte or five, as they stand in the frame.</param>
/// <param name="Command">A number above 255 travels inside command 31.</param>
/// <param name="Data">What follows the status bytes and such a number.</param>
internal sealed record HartPdu(byte[] Address, int Command, byte[] Data)
{
    private const int LongAddressBit = 0x80;
    private const int BurstType = 1;
    private const int RequestType = 2;
    private const int ResponseType = 6;

    /// <summary>Null in a request.</summary>
    public int? Code { get; init; }

    public int? DeviceStatus { get; init; }

    public bool IsBurst { get; init; }

    /// <summary>What command 77 carries to or from a device behind the gateway.</summary>
    public HartPdu? Inner { get; private init; }

    /// <summary>Where <see cref="Data"/> started in the bytes that it was read from.</summary>
    public int DataAt { get; private init; }

    public bool CarriesData => Code is not { } code || HartCodes.CarriesData(code);

    public CommandSpec? Spec => HartCommands.Numbered(Command);

    public string Name => Spec?.Name ?? $"Command{Command}";

    public Layout Layout =>
        (Code is null ? Spec?.Request : Spec?.Reply) is { } known && CarriesData ? known : Layout.Raw;

    /// <summary>Null for a command that carries none.</summary>
    public List<HartVariable>? Variables =>
        (Get("Slots"), Get("Variables")) switch
        {
            (byte[] slots, _) => HartVariables.InSlots(slots, (TimeSpan?)Get("Stamp")),
            (_, byte[] pairs) => HartVariables.InPairs(pairs),
            _ => Inner?.Variables,
        };

    /// <summary>Takes a frame without its check byte.</summary>
    /// <returns>The frame, or else why the bytes are none.</returns>
    public static (HartPdu? Pdu, string? Fault) Read(byte[] bytes) => Read(bytes, isInner: false);

    public object? Get(string field) => Layout.Get(Data, field);

    public HartPdu Answer(int code, params byte[] data) =>
        new(Address, Command, data) { Code = code, DeviceStatus = 0 };

    /// <summary>Without the check byte.</summary>
    public byte[] ToBytes()
    {
        var isExtended = Command > byte.MaxValue;
        byte[] status = Code is { } code ? [(byte)code, (byte)(DeviceStatus ?? 0)] : [];
        byte[] counted = [.. status, .. isExtended ? Command.ToBigEndian(2) : [], .. Data];
        var type = Code is null ? RequestType : (IsBurst ? BurstType : ResponseType);
        var delimiter = type | (Address.Length == HartAddress.Size ? LongAddressBit : 0);
        var command = isExtended ? HartCommands.Extended : Command;
        return [(byte)delimiter, .. Address, (byte)command, (byte)counted.Length, .. counted];
    }

    private static (HartPdu? Pdu, string? Fault) Read(byte[] bytes, bool isInner)
    {
        if (bytes is not [var delimiter, ..])
        {
            return (null, "it carries no HART frame");
        }

        var type = delimiter & ~LongAddressBit;
        if (type is not (BurstType or RequestType or ResponseType))
        {
            return (null, $"0x{delimiter:X2} is no delimiter");
        }

        var addressSize = (delimiter & LongAddressBit) == 0 ? 1 : HartAddress.Size;
        var countedAt = 1 + addressSize + 2;
        var dataAt = countedAt + (type == RequestType ? 0 : 2);
        if (bytes.Length < dataAt)
        {
            return (null, $"its HART frame ends after {bytes.Length} byte(s)");
        }

        var pdu = new HartPdu(bytes.Slice(1, addressSize), bytes[countedAt - 2], bytes.Slice(dataAt))
        {
            Code = type == RequestType ? null : bytes[countedAt],
            DeviceStatus = type == RequestType ? null : bytes[countedAt + 1],
            IsBurst = type == BurstType,
            DataAt = dataAt,
        };

        // Nivis's gateway refuses command 77 with the count of a longer answer.
        var (count, present) = (bytes[countedAt - 1], bytes.Length - countedAt);
        var isOvercountedRefusal = !pdu.CarriesData && count > present;
        return count == present || isOvercountedRefusal
            ? pdu.Unwrap(isInner)
            : (null, $"its byte count is {count}, and {present} byte(s) follow");
    }

    private (HartPdu? Pdu, string? Fault) Unwrap(bool isInner)
    {
        if (Command == HartCommands.Extended && Data is [> 0, _, ..])
        {
            return (this with { Command = (int)Data.BigEndian(0, 2), Data = Data.Slice(2), DataAt = DataAt + 2 }, null);
        }

        // A request that does not fit is the device's to refuse.
        if (Code is not null && !Layout.Fits(Data.Length))
        {
            return (null, $"{Data.Length} data byte(s) are no answer to command {Command}");
        }

        if (isInner || Get("Frame") is not byte[] frame)
        {
            return (this, null);
        }

        var (inner, fault) = Read(frame, isInner: true);
        return inner is null ? (null, $"inside command {Command}, {fault}") : (this with { Inner = inner }, null);
    }
}
