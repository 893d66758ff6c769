namespace RadioTools;

/// <summary>Counts the lines of a capture that gave nothing.</summary>
internal sealed class LineTally
{
    public long Count { get; private set; }

    public int First { get; private set; }

    public void Skip(int line, int lines = 1)
    {
        if (lines != 0)
        {
            First = Count == 0 ? line : Math.Min(First, line);
            Count += lines;
        }
    }

    public void Skip(Chunk chunk) => Skip(chunk.Line, chunk.Lines);
}
