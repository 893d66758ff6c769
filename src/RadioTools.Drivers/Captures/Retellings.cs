namespace RadioTools;

/// <summary>
/// Knows a message that another part of the same program has logged already. A part logs each message once,
/// so the same bytes from the same part are a real repeat.
/// </summary>
internal sealed class Retellings
{
    /// <summary>More than a gateway queues between a client's request and its answer.</summary>
    private const int Remembered = 128;

    private static readonly TimeSpan LongestDelay = TimeSpan.FromMinutes(10);

    private readonly Queue<(Chunk Message, HashSet<string?> Layers)> _recent = new();

    public bool IsNews(Chunk message)
    {
        foreach (var (told, layers) in _recent)
        {
            if (told.Layer != message.Layer && IsSame(told, message) && layers.Add(message.Layer))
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

    private static bool IsSame(Chunk told, Chunk message)
    {
        var isSameWay = told.Way == message.Way || told.Way == Way.Unknown || message.Way == Way.Unknown;
        return isSameWay
            && told.Bytes.SameAs(message.Bytes)
            && !((message.Time - told.Time)?.Duration() > LongestDelay);
    }
}
