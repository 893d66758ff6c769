namespace RadioTools;

/// <summary>One exchange of a link test.</summary>
public sealed class RadioLinkSample : RadioResult
{
    private readonly DeviceRef _device;

    internal RadioLinkSample(string? target, DeviceRef device, int sequence, Echo? echo)
    {
        (Target, _device) = (target, device);
        Sequence = sequence;
        if (echo is { } answer)
        {
            LatencyMs = Math.Round(answer.LatencyMs, 2);
            Signal = answer.Signal;
            SignalUnit = answer.Signal is null ? null : answer.SignalUnit;
        }
    }

    public string? Target { get; }

    public int Sequence { get; }

    public bool Responded => LatencyMs is not null;

    public double? LatencyMs { get; }

    public double? Signal { get; }

    public string? SignalUnit { get; }

    /// <summary>The signal where it is in dBm, under the name that a node's other results use.</summary>
    public double? Rssi => SignalUnit == "dBm" ? Signal : null;

    public int? Node => _device.Node;

    public string? Address => _device.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => _device.Route;

    internal override object? TargetAsObject => Node ?? (object?)Target;
}

/// <summary>The quality of a link. With no answer at all, the latencies are null.</summary>
public sealed class RadioLinkResult : RadioResult
{
    private readonly List<double> _latencies;
    private readonly DeviceRef _device;

    internal RadioLinkResult(string? target, DeviceRef device, List<RadioLinkSample> samples)
    {
        _latencies = [.. samples.Select(sample => sample.LatencyMs).OfType<double>().OrderBy(latency => latency)];
        (Target, _device) = (target, device);
        Sent = samples.Count;
        SignalUnit = samples.Find(sample => sample.SignalUnit is not null)?.SignalUnit;
        Signal = samples.Average(sample => sample.Signal) is { } mean ? Math.Round(mean, 1) : null;
    }

    /// <summary>Null for the local radio.</summary>
    public string? Target { get; }

    public int Sent { get; }

    public int Lost => Sent - _latencies.Count;

    public double LossPercent => Math.Round(100.0 * Lost / Sent, 1);

    public double? MinMs => Percentile(0);

    public double? P50Ms => Percentile(50);

    public double? P95Ms => Percentile(95);

    public double? P99Ms => Percentile(99);

    public double? MaxMs => Percentile(100);

    /// <summary>The mean.</summary>
    public double? Signal { get; }

    public string? SignalUnit { get; }

    /// <summary>The signal where it is in dBm, under the name that a node's other results use.</summary>
    public double? Rssi => SignalUnit == "dBm" ? Signal : null;

    public int? Node => _device.Node;

    public string? Address => _device.Address;

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string? RadioAddress => Address;

    public ValueCollection<string>? Route => _device.Route;

    internal override object? TargetAsObject => Node ?? (object?)Target;

    /// <summary>By nearest rank, so each figure was really measured.</summary>
    private double? Percentile(int percent)
    {
        var rank = Math.Max(1, ((percent * _latencies.Count) + 99) / 100);
        return _latencies.Count == 0 ? null : _latencies[rank - 1];
    }
}
