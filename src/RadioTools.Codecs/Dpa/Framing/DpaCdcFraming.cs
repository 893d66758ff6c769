namespace RadioTools.Dpa;

/// <summary>The text-like frames of an IQRF USB device in CDC mode. They have no checksum and no escapes.</summary>
internal sealed class DpaCdcFraming : DpaFraming
{
    private const byte Return = 0x0D;
    private const int LongestText = 80;

    private static readonly string[] Fixed =
    [
        ">",
        ">R",
        ">RT",
        ">I",
        ">IT",
        ">S",
        ">B",
        ">U",
        ">PE",
        ">PT",
        "<OK",
        "<ERR",
        "<DS:OK",
        "<DS:BUSY",
        "<DS:ERR",
        "<R:OK",
        "<RT:OK",
        "<B:OK",
        "<U:OK",
    ];

    private static readonly int[] ModuleInfoSizes = [8, 16, 32];

    public static byte[] Control(string text) => [.. text.AsAscii(), Return];

    public override FrameDecoder CreateDecoder() => new Decoder();

    public override (byte[] Head, byte[] Tail) Edges(byte[] content, bool toDevice) =>
        ([.. (toDevice ? ">DS" : "<DR").AsAscii(), (byte)content.Length, (byte)':'], [Return]);

    public override byte[]? Unwrap(byte[] frame) =>
        CarriesData(frame, 0, frame.Length) ? frame.Slice(5, frame[3]) : null;

    private static bool CarriesData(byte[] buffer, int start, int end) =>
        StartsWith(buffer, start, end, ">DS") || StartsWith(buffer, start, end, "<DR");

    private static bool StartsWith(byte[] buffer, int start, int end, string text)
    {
        for (var i = 0; i < text.Length; i++)
        {
            if (start + i >= end || buffer[start + i] != text[i])
            {
                return false;
            }
        }

        return true;
    }

    private sealed class Decoder() : FrameDecoder(LongestText + 2)
    {
        protected override Scan Examine(byte[] buffer, int start, int end)
        {
            if (buffer[start] is not ((byte)'<' or (byte)'>'))
            {
                return Scan.Noise(1);
            }

            if (CarriesData(buffer, start, end))
            {
                return ExamineData(buffer, start, end);
            }

            if (StartsWith(buffer, start, end, "<S:"))
            {
                return EndsAt(buffer, start, end, 4);
            }

            if (StartsWith(buffer, start, end, "<IT:"))
            {
                return ModuleInfoSizes
                    .Select(size => EndsAt(buffer, start, end, 4 + size))
                    .Where(scan => scan.Result != ScanResult.Damaged)
                    .DefaultIfEmpty(Scan.Damaged(1))
                    .First();
            }

            var at = start + 1;
            while (at < end && buffer[at] is >= 0x20 and < 0x7F and not ((byte)'<' or (byte)'>'))
            {
                at++;
            }

            if (at == end)
            {
                return Scan.More;
            }

            var text = buffer.Slice(start, at - start).AsText();
            var isKnown = Fixed.Contains(text) || (text.Length > 3 && text[..3] is "<I:" or "<PE" or "<PT" or "<PM");
            return buffer[at] == Return && isKnown ? Scan.Frame(at + 1 - start) : Scan.Noise(1);
        }

        /// <summary>The length decides: the data, and the length itself, may be a carriage return.</summary>
        private static Scan ExamineData(byte[] buffer, int start, int end)
        {
            if (end - start < 5)
            {
                return Scan.More;
            }

            var length = buffer[start + 3];
            var isHead = buffer[start + 4] == ':' && length <= LongestMessage;
            return isHead ? EndsAt(buffer, start, end, 5 + length) : Scan.Noise(1);
        }

        private static Scan EndsAt(byte[] buffer, int start, int end, int offset)
        {
            if (start + offset >= end)
            {
                return Scan.More;
            }

            return buffer[start + offset] == Return ? Scan.Frame(offset + 1) : Scan.Damaged(1);
        }
    }
}
