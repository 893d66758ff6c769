using System.Runtime.InteropServices;

namespace RadioTools;

/// <summary>
/// When the process is told to end (SIGTERM, SIGHUP, a closing console), this does what Ctrl+C does: it cancels
/// the jobs and lets each link's clean-ups run. Then the process ends as it would have.
/// </summary>
internal static class Shutdown
{
    /// <summary>A cancelled job has this long to hand its clean-ups to its link.</summary>
    private const int UnwindMs = 250;

    /// <summary>A process that outlives the signal by this long has a host that chose to go on.</summary>
    private const int SurvivalMs = 2000;

    // A shell reports an end by a signal as 128 and the signal's number.
    private const int HungUp = 128 + 1;
    private const int Terminated = 128 + 15;

    private static readonly List<Link> Links = [];
    private static volatile CancellationTokenSource _ending = new();
    private static object? _hooks;

    /// <summary>Every job's token is linked to this one.</summary>
    public static CancellationToken Token => _ending.Token;

    public static void Watch(Link link)
    {
        lock (Links)
        {
            Links.Add(link);
            _hooks ??= Hook();
        }
    }

    public static void Forget(Link link)
    {
        lock (Links)
        {
            Links.Remove(link);
        }
    }

    /// <param name="exitCode">What the process would have ended with.</param>
    private static void Run(int exitCode)
    {
        List<Link> open;
        lock (Links)
        {
            open = [.. Links];
        }

        if (open.Count == 0 && !_ending.IsCancellationRequested)
        {
            return;
        }

        // A stopped script may end the process by itself, too early and with another exit code.
        var isOver = new ManualResetEventSlim();
        void HoldExit(object? sender, EventArgs arguments)
        {
            isOver.Wait(Cleanups.LongestMs + SurvivalMs);
            Environment.ExitCode = exitCode;
        }

        AppDomain.CurrentDomain.ProcessExit += HoldExit;

        _ending.Cancel();
        Thread.Sleep(UnwindMs);
        var threads = open.ConvertAll(link => Threads.Start("clean-up", link.FinishCleanUps));
        Threads.JoinAll(threads, Cleanups.LongestMs);

        Threads.Start("shutdown", () =>
        {
            Thread.Sleep(UnwindMs);
            isOver.Set();
            Thread.Sleep(SurvivalMs);
            AppDomain.CurrentDomain.ProcessExit -= HoldExit;
            _ending = new();
        });
    }

#if NET
    // On Windows these two stand for a shutdown and for a closing console.
    private static PosixSignalRegistration[] Hook() =>
        [
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Run(Terminated)),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => Run(HungUp)),
        ];
#else
    private delegate bool ConsoleHandler(int signal);

    private static ConsoleHandler Hook()
    {
        const int ConsoleCloses = 2;
        const int SystemShutsDown = 6;
        ConsoleHandler handler = signal =>
        {
            if (signal is ConsoleCloses or SystemShutsDown)
            {
                Run(signal == ConsoleCloses ? HungUp : Terminated);
            }

            return false;
        };
        if (RuntimeInformation.IsOSPlatform(OSPlatform.Windows))
        {
            SetConsoleCtrlHandler(handler, add: true);
        }

        return handler;
    }

    [DllImport("kernel32")]
    private static extern bool SetConsoleCtrlHandler(ConsoleHandler handler, bool add);
#endif
}
