namespace RadioTools.Cmdlets;

/// <summary>
/// A first request spends most of its time on loading types and building tables. So a spare processor asks a private
/// simulator of each family who it is, while PowerShell finishes the import. No session or real port sees that.
/// </summary>
internal static class WarmUp
{
    private static int _isStarted;

    /// <summary>Once in a process, however many runspaces import the module.</summary>
    public static void Start()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref _isStarted, 1) == 0)
        {
            Threads.Start("warm-up", Run);
        }
    }

    /// <summary>Gives what a cmdlet would write.</summary>
    internal static object? Rehearse(string simulator)
    {
        var opener = Catalog.Opener(folder: "");
        using var port = opener.Open(new(opener.Parse(SimulatorScheme.Sim + simulator)), CancellationToken.None);
        return FlatResults.Prepare(port.Client.GetInfo(new Job()));
    }

    private static void Run()
    {
        try
        {
            foreach (var simulator in Catalog.Simulators.DeviceNames)
            {
                Rehearse(simulator);
            }
        }
        catch (Exception)
        {
            // An error on this thread would end the shell. The user's own request meets it again, and reports it.
        }
    }
}
