namespace RadioTools;

/// <summary>
/// Drops a message that another part of the same program has logged already. A part logs each message once,
/// so the same bytes from the same part are a real repeat.
/// </summary>
internal sealed class DuplicateMessageFilter
{
    /// <summary>More than a gateway queues between a client's request and its answer.</summary>
    private const int Remembered = 128;

    private static readonly TimeSpan LongestDelay = TimeSpan.FromMinutes(10);

    private readonly Queue<(Chunk Message, HashSet<string?> Layers)> _recent = new();

    public bool IsFirstCopy(Chunk message)
    {
        foreach (var (earlier, layers) in _recent)
        {
            if (earlier.Layer != message.Layer && IsSame(earlier, message) && layers.Add(message.Layer))
            {
                return false;
            }
        }

        if (_recent.Count == Remembered)
        {
            _recent.Dequeue();
        }

        _recent.Enqueue((message, [message.Layer]));
        return true;
    }

    private static bool IsSame(Chunk earlier, Chunk message)
    {
        var isSameWay = earlier.Way == message.Way || earlier.Way == Way.Unknown || message.Way == Way.Unknown;
        return isSameWay
            && earlier.Bytes.SameAs(message.Bytes)
            && !((message.Time - earlier.Time)?.Duration() > LongestDelay);
    }
}
