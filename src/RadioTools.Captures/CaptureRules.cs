namespace RadioTools;

/// <summary>What must be known of a family to read other programs' captures of it.</summary>
internal class CaptureRules
{
    /// <summary>The variant of logs that join their bytes with dots, where the family's tools write such logs.</summary>
    public virtual string? DottedLogVariant => null;

    /// <summary>The variant of what <see cref="ReadBus"/> gives. Null where a bus carries the usual frames.</summary>
    public virtual string? BusVariant => null;

    /// <summary>Whether the host or the radio drives an SPI bus.</summary>
    public virtual Way MosiWay => Way.Sent;

    /// <summary>The host may stand in for the radio, which turns <see cref="WayOf"/> around.</summary>
    public virtual bool HostPlaysEitherPart => false;

    /// <summary>Printable ASCII, tabs and line ends.</summary>
    public static bool IsText(byte[] bytes) => bytes.All(value => value is (>= 0x20 and < 0x7F) or 9 or 10 or 13);

    /// <summary>The direction in which such a message always goes; unknown where either side may send it.</summary>
    public virtual Way WayOf(RadioMessage message) =>
        message.Kind switch
        {
            Kinds.Request => Way.Sent,
            Kinds.Response or Kinds.Confirmation or Kinds.Startup or Kinds.Received or Kinds.Alarm => Way.Received,
            _ => Way.Unknown,
        };

    /// <summary>False for a frame that was sent without its optional check, which any zeros could spell.</summary>
    public virtual bool IsChecked(byte[] frame) => true;

    /// <summary>Whether a log that has bytes go to or from this party is of the family's own gateway.</summary>
    public virtual bool IsOwnLayer(string layer) => false;

    /// <summary>Whether bytes without framing can be a message at all.</summary>
    public virtual bool IsMessage(byte[] bytes) => true;

    /// <summary>Whether bare bytes are beyond doubt a message in that direction, and no tail of one.</summary>
    public virtual bool IsEvident(byte[] bytes, Way way) => true;

    /// <summary>Unknown for bare bytes that are not beyond doubt a message.</summary>
    public Way EvidentWay(byte[] bytes) =>
        (IsEvident(bytes, Way.Sent), IsEvident(bytes, Way.Received)) switch
        {
            (true, false) => Way.Sent,
            (false, true) => Way.Received,
            _ => Way.Unknown,
        };

    /// <summary>Whether bytes without framing are as long as their command needs.</summary>
    public virtual bool IsWhole(byte[] bytes) => true;

    /// <summary>The messages that a gateway's own text quotes. Null for a line that is no such text.</summary>
    public virtual List<Chunk>? ReadQuoted(Chunk place, string text, Func<string, DateTime?> readStamp) => null;

    /// <summary>Turns the two data lines of a bus into a stream for each direction.</summary>
    public virtual IEnumerable<Chunk> ReadBus(IEnumerable<Chunk> chunks)
    {
        var misoWay = MosiWay == Way.Sent ? Way.Received : Way.Sent;
        foreach (var chunk in chunks)
        {
            if (chunk.Miso is null)
            {
                yield return chunk;
                continue;
            }

            Chunk Half(string lane, Way way, byte[] bytes) =>
                chunk with
                {
                    Lane = lane,
                    Way = way,
                    Miso = null,
                    Bytes = bytes,
                };
            yield return Half(Chunk.MosiLane, MosiWay, chunk.Bytes);
            yield return Half(Chunk.MisoLane, misoWay, chunk.Miso);
        }
    }
}
