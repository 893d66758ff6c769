namespace RadioTools;

/// <summary>Picks the radio's port among the files in a trace of system calls.</summary>
internal static class TracedPort
{
    private const int MostFiles = 1024;
    private const int SampleBytes = 2048;

    /// <summary>A program may copy frames to a log or a socket, but it talks both ways with a device.</summary>
    public static string? Find(IEnumerable<Chunk> calls, Func<IReadOnlyList<Chunk>, Content> recognize)
    {
        var samples = new Dictionary<string, (List<Chunk> Chunks, int Size)>();
        foreach (var call in calls.Where(call => call.Bytes.Length > 0))
        {
            var sample = samples.TryGetValue(call.Layer!, out var known) ? known : ([], 0);
            if (sample.Size < SampleBytes && (sample.Size > 0 || samples.Count < MostFiles))
            {
                var bytes = call.Bytes.Slice(0, Math.Min(call.Bytes.Length, SampleBytes));
                sample.Chunks.Add(call with { Bytes = bytes });
                samples[call.Layer!] = (sample.Chunks, sample.Size + bytes.Length);
            }
        }

        return samples
            .Select(pair => (File: pair.Key, pair.Value.Chunks, Content: recognize(pair.Value.Chunks)))
            .Where(file => file.Content.Covered > 0)
            .OrderByDescending(file => file.Content.IsConvincing)
            .ThenByDescending(file => file.Chunks.Select(chunk => chunk.Way).Distinct().Count())
            .ThenByDescending(file => file.File.StartsWith("/dev/", StringComparison.Ordinal))
            .ThenByDescending(file => file.Content.Covered)
            .Select(file => file.File)
            .FirstOrDefault();
    }

    public static IEnumerable<Chunk> Keep(IEnumerable<Chunk> calls, string? port, LineTally unused)
    {
        foreach (var call in calls)
        {
            if (call.Layer != port)
            {
                unused.Skip(call);
                continue;
            }

            var kept = call with { Layer = null };
            yield return kept;
            if (call.IsCutShort)
            {
                const string Cause = "the bytes of that call are cut short; trace with -s 4096";
                var gap = Chunk.Damaged(call.Line, Cause) with { Lines = 0 };
                yield return gap;
            }
        }
    }
}
