namespace RadioTools.Wavecard;

/// <summary>What to read from a meter.</summary>
internal sealed record MeterQuery(string Address, IReadOnlyList<string> Via)
{
    /// <summary>Null for the current values; otherwise Short or Long.</summary>
    public string? Log { get; init; }

    public int? Count { get; init; }

    /// <summary>Null asks the module for its type.</summary>
    public WavecardMeter? Model { get; init; }

    public double? LitresPerPulse { get; init; }

    /// <summary>How many inputs a WaveFlow logs, which it does not tell.</summary>
    public int? InputCount { get; init; }

    public WavecardCall Call(byte[] request, int attempts) =>
        new(Address, Via, request) { IsForModule = true, Attempts = attempts };
}
