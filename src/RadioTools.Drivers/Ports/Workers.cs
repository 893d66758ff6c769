using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace RadioTools;

/// <summary>
/// Runs work on several ports at once, and brings its results and reports back to the caller's thread.
/// </summary>
internal static class Workers
{
    private const int StopWaitMs = 120;
    private const int FinishWaitMs = 30000;

    /// <param name="work">Gets a job whose reports are passed on, and a way to hand over a result.</param>
    public static IEnumerable<TResult> Run<TItem, TResult>(
        Job job,
        IReadOnlyList<TItem> items,
        int limit,
        Action<TItem, Job, Action<TResult>> work,
        Action? finished = null
    )
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(job.Token);
        var events = new Events<TResult>();
        var inner = job with
        {
            Token = stop.Token,
            Progress = null,
            Waiting = events.Relay(job.Waiting),
            Frames = events.Relay(job.Frames),
            Warnings = events.Relay(job.Warnings),
            Failures = events.Relay<RadioException>(job.Fail),
        };
        var taken = -1;
        var running = Math.Max(1, Math.Min(limit, items.Count));
        void WorkThroughItems()
        {
            while (
                !stop.IsCancellationRequested && Interlocked.Increment(ref taken) is var index && index < items.Count
            )
            {
                work(items[index], inner, events.AddResult);
            }
        }

        void Loop()
        {
            events.Guard(WorkThroughItems);
            if (Interlocked.Decrement(ref running) == 0)
            {
                finished?.Invoke();
                events.End();
            }
        }

        var threads = Enumerable.Range(0, running).Select(_ => Threads.Start("worker", Loop)).ToList();
        try
        {
            foreach (var result in events.Play(job.Token))
            {
                yield return result;
            }
        }
        finally
        {
            // The workers close their ports as they stop; one that is putting something back may outlast this wait.
            stop.Cancel();
            if (Threads.JoinAll(threads, job.Token.IsCancellationRequested ? StopWaitMs : FinishWaitMs))
            {
                stop.Dispose();
            }
        }
    }

    /// <summary>What happened on the workers, in order, to be played out on the caller's thread.</summary>
    private sealed class Events<TResult>
    {
        private readonly BlockingCollection<Func<IEnumerable<TResult>>> _queue = [];

        public void AddResult(TResult result) => _queue.Add(() => [result]);

        public Action<T>? Relay<T>(Action<T>? target) =>
            target is null ? null : value => AddAction(() => target(value));

        /// <summary>An exception is thrown again on the caller's thread.</summary>
        public void Guard(Action work)
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                AddAction(ExceptionDispatchInfo.Capture(error).Throw);
            }
        }

        public void End() => _queue.CompleteAdding();

        public IEnumerable<TResult> Play(CancellationToken token) =>
            _queue.GetConsumingEnumerable(token).SelectMany(happened => happened());

        private void AddAction(Action action) =>
            _queue.Add(() =>
            {
                action();
                return [];
            });
    }
}
