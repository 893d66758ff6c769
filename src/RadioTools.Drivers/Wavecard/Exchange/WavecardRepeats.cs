namespace RadioTools.Wavecard;

/// <summary>Frames have no sequence number, so a repeat is the same bytes with no new request in between.</summary>
internal sealed class WavecardRepeats
{
    /// <summary>A card repeats a frame three times, 500 ms apart.</summary>
    public const int WindowMs = 2100;

    private const int MostFrames = 64;

    private readonly List<WavecardFrame> _recent = [];

    /// <summary>Remembers a frame that is new.</summary>
    public bool IsRepeat(WavecardFrame frame)
    {
        lock (_recent)
        {
            // The window runs from the first copy, so that a peer which keeps sending the same bytes is still heard.
            _recent.RemoveAll(seen => frame.ArrivedAt - seen.ArrivedAt > WindowMs);
            var isRepeat = _recent.Exists(seen => seen.Command == frame.Command && seen.Data.SameAs(frame.Data));
            if (_recent.Count > MostFrames)
            {
                _recent.RemoveAt(0);
            }

            if (!isRepeat)
            {
                _recent.Add(frame);
            }

            return isRepeat;
        }
    }

    public void Forget(WavecardFrame frame)
    {
        lock (_recent)
        {
            _recent.Remove(frame);
        }
    }

    /// <summary>The card has a new request, whose answers may have the same bytes as the last one's.</summary>
    /// <param name="answer">An answer that came without its ACK. Copies of it are still repeats.</param>
    public void RequestTaken(bool usesRadio, WavecardFrame? answer = null)
    {
        bool MayComeAnew(WavecardFrame seen) => seen.Kind == Kinds.Response || (usesRadio && seen is not WavecardAlarm);
        lock (_recent)
        {
            _recent.RemoveAll(seen => seen != answer && MayComeAnew(seen));
        }
    }
}
