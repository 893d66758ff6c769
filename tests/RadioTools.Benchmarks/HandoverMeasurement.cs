using RadioTools.Tests;

namespace RadioTools.Benchmarks;

/// <summary>The air time of a handover's jobs, against their targets and the vendor's daemon.</summary>
internal sealed class HandoverMeasurement : IMeasurement
{
    public void Report()
    {
        foreach (var row in HandoverTable.Rows)
        {
            var seconds = row.Measure(row.Nodes);
            var measured = $"{seconds:N1} s, with a target of {row.Target:N0} s";
            var baseline = row.Daemon is { } daemon ? $"{daemon:N1} s, stated for the daemon" : "";
            Console.WriteLine($"{row.Job}, {row.Nodes} nodes | {measured} | {baseline} | {seconds / row.Daemon:0.00}");
        }
    }
}
