namespace RadioTools;

/// <summary>A measurement, with the family's own limit for it and what to do when it falls short.</summary>
internal sealed record Gauge(double Value, string Unit, double DefaultLimit, string Remedy);

/// <summary>What was seen of one device. It holds no verdict.</summary>
internal sealed class HealthFacts(DeviceRef target)
{
    public DeviceRef Target => target;

    /// <summary>Null when it was not asked.</summary>
    public bool? Answered { get; set; }

    /// <summary>It does not listen, and a repeater has heard it.</summary>
    public bool IsAsleep { get; set; }

    /// <summary>What the device said it is. Null where it was not asked that.</summary>
    public string? Identity { get; set; }

    public Gauge? Signal { get; set; }

    /// <summary>It leads a network, whose signals are measured at the other ends.</summary>
    public bool IsHub { get; init; }

    public Gauge? Supply { get; set; }

    public bool? IsBatteryLow { get; set; }

    /// <summary>What is wrong whatever the limits are, each with its remedy.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>What should have been measured and was not, each with its remedy.</summary>
    public List<string> Gaps { get; } = [];

    /// <summary>Only silence makes a device unreachable. After any other failure, nothing is known of it.</summary>
    public void Failed(RadioException error)
    {
        if (error.ErrorId == RadioErrorId.Timeout && Answered is null)
        {
            Silent(error.Message);
            return;
        }

        Gaps.Add(error.Message);
    }

    public void Silent(string causeAndRemedy)
    {
        Answered = false;
        Faults.Add($"No answer: {causeAndRemedy}");
    }

    /// <summary>Takes over what an earlier exchange with the same device showed.</summary>
    public void CopyContact(HealthFacts earlier)
    {
        Answered = earlier.Answered;
        Identity = earlier.Identity;
        Supply = earlier.Supply;
        Faults.AddRange(earlier.Faults);
        Gaps.AddRange(earlier.Gaps);
    }

    /// <summary>Runs a step, and keeps the device's failure. A lost port still throws.</summary>
    public HealthFacts Gather(Action step)
    {
        if (Job.DeviceFailureOf(step) is { } error)
        {
            Failed(error);
        }

        return this;
    }
}
