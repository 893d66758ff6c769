using System.Collections.Concurrent;

namespace RadioTools;

/// <summary>Stamps each message, and writes it to the trace and to the lines that -Verbose shows.</summary>
internal sealed class Recorder(Link link)
{
    // Only a job's own thread may write to the console, so the lines wait here for it.
    private readonly ConcurrentQueue<string> _lines = new();
    private TraceWriter? _trace;
    private volatile bool _isTurnWatched;
    private int _watchers;

    public bool IsTracing => _trace is not null;

    private bool IsWatched => (_isTurnWatched || _watchers > 0) && _lines.Count < Mailbox.Capacity;

    public void OpenTrace() =>
        _trace = link.Settings.TracePath is { } path ? new TraceWriter(path, link.Settings, link.Transport) : null;

    public void StartTrace() => WarnOf(_trace?.Start());

    public void CloseTrace() => _trace?.Dispose();

    public void BeginTurn(Job job)
    {
        while (_lines.TryDequeue(out _))
        {
            // These frames belonged to an earlier job.
        }

        _isTurnWatched = job.Frames is not null;
    }

    public void EndTurn() => _isTurnWatched = false;

    /// <summary>Shows a job the frames that pass while it waits outside a turn.</summary>
    public Watcher Watch(Job job)
    {
        var count = job.Frames is null ? 0 : 1;
        Interlocked.Add(ref _watchers, count);
        return new(this, count);
    }

    public void Record(RadioMessage message)
    {
        message.Port = link.Port;
        message.UtcTime = link.Clock.UtcNow;
        message.ArrivedAt = link.Now;
        WarnOf(_trace?.Write(message));
        if (IsWatched)
        {
            Show(Describe(message));
        }
    }

    /// <summary>A remark among the lines that -Verbose shows.</summary>
    public void Note(string remark)
    {
        if (IsWatched)
        {
            Show($"{link.Settings.Name}: {remark}");
        }
    }

    public void RecordNoise(byte[] bytes)
    {
        var noise = new RadioNoise(link.Port.Protocol, bytes, link.Codec.CarriesSecrets)
        {
            Way = Way.Received,
            UtcTime = link.Clock.UtcNow,
            ArrivedAt = link.Now,
        };
        WarnOf(_trace?.Write(noise));
    }

    public string Describe(RadioMessage message)
    {
        var way = message.Way == Way.Sent ? "TX" : "RX";
        var bytes = link.Settings.ShowsSecrets ? message.Bytes : message.MaskedBytes;
        return $"{link.Settings.Name} {way} {HexText.Format(bytes)}  {Printable.Escape(message.ToString())}";
    }

    public bool HasLinesFor(Job job) => job.Frames is not null && !job.Token.IsCancellationRequested && !_lines.IsEmpty;

    public void Flush(Job job)
    {
        while (job.Frames is not null && !job.Token.IsCancellationRequested && _lines.TryDequeue(out var line))
        {
            job.Frames(line);
        }
    }

    private void Show(string line) => link.Signal(() => _lines.Enqueue(line));

    private void WarnOf(string? failure)
    {
        if (failure is not null)
        {
            link.Warnings.Add(failure);
        }
    }

    internal readonly struct Watcher(Recorder recorder, int count) : IDisposable
    {
        public void Dispose() => Interlocked.Add(ref recorder._watchers, -count);
    }
}
