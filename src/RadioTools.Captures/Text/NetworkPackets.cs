namespace RadioTools;

/// <summary>Where each dump is a whole IPv4 packet, keeps its payload, on a lane for its sender.</summary>
internal sealed class NetworkPackets
{
    private const int LongestPacket = 65600;
    private const int MostSenders = 1024;
    private const int ShortestHeader = 20;
    private const int UdpHeader = 8;
    private const byte Tcp = 6;
    private const byte Udp = 17;
    private const int SynBit = 1;

    /// <summary>The headers of no link, loopback, Ethernet, Linux's "any", a VLAN, and the newer "any".</summary>
    private static readonly int[] LinkHeaders = [0, 4, 14, 16, 18, 20];

    private readonly Dictionary<string, uint> _nextSequence = [];

    public IEnumerable<Chunk> Read(IEnumerable<Chunk> chunks)
    {
        List<Chunk> rows = [];
        var size = 0;
        foreach (var chunk in chunks)
        {
            if (rows.Count > 0 && (chunk.Continuation != Continuation.Certain || size > LongestPacket))
            {
                foreach (var row in Take(rows))
                {
                    yield return row;
                }
            }

            if (rows.Count == 0 && !chunk.StartsDump)
            {
                yield return chunk;
                continue;
            }

            size = (rows.Count == 0 ? 0 : size) + chunk.Bytes.Length;
            rows.Add(chunk);
        }

        foreach (var row in Take(rows))
        {
            yield return row;
        }
    }

    private static bool IsPacket(byte[] bytes, int at)
    {
        const int EthernetPadding = 18;
        if (bytes.Length < at + ShortestHeader + UdpHeader || bytes[at] != 0x45 || bytes[at + 9] is not (Tcp or Udp))
        {
            return false;
        }

        var size = bytes.BigEndian(at + 2, 2);
        var shortest = ShortestHeader + (bytes[at + 9] == Tcp ? ShortestHeader : UdpHeader);
        return size >= shortest && bytes.Length - at - size is >= 0 and <= EthernetPadding;
    }

    private List<Chunk> Take(List<Chunk> rows)
    {
        byte[] bytes = [.. rows.SelectMany(row => row.Bytes)];
        var link = Array.FindIndex(LinkHeaders, at => IsPacket(bytes, at));
        List<Chunk> taken =
            link < 0 ? [.. rows] : Payload(rows[0] with { Lines = rows.Count }, bytes.Slice(LinkHeaders[link]));
        rows.Clear();
        return taken;
    }

    private List<Chunk> Payload(Chunk place, byte[] packet)
    {
        var segment = packet.Slice(ShortestHeader, (int)packet.BigEndian(2, 2) - ShortestHeader);
        var sender = HexText.Format([.. packet.Slice(12, 8), .. segment.Slice(0, 4)], "");
        var isTcp = packet[9] == Tcp;
        var payload = segment.Slice(Math.Min(segment.Length, isTcp ? (segment[12] >> 4) * 4 : UdpHeader));
        if (isTcp && segment[13].Bit(SynBit))
        {
            _nextSequence.Remove(sender);
        }

        if (isTcp && payload.Length > 0)
        {
            payload = WithoutResent(sender, (uint)segment.BigEndian(4, 4), payload);
        }

        // Each dump says where its packet starts, but a summary's arrow says nothing of the radio.
        return payload.Length == 0 ? [] : [place with { Bytes = payload, Lane = sender, Way = Way.Unknown }];
    }

    private byte[] WithoutResent(string sender, uint sequence, byte[] payload)
    {
        if (_nextSequence.Count > MostSenders)
        {
            _nextSequence.Clear();
        }

        var seen = _nextSequence.TryGetValue(sender, out var next) ? (int)(next - sequence) : 0;
        if (seen >= payload.Length)
        {
            return [];
        }

        _nextSequence[sender] = sequence + (uint)payload.Length;
        return payload.Slice(Math.Max(0, seen));
    }
}
