namespace RadioTools;

/// <summary>Turns chunks into messages, for a variant with framing. A frame may run over several chunks.</summary>
internal sealed class FramedMessages(Codec codec, CaptureRules rules, LineTally unused, Action<Chunk, string> fail)
{
    private const int MostStreams = 256;

    private readonly Dictionary<(string Lane, Way Way), FrameStream> _streams = [];
    private readonly Queue<RadioMessage> _ready = new();

    /// <summary>A bus is clocked even when one side has nothing to say, so its spare bytes are no loss.</summary>
    public long BytesDropped => _streams.Where(pair => !IsOfBus(pair.Key.Lane)).Sum(pair => pair.Value.BytesDropped);

    public IEnumerable<RadioMessage> Read(IEnumerable<Chunk> chunks)
    {
        foreach (var chunk in chunks)
        {
            if (chunk is { Fault: not null, IsCutShort: true })
            {
                Interrupt(chunk.Way);
            }

            var isSound = chunk.Fault is null && StreamOf(chunk).Feed(chunk);
            while (_ready.Count > 0)
            {
                yield return _ready.Dequeue();
            }

            if (!isSound)
            {
                fail(chunk, chunk.Fault ?? "a frame there fails its check");
            }
        }

        Interrupt(Way.Unknown);
        while (_ready.Count > 0)
        {
            yield return _ready.Dequeue();
        }
    }

    private static bool IsOfBus(string lane) => lane is Chunk.MosiLane or Chunk.MisoLane;

    /// <summary>What stands around lost bytes is not joined, since some frames have a weak check or none.</summary>
    private void Interrupt(Way way)
    {
        foreach (var stream in _streams.Where(pair => way == Way.Unknown || pair.Key.Way == way))
        {
            stream.Value.Finish();
        }
    }

    private FrameStream StreamOf(Chunk chunk)
    {
        var key = (chunk.Lane, chunk.Way);
        if (_streams.Count >= MostStreams && !_streams.ContainsKey(key))
        {
            key.Lane = "";
        }

        LineTally Tally() => IsOfBus(key.Lane) ? new() : unused;
        return _streams.GetOrAdd(key, () => new(codec.CreateDecoder(chunk.Way)!, rules, Tally(), Add));
    }

    private void Add(byte[] frame, Chunk chunk)
    {
        var message = codec.Read(frame, chunk.Way);
        message.UtcTime = chunk.Time;
        _ready.Enqueue(message);
    }
}
