namespace RadioTools;

/// <summary>What to learn of many nodes at once, beside their identities.</summary>
internal sealed record IdentityQuery(IReadOnlyList<int> Nodes)
{
    /// <summary>Nothing that an earlier call has learnt may stand in for a reading.</summary>
    public bool IsBeforeWrite { get; init; }

    /// <summary>The identities go into a sheet that later checks rest on, so each is read whole.</summary>
    public bool IsForSheet { get; init; }

    public bool NeedsProduct { get; init; }

    /// <summary>The product's build too.</summary>
    public bool NeedsBuild { get; init; }

    public bool NeedsFirmware { get; init; }

    /// <summary>A verdict rests on the firmware, so the node has to confirm a version that is known already.</summary>
    public bool JudgesFirmware { get; init; }
}

/// <summary>Who a node has just shown itself to be. What was not asked for is null.</summary>
internal sealed record NodeIdentity(string Identity)
{
    public DeviceProduct? Product { get; init; }

    public string? Firmware { get; init; }
}
