namespace RadioTools;

/// <summary>Puts the bytes that crossed a bus in the same clocks into one chunk.</summary>
internal static class BusPairs
{
    public static IEnumerable<Chunk> Join(IEnumerable<Chunk> chunks)
    {
        Chunk? held = null;
        foreach (var chunk in chunks)
        {
            var isOfBus = chunk.Lane is Chunk.MosiLane or Chunk.MisoLane && chunk.Fault is null;
            if (isOfBus && held is not null && held.Lane != chunk.Lane && held.Bytes.Length == chunk.Bytes.Length)
            {
                yield return held.Lane == Chunk.MosiLane ? Paired(held, chunk.Bytes) : Paired(chunk, held.Bytes);
                held = null;
                continue;
            }

            if (held is not null)
            {
                yield return Alone(held);
            }

            held = isOfBus ? chunk : null;
            if (!isOfBus)
            {
                yield return chunk;
            }
        }

        if (held is not null)
        {
            yield return Alone(held);
        }
    }

    /// <summary>A data line that was not captured is taken to carry zeros.</summary>
    private static Chunk Paired(Chunk mosi, byte[] miso) => mosi with { Miso = miso };

    private static Chunk Alone(Chunk chunk)
    {
        var silence = new byte[chunk.Bytes.Length];
        return chunk.Lane == Chunk.MosiLane
            ? Paired(chunk, silence)
            : Paired(chunk with { Bytes = silence }, chunk.Bytes);
    }
}
