namespace RadioTools.Dpa;

/// <summary>
/// Finds the packets on a captured bus, and gives them as the frames of <see cref="DpaSpiFraming"/>.
/// It goes by lengths and checksums, because a slow host releases the select line after every byte.
/// </summary>
internal sealed class DpaSpiCapture
{
    private const byte FirstCommand = 0xF0;

    private readonly List<(byte Mosi, byte Miso, Chunk Place)> _clocked = [];

    /// <summary>What is left of a packet that was reported as damaged.</summary>
    private int _suspectBytes;

    public IEnumerable<Chunk> Read(IEnumerable<Chunk> chunks)
    {
        List<Chunk> found = [];
        foreach (var chunk in chunks)
        {
            if (chunk.Miso is null)
            {
                yield return chunk;
                continue;
            }

            for (var i = 0; i < chunk.Bytes.Length; i++)
            {
                _clocked.Add((chunk.Bytes[i], chunk.Miso[i], chunk));
                Drain(found, isAtEnd: false);
            }

            foreach (var frame in found)
            {
                yield return frame;
            }

            found.Clear();
        }

        Drain(found, isAtEnd: true);
        foreach (var frame in found)
        {
            yield return frame;
        }
    }

    private static Chunk Frame(Chunk place, byte[] bytes, Way way) =>
        new(place.Line, bytes) { Time = place.Time, Way = way };

    private void Drain(List<Chunk> found, bool isAtEnd)
    {
        while (_clocked.Count > 0 && Take(found, isAtEnd) is > 0 and var taken)
        {
            _clocked.RemoveRange(0, taken);
            _suspectBytes = Math.Max(0, _suspectBytes - taken);
        }
    }

    /// <returns>How many bytes were dealt with; none while a packet waits for its rest.</returns>
    private int Take(List<Chunk> found, bool isAtEnd)
    {
        var command = _clocked[0].Mosi;
        if (command < FirstCommand)
        {
            return 1;
        }

        if (_clocked.Count < DpaSpiPacket.HeadSize)
        {
            return isAtEnd ? 1 : 0;
        }

        var type = _clocked[1].Mosi;
        if (DpaSpiPacket.LengthOf(type) is not { } length)
        {
            return 1;
        }

        // The vendor's Linux library leaves out the last status check, so that byte may belong to the next packet.
        var checksumAt = DpaSpiPacket.HeadSize + length;
        if (_clocked.Count <= checksumAt + 1 && !isAtEnd)
        {
            return 0;
        }

        var data = _clocked.Skip(DpaSpiPacket.HeadSize).Take(length).ToList();
        byte[] sent = [.. data.Select(pair => pair.Mosi)];
        if (_clocked.Count <= checksumAt || _clocked[checksumAt].Mosi != DpaSpiPacket.Crcm(command, type, sent))
        {
            Reject(found, command, checksumAt);
            return 1;
        }

        if (command == DpaSpiPacket.MessageCommand)
        {
            byte[] Miso() => [.. data.Select(pair => pair.Miso)];
            found.AddRange(DpaSpiPacket.IsWrite(type) ? Written(sent, checksumAt) : [Offered(Miso(), checksumAt)]);
        }

        return checksumAt + 1;
    }

    private void Reject(List<Chunk> found, byte command, int size)
    {
        if (command == DpaSpiPacket.MessageCommand && _suspectBytes == 0)
        {
            found.Add(Chunk.Damaged(_clocked[0].Place.Line, "an SPI packet there fails its check or is cut short"));
            _suspectBytes = size;
        }
    }

    private List<Chunk> Written(byte[] message, int checksumAt)
    {
        var place = _clocked[checksumAt].Place;
        var request = Frame(place, DpaSpiPacket.Write(message), Way.Sent);
        var wasRefused =
            _clocked.Count > checksumAt + 1
            && _clocked[checksumAt + 1] is (DpaSpiStatus.Check, DpaSpiStatus.BadChecksum, _);
        return wasRefused
            ? [request, Frame(place, DpaSpiFraming.Refusal(DpaSpiStatus.BadChecksum), Way.Received)]
            : [request];
    }

    private Chunk Offered(byte[] message, int checksumAt)
    {
        var (_, checksum, place) = _clocked[checksumAt];
        return checksum == DpaSpiPacket.Crcs((byte)message.Length, message)
            ? Frame(place, DpaSpiPacket.Offer(message), Way.Received)
            : Chunk.Damaged(place.Line, "an SPI packet there fails its check");
    }
}
