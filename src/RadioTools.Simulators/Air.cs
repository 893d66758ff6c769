namespace RadioTools.Simulators;

/// <summary>
/// The simulators of this process that hear each other, because they were given one name with air=. Each has its own
/// clock and lock, so what a member shows of itself must be safe to use from any thread.
/// </summary>
internal sealed class Air
{
    public const string DeafRadio = "DeafRadio";
    public const string WeakRadio = "WeakRadio";

    /// <summary>The level at which a weak DPA radio hears and is heard.</summary>
    public const int WeakDbm = -101;

    private static readonly List<(string Air, object Member)> Everyone = [];

    private readonly string _name;

    private Air(string name) => _name = name;

    /// <summary>Null for a simulator that is alone.</summary>
    public static Air? Of(SimulatorOptions options) =>
        options.Word("air") is { } name ? new(name.ToUpperInvariant()) : null;

    /// <summary>In the order in which they came.</summary>
    public List<T> Members<T>()
    {
        lock (Everyone)
        {
            return [.. Everyone.Where(one => one.Air == _name).Select(one => one.Member).OfType<T>()];
        }
    }

    /// <summary>Adds a member until its device ends.</summary>
    /// <param name="create">Gets the others of its kind, so that it can take an address that is free.</param>
    public T Join<T>(SimulatedDevice device, Func<List<T>, T> create)
        where T : class
    {
        lock (Everyone)
        {
            var member = create(Members<T>());
            Everyone.Add((_name, member));
            device.Attachments.Add(new Membership(member));
            return member;
        }
    }

    private sealed class Membership(object member) : IDisposable
    {
        public void Dispose()
        {
            lock (Everyone)
            {
                Everyone.RemoveAll(one => ReferenceEquals(one.Member, member));
            }
        }
    }
}
