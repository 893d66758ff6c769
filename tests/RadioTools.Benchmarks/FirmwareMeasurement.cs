using RadioTools.Tests;

namespace RadioTools.Benchmarks;

/// <summary>All in simulated time, so the figures are the same on every machine.</summary>
internal sealed class FirmwareMeasurement : IMeasurement
{
    private const int Nodes = 100;
    private const int LossyRuns = 10;
    private const int Interruptions = 200;

    private static readonly int[] LargerNetworks = [101, 120, 200];

    public void Report()
    {
        var subject = $"Firmware, {FirmwareTrial.LargestHandler} bytes to {Nodes} nodes";
        var (togetherMs, singlyMs) = FirmwareTrial.AirTime(Nodes);
        var singly = $"{singlyMs / 1000:0} s one by one";
        void Compare(string name, double ms) =>
            Console.WriteLine($"{name} | {ms / 1000:0} s of air time | {singly} | {ms / singlyMs:0.000}");

        Compare(subject, togetherMs);
        foreach (var bonded in LargerNetworks)
        {
            Compare($"{subject} of {bonded}", FirmwareTrial.AirTimeOfPart(Nodes, bonded));
        }

        var runs = Enumerable
            .Range(1, LossyRuns)
            .Select(seed => FirmwareTrial.UnderLoss(Nodes, FirmwareTrial.LargestHandler, seed))
            .ToList();
        var exact = $"{runs.Sum(run => run.Exact)} of {runs.Sum(run => run.Reachable)} reachable nodes exact";
        var air = $"{runs.Average(run => run.AirTimeMs) / 1000:0} s of air time on average";
        Console.WriteLine($"{subject}, 5% loss | {exact}, {air} | {LossyRuns} runs |");

        for (var seed = 0; seed < Interruptions; seed++)
        {
            FirmwareTrial.Interrupt(seed, isKilled: seed % 2 == 0);
        }

        Console.WriteLine($"Firmware, killed or stopped | each finished by a second run | {Interruptions} runs |");
    }
}
