using System.Diagnostics;

namespace RadioTools;

/// <summary>A place on the bench, which sees units come and go. Its port is opened anew for each of them.</summary>
/// <param name="settings">How to open the port for each family that may be put on it.</param>
/// <param name="prepare">Gets a radio to answer that an earlier run has left at another rate.</param>
internal sealed class BenchSocket(
    PortOpener opener,
    IReadOnlyList<PortSettings> settings,
    Action<RadioPort, Job> prepare
) : IDisposable
{
    /// <summary>A unit has left once it has missed this many questions in a row, over at least this long.</summary>
    private const int MissesToLeave = 2;
    private const int SilenceToLeaveMs = 1000;

    /// <summary>Only silence shows that a unit with no identity was changed, so that must be noticed quickly.</summary>
    private const int BriefTimeoutMs = 500;

    private readonly Stopwatch _sinceHeard = new();
    private RadioPort? _port;
    private int _tries;
    private int _misses;
    private int _answers;

    public string Name => settings[0].Name;

    /// <summary>Open while a unit is there.</summary>
    public RadioPort Port => _port!;

    /// <summary>Of the unit that is there; null where its family has none.</summary>
    public string? Identity { get; private set; }

    /// <summary>Why the last look found no unit.</summary>
    public RadioException? Obstacle { get; private set; }

    /// <summary>How often a unit has answered here. Other sockets read it.</summary>
    public int Answers => Volatile.Read(ref _answers);

    /// <summary>Looks once. A port that is not there yet is no fault: it may come with the unit.</summary>
    public bool HasUnit(Job job)
    {
        var silently = job with { Warnings = null, RetryCount = 0 };
        try
        {
            if (_port is null)
            {
                _port = opener.Open(settings[_tries++ % settings.Count], job.Token);

                // This lasts as long as the port.
                _ = _port.Client.Cable.TakeAnyUnit();
            }

            prepare(_port, silently);
            Identity = Identify(silently);
            Heard();
            return true;
        }
        catch (RadioException error) when (error.ErrorId != RadioErrorId.InvalidArgument)
        {
            Obstacle = error;
            if (!error.IsDeviceFailure || settings.Count > 1 || _port is { IsOpen: false })
            {
                Dispose();
            }

            return false;
        }
    }

    /// <summary>Asks once. A unit has left when its port is gone, another answers, or it stays silent.</summary>
    public bool HasUnitLeft(Job job)
    {
        var silently = job with
        {
            Warnings = null,
            RetryCount = 0,
            TimeoutMs = Identity is null ? BriefTimeoutMs : null,
        };
        try
        {
            if (!Port.IsOpen || Identify(silently) != Identity)
            {
                return true;
            }

            Heard();
            return false;
        }
        catch (RadioException error)
        {
            var isLongSilent = ++_misses >= MissesToLeave && _sinceHeard.ElapsedMilliseconds >= SilenceToLeaveMs;
            return !error.IsDeviceFailure || isLongSilent;
        }
    }

    /// <summary>Throws unless the unit that came is still the one that answers.</summary>
    public void Confirm(Job job)
    {
        var found = Identify(job);
        if (found != Identity)
        {
            throw Port.Link.Error(RadioErrorId.VerifyFailed, $"{found} answers in its place. Put {Identity} on again.");
        }

        Heard();
    }

    public void Dispose()
    {
        _port?.Dispose();
        _port = null;
    }

    private void Heard()
    {
        _misses = 0;
        _sinceHeard.Restart();
        Interlocked.Increment(ref _answers);
    }

    // A family with no identity says so without asking the radio.
    private string? Identify(Job job) => Port.Client.ReadIdentity(job, null) ?? Port.Client.Probe(job).Identity;
}
