namespace RadioTools.Dpa;

/// <summary>What a request keeps the coordinator busy with, beyond ordinary routing.</summary>
internal enum DpaJob
{
    None,
    Bonding,
    Discovery,
    Frc,
    Bridge,
}

/// <summary>A DPA command in one range of versions.</summary>
internal sealed record DpaCommand(
    DpaPeripheral Peripheral,
    string Name,
    int Number,
    Effect Effect,
    Layout Request,
    Layout Reply
) : CommandSpec(Name, Number, Effect, Request, Reply)
{
    public DpaFeature Versions { get; init; } = DpaFeature.Always;

    public Func<DpaResponse>? Create { get; init; }

    public DpaJob Job { get; init; }

    /// <summary>The reply's length, where the request's data decides it.</summary>
    public Func<byte[], int?>? ReplySize { get; init; }

    /// <summary>Milliseconds that the device spends before it answers.</summary>
    public Func<byte[], int>? DelayBefore { get; init; }

    /// <summary>Milliseconds that the device is deaf after it has answered.</summary>
    public Func<byte[], int>? DelayAfter { get; init; }

    public bool IsBarredFromBatch { get; init; }

    /// <summary>Its data can hold other requests.</summary>
    public bool CanEmbed { get; init; }

    public bool Restarts { get; init; }

    public string FullName => $"{Peripheral}.{Name}";

    public bool IsIn(int? version) => Versions.IsIn(version);

    public DpaCommand In(DpaFeature feature) => this with { Versions = feature };

    public DpaCommand Does(string description) => this with { Description = description };

    public DpaCommand Also(params string[] aliases) => this with { Aliases = aliases };

    public DpaCommand As(Func<DpaResponse> create) => this with { Create = create };

    public DpaCommand Sized(Func<byte[], int?> replySize) => this with { ReplySize = replySize };

    public DpaCommand Slow(Func<byte[], int> delayMs) => this with { DelayBefore = delayMs };

    public DpaCommand ThenDeaf(Func<byte[], int> delayMs) => this with { DelayAfter = delayMs };

    public DpaCommand Running(DpaJob job) => this with { Job = job };

    public DpaCommand NotInBatch() => this with { IsBarredFromBatch = true };

    public DpaCommand Embedding() => this with { CanEmbed = true };

    public DpaCommand Restarting() => this with { Restarts = true };
}
