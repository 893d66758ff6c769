namespace RadioTools;

/// <summary>A named setting of a family.</summary>
/// <param name="Parse">Checks a value and gives it in the form that reading gives.</param>
internal sealed record SettingDefinition(string Name, Func<object?, object?> Parse)
{
    /// <summary>The setting whose change the port itself has to follow.</summary>
    public const string BaudRate = "UartBaudRate";

    public string? Unit { get; init; }

    public string Alias { get; init; } = "";

    public bool IsReadable { get; init; } = true;

    public bool IsWritable { get; init; } = true;

    /// <summary>0 for an ordinary setting. The others can cut a link, and are written last, in this order.</summary>
    public int LinkOrder { get; init; }

    public static SettingDefinition Of(Field field) => new(field.Name, value => field.Read(field.Write(value))) { Unit = field.Unit };

    public static SettingDefinition? Find(IEnumerable<SettingDefinition> settings, string name) =>
        settings.FirstOrDefault(setting => Names.Same(setting.Name, name) || (setting.Alias.Length > 0 && Names.Same(setting.Alias, name)));

    public static bool AreEqual(object? left, object? right) => Values.Format(left) == Values.Format(right);
}

internal readonly record struct SettingValue(SettingDefinition Setting, object? Value);

/// <summary>How a family reads and writes its settings. A node is given only where the family has nodes.</summary>
internal abstract class SettingStore
{
    /// <summary>The values by name. A setting that this device lacks, or cannot report, is left out.</summary>
    public abstract Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings);

    public abstract void Write(Job job, int? node, IReadOnlyList<SettingValue> values);

    /// <summary>Refuses, before anything is written, what this device cannot take. It follows a read.</summary>
    public virtual void Check(int? node, SettingValue wanted) { }

    /// <summary>The same for settings that depend on each other.</summary>
    public virtual void CheckTogether(IReadOnlyList<SettingValue> wanted, Arguments actual) { }

    public virtual bool NeedsRestart(int? node, SettingDefinition setting) => false;

    /// <summary>A change of this setting takes a node out of reach until the local radio has it too.</summary>
    public virtual bool MovesNetwork(SettingDefinition setting) => false;

    /// <summary>Every device of the network, in an order in which each can be moved while its routers still stand.</summary>
    public virtual IReadOnlyList<int> MovingOrder(Job job) => [];
}
