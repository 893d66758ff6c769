namespace RadioTools;

/// <summary>Wanted settings, checked against their family.</summary>
/// <param name="Optional">Those that a device may lack.</param>
internal sealed record DesiredState(List<SettingValue> Values, HashSet<SettingDefinition> Optional)
{
    /// <summary>It is given as a setting is, but bonds the device and is not written to it.</summary>
    public JoinCode? Code => Values.Find(value => value.Value is JoinCode).Value as JoinCode;

    /// <param name="isAddressed">For a device behind the radio, which has settings of its own.</param>
    public static DesiredState Parse(RadioFamily family, Arguments given, bool isAddressed = false)
    {
        var settings = family.SettingsOf(isAddressed);
        var values = new List<SettingValue>();
        foreach (var pair in given)
        {
            var setting = SettingDefinition.Find(settings, pair.Key)
                ?? throw SettingTerms.Unknown(pair.Key, family.Describe(isAddressed), settings);
            if (values.Exists(value => value.Setting == setting))
            {
                throw RadioException.Argument($"{setting.Name} is given twice.");
            }

            values.Add(new(setting, setting.Parse(pair.Value ?? throw SettingTerms.WithoutValue(setting))));
        }

        return new(values, given.IsForAnyVersion ? [.. values.Select(value => value.Setting)] : []);
    }

    public DesiredState WithoutCode() =>
        Code is null ? this : this with { Values = Values.FindAll(value => value.Value is not JoinCode) };

    public DesiredState Without(SettingDefinition setting) =>
        new(Values.FindAll(value => value.Setting != setting), Optional);

    /// <summary>This state, with another's values on top.</summary>
    public DesiredState With(IReadOnlyList<SettingValue> overrides) =>
        new(
            [.. Values.Where(value => !overrides.Any(other => other.Setting == value.Setting)), .. overrides],
            [.. Optional.Except(overrides.Select(value => value.Setting))]
        );
}
