using RadioTools.Hart;

namespace RadioTools.Simulators;

internal static class HartSimulatorGuide
{
    public static SimulatorGuide Create() =>
        new(Options(), [Term.Flag("Reachable", "Whether the device is in reach."), .. Variables()]);

    private static Term[] Options() =>
        [
            new("kind", "Nivis's gateway with its quirks, or one without them."),
            new("devices", "How many gas sensors of its own it has."),
            new("unpublished", "No device publishes, so that each reading goes over the air."),
        ];

    private static IEnumerable<Term> Variables() =>
        Enumerable
            .Range(0, HartVariables.FirstRole)
            .Select(code => Term.Of($"Variable{code}", $"The device's variable {code}.", "a number, or null for none"));
}
