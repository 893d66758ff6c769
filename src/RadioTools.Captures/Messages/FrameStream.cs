namespace RadioTools;

/// <summary>Finds the frames of one direction or wire, and knows which lines they came from.</summary>
internal sealed class FrameStream
{
    /// <summary>What a decoder takes in one go, so that its place in the stream is known at each find.</summary>
    private const int Slice = 4096;

    private readonly FrameDecoder _decoder;
    private readonly CaptureRules _rules;
    private readonly LineTally _unused;
    private readonly Action<byte[], Chunk> _found;
    private readonly Queue<(Chunk Chunk, long Start, long End)> _open = new();
    private (long Start, long End) _noise = (-1, -1);
    private long _fed;
    private long _doubted;

    /// <param name="found">Receives each frame with the chunk in which it ends.</param>
    public FrameStream(FrameDecoder decoder, CaptureRules rules, LineTally unused, Action<byte[], Chunk> found)
    {
        _decoder = decoder;
        _rules = rules;
        _unused = unused;
        _found = found;
        decoder.FrameFound = Found;
        decoder.NoiseFound = (_, _, count) => Dropped(Position, count);
    }

    public long BytesDropped => _decoder.BytesDropped + _doubted;

    private long Position => _fed - _decoder.Pending;

    /// <returns>False when a frame failed its check.</returns>
    public bool Feed(Chunk chunk)
    {
        var damagedBefore = _decoder.DamagedFrames;
        _open.Enqueue((chunk, _fed, _fed + chunk.Bytes.Length));
        for (var at = 0; at < chunk.Bytes.Length; at += Slice)
        {
            var count = Math.Min(Slice, chunk.Bytes.Length - at);
            _fed += count;
            _decoder.Feed(chunk.Bytes, at, count);
        }

        var isSound = _decoder.DamagedFrames == damagedBefore;
        if (chunk.IsCutShort)
        {
            Finish();
        }

        Close(Position - 1);
        return isSound;
    }

    public void Finish() => _decoder.Finish();

    private void Found(byte[] frame)
    {
        // A delimiter that two frames share is still waiting, so the frame's place is that of the byte before.
        var end = Position;
        Close(end - 1);
        var (chunk, start, _) = _open.Peek();

        // A frame of one byte has no check. Among noise or prose it is more likely a part of them.
        var followsNoise = _noise.End == end - 1 && (start < end - 1 || chunk.Bytes.Length > 1);
        if (frame.Length == 1 && (followsNoise || (chunk.MayBeRemark && chunk.Bytes.Length > 1)))
        {
            _doubted++;
            Dropped(end - 1, 1);
            return;
        }

        // A frame without its check is noise too, if it starts in the middle of a row right after noise.
        if (_noise.End == end - frame.Length && _noise.End > start && !_rules.IsChecked(frame))
        {
            _doubted += frame.Length;
            return;
        }

        _found(frame, chunk);
    }

    private void Dropped(long start, int count)
    {
        _noise = (start == _noise.End ? _noise.Start : start, start + count);
        while (_open.Count > 0 && _open.Peek().End <= _noise.End)
        {
            var (chunk, from, _) = _open.Dequeue();
            if (from >= _noise.Start)
            {
                _unused.Skip(chunk);
            }
        }
    }

    private void Close(long position)
    {
        while (_open.Count > 0 && _open.Peek().End <= position)
        {
            _open.Dequeue();
        }
    }
}
