namespace RadioTools;

/// <summary>A named setting of a family.</summary>
/// <param name="Parse">Checks a value and gives it in the form that reading gives.</param>
internal sealed record SettingDefinition(string Name, Func<object?, object?> Parse)
{
    /// <summary>The setting whose change the port itself has to follow.</summary>
    public const string BaudRate = "UartBaudRate";

    /// <summary>Its row in the family's table, which says what it means and takes.</summary>
    public Field? Field { get; init; }

    public string? Unit { get; init; }

    public string Alias { get; init; } = "";

    public bool IsReadable { get; init; } = true;

    public bool IsWritable { get; init; } = true;

    /// <summary>It parses to a <see cref="Secret"/>, and no message may quote what was given for it.</summary>
    public bool IsSecret { get; init; }

    /// <summary>No two devices should have the same value.</summary>
    public bool IsUnique { get; init; }

    /// <summary>On some firmware, a new value is in force only after a restart.</summary>
    public bool MayNeedRestart { get; init; }

    /// <summary>0 for an ordinary setting. The others can cut a link, and are written last, in this order.</summary>
    public int LinkOrder { get; init; }

    public static SettingDefinition Of(Field field) =>
        new(field.Name, value => field.Read(field.Write(value))) { Unit = field.Unit, Field = field };

    public static SettingDefinition? Find(IEnumerable<SettingDefinition> settings, string name) =>
        settings.FirstOrDefault(setting =>
            Names.Same(setting.Name, name) || (setting.Alias.Length > 0 && Names.Same(setting.Alias, name))
        );

    public static bool AreEqual(object? left, object? right) =>
        left is Secret secret ? secret.Equals(right) : Values.Format(left) == Values.Format(right);
}

internal readonly record struct SettingValue(SettingDefinition Setting, object? Value)
{
    /// <summary>What a result may hold.</summary>
    public object? Shown => Value is Secret ? Secret.Mask : Value;
}
