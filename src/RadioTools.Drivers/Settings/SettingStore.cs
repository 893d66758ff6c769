namespace RadioTools;

/// <summary>A device of a network, and the device that passes packets on to it.</summary>
/// <param name="Parent">Null where the route is not known.</param>
internal readonly record struct NetworkMember(int Node, int? Parent);

/// <summary>How a family reads and writes its settings. A node is given only where the family has nodes.</summary>
internal abstract class SettingStore
{
    /// <summary>The values by name. A setting that this device lacks, or cannot report, is left out.</summary>
    public abstract Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings);

    public abstract void Write(Job job, int? node, IReadOnlyList<SettingValue> values);

    /// <summary>Whether a value that was read counts as the wanted one, as a clock does within its tolerance.</summary>
    public virtual bool Holds(SettingValue wanted, object? actual) => SettingDefinition.AreEqual(actual, wanted.Value);

    /// <summary>For one job on many nodes. Null where the family can only go one by one.</summary>
    public virtual SettingSweep? Sweep(Job job) => null;

    /// <summary>Refuses, before anything is written, what this device cannot take. It follows a read.</summary>
    public virtual void Check(int? node, SettingValue wanted) { }

    /// <summary>
    /// The same for a value that would be kept and do nothing. A whole image, or a rollback, may hold one.
    /// </summary>
    public virtual void CheckHasEffect(int? node, SettingValue wanted) { }

    /// <summary>The same for settings that depend on each other.</summary>
    public virtual void CheckTogether(IReadOnlyList<SettingValue> wanted, Arguments actual) { }

    /// <summary>Why a change would stop the network, so that it needs -Force. Null for a harmless one.</summary>
    public virtual string? DangerOf(Job job, int? node, SettingValue wanted) => null;

    /// <summary>A warning about a change that is made all the same. It follows a read.</summary>
    public virtual string? DoubtOf(SettingValue wanted) => null;

    /// <summary>A wrong value of this setting can put a device out of reach, so it is always read back.</summary>
    public virtual bool CanBreakLink(Job job, int? node, SettingDefinition setting) => setting.LinkOrder > 0;

    /// <summary>The value is in force only once the device has restarted. It follows a read.</summary>
    public virtual bool NeedsRestart(int? node, SettingValue written) => false;

    /// <summary>
    /// Returns once a node has taken the request, since it may come back out of reach, and once the local radio
    /// answers again, at the rate that it then has.
    /// </summary>
    public virtual void Restart(Job job, int? node) =>
        throw RadioException.Unsupported("This radio has no command to restart it.");

    /// <summary>A change of this setting takes a node out of reach until the local radio has it too.</summary>
    public virtual bool MovesNetwork(SettingDefinition setting) => false;

    /// <summary>
    /// Every device of the network, in an order in which each can be moved while its routers still stand.
    /// </summary>
    public virtual IReadOnlyList<NetworkMember> MovingOrder(Job job) => [];

    /// <summary>Null where devices do not join by a code.</summary>
    public virtual IBondKeeper? Bonds => null;
}
