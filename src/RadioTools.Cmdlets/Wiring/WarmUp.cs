namespace RadioTools.Cmdlets;

/// <summary>
/// A first request spends most of its time on loading types and building tables. So this asks a private simulator of
/// each kind who it is, which no session or real port sees. The loader finds it by its name.
/// </summary>
internal static class WarmUp
{
    /// <returns>What the cmdlets would write.</returns>
    public static List<object?> Run() => [.. Catalog.Simulators.DeviceNames.Where(IsWorthIt).Select(Rehearse)];

    /// <summary>Few sessions use a HART-IP gateway, and every import would pay for it.</summary>
    private static bool IsWorthIt(string simulator) => simulator != "hart";

    private static object? Rehearse(string simulator)
    {
        var opener = Catalog.Opener(folder: "");
        using var port = opener.Open(new(opener.Parse(SimulatorScheme.Sim + simulator)), CancellationToken.None);
        return FlatResults.Prepare(port.Client.GetInfo(new Job()));
    }
}
