namespace RadioTools.Dpa;

/// <summary>Requests as batches, Autoexec and IO Setup store them: each after its length, then a zero.</summary>
internal static class DpaBatch
{
    private const int EntryHeader = 5;

    public static List<DpaRequest>? AsRequests(object? value) =>
        Values.ToList(value) is { Count: > 0 } items && items.All(item => item is DpaRequest)
            ? [.. items.Cast<DpaRequest>()]
            : null;

    public static byte[] Pack(IEnumerable<DpaRequest> requests)
    {
        var list = new List<byte>();
        foreach (var request in requests)
        {
            if (request.Spec is { IsBarredFromBatch: true })
            {
                var message = $"{request.Name} cannot run inside a batch or a start-up script. Send it by itself.";
                throw RadioException.Argument(message);
            }

            list.AddRange(Entry(request));
        }

        return [.. list, 0];
    }

    public static byte[] Entry(DpaRequest request) => [(byte)(request.Content.Length - 1), .. request.Content.Slice(2)];

    /// <summary>Null when the bytes are not such a list.</summary>
    public static List<DpaRequest>? TryUnpack(byte[] data, int node, int? version = null)
    {
        var requests = new List<DpaRequest>();
        for (var at = 0; at < data.Length; at += data[at])
        {
            if (data[at] == 0)
            {
                return requests;
            }

            if (data[at] < EntryHeader || at + data[at] > data.Length)
            {
                break;
            }

            requests.Add(DpaCodec.ReadRequest([(byte)node, 0, .. data.Slice(at + 1, data[at] - 1)], version));
        }

        return null;
    }

    /// <summary>Looks for OS.SetSecurity, OS.SetUsec or Coordinator.SmartConnect at any depth of embedding.</summary>
    public static bool MayHoldKey(byte[] data) =>
        Enumerable.Range(1, Math.Max(0, data.Length - 1)).Any(at => SetsKey(data, at) || Connects(data, at));

    // The byte before is the entry's length, or the high byte of a bridged request's address.
    private static bool SetsKey(byte[] data, int at) =>
        data.Has([2, 6], at) && data[at - 1] is 0 or 7 or 22 && data.Length - at >= 6;

    private static bool Connects(byte[] data, int at) => data.Has([0, 0x12], at) && data.Length - at >= 42;
}
