using RadioTools.Nivis;

namespace RadioTools.Simulators;

/// <summary>A modem's own requests. The oldest is repeated until it is answered, whoever has the cable.</summary>
internal sealed class ModemRequests(SimulatedDevice modem, Action<byte[]> send, int repeatMs)
{
    public const int Capacity = 22;

    private readonly Queue<(int Id, byte[] Frame)> _pending = new();
    private readonly Timers _repeat = new(modem.Clock);
    private int _nextId = NivisRequests.FirstModemId;

    public int Count => _pending.Count;

    /// <summary>Answers share the queue, so they are dropped as well.</summary>
    public bool IsFull => _pending.Count == Capacity;

    public void Reset()
    {
        _pending.Clear();
        _nextId = NivisRequests.FirstModemId;
    }

    public void Add(int messageClass, int type, byte[] data)
    {
        var id = _nextId;
        _nextId = NivisRequests.ModemIdAfter(id);
        if (IsFull)
        {
            return;
        }

        _pending.Enqueue((id, NivisCodec.Request(messageClass, type, id, data)));
        if (_pending.Count == 1)
        {
            Repeat();
        }
    }

    /// <summary>A new host hears the oldest request at its next repeat.</summary>
    public void Resume() => _repeat.Restart(repeatMs, Repeat);

    /// <summary>Any response under the oldest request's id ends it.</summary>
    public bool TryEnd(NivisFrame answer)
    {
        if (_pending.Count == 0 || _pending.Peek().Id != answer.MessageId)
        {
            return false;
        }

        _pending.Dequeue();
        Repeat();
        return true;
    }

    private void Repeat()
    {
        _repeat.Cancel();
        if (_pending.Count > 0 && modem.Wire.Host is not null)
        {
            _repeat.Schedule(repeatMs, Repeat);
            send(_pending.Peek().Frame);
        }
    }
}
