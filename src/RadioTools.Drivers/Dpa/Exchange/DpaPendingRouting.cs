namespace RadioTools.Dpa;

/// <summary>
/// A mesh goes on routing for a while after its answer has come, and so after the port was closed. Piped rows open that
/// port again at once, and their first request must not run into the rest.
/// </summary>
internal static class DpaPendingRouting
{
    private static readonly Dictionary<string, Routing> ByEndpoint = [];

    public static void Note(Link closing, double freeAt)
    {
        if (freeAt <= closing.Now)
        {
            return;
        }

        lock (ByEndpoint)
        {
            ByEndpoint[closing.Settings.Endpoint.Key] = new(closing.Clock, freeAt);
        }
    }

    /// <returns>When the mesh is free, on the clock of the link that has just connected.</returns>
    public static double Take(Link opened)
    {
        var key = opened.Settings.Endpoint.Key;
        Routing? left;
        lock (ByEndpoint)
        {
            if (!ByEndpoint.TryGetValue(key, out left))
            {
                return 0;
            }

            ByEndpoint.Remove(key);
        }

        // A simulator with a clock of its own is another network, whatever its name.
        var isSameMesh = left.Clock == opened.Clock || (left.Clock.Pace, opened.Clock.Pace) is (Pace.Real, Pace.Real);
        return isSameMesh ? opened.Now + (left.FreeAt - left.Clock.Now) : 0;
    }

    private sealed record Routing(RadioClock Clock, double FreeAt);
}
