namespace RadioTools;

/// <summary>
/// Follows a dump from row to row. It holds each row back, because the next offset may show that the row was
/// repeated, or padded to a whole word.
/// </summary>
internal sealed class DumpRows(DumpOffsets offsets, LineTally unused)
{
    /// <summary>The most rows that one star stands for, so that a short file cannot take for ever.</summary>
    private const int MostRepeats = 16384;

    private const int LongestPadding = 7;
    private const int NarrowRow = 8;

    private (Chunk Chunk, LogLine Line)? _held;
    private int? _star;
    private int _widest;

    public int OffsetWidth { get; private set; }

    public bool IsInDump => _held is not null;

    public bool IsOffset(string text) =>
        _held?.Line.Offset?.Length == text.Length && text.Length > 2 && text.All(Uri.IsHexDigit);

    public void Star(int number) => _star = number;

    /// <param name="isAnnounced">A heading promised one message.</param>
    public List<Chunk> Add(Chunk chunk, LogLine line, bool isAnnounced)
    {
        chunk = chunk with
        {
            Continuation = ContinuationOf(chunk, line, isAnnounced),
            HasOffset = line.Offset is not null,
            StartsDump = line.Offset is not null && DumpOffsets.IsZero(line.Offset),
        };
        var released = Release(line.Offset);
        _held = (chunk, line);
        _widest = Math.Max(_widest, chunk.Bytes.Length);
        OffsetWidth = line.Offset?.Length ?? 0;
        return released;
    }

    /// <summary>For the offset that stands alone under a dump.</summary>
    public List<Chunk> End(string offset)
    {
        if (_star is null && _held is ({ } chunk, { Offset: { } start } line))
        {
            var size = offsets.Distances(start, offset).Find(size => size >= chunk.Bytes.Length - LongestPadding);
            if (size > 0 && size < chunk.Bytes.Length && chunk.Bytes.Skip((int)size).All(value => value == 0))
            {
                _held = (chunk with { Bytes = chunk.Bytes.Slice(0, (int)size) }, line);
            }
        }

        return Release(offset);
    }

    public List<Chunk> Release(string? nextOffset = null)
    {
        var (held, star) = (_held, _star);
        (_held, _star) = (null, null);
        if (held is not var (chunk, line))
        {
            return [];
        }

        if (star is null)
        {
            return [chunk];
        }

        var size = chunk.Bytes.Length;
        var spans = line.Offset is null || nextOffset is null ? [] : offsets.Distances(line.Offset, nextOffset);
        var rows = spans.FindAll(span => span % size == 0).ConvertAll(span => span / size);
        var repeats = (int)Math.Min(rows.FirstOrDefault() - 1, MostRepeats);
        var copy = chunk with { Line = star.Value, Lines = 0, Continuation = Continuation.Certain, StartsDump = false };
        List<Chunk> chunks = [chunk, .. Enumerable.Repeat(copy, Math.Max(0, repeats))];
        if (rows.Count != 1 || repeats == MostRepeats)
        {
            unused.Skip(star.Value);
            chunks[^1] = chunks[^1] with { IsCutShort = true };
        }

        return chunks;
    }

    private static bool IsMarked(LogLine line) => line.IsStamped || line.Label.Length > 0 || line.Way != Way.Unknown;

    private Continuation ContinuationOf(Chunk chunk, LogLine line, bool isAnnounced)
    {
        if (_held is not var (above, aboveLine) || (above.Way, above.Lane) != (chunk.Way, chunk.Lane))
        {
            return Continuation.None;
        }

        var size = above.Bytes.Length;
        if (aboveLine.Offset is { } start && line.Offset is { } offset)
        {
            return _star is not null || offsets.Follows(start, size, offset) ? Continuation.Certain : Continuation.None;
        }

        var isUsualWidth = size % NarrowRow == 0;
        var isFull = isUsualWidth || (size > NarrowRow && size == _widest);
        if (!isFull || chunk.Bytes.Length > size)
        {
            return Continuation.None;
        }

        if (line.IsStamped || line.Label.Length > 0)
        {
            return line.Label == aboveLine.Label ? Continuation.Unlikely : Continuation.None;
        }

        if (isAnnounced && aboveLine.HasColumn)
        {
            return Continuation.Certain;
        }

        var hangsFromMark = !IsMarked(line) && (IsMarked(aboveLine) || above.Continuation == Continuation.Likely);
        if ((isAnnounced && size == HexRow.UsualWidth) || (hangsFromMark && size == _widest))
        {
            return Continuation.Likely;
        }

        // In a plain list, the widest row may be just the longest message.
        return isUsualWidth || isAnnounced ? Continuation.Possible : Continuation.Unlikely;
    }
}
