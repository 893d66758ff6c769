using System.Collections.Concurrent;

namespace RadioTools;

internal sealed partial class Link
{
    private const int LongestCloseMs = 30000;
    private readonly ConcurrentQueue<(string What, Action<Job> Work)> _cleanups = new();
    private readonly ConcurrentQueue<string> _warnings = new();
    private bool _isCleaning;

    /// <summary>
    /// Puts back what a job changed for its own purposes. After Ctrl+C the radio may be busy for seconds, so the
    /// work then goes on in the background, and the next request, or closing the port, waits for it.
    /// </summary>
    public void CleanUp(Job job, string what, Action<Job> work)
    {
        _cleanups.Enqueue((what, work));
        try
        {
            if (job.Token.IsCancellationRequested)
            {
                return;
            }

            var quiet = job.Quiet;
            if (_state == LinkState.Open)
            {
                using (Begin(quiet))
                {
                    RunCleanups(quiet);
                }
            }
            else
            {
                _cleanups.TryDequeue(out _);
                Warn($"{Settings.Name}: The link went down before RadioTools could {what}. Check that on the radio.");
            }

            FlushWarnings(job);
        }
        finally
        {
            if (!_cleanups.IsEmpty && Clock.Pace != Pace.Virtual)
            {
                new Thread(FinishCleanups) { IsBackground = true, Name = "RadioTools clean-up" }.Start();
            }
        }
    }

    /// <summary>Keeps a warning for the next job, because only a job's own thread may write one.</summary>
    public void Warn(string message)
    {
        if (_warnings.Count < 20)
        {
            _warnings.Enqueue(message);
        }
    }

    private void RunCleanups(Job job)
    {
        if (_isCleaning)
        {
            return;
        }

        _isCleaning = true;
        try
        {
            // A clean-up leaves the queue only once it has run, so a second Ctrl+C does not lose it.
            while (_cleanups.TryPeek(out var cleanup))
            {
                try
                {
                    cleanup.Work(job.Quiet);
                }
                catch (RadioException error)
                {
                    Warn($"RadioTools could not {cleanup.What}. {error.Message}");
                }

                _cleanups.TryDequeue(out _);
            }
        }
        finally
        {
            _isCleaning = false;
        }
    }

    private void FinishCleanups()
    {
        if (_cleanups.IsEmpty || _state != LinkState.Open)
        {
            return;
        }

        using var limit = new CancellationTokenSource(_closings > 0 ? LongestCloseMs : System.Threading.Timeout.Infinite);
        try
        {
            Begin(new Job { Token = limit.Token }).Dispose();
        }
        catch (Exception error) when (error is RadioException or OperationCanceledException)
        {
            Warn(error.Message);
        }
    }

    public void FlushWarnings(Job job)
    {
        if (job.Warnings is null)
        {
            return;
        }

        var dropped = Statistics.MessagesDropped - Interlocked.Exchange(ref _droppedAndWarned, Statistics.MessagesDropped);
        if (dropped > 0)
        {
            job.Warn($"{Settings.Name}: {dropped} message(s) were dropped, because the port keeps the newest {Inbox.Capacity} and nobody read them. Read them with Receive-RadioMessage.");
        }

        while (_warnings.TryDequeue(out var warning))
        {
            job.Warn(warning);
        }
    }
}
