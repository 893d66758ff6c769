namespace RadioTools.Dpa;

/// <summary>DPA in the gateway daemon's logs and answers, and on an SPI bus.</summary>
internal sealed class DpaCaptureRules : CaptureRules
{
    private const byte UartFlag = 0x7E;

    public override string DottedLogVariant => "Bare";

    public override string BusVariant => DpaSpiFraming.Variant;

    public override bool IsOwnLayer(string layer) => layer.Split(' ')[0] is "IQRF" or "DPA";

    /// <summary>An address's high byte is zero. Where it is not, only a known command shows that this is DPA.</summary>
    public override bool IsMessage(byte[] bytes)
    {
        if (bytes.Length is < DpaMessage.HeaderSize or > DpaFraming.LongestMessage)
        {
            return false;
        }

        var looksFramed = bytes is [UartFlag, .., UartFlag];
        return (bytes[1] == 0 && !looksFramed) || IsKnown(bytes);
    }

    /// <summary>Arbitrary data often looks like some command, but seldom a request for any HWPID or a good response.</summary>
    public override bool IsEvident(byte[] bytes, Way way) =>
        bytes is [_, 0, _, _, 0xFF, 0xFF, ..] or [_, 0, _, >= 0x80, _, _, 0, ..]
        && IsKnown(bytes)
        && WayOf(Read(bytes)) == way;

    public override bool IsWhole(byte[] bytes) =>
        Read(bytes) switch
        {
            DpaRequest { Spec: { } spec } request => spec.Request.Fits(request.Data.Length),
            var message => message.Fault is null,
        };

    public override List<Chunk>? ReadQuoted(Chunk place, string text, Func<string, DateTime?> readStamp) =>
        DaemonQuotes.Read(place, text, readStamp);

    public override IEnumerable<Chunk> ReadBus(IEnumerable<Chunk> chunks) => new DpaSpiCapture().Read(chunks);

    private bool IsKnown(byte[] bytes) =>
        Read(bytes) is DpaMessage { Spec: not null } && IsWhole(bytes) && !IsText(bytes);

    private static RadioMessage Read(byte[] bytes) => new DpaCodec("Bare").Read(bytes, Way.Unknown);
}
