namespace RadioTools.Wavecard;

/// <summary>One frame of a meter's long log: the records from First down to Last.</summary>
/// <param name="Newest">In frame 1, the date of the module's newest record, which need not be in this reply.</param>
internal sealed record WavecardLogPage(
    int Number,
    int Total,
    DateTime? Newest,
    int First,
    int Last,
    List<double?> Values
)
{
    public const byte Unavailable = 0xFF;

    /// <summary>The start that stands for the newest record.</summary>
    public const int FromNewest = 0;

    private const int HeaderSize = 3;
    private const int RangeSize = 4;

    /// <summary>Each value as it was sent.</summary>
    public List<byte[]> Raw { get; init; } = [];

    public static bool IsUnavailable(byte[] reply) => reply is [_, Unavailable, ..];

    public static byte RequestCode(WavecardMeter meter) => meter.IsFlow ? (byte)0x09 : (byte)0x06;

    public static byte[] Request(WavecardMeter meter, int input, int count, int start)
    {
        byte[] mask = meter.IsFlow ? [(byte)(1 << input)] : [];
        return [RequestCode(meter), .. mask, .. count.ToBigEndian(2), .. start.ToBigEndian(2)];
    }

    public static WavecardLogPage Read(WavecardMeter meter, byte[] reply, int input = 0)
    {
        if (IsUnavailable(reply))
        {
            const string Message =
                "The module has no long log to give. Check that logging is on, or read the short log.";
            throw new RadioException(RadioErrorId.DeviceRejected, Message);
        }

        // A WaveFlow's date has a seventh byte, and the mask of its inputs follows.
        var hasDate = reply is [_, 1, ..];
        var dateSize = WavecardApplication.DateSize + (meter.IsFlow ? 1 : 0);
        var maskSize = meter.IsFlow ? 1 : 0;
        var rangeAt = HeaderSize + (hasDate ? dateSize : 0) + maskSize;
        if (reply.Length < rangeAt + RangeSize)
        {
            throw WavecardApplication.Malformed("a frame of the long log is cut short");
        }

        if (meter.IsFlow && reply[rangeAt - 1] != 1 << input)
        {
            throw WavecardApplication.Malformed("a frame of the long log is of another input");
        }

        var first = (int)reply.BigEndian(rangeAt, 2);
        var last = (int)reply.BigEndian(rangeAt + 2, 2);
        var bytes = reply.Slice(rangeAt + RangeSize);
        if (first < last || bytes.Length != (first - last + 1) * meter.ValueSize)
        {
            var cause = $"records {first} to {last} do not fill a frame of {reply.Length} bytes";
            throw WavecardApplication.Malformed(cause);
        }

        var newest = hasDate ? WavecardApplication.ReadDate(reply, HeaderSize) : null;
        var raw = bytes.InGroupsOf(meter.ValueSize);
        return new(reply[1], reply[2], newest, first, last, meter.DecodeAll(bytes)) { Raw = [.. raw] };
    }
}
