using RadioTools.Tests;

namespace RadioTools.Benchmarks;

internal interface IMeasurement
{
    /// <summary>Prints lines of "figure | measured | baseline | ratio".</summary>
    void Report();
}

internal sealed class FramingMeasurement : IMeasurement
{
    public void Report() => FramingBenchmarks.Report();
}

internal sealed class CorruptionMeasurement : IMeasurement
{
    public void Report() => Corruption.Report();
}

internal sealed class SoakMeasurement : IMeasurement
{
    public void Report()
    {
        foreach (var simulator in Soak.Simulators.Append("dpa?variant=cdc"))
        {
            Print(simulator, Soak.Run(simulator, 100_000, seed: 1));
            Print($"{simulator}, bad adapter", Soak.Run(simulator, 100_000, seed: 1, hasBadAdapter: true));
        }
    }

    private static void Print(string link, SoakResult result)
    {
        var measured = $"{result.Wrong} wrong, {result.RepeatedWrites} repeated writes, {result.Failed} errors";
        Console.WriteLine($"Soak, {link} | {measured} | {result.Exchanges} exchanges |");
    }
}

internal sealed class FuzzMeasurement : IMeasurement
{
    private const int Rounds = 50_000;

    public void Report()
    {
        foreach (var target in Fuzzer.Targets)
        {
            var accepted = Fuzzer.Run(target, Rounds, seed: 2);
            Console.WriteLine($"Fuzz, {target} | {accepted} accepted, the rest refused | {Rounds} mutations |");
        }
    }
}

internal sealed class ModelMeasurement : IMeasurement
{
    private const int Scenarios = 2000;

    public void Report()
    {
        var values = Enumerable.Range(0, Scenarios).AsParallel().Sum(SiteModel.Run);
        Console.WriteLine($"Model of a site | {values} values checked, none wrong | {Scenarios} scenarios |");
    }
}

internal sealed class MovesMeasurement : IMeasurement
{
    private const int Scenarios = 200;

    public void Report()
    {
        var tallies = Enumerable.Range(0, Scenarios).AsParallel().Select(seed => SiteModel.RunMoves(seed));
        var all = tallies.Aggregate((sum, next) => sum + next);
        var mishaps =
            $"{all.JointMoves} joint moves, {all.Kills} kills and {all.PowerCuts} power cuts before the restart";
        Console.WriteLine(
            $"Model of moves | {all.Checked} values checked, none wrong; {mishaps} | {Scenarios} scenarios |"
        );
    }
}

internal sealed class AutoNetworkMeasurement : IMeasurement
{
    public void Report()
    {
        foreach (var version in AutoNetworkTrial.Versions)
        {
            var trial = AutoNetworkTrial.Run(version, 200);
            var faults =
                $"{trial.Named} fault(s) named, {trial.Unnamed.Count} not named, {trial.GaveUp} run(s) gave up";
            Console.WriteLine(
                $"AutoNetwork, {version} | {trial.Bonded} of {trial.Offered} bonded, {faults} | {trial.Runs} runs |"
            );
        }
    }
}
