namespace RadioTools;

/// <summary>The one place that derives a device's health from what was seen of it.</summary>
internal sealed class HealthVerdict
{
    public const string Healthy = "Healthy";
    public const string Asleep = "Asleep";
    public const string Weak = "Weak";
    public const string Unreachable = "Unreachable";
    public const string NotChecked = "NotChecked";

    private readonly HealthFacts _facts;
    private readonly List<string> _faults;
    private readonly List<string> _gaps;

    public HealthVerdict(HealthFacts facts, HealthLimits limits)
    {
        _facts = facts;
        _faults = [.. facts.Faults];
        _gaps = [.. facts.Gaps];
        if (facts.Answered is true || facts.IsAsleep)
        {
            JudgeSignal(limits);
            JudgeSupply(limits);
        }
    }

    public string Status =>
        _facts.Answered switch
        {
            false => Unreachable,
            null when !_facts.IsAsleep => NotChecked,
            _ when _faults.Count > 0 => Weak,
            _ when _facts.IsAsleep => Asleep,
            _ when _gaps.Count > 0 => NotChecked,
            _ => Healthy,
        };

    public IEnumerable<string> Problems => _faults.Concat(_gaps.Select(gap => $"Not checked: {gap}"));

    private void JudgeSignal(HealthLimits limits)
    {
        if (_facts.Signal is not { } signal)
        {
            if (limits.HasSignal && !_facts.IsHub)
            {
                _gaps.Add("It tells no signal to hold against -MinSignal. Leave that out for this device.");
            }
        }
        else if (limits.For(signal) is not null)
        {
            Compare("Weak signal", signal, limits);
        }
        else
        {
            _gaps.Add($"Its signal is in {signal.Unit}, and -MinSignal is not. Add a limit in {signal.Unit}.");
        }
    }

    private void JudgeSupply(HealthLimits limits)
    {
        if (_facts.IsBatteryLow is true)
        {
            _faults.Add("Low battery: The device says so itself. Replace the battery.");
        }

        if (_facts.Supply is { } supply)
        {
            Compare(_facts.IsHub ? "Low supply" : "Low battery", supply, limits);
        }
        else if (limits.Volts is not null)
        {
            _gaps.Add("It tells no voltage to hold against -MinVoltage. Leave that out for this device.");
        }
    }

    private void Compare(string problem, Gauge gauge, HealthLimits limits)
    {
        string Amount(double value) => $"{value.ToString("0.###", CultureInfo.InvariantCulture)} {gauge.Unit}";

        if (limits.IsTooLow(gauge))
        {
            _faults.Add(
                $"{problem}: {Amount(gauge.Value)} is below {Amount(limits.For(gauge)!.Value)}. {gauge.Remedy}"
            );
        }
    }
}
