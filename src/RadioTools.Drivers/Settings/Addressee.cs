namespace RadioTools;

/// <summary>A device that the local radio reaches by its address, such as a meter, and the way there.</summary>
internal sealed record Addressee(string Address, IReadOnlyList<string> Via)
{
    /// <summary>The route as a manifest's cell. Null for a device that is reached directly.</summary>
    public string? ViaCell => Via.Count > 0 ? Values.Format(Via) : null;

    public static IAddressedFamily FamilyOf(RadioFamily family) =>
        family as IAddressedFamily
        ?? throw RadioException.Argument($"{family.Protocol} reaches no device by an address. Leave Address out.");

    public static Addressee Parse(RadioFamily family, object? address, object? via)
    {
        var addressed = FamilyOf(family);
        return new(addressed.ParseAddress(address), addressed.ParseRoute(via));
    }

    public static IReadOnlyList<SettingDefinition> SettingsOf(RadioFamily family, bool isAddressed) =>
        isAddressed ? FamilyOf(family).AddressedSettings : family.Settings;

    /// <summary>Such as "Wavecard", or "a Wavecard device with an Address".</summary>
    public static string Describe(RadioFamily family, bool isAddressed) =>
        isAddressed ? $"a {family.Protocol} device with an Address" : family.Protocol;
}
