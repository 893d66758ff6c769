namespace RadioTools;

/// <summary>What an exchange over the air showed of a radio. One that failed is an error instead.</summary>
/// <param name="SignalOut">How well its peer heard it. Null where no radio tells that.</param>
/// <param name="SignalIn">How well it heard its peer.</param>
internal sealed record AirFinding(double? SignalOut = null, double? SignalIn = null, string? Unit = null)
{
    /// <summary>Set when nothing went on the air.</summary>
    public string? WhyUntried { get; private init; }

    /// <summary>The same exchange, as the peer saw it.</summary>
    public AirFinding Reversed => this with { SignalOut = SignalIn, SignalIn = SignalOut };

    /// <summary>Null unless both directions are known.</summary>
    public double? Weaker => SignalOut is { } sent && SignalIn is { } heard ? Math.Min(sent, heard) : null;

    public static AirFinding Untried(string why) => new() { WhyUntried = why };
}
