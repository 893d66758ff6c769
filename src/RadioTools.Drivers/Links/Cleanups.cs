using System.Collections.Concurrent;

namespace RadioTools;

/// <summary>Work that puts a radio back as it was. It runs inside a turn, so it needs no lock of its own.</summary>
internal sealed class Cleanups(Link link, Turns turns)
{
    /// <summary>A radio can be deaf for minutes while it finishes a long job on the air.</summary>
    public const int LongestMs = 150_000;

    /// <summary>A cancelled job that still has the port after this long is held up by its own script.</summary>
    private const int LongestUnwindMs = 5000;

    private readonly ConcurrentQueue<(string What, Action<Job> Work)> _queue = new();
    private bool _isRunning;

    /// <summary>
    /// Puts back what a job changed for its own purposes. After Ctrl+C the radio may be busy for seconds, so the
    /// work then goes on in the background, and the next request, or closing the port, waits for it.
    /// </summary>
    public void Add(Job job, string what, Action<Job> work)
    {
        _queue.Enqueue((what, work));
        try
        {
            if (!job.Token.IsCancellationRequested)
            {
                RunNow(job, what);
            }
        }
        finally
        {
            if (!_queue.IsEmpty && link.Clock.Pace != Pace.Virtual)
            {
                Threads.Start("clean-up", () => Finish(Timeout.Infinite));
            }
        }
    }

    /// <summary>Runs what is queued. The caller has the turn.</summary>
    public void Run(Job job)
    {
        if (_isRunning)
        {
            return;
        }

        _isRunning = true;
        try
        {
            // A clean-up leaves the queue only once it has run, so a second Ctrl+C does not lose it.
            while (_queue.TryPeek(out var cleanup))
            {
                try
                {
                    cleanup.Work(job.Quiet);
                }
                catch (RadioException error)
                {
                    link.Warnings.Add($"RadioTools could not {cleanup.What}. {error.Message}");
                }

                _queue.TryDequeue(out _);
            }
        }
        finally
        {
            _isRunning = false;
        }
    }

    /// <summary>The link is not coming back in time, so the user is told what is left to do.</summary>
    public void Abandon()
    {
        while (!_isRunning && _queue.TryDequeue(out var cleanup))
        {
            WarnOfLoss(cleanup.What);
        }
    }

    public void FinishBeforeClosing() => Finish(LongestMs);

    /// <summary>Waits for the job that has the port, which may yet add clean-ups, and then runs them all.</summary>
    public void FinishAfterJob()
    {
        using var limit = new CancellationTokenSource(LongestUnwindMs);
        try
        {
            turns.Take(limit.Token);
            turns.Release();
        }
        catch (OperationCanceledException)
        {
            // If it is a clean-up that has the port, the queue says so.
        }

        Finish(LongestMs);
    }

    private void RunNow(Job job, string what)
    {
        var isAwaited = link.State == LinkState.Lost && link.Outages.AreAwaitedBy(job);
        if (isAwaited && link.Outages.IsInExchange)
        {
            // The queue runs when the link is back, before the exchange is made again.
            return;
        }

        if (link.State == LinkState.Open || isAwaited)
        {
            RunInTurn(job, isAwaited);
        }
        else
        {
            _queue.TryDequeue(out _);
            WarnOfLoss(what);
        }

        link.Warnings.Flush(job);
    }

    private void RunInTurn(Job job, bool isLost)
    {
        try
        {
            using (link.Begin(job.Quiet with { Waiting = job.Waiting }))
            {
                Run(job);
            }
        }
        catch (RadioException) when (isLost)
        {
            // The wait has warned of what was left undone, and the job has its own error.
        }
    }

    private void WarnOfLoss(string what) =>
        link.Warnings.Add(
            $"{link.Settings.Name}: The link went down before RadioTools could {what}. Check that on the radio."
        );

    private void Finish(int limitMs)
    {
        if (_queue.IsEmpty || link.State != LinkState.Open)
        {
            return;
        }

        using var limit = new CancellationTokenSource(limitMs);
        try
        {
            // Each turn starts by running the queue.
            link.Begin(new Job { Token = limit.Token }).Dispose();
        }
        catch (Exception error) when (error is RadioException or OperationCanceledException)
        {
            link.Warnings.Add(error.Message);
        }
    }
}
