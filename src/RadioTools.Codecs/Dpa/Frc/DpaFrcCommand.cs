namespace RadioTools.Dpa;

/// <summary>An FRC command: its user data, and what a node's non-zero result means.</summary>
internal sealed record DpaFrcCommand(string Name, int Number, Effect Effect, Layout Request)
    : CommandSpec(Name, Number, Effect, Request, Layout.Empty)
{
    public DpaFeature Versions { get; init; } = DpaFeature.Always;

    /// <summary>From the raw result, the user data and the coordinator's version to a value and its unit.</summary>
    public Func<long, byte[], int?, (object? Value, string? Unit)> Decode { get; init; } = (raw, _, _) => (raw, null);

    /// <summary>The unit of the results, where the request does not decide it.</summary>
    public string? Unit { get; init; }

    /// <summary>The standard that the user data starts with, where standards share a command number.</summary>
    public int? Standard { get; init; }

    /// <summary>The results are by virtual address of prebonded nodes.</summary>
    public bool IsForPrebonded { get; init; }

    public bool IsIn(int? version) => Versions.IsIn(version);

    /// <summary>The data of the OS Sleep that follows a sensor FRC, if it asks for one.</summary>
    public byte[]? SleepIn(byte[] userData) =>
        Standard == (int)DpaPeripheral.Sensor && userData.Length >= 7 && userData[3].Bit(0)
            ? userData.Slice(4, 3)
            : null;

    public Effect EffectWith(byte[] userData) => SleepIn(userData) is null ? Effect : Effect.Acts;

    public DpaFrcCommand In(DpaFeature feature) => this with { Versions = feature };

    public DpaFrcCommand Does(string description) => this with { Description = description };

    public DpaFrcCommand Also(string alias) => this with { Aliases = [alias] };

    public DpaFrcCommand ForPrebonded() => this with { IsForPrebonded = true };

    public DpaFrcCommand Of(DpaPeripheral standard) => In(DpaFeature.Standards) with { Standard = (int)standard };

    public DpaFrcCommand Giving(Func<long, object?> decode, string? unit = null) =>
        this with
        {
            Decode = (raw, _, _) => (decode(raw), unit),
            Unit = unit,
        };
}
