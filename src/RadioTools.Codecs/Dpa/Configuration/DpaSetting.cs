namespace RadioTools.Dpa;

/// <summary>A named item of the configuration: some bits of one byte.</summary>
internal sealed record DpaSetting(Field Field, int Address, int Mask = 0xFF)
{
    public DpaFeature Versions { get; init; } = DpaFeature.Always;

    /// <summary>In other versions a change waits for a restart.</summary>
    public DpaFeature AppliesAtOnce { get; init; } = DpaFeature.Always;

    /// <summary>An RF channel, whose highest value depends on the device's band.</summary>
    public bool IsLimitedByBand { get; init; }

    public string Name => Field.Name;

    public bool IsIn(int? version) => Versions.IsIn(version);

    public bool NeedsRestart(int version) => !AppliesAtOnce.IsIn(version);

    public DpaSetting Means(string description) => this with { Field = Field.Means(description) };

    public DpaSetting In(DpaFeature feature) => this with { Versions = feature };

    public DpaSetting OfTheRadio() => this with { AppliesAtOnce = DpaFeature.InstantRfSettings };

    public DpaSetting AtStartUp() => this with { AppliesAtOnce = DpaFeature.Never };
}
