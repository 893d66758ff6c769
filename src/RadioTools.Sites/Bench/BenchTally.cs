using System.Collections.Concurrent;

namespace RadioTools;

/// <summary>What the sockets of a bench share: how many units are still wanted, and which unit is where.</summary>
/// <param name="count">Null goes on until every row has been given out.</param>
internal sealed class BenchTally(BenchRows rows, int? count)
{
    private readonly object _gate = new();
    private readonly ConcurrentDictionary<string, BenchSocket> _holders = [];
    private int _started;
    private volatile bool _isStopped;

    /// <summary>No further unit is started. Those that are under way are still finished.</summary>
    public bool IsOver => _isStopped || Volatile.Read(ref _started) >= count;

    public bool TryStart()
    {
        lock (_gate)
        {
            var mayStart = !IsOver;
            _started += mayStart ? 1 : 0;
            return mayStart;
        }
    }

    public void Finished()
    {
        if (count is null && rows.Unused == 0)
        {
            Stop();
        }
    }

    public void Stop() => _isStopped = true;

    /// <returns>Null when the socket now holds its unit's identity; else the other socket that still does.</returns>
    public BenchSocket? Hold(BenchSocket socket)
    {
        var holder = socket.Identity is { } identity ? _holders.GetOrAdd(identity, socket) : socket;
        return holder == socket ? null : holder;
    }

    public void Release(BenchSocket socket)
    {
        if (socket.Identity is { } identity && _holders.TryGetValue(identity, out var holder) && holder == socket)
        {
            _holders.TryRemove(identity, out _);
        }
    }
}
