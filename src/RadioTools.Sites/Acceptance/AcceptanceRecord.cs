namespace RadioTools;

/// <summary>All that a run found of one radio. Results, files and the gate are views of these.</summary>
internal sealed class AcceptanceRecord(string name, string port, int? node)
{
    private TimeSpan _startedAt = SteadyTime.Uptime;

    public string Name => name;

    public string Port => port;

    public int? Node => node;

    /// <summary>With all that its row says, where it has one.</summary>
    public DeviceRef Device { get; init; } = new(node) { Port = port };

    public string? Protocol { get; init; }

    /// <summary>What the radio said of itself, not what was expected of it.</summary>
    public string? Identity { get; set; }

    public string? Firmware { get; set; }

    public string Station { get; } = Environment.MachineName;

    public DateTimeOffset Started { get; private set; } = DateTimeOffset.Now;

    /// <summary>Null where the checks' own durations tell it.</summary>
    public DateTimeOffset? Ended { get; private set; }

    public TimeSpan Elapsed => SteadyTime.Uptime - _startedAt;

    /// <summary>The number of its row in a manifest.</summary>
    public int? Row { get; set; }

    /// <summary>What a bench wrote to it before the tests.</summary>
    public List<RadioSettingChange> Changes { get; } = [];

    public List<Measurement> Measurements { get; } = [];

    public List<AcceptanceCheck> Checks { get; } = [];

    /// <summary>The checks of a radio whose port did not open. A gate may ask for any of them by its name.</summary>
    public List<AcceptanceCheck> Unreached { get; } = [];

    public TimeSpan Duration => TimeSpan.FromTicks(Checks.Sum(check => check.Duration.Ticks));

    public CheckOutcome Outcome => Verdict.Of(Checks.Select(check => check.Outcome));

    public void Start() => (Started, _startedAt) = (DateTimeOffset.Now, SteadyTime.Uptime);

    public void End() => Ended = Started + Elapsed;

    /// <summary>The checks, and last the one in which release 0.1 joined the answer and the identity.</summary>
    public List<AcceptanceCheck> ChecksOfAllReleases() => [.. Checks, .. Unreached, .. Joined()];

    /// <summary>What keeps a radio from being tested is a failure, so that no gate can overlook it.</summary>
    public AcceptanceRecord Untested(string cause)
    {
        Checks.Add(new(CheckNames.Tested, CheckOutcome.Failed, $"Nothing was tested. {cause}"));
        return this;
    }

    private IEnumerable<AcceptanceCheck> Joined()
    {
        var parts = Checks.Concat(Unreached).Where(check => check.Name is CheckNames.Answers or CheckNames.Identity);
        var deciding = parts.FirstOrDefault(part => part.Outcome == CheckOutcome.Failed) ?? parts.FirstOrDefault();
        return deciding is null
            ? []
            :
            [
                new(CheckNames.AnswersWithIdentity, deciding.Outcome, deciding.Message)
                {
                    IsDerived = true,
                    Method = deciding.Method,
                },
            ];
    }
}
