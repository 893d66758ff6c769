namespace RadioTools;

/// <summary>All that the shared code needs to know of a family of radios.</summary>
internal abstract class RadioFamily
{
    public abstract string Protocol { get; }

    /// <summary>The variants of a live port, the default first.</summary>
    public virtual string[] Variants => [""];

    /// <summary>Further variants, for bytes that do not come from a port.</summary>
    public virtual string[] OfflineVariants => [];

    /// <summary>The likeliest first, which is the default.</summary>
    public abstract int[] BaudRates { get; }

    public abstract int RetryCount { get; }

    public virtual bool HasHandshake => false;

    public virtual bool HasNodes => false;

    /// <summary>Its devices say which product they are, by a HWPID.</summary>
    public virtual bool HasProducts => false;

    /// <summary>The variants that need a probe of their own.</summary>
    public virtual string[] ProbedVariants => [Variants[0]];

    public virtual ReplayRules Replays => ReplayRules.Plain;

    public abstract IReadOnlyList<SettingDefinition> Settings { get; }

    public abstract Codec CreateCodec(string variant);

    /// <summary>A codec for bytes with no device to ask, told what the user knows of them.</summary>
    public virtual Codec CreateCodec(string variant, Arguments hints) => CreateCodec(variant);

    public abstract RadioClient CreateClient(Link link);

    /// <summary>An identity as a user wrote it, in the form that the radio reports.</summary>
    public virtual string ParseIdentity(object? value)
    {
        var message =
            $"{Protocol} radios report no identity on this interface, so none can be checked. "
            + "Leave it blank, and name the port by its stable path.";
        throw RadioException.Argument(message);
    }

    /// <summary>A quantity that a sleeping node sends, in its proper spelling.</summary>
    public virtual string ParseQuantity(object? value) =>
        throw RadioException.Argument($"{Protocol} has no sleeping nodes. Leave it blank.");

    /// <summary>The settings in a file of the vendor's own; null when the extension is not the family's.</summary>
    public virtual Arguments? ReadVendorProfile(string extension, byte[] content) => null;

    public string PickVariant(string? variant, bool offline = false)
    {
        if (variant is null or "")
        {
            return Variants[0];
        }

        string[] known = [.. Variants.Where(name => name != ""), .. offline ? OfflineVariants : []];
        return Names.Pick(variant, $"a variant of {Protocol}", known);
    }

    public static RadioFamily Named(IReadOnlyList<RadioFamily> families, string protocol) =>
        families.FirstOrDefault(family => Names.Same(family.Protocol, protocol))
        ?? throw Names.Unknown(protocol, "a protocol", families.Select(family => family.Protocol));
}
