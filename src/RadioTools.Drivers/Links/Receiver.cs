namespace RadioTools;

/// <summary>
/// Turns received bytes into messages and noise. Its lock guards the decoder against the quiet timer.
/// </summary>
internal sealed class Receiver
{
    /// <summary>A frame whose rest has not come after this long never will.</summary>
    public const int QuietMs = 100;

    private const int NoiseSample = 512;

    private readonly object _receiving = new();
    private readonly Link _link;
    private readonly FrameDecoder _decoder;
    private readonly EchoFilter _echoes;
    private readonly Func<byte[], string?>? _recognize;
    private readonly List<byte> _noise = [];
    private readonly List<byte> _untracedNoise = [];
    private (long Frames, long Bytes, long Echoes) _heardBefore;
    private bool _isWatchingForQuiet;

    public Receiver(Link link, Func<byte[], string?>? recognize)
    {
        _link = link;
        _recognize = recognize;
        _decoder = link.Codec.CreateDecoder(Way.Received) ?? new WholeMessageDecoder();
        _echoes = new(link, Decode, () => Unframed is null && _decoder.IsMidFrame);
        _decoder.FrameFound = TakeFrame;
        _decoder.NoiseFound = KeepNoise;
    }

    /// <summary>While set, received bytes skip the decoder and become messages through this.</summary>
    public Func<byte[], RadioMessage>? Unframed { get; set; }

    public double LastByteAt { get; private set; } = double.NegativeInfinity;

    private bool AwaitsRest => _decoder.IsMidFrame || _echoes.IsHolding;

    private RadioPortStatistics Statistics => _link.Statistics;

    private (long Frames, long Bytes) Heard =>
        (Statistics.FramesReceived - _heardBefore.Frames, Statistics.BytesReceived - _heardBefore.Bytes);

    private string Rate => _link.Transport.BaudRate is { } baud ? $"{baud} baud" : "the server's baud rate";

    public void Take(byte[] buffer, int count)
    {
        lock (_receiving)
        {
            LastByteAt = _link.Now;
            _echoes.Feed(buffer, count);
            AfterDecoding();
            if (AwaitsRest && !_isWatchingForQuiet)
            {
                _isWatchingForQuiet = true;
                _link.Clock.Schedule(QuietMs, CheckQuiet);
            }
        }
    }

    /// <summary>Half a frame from a lost connection must not be joined to the next one's bytes.</summary>
    public void EndStream()
    {
        lock (_receiving)
        {
            _echoes.Release();
            _decoder.Finish();
            AfterDecoding();
        }
    }

    /// <summary>Marks the moment from which <see cref="DescribeSilence"/> counts.</summary>
    public void StartListening()
    {
        lock (_receiving)
        {
            _noise.Clear();
            _link.Diagnosis.StartListening();
            _heardBefore = (Statistics.FramesReceived, Statistics.BytesReceived, Statistics.Echoes);
        }
    }

    /// <summary>What was heard in this turn instead of an answer, and what that suggests.</summary>
    /// <param name="hint">A family's own guess, which would mislead once the cause is known.</param>
    public string DescribeSilence(string? hint = null) => FindCause() ?? $"{DescribeWhatCame()} {hint}".TrimEnd();

    /// <summary>What was heard in the radio's place, with the remedy. Null when that names no cause.</summary>
    public string? FindCause()
    {
        if (_link.Diagnosis.Describe() is { } intruder)
        {
            return intruder;
        }

        byte[] noise;
        lock (_receiving)
        {
            noise = [.. _noise, .. _decoder.PendingBytes()];
        }

        var (frames, bytes) = Heard;
        var other = bytes > 0 ? _recognize?.Invoke(noise) : null;
        if (frames == 0 && Statistics.Echoes > _heardBefore.Echoes && other is null)
        {
            var noisy = bytes > 0 ? $", with {bytes} byte(s) of noise" : "";
            return $"Only the echo of what was sent came back{noisy}. The line echoes, as a loopback plug or a "
                + "two-wire adapter does, and no radio answered behind it. "
                + $"Check power, wiring, {Rate} and the protocol.";
        }

        if (frames == 0 && _link.Transport.SilenceRemedy is not null)
        {
            return null;
        }

        if (frames == 0 && _link.Diagnosis.DescribeText() is { } text)
        {
            return text;
        }

        return other is null ? null : $"Frames of {other} were heard instead. Open the port with that protocol.";
    }

    private string DescribeWhatCame()
    {
        var (frames, bytes) = Heard;
        if (frames == 0 && _link.Transport.SilenceRemedy is { } remedy)
        {
            return remedy;
        }

        if (bytes == 0)
        {
            return $"Nothing was heard. Check power, wiring, {Rate} and the protocol, "
                + "and that DTR or RTS does not hold the radio in reset or in its bootloader; "
                + "once the port is closed, Find-RadioDevice can search.";
        }

        if (frames == 0)
        {
            return $"{bytes} byte(s) of noise were heard instead, which suggests that the radio does not use {Rate}. "
                + "Close the port, and Find-RadioDevice can search for its rate.";
        }

        return $"{frames} other frame(s) were heard, so the link works. "
            + "Allow more time with -TimeoutMs, and see them with -Verbose.";
    }

    private void Decode(byte[] buffer, int start, int count)
    {
        Statistics.BytesReceived += count;
        _link.Diagnosis.Heard(buffer, start, count);
        if (Unframed is { } read)
        {
            Deliver(read(buffer.Slice(start, count)));
        }
        else
        {
            _decoder.Feed(buffer, start, count);
        }
    }

    private void TakeFrame(byte[] frame)
    {
        if (_echoes.Claims(frame))
        {
            Statistics.BytesReceived -= frame.Length;
        }
        else
        {
            Deliver(_link.Read(frame, Way.Received));
        }
    }

    private void Deliver(RadioMessage message)
    {
        _link.OwnWrites.DeviceSpoke();
        _link.Diagnosis.Decoded(message);
        TraceNoise();
        Statistics.FramesReceived++;
        _link.Recorder.Record(message);
        if (!IsIntercepted(message))
        {
            _link.Mailbox.Deliver(message);
        }
    }

    private bool IsIntercepted(RadioMessage message)
    {
        try
        {
            return _link.Port.Client.Intercept(message);
        }
        catch (RadioException error)
        {
            if (_link.State == LinkState.Open)
            {
                _link.Warnings.Add(error.Message);
            }

            return false;
        }
    }

    private void CheckQuiet()
    {
        lock (_receiving)
        {
            _isWatchingForQuiet = AwaitsRest && _link.Now - LastByteAt < QuietMs - 1;
            if (_isWatchingForQuiet)
            {
                _link.Clock.ScheduleAt(LastByteAt + QuietMs, CheckQuiet);
            }
            else
            {
                _echoes.Release();
                _decoder.Recover();
            }

            AfterDecoding();
        }
    }

    private void AfterDecoding()
    {
        Statistics.BytesDropped = _decoder.BytesDropped;
        Statistics.BadFrames = _decoder.DamagedFrames;
        TraceNoise();
    }

    private void KeepNoise(byte[] buffer, int start, int count)
    {
        _noise.AddRange(new ArraySegment<byte>(buffer, start, Math.Min(count, NoiseSample - _noise.Count)));
        if (_link.Recorder.IsTracing)
        {
            _untracedNoise.AddRange(new ArraySegment<byte>(buffer, start, count));
        }
    }

    private void TraceNoise()
    {
        if (_untracedNoise.Count > 0)
        {
            _link.Recorder.RecordNoise([.. _untracedNoise]);
            _untracedNoise.Clear();
        }
    }
}
