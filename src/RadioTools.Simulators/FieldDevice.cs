namespace RadioTools.Simulators;

/// <summary>A variable as a field device reports it. 250 stands for "not used", and a status of 0 reads as bad.</summary>
internal sealed record FieldVariable(double? Value, byte Unit = 250, byte Classification = 250, byte Status = 0);

/// <summary>
/// What a gateway can see of a device on its network. The two may run on different clocks, so this has its own lock.
/// </summary>
internal sealed class FieldDevice(string address, string tag)
{
    private readonly SortedDictionary<int, FieldVariable> _variables = [];
    private volatile bool _isReachable = true;

    /// <summary>Ten hex digits: the device's type and its id.</summary>
    public string Address => address;

    public string Tag => tag;

    public bool IsReachable
    {
        get => _isReachable;
        set => _isReachable = value;
    }

    /// <summary>Most of its publications are lost.</summary>
    public bool IsWeak { get; init; }

    /// <summary>The codes that it publishes, where the gateway has asked for publications.</summary>
    public byte[] Published { get; init; } = [];

    /// <summary>A copy, by code.</summary>
    public SortedDictionary<int, FieldVariable> Variables
    {
        get
        {
            lock (_variables)
            {
                return new(_variables);
            }
        }
    }

    public void Set(int code, FieldVariable variable)
    {
        lock (_variables)
        {
            _variables[code] = variable;
        }
    }
}
