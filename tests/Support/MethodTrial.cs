namespace RadioTools.Tests;

/// <summary>
/// A seeded network with dead nodes, mixed versions and uneven settings, on which each method does every job.
/// </summary>
internal static class MethodTrial
{
    private static readonly string[] Versions =
    [
        "2.20",
        "2.28",
        "3.00",
        "3.02",
        "3.03",
        "4.00",
        "4.02",
        "4.03",
        "4.16",
        "4.32",
    ];

    private static readonly (string Name, object[] Values)[] Settings =
    [
        ("TxPower", [0, 5, 7]),
        ("RxFilter", [0, 5, 52]),
        ("LpRxTimeout", [6, 203, 255]),
        ("IoSetup", [true, false]),
        ("ChannelB", [2, 9]),
        ("ServiceChannel", [3, 99]),
        ("LocalFrc", [true]),
    ];

    /// <returns>How many results were compared. A difference throws.</returns>
    public static int Run(int seed, int mostNodes)
    {
        var expected = Play(seed, mostNodes, AskMethod.Unicast);
        foreach (var method in new[] { AskMethod.Frc, AskMethod.Auto })
        {
            var actual = Play(seed, mostNodes, method);
            if (!actual.SequenceEqual(expected))
            {
                var (wanted, found) = expected
                    .Append("")
                    .Zip(actual.Append(""))
                    .First(pair => pair.First != pair.Second);
                throw new InvalidOperationException(
                    $"Seed {seed}, {expected[0]}: {method} gave '{found}', not '{wanted}'."
                );
            }
        }

        return 2 * expected.Count;
    }

    private static List<string> Play(int seed, int mostNodes, AskMethod method)
    {
        var random = new Random(seed);
        T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
        Arguments SomeSettings()
        {
            var settings = new Arguments();
            foreach (var (name, values) in new[] { Pick(Settings), Pick(Settings) })
            {
                settings[name] = Pick(values);
            }

            return settings;
        }

        var size = random.Next(1, mostNodes + 1);
        var versions = string.Join(",", Enumerable.Range(0, random.Next(1, 4)).Select(_ => Pick(Versions)));
        var options =
            $"nodes={size}&version={Pick(Versions)}&nodeVersions={versions}&rfMode={Pick(["STD", "STD", "LP"])}";
        using var mesh = new MeshJobs(options, method);
        var all = mesh.Nodes;
        List<int> Some(double share) => [.. all.Where(_ => random.NextDouble() < share).OrderBy(_ => random.Next())];
        foreach (var node in Some(0.2).Where(node => $"{mesh.States("DpaVersion")[node - 1]}"[0] != '2'))
        {
            mesh.Rig.Set(
                $"{node}",
                "Sensors",
                new Dictionary<string, object?> { [Pick(["CO2", "Power"])] = Pick<object?>([null, 640]) }
            );
        }

        mesh.Nodes = Some(0.3);
        List<string> lines = [options, .. mesh.Set(SomeSettings())];
        Some(0.1).ForEach(node => mesh.Rig.Set($"{node}", "Reachable", false));
        mesh.Nodes = [.. Some(0.9), size + 1];
        lines.AddRange(mesh.Test(SomeSettings()));
        lines.AddRange(mesh.Set(SomeSettings(), isJournalled: random.Next(2) == 0));
        lines.AddRange(mesh.Export(method));
        lines.AddRange(mesh.Export(method));
        lines.AddRange(mesh.Sensors());
        lines.AddRange(mesh.Interview());
        lines.AddRange(mesh.Restart());
        lines.AddRange(mesh.Test(SomeSettings()));
        string[] states = ["StoredTxPower", "StoredRxFilter", "Restarts"];
        return [.. lines, .. states.Select(name => $"{name}: {Values.Format(mesh.States(name))}")];
    }
}
