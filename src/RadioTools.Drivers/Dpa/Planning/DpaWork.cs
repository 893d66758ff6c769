namespace RadioTools.Dpa;

/// <summary>A routed request and its response, by the data bytes of each.</summary>
internal readonly record struct DpaTrip(int Request, int Response)
{
    public static readonly DpaTrip OsRead = new(0, 52);
    public static readonly DpaTrip Enumeration = new(0, 24);
    public static readonly DpaTrip ReadConfiguration = new(0, 34);

    /// <summary>A short request with a short response, or an empty one.</summary>
    public static readonly DpaTrip Short = new(0, 0);

    /// <summary>The response to OS.Read has grown with the versions.</summary>
    public int ResponseIn(int? version)
    {
        if (this != OsRead || DpaFeature.EnumerationInOsRead.IsIn(version))
        {
            return Response;
        }

        return DpaFeature.BondingKey.IsIn(version) ? 28 : 12;
    }
}

/// <summary>What a job takes in each of the two ways.</summary>
/// <param name="Trips">The exchanges with each node, by unicast.</param>
internal sealed record DpaWork(params DpaTrip[] Trips)
{
    /// <summary>A node whose version is not known is first enumerated, or has its version read by FRC.</summary>
    public bool NeedsVersion { get; init; }

    /// <summary>A unicast that follows enumerates the nodes, whichever way this work takes.</summary>
    public bool EnumeratesAnyway { get; init; }

    /// <summary>No reading has to agree with another, so few nodes are left to be asked again.</summary>
    public bool IsSinglePass { get; init; }

    /// <summary>The width of each FRC that a node takes part in: 2, 8, 16 or 32 bits.</summary>
    public IReadOnlyList<int> Passes { get; init; } = [];

    public int ResponseTimeMs { get; init; } = DpaPlanner.ShortestResponseTimeMs;

    /// <summary>The same work with further FRCs.</summary>
    public DpaWork Plus(int passes, int bits = 8) =>
        this with
        {
            Passes = [.. Passes, .. Enumerable.Repeat(bits, passes)],
        };
}

/// <summary>
/// Which nodes a job reaches by FRC, and how long all of it holds the network. The rest get unicasts.
/// </summary>
internal sealed record DpaPlan(List<int> ByFrc, double Ms);
