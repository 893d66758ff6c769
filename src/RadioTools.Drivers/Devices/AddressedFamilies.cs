namespace RadioTools;

/// <summary>What any family says of devices with an address, whether it reaches such devices or not.</summary>
internal static class AddressedFamilies
{
    public static IAddressedFamily Addressed(this RadioFamily family) =>
        family as IAddressedFamily
        ?? throw RadioException.Argument($"{family.Protocol} reaches no device by an address. Leave Address out.");

    /// <summary>The device with its address and route in the one form that is compared and stored.</summary>
    public static DeviceRef Spell(this RadioFamily family, DeviceRef device) =>
        device.Address is null
            ? device
            : device with
            {
                Address = family.Addressed().ParseAddress(device.Address),
                Via = family.Addressed().ParseRoute(device.Via),
            };

    public static IReadOnlyList<SettingDefinition> SettingsOf(this RadioFamily family, bool isAddressed) =>
        isAddressed ? family.Addressed().AddressedSettings : family.Settings;

    /// <summary>Such as "Wavecard", or "a Wavecard device with an Address".</summary>
    public static string Describe(this RadioFamily family, bool isAddressed) =>
        isAddressed ? $"a {family.Protocol} device with an Address" : family.Protocol;
}
