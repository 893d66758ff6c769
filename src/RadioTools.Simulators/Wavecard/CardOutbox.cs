using RadioTools.Wavecard;

namespace RadioTools.Simulators;

/// <summary>The card's frames to its host: one at a time, each repeated until the host acknowledges it.</summary>
internal sealed class CardOutbox(SimulatedDevice card)
{
    private const int AckMs = 500;
    private const int Repeats = 3;
    private const int Capacity = 1000;

    private readonly Queue<(byte[] Frame, Action? Then)> _frames = new();
    private readonly Timers _repeat = new(card.Clock);
    private int _acksDue;

    public void Send(byte[] frame, Action? then)
    {
        if (_frames.Count >= Capacity)
        {
            return;
        }

        _frames.Enqueue((frame, then));
        if (_frames.Count == 1)
        {
            SendHead(0);
        }
    }

    public void Acknowledged()
    {
        if (_frames.Count > 0 && --_acksDue <= 0)
        {
            NextFrame();
        }
    }

    public void Clear()
    {
        _frames.Clear();
        _repeat.Cancel();
    }

    private void SendHead(int repeats)
    {
        if (repeats > Repeats)
        {
            NextFrame();
            return;
        }

        var frame = _frames.Peek().Frame;
        _repeat.Schedule(AckMs + (frame.Length * 10000.0 / card.BaudRate), () => SendHead(repeats + 1));
        // A doubled frame is one that the card itself sent again, so it waits for the second copy's ACK.
        _acksDue = card.Wire.ToHost(frame) ? 2 : 1;
    }

    private void NextFrame()
    {
        _repeat.Cancel();
        _frames.Dequeue().Then?.Invoke();
        if (_frames.Count > 0)
        {
            SendHead(0);
        }
    }
}
