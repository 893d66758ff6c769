namespace RadioTools;

/// <summary>What a radio says of itself. What its interface cannot tell is null.</summary>
public abstract class RadioInfo : RadioResult
{
    private protected RadioInfo(string protocol) => Protocol = protocol;

    public string Protocol { get; }

    public string? Identity { get; internal set; }

    public string? Model { get; internal set; }

    public string? Firmware { get; internal set; }
}

internal readonly record struct Echo(double LatencyMs, double? Signal = null, string? SignalUnit = null);

/// <summary>A family's link rules on one port.</summary>
internal abstract class RadioClient(Link link)
{
    public Link Link => link;

    public CabledUnit Cable { get; } = new();

    public abstract SettingStore Settings { get; }

    public abstract RadioInfo GetInfo(Job job);

    /// <summary>One harmless exchange with the local radio, or with a distant target.</summary>
    public abstract Echo Ping(Job job, object? target);

    /// <summary>The same through repeaters that the user chose.</summary>
    public virtual Echo PingVia(Job job, object? target, IReadOnlyList<string> via) =>
        throw RadioException.Unsupported($"{Link.Port.Protocol} takes no route. Leave -Via out.");

    /// <summary>Asks whether this family is there at all, with bytes that are harmless to the others.</summary>
    /// <returns>The variant that was found, and the radio's identity if it has one.</returns>
    public abstract (string Variant, string? Identity) Probe(Job job);

    /// <summary>The devices behind the local radio, where it can list them without going on the air.</summary>
    public virtual IEnumerable<RadioResult> ListNetwork(Job job) => [];

    public virtual string? ReadIdentity(Job job, int? node) => null;

    /// <summary>Asks many nodes at once who they are. It leaves out those that are quicker or surer to ask alone.</summary>
    /// <param name="runStartedAt">What the port has read since then is fresh.</param>
    public virtual Dictionary<int, NodeIdentity> Identify(Job job, IdentityQuery query, double runStartedAt) => [];

    /// <summary>Looks up whom the local radio has listed as a node, off the air. Null stands for no entry.</summary>
    public virtual Func<int, string?> ListedIdentities(Job job) => _ => null;

    /// <summary>Null where the family's devices do not say which product they are.</summary>
    public virtual ProductReader? NewProductReader() => null;

    /// <summary>Sees each message first, on the reader's thread.</summary>
    /// <returns>True when nothing more is to be done with it.</returns>
    public virtual bool Intercept(RadioMessage message) => false;

    /// <summary>A message that no exchange wanted is worth showing to the user.</summary>
    public virtual bool IsUnsolicited(RadioMessage message) => true;

    /// <summary>Lets a radio finish what it still had to say to a program that was killed.</summary>
    public virtual void Synchronize(Job job) { }

    /// <summary>The link is up, for the first time or again; nothing known of the radio still holds.</summary>
    public virtual void Connected() { }

    /// <summary>The port has sent its last request.</summary>
    public virtual void Closing() { }

    protected static void RefuseTarget(object? target, string protocol)
    {
        if (target is not null)
        {
            throw RadioException.Unsupported(
                $"{protocol} has no way to reach a distant target from here. Leave -Target out."
            );
        }
    }
}
